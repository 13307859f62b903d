//! A value that a graph, the key and the velocity can move.

/// Each voice runs this many of the graphs for itself. The rest are global, and all voices share
/// them.
pub const VOICE_GRAPHS: usize = 3;
pub const GRAPHS: usize = 5;

/// What a note multiplies a dynamic by, if the dynamic asks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Factors {
    /// The key's frequency divided by middle C's.
    pub pitch: f32,
    /// The velocity, from 0 to 1.
    pub modulation: f32,
}

/// Jamdac's `io_dynamic`, with its `control` byte spelled out. In that byte, 32 plus a number from 0 to
/// 4 picks a graph, 64 is `pitch_factor` and 128 is `mod_factor`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dynamic {
    pub graph: Option<usize>,
    pub by_pitch_factor: bool,
    pub by_mod_factor: bool,
    /// The value at the graph's level 0, in S6.10.
    pub low: i16,
    /// The value at level 255, or with no graph, in S6.10.
    pub high: i16,
}

impl Dynamic {
    /// The value 1.0 in S6.10, Jamdac's signed fixed-point format with ten bits of fraction.
    pub const ONE: i16 = 1024;

    pub const fn fixed(high: i16) -> Self {
        Self { graph: None, by_pitch_factor: false, by_mod_factor: false, low: 0, high }
    }

    /// Multiplies both ends, and keeps them at or below `max`.
    pub fn scale(&mut self, factor: f32, max: i16) {
        let scaled = |end: f32| ((end * factor).round() as i16).min(max * Self::ONE);
        [self.low, self.high] = self.ends().map(scaled);
    }

    pub fn ends(&self) -> [f32; 2] {
        [self.low.into(), self.high.into()]
    }

    /// Returns the dynamic's value for a note. The ends are passed in because the caller smooths
    /// them.
    pub fn value(
        &self,
        [low, high]: [f32; 2],
        level_of: impl FnOnce(usize) -> f32,
        factors: Factors,
    ) -> f32 {
        let mut value = self.graph.map_or(high, |graph| low + (high - low) * level_of(graph));
        if self.by_pitch_factor {
            value *= factors.pitch;
        }
        if self.by_mod_factor {
            value *= factors.modulation;
        }
        value / f32::from(Self::ONE)
    }
}
