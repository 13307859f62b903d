//! What every piece of the engine may read, and only the engine changes.

use super::Patch;
use super::controllers::Controllers;
use super::transport::BeatClock;
use crate::dsp::Time;
use crate::envelope::table::Table;
use crate::mos::TICKS_PER_SECOND;

pub struct Scene {
    pub patch: Patch,
    pub controllers: Controllers,
    /// It takes the place of every tone part's source.
    pub sysex_table: Option<Table>,
    pub beat_clock: BeatClock,
    pub sample_rate: f64,
    pub now: Time,
}

impl Scene {
    pub fn new(patch: Patch, sample_rate: f64) -> Self {
        let (controllers, beat_clock) = (Controllers::default(), BeatClock::new(sample_rate));
        Self { patch, controllers, sysex_table: None, beat_clock, sample_rate, now: Time::ZERO }
    }

    /// The time from one beat of a clock to the next.
    pub fn interval(&self, hz: f64) -> Time {
        Time::from_samples(self.sample_rate / hz)
    }

    /// The machine's hundredth of a second.
    pub fn tick(&self) -> Time {
        self.interval(TICKS_PER_SECOND.into())
    }
}
