//! The connection from a generator to its bus.

use fearless_simd::Simd;

use crate::dsp::{EdgeTimes, Level, Steps, Time};

/// The ranges of pitch that give a tone different levels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Band {
    SoftBass,
    Audible,
    /// The tone is too high to pass the filter, so it comes out as its mean.
    #[default]
    Ultrasonic,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Output {
    /// The output levels while the generator is low and while it is high.
    pub levels: [Level; 2],
    /// The band that the generator's counter was in when the levels were set.
    pub band: Band,
    /// The level that the bus has been given so far.
    sent: Level,
    bus: usize,
}

impl Output {
    pub fn is_flat(&self) -> bool {
        self.levels[0] == self.levels[1]
    }

    pub fn is_at_zero(&self) -> bool {
        self.sent == Level::ZERO
    }

    /// Takes up new levels or a new bus. `jumps` has each bus's change of level, and is added to.
    #[inline]
    pub fn jump(&mut self, jumps: &mut [Level], bus: usize, high: bool) {
        if bus != self.bus && bus < jumps.len() {
            jumps[self.bus] = jumps[self.bus] - self.sent;
            (self.bus, self.sent) = (bus, Level::ZERO);
        }
        let level = self.levels[usize::from(high)];
        jumps[self.bus] = jumps[self.bus] + (level - self.sent);
        self.sent = level;
    }

    /// Adds a step for each edge. `high` is the generator's state before the first of them. The two
    /// levels must differ. The caller must then report the generator's state to [`Self::end_edges`].
    #[inline(always)]
    pub fn add_edges(
        &self,
        simd: impl Simd,
        buses: &mut [Steps],
        start: Time,
        high: bool,
        edges: &mut impl EdgeTimes,
    ) {
        let height = self.levels[usize::from(!high)] - self.levels[usize::from(high)];
        buses[self.bus].add_edges(simd, start, height, edges);
    }

    /// Notes the state in which the last edge left the generator.
    pub fn end_edges(&mut self, high: bool) {
        self.sent = self.levels[usize::from(high)];
    }
}
