//! Takes the steps out of a voice's level, pan and dynamics, which would be heard as a zipper.

use crate::dsp::Time;

/// How long a lone change takes.
const SHORTEST_SECONDS: f64 = 0.005;
/// Changes closer than this are a sweep. Each then takes as long as the wait for it did, so that
/// the steps join up in one line.
const LONGEST_SECONDS: f64 = 0.025;

#[derive(Clone, Copy, Debug)]
pub struct Slew<const VALUES: usize> {
    from: [f32; VALUES],
    to: [f32; VALUES],
    started: Time,
    /// Zero until it first moves.
    length: Time,
}

impl<const VALUES: usize> Slew<VALUES> {
    pub fn at(values: [f32; VALUES]) -> Self {
        Self { from: values, to: values, started: Time::ZERO, length: Time::ZERO }
    }

    /// Gives the values for now, on their way to the targets.
    #[inline]
    pub fn follow(&mut self, targets: [f32; VALUES], now: Time, sample_rate: f64) -> [f32; VALUES] {
        let values = self.values(now);
        if targets != self.to {
            let [shortest, longest] = [SHORTEST_SECONDS, LONGEST_SECONDS]
                .map(|seconds| Time::from_samples(seconds * sample_rate));
            let wait = now - self.started;
            let is_sweep = self.length != Time::ZERO && wait <= longest;
            let length = if is_sweep { wait.max(shortest) } else { shortest };
            *self = Self { from: values, to: targets, started: now, length };
        }
        values
    }

    pub fn is_moving(&self, now: Time) -> bool {
        now - self.started < self.length
    }

    #[inline]
    fn values(&self, now: Time) -> [f32; VALUES] {
        if !self.is_moving(now) {
            return self.to;
        }
        let done = ((now - self.started).samples() / self.length.samples()) as f32;
        std::array::from_fn(|index| self.from[index] + (self.to[index] - self.from[index]) * done)
    }
}
