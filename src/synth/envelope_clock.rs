//! The time that envelopes, tables, sequences and graphs run on. With `envelope_tempo` set, it runs
//! faster or slower with the host's tempo. A change of speed never makes it jump.

use crate::dsp::Time;

#[derive(Clone, Copy, Debug)]
pub struct EnvelopeClock {
    speed: f64,
    /// The speed in fixed point, so that the clock adds up the same for any block size.
    time_per_sample: Time,
    /// The engine's time and this clock's, when the speed was last set.
    origin: (Time, Time),
}

impl Default for EnvelopeClock {
    fn default() -> Self {
        Self { speed: 1.0, time_per_sample: Time::from_frames(1), origin: Default::default() }
    }
}

impl EnvelopeClock {
    /// Returns how many times faster than real time the clock runs.
    pub fn speed(&self) -> f64 {
        self.speed
    }

    pub fn set_speed(&mut self, speed: f64, now: Time) {
        let origin = (now, self.time(now));
        *self = Self { speed, time_per_sample: Time::from_samples(speed), origin };
    }

    /// Returns the time on this clock, given the engine's.
    pub fn time(&self, now: Time) -> Time {
        let (engine_time, own_time) = self.origin;
        own_time + (now - engine_time).scaled(self.time_per_sample)
    }
}
