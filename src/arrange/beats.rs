//! The song's beats. Choices between parts are made once for each beat.

use std::ops::{Range, RangeInclusive};

use crate::score::Score;

/// A beat is halved or doubled until it lasts between this many seconds and twice as many.
const MIN_SECONDS: f64 = 0.36;
/// A note that is played this many seconds early still belongs to its beat.
const EARLINESS: f64 = 0.04;

pub struct Beats {
    /// The time in seconds at which each beat starts, and then the time at which the last one ends.
    edges: Vec<f64>,
}

impl Beats {
    pub fn of(score: &Score) -> Self {
        let tempos = score.tempos();
        let ends = tempos.iter().skip(1).map(|(start, _)| *start).chain([score.seconds()]);
        let (mut edges, mut share_done) = (vec![0.0], 0.0);
        for (&(start, beats_per_minute), end) in tempos.iter().zip(ends) {
            let written = (60.0 / beats_per_minute).clamp(1e-3, 1e3);
            let length = written / (written / MIN_SECONDS).log2().floor().exp2();
            let mut next = start + (1.0 - share_done) * length;
            while next <= end {
                edges.push(next);
                next += length;
            }
            share_done = 1.0 - (next - end) / length;
        }
        edges.push(score.seconds() + MIN_SECONDS);
        Self { edges }
    }

    pub fn count(&self) -> usize {
        self.edges.len() - 1
    }

    pub fn seconds(&self, beat: usize) -> Range<f64> {
        self.edges[beat]..self.edges[beat + 1]
    }

    /// Returns the beat that a note which starts at this time belongs to.
    pub fn at(&self, seconds: f64) -> usize {
        let started = self.edges.partition_point(|edge| *edge <= seconds + EARLINESS);
        started.clamp(1, self.count()) - 1
    }

    /// Returns the beats in which a note sounds.
    pub fn during(&self, start: f64, end: f64) -> RangeInclusive<usize> {
        self.at(start)..=self.at(start.max(end - 2.0 * EARLINESS))
    }
}
