//! Graph envelopes and dynamics, as the Hybrix project's Jamdac synthesiser defines them.

mod curve;
mod dynamic;
mod fit;
#[cfg(test)]
mod tests;
mod text;

pub use curve::Curve;
pub use dynamic::{Dynamic, Factors, GRAPHS, VOICE_GRAPHS};

/// Graphs count time in Jamdac's samples, whatever the host's rate.
pub const SAMPLES_PER_SECOND: f64 = 22_050.0;
pub const MAX_SAMPLES_PER_T: u16 = 32_767;
pub const POINTS: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GraphError {
    #[error("a graph has 1 to {POINTS} points")]
    PointCount,
    #[error("a segment can last 378.9 s at most (255 × 32,767 samples at 22,050 Hz)")]
    SegmentTooLong,
    #[error("each segment needs at least one sample at 22,050 Hz (0.045 ms)")]
    TooShort,
    #[error("a time must be a number, 0 or more")]
    BadTime,
    #[error("two times of 0 in a row end the graph, so no point can follow them")]
    TwoJumps,
    #[error("{0:?} should be {1}")]
    Expected(String, &'static str),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Point {
    /// The level runs from 0, which gives a dynamic's `low`, to 255, which gives its `high`.
    pub level: u8,
    /// The time to the next point, in units of `samples_per_t`. The eighth leads to the first.
    pub t: u8,
}

/// How far a note has got, in seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NoteAge {
    pub held: f64,
    pub since_key_up: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Graph {
    pub samples_per_t: u16,
    pub sustains: bool,
    pub loops: bool,
    pub stair_steps: bool,
    pub sustain_index: u8,
    pub points: [Point; POINTS],
}

impl Default for Graph {
    /// The default graph falls from the top to the bottom in one second.
    fn default() -> Self {
        let mut points = [Point::default(); POINTS];
        points[0] = Point { level: 255, t: 225 };
        Self {
            samples_per_t: 98,
            sustains: false,
            loops: false,
            stair_steps: false,
            sustain_index: 0,
            points,
        }
    }
}

impl Graph {
    /// Returns the points that are played. Two points in a row with t = 0 end the graph at the
    /// first of them.
    pub fn live_points(&self) -> &[Point] {
        let last = self.points.windows(2).position(|pair| pair[0].t == 0 && pair[1].t == 0);
        &self.points[..last.map_or(POINTS, |last| last + 1)]
    }

    /// Returns the seconds from the start to a point, or to the end if there is no such point.
    pub fn seconds_to(&self, index: usize) -> f64 {
        let t: u32 = self.live_points().iter().take(index).map(|point| u32::from(point.t)).sum();
        f64::from(t) * f64::from(self.samples_per_t) / SAMPLES_PER_SECOND
    }

    pub fn sustain_point(&self) -> Option<usize> {
        let index = usize::from(self.sustain_index);
        (self.sustains && index < self.live_points().len()).then_some(index)
    }
}
