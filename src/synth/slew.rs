//! Smooths changes to a voice's level, pan and dynamics, which would otherwise be heard as zipper
//! noise.

use super::Target;
use crate::dsp::Time;

/// A voice smooths its gain, its pan, its timbre, its sustain and both ends of each dynamic.
pub const VALUES: usize = 4 + 2 * Target::ALL.len();
/// A change that comes by itself takes this long.
const MIN_SECONDS: f64 = 0.005;
/// Changes that come closer together than this are one continuous move. Each then takes as long as
/// the wait for it did, so that the steps join up in one line.
const MAX_SECONDS: f64 = 0.025;

#[derive(Clone, Copy, Debug)]
pub struct Slew {
    from: [f32; VALUES],
    to: [f32; VALUES],
    started: Time,
    /// The length of the present move. It is zero until the values first change.
    length: Time,
}

impl Slew {
    pub fn at(values: [f32; VALUES]) -> Self {
        Self { from: values, to: values, started: Time::ZERO, length: Time::ZERO }
    }

    /// Returns the present values, which are on their way to the targets.
    pub fn follow(&mut self, targets: [f32; VALUES], now: Time, sample_rate: f64) -> [f32; VALUES] {
        let values = self.values(now);
        if targets != self.to {
            let [min, max] =
                [MIN_SECONDS, MAX_SECONDS].map(|seconds| Time::from_samples(seconds * sample_rate));
            let wait = now - self.started;
            let is_continuous = self.length != Time::ZERO && wait <= max;
            let length = if is_continuous { wait.max(min) } else { min };
            *self = Self { from: values, to: targets, started: now, length };
        }
        values
    }

    pub fn is_moving(&self, now: Time) -> bool {
        now - self.started < self.length
    }

    fn values(&self, now: Time) -> [f32; VALUES] {
        if !self.is_moving(now) {
            return self.to;
        }
        let done = ((now - self.started).samples() / self.length.samples()) as f32;
        std::array::from_fn(|index| self.from[index] + (self.to[index] - self.from[index]) * done)
    }
}
