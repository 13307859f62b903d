//! The connection from a generator to its bus.

use fearless_simd::Simd;

use super::counter::Counter;
use super::wave::WavePlayer;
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
pub struct Wire {
    /// The output levels while the generator is low and while it is high.
    levels: [Level; 2],
    /// The band that the generator's counter was in when the levels were set.
    band: Band,
    /// The level that the bus has been given so far.
    sent: Level,
    bus: usize,
}

impl Wire {
    pub fn is_flat(&self) -> bool {
        self.levels[0] == self.levels[1]
    }

    pub fn is_at_zero(&self) -> bool {
        self.sent == Level::ZERO
    }

    pub fn band(&self) -> Band {
        self.band
    }

    /// Moves to another bus, if the rack has it. `jumps` has each bus's change of level, and is added
    /// to. The generator is silent there until its levels are set.
    pub fn move_to(&mut self, bus: usize, jumps: &mut [Level]) {
        if bus != self.bus && bus < jumps.len() {
            jumps[self.bus] = jumps[self.bus] - self.sent;
            (self.bus, self.sent) = (bus, Level::ZERO);
        }
    }

    /// Takes up the levels for a band, and adds the change that this makes to the bus's jump.
    pub fn set_levels(&mut self, levels: [Level; 2], band: Band, high: bool, jumps: &mut [Level]) {
        let level = if high { levels[1] } else { levels[0] };
        jumps[self.bus] = jumps[self.bus] + (level - self.sent);
        (self.levels, self.band, self.sent) = (levels, band, level);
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

    /// Adds the edges of a wave, which takes the place of the two levels. `times` are the start and the
    /// duration.
    #[inline(always)]
    pub fn add_wave(
        &mut self,
        simd: impl Simd,
        buses: &mut [Steps],
        times: [Time; 2],
        wave: &WavePlayer,
        counter: &mut Counter,
    ) {
        self.sent = wave.run(simd, &mut buses[self.bus], times, counter, self.sent);
    }

    /// Notes the state in which the last edge left the generator.
    pub fn end_edges(&mut self, high: bool) {
        self.sent = self.levels[usize::from(high)];
    }
}
