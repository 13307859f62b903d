//! A down-counter that toggles its output each time it runs out. It jumps from edge to edge, so its
//! cost depends on the number of edges and not on the clock rate.

use crate::dsp::Time;

#[derive(Clone, Copy, Debug)]
pub struct Counter {
    /// The lengths of the low half and the high half of a cycle.
    pub halves: [Time; 2],
    pub until_edge: Time,
    pub high: bool,
}

impl Default for Counter {
    fn default() -> Self {
        Self { halves: [Time::MIN_POSITIVE; 2], until_edge: Time::ZERO, high: false }
    }
}

impl Counter {
    pub fn cycle(&self) -> Time {
        self.halves[0] + self.halves[1]
    }

    /// Returns the length of the half that the counter is in.
    pub fn half(&self) -> Time {
        self.halves[usize::from(self.high)]
    }

    /// Takes new halves, and stays as far through the present half as it was. A pulse can wait for its
    /// next edge instead, but a wave would skip or repeat steps.
    pub fn stretch_to(&mut self, halves: [Time; 2]) {
        if halves != self.halves {
            let share_left = (self.until_edge.samples() / self.half().samples()).min(1.0);
            self.halves = halves;
            self.until_edge = Time::from_samples(self.half().samples() * share_left);
        }
    }

    pub fn until_rise(&self) -> Time {
        if self.high { self.until_edge + self.halves[0] } else { self.until_edge }
    }

    /// Moves the falling edge to a new pulse width, and leaves the next rising edge where it is. If
    /// the new width waited for the next edge, it would stretch this cycle, and a width that changes
    /// often would flatten the pitch.
    pub fn set_width_in_phase(&mut self, width: f64) {
        let (cycle, until_rise) = (self.cycle().samples(), self.until_rise());
        self.halves = Self::halves_of(cycle, width);
        self.high &= until_rise > self.halves[0];
        self.until_edge = if self.high { until_rise - self.halves[0] } else { until_rise };
    }

    /// Returns the low half and the high half of a cycle that lasts for this many samples.
    pub fn halves_of(cycle: f64, width: f64) -> [Time; 2] {
        [1.0 - width, width].map(|part| Time::from_short_length(cycle * part))
    }

    /// Returns the times of the edges that are due within `duration`.
    #[inline(always)]
    pub fn edges(&self, duration: Time) -> Edges {
        let [next, after] = [!self.high, self.high].map(|high| self.halves[usize::from(high)]);
        Edges { time: self.until_edge, end: duration, next, after, high: self.high }
    }

    /// Advances to the end of some [edges](Self::edges), which must have been used up.
    #[inline(always)]
    pub fn advance_past(&mut self, edges: Edges) {
        (self.until_edge, self.high) = (edges.time - edges.end, edges.high);
    }

    /// Advances by `duration` without producing edges, keeping the phase correct. Returns the number
    /// of times that the output rose.
    #[inline(always)]
    pub fn skip(&mut self, duration: Time) -> u64 {
        if self.until_edge >= duration {
            self.until_edge = self.until_edge - duration;
            return 0;
        }
        let (first, cycle) = (self.until_rise(), self.cycle());
        let rises = if first < duration { (duration - first).intervals(cycle) } else { 0 };
        let until_rise = first + cycle * rises - duration;
        self.high = until_rise >= self.halves[0];
        self.until_edge = if self.high { until_rise - self.halves[0] } else { until_rise };
        rises
    }
}

/// An iterator over the times of a counter's edges.
#[derive(Clone)]
pub struct Edges {
    time: Time,
    end: Time,
    next: Time,
    after: Time,
    high: bool,
}

impl Iterator for Edges {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn skipping_ends_where_running_does_and_counts_the_rises() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            // Whole frames often put an edge exactly at the end.
            let mut frames = |range| Time::from_frames(random.usize(range));
            let (halves, until_edge, duration) =
                ([frames(1..6), frames(1..6)], frames(0..9), frames(1..30));
            let mut ran = Counter { halves, until_edge, high: random.bool() };
            let (mut skipped, was_high, mut times) = (ran, ran.high, ran.edges(duration));
            let edges = times.by_ref().count() as u64;
            ran.advance_past(times);
            assert_eq!(skipped.skip(duration), (edges + u64::from(!was_high)) / 2);
            assert_eq!((skipped.until_edge, skipped.high), (ran.until_edge, ran.high));
        }
    }
}
