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

    /// Runs on, reporting the time of each flip.
    #[inline]
    pub fn run(&mut self, duration: Time, mut flip: impl FnMut(Time)) {
        let (mut time, mut high) = (self.until_flip, self.high);
        let (mut next, mut after) =
            (self.halves[usize::from(!high)], self.halves[usize::from(high)]);
        while time < duration {
            flip(time);
            (time, high, next, after) = (time + next, !high, after, next);
        }
        (self.until_flip, self.high) = (time - duration, high);
    }

    /// Runs on unheard, keeping its phase.
    #[inline]
    pub fn skip(&mut self, duration: Time) {
        if self.until_flip < duration {
            self.until_flip +=
                self.cycle() * ((duration - self.until_flip).intervals(self.cycle()) - 1);
        }
        self.run(duration, |_| {});
    }
}
