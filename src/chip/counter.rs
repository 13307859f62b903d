//! A counter that flips its output each time it runs out. It jumps from flip to flip, so the work
//! is for each edge and not for each clock.

use crate::dsp::Time;

#[derive(Clone, Copy, Debug)]
pub struct Counter {
    /// What it reloads with as its output goes low, and high.
    pub halves: [Time; 2],
    pub until_flip: Time,
    pub high: bool,
}

impl Default for Counter {
    fn default() -> Self {
        Self { halves: [Time::SHORTEST; 2], until_flip: Time::ZERO, high: false }
    }
}

impl Counter {
    pub fn cycle(&self) -> Time {
        self.halves[0] + self.halves[1]
    }

    pub fn until_rise(&self) -> Time {
        if self.high { self.until_flip + self.halves[0] } else { self.until_flip }
    }

    /// Runs on, lending the times of its flips to `hear`, which must use them all.
    #[inline]
    pub fn run(&mut self, duration: Time, hear: impl FnOnce(&mut Flips)) {
        let [next, after] = [!self.high, self.high].map(|high| self.halves[usize::from(high)]);
        let mut flips =
            Flips { time: self.until_flip, end: duration, next, after, high: self.high };
        hear(&mut flips);
        (self.until_flip, self.high) = (flips.time - duration, flips.high);
    }

    /// Runs on unheard, keeping its phase.
    #[inline]
    pub fn skip(&mut self, duration: Time) {
        if self.until_flip < duration {
            self.until_flip +=
                self.cycle() * ((duration - self.until_flip).intervals(self.cycle()) - 1);
        }
        self.run(duration, |flips| for _ in flips {});
    }
}

#[derive(Clone)]
pub struct Flips {
    time: Time,
    end: Time,
    next: Time,
    after: Time,
    high: bool,
}

impl Iterator for Flips {
    type Item = Time;

    #[inline(always)]
    fn next(&mut self) -> Option<Time> {
        let Self { time, end, next, after, high } = *self;
        if time >= end {
            return None;
        }
        *self = Self { time: time + next, end, next: after, after: next, high: !high };
        Some(time)
    }
}
