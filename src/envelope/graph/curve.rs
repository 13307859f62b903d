//! A graph laid out in seconds, so that reading it thousands of times a second is cheap.

use super::{Graph, NoteAge, POINTS};
use crate::dsp::fraction;

/// A straight piece of the curve. It lasts until the next one starts, and the last one lasts for
/// ever.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Segment {
    level: f32,
    rise_per_second: f32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Curve {
    starts: [f64; POINTS + 1],
    segments: [Segment; POINTS + 1],
    duration: f64,
    /// The number of passes in a second, if the graph loops.
    loop_hz: Option<f64>,
    /// The time and the level of the sustain point. The level is kept because a jump can put two
    /// points at one time.
    sustain: Option<(f64, f32)>,
}

impl Curve {
    pub fn new(graph: &Graph) -> Self {
        let level = |index: usize| f32::from(graph.points[index % POINTS].level) / 255.0;
        let points = graph.live_points();
        let (mut starts, mut segments) =
            ([f64::INFINITY; POINTS + 1], [Segment::default(); POINTS + 1]);
        for index in 0..=points.len() {
            starts[index] = graph.seconds_to(index);
            segments[index].level = level(index);
        }
        for index in (0..points.len()).filter(|_| !graph.stair_steps) {
            let seconds = (starts[index + 1] - starts[index]) as f32;
            if seconds > 0.0 {
                segments[index].rise_per_second = (level(index + 1) - level(index)) / seconds;
            }
        }
        // A last point with no time leads nowhere.
        if points.last().is_some_and(|last| last.t == 0) {
            starts[points.len()] = f64::INFINITY;
        }
        let duration = graph.seconds_to(POINTS);
        let sustain = graph.sustain_point().map(|index| (starts[index], level(index)));
        Self {
            starts,
            segments,
            duration,
            loop_hz: (graph.loops && duration > 0.0).then(|| duration.recip()),
            sustain,
        }
    }

    /// Returns how far along the graph a note is, in seconds.
    pub fn position(&self, age: NoteAge) -> f64 {
        let held = self.sustain.map_or(age.held, |(seconds, _)| age.held.min(seconds));
        let position = held + age.since_key_up.unwrap_or(0.0);
        match self.loop_hz {
            Some(hz) => self.duration * fraction(position * hz),
            None => position.min(self.duration),
        }
    }

    /// Whether a held note has reached the sustain point, or the end of a graph that has no loop.
    pub fn is_at_rest(&self, age: NoteAge) -> bool {
        match self.sustain {
            Some((seconds, _)) => age.held >= seconds,
            None => self.loop_hz.is_none() && age.held >= self.duration,
        }
    }

    /// Returns the graph's level for a note, from 0 to 1.
    pub fn level(&self, age: NoteAge) -> f32 {
        match self.sustain {
            Some((seconds, level)) if age.since_key_up.is_none() && age.held >= seconds => level,
            _ => {
                let position = self.position(age);
                let index = self.starts[1..].iter().filter(|start| **start <= position).count();
                let Segment { level, rise_per_second } = self.segments[index];
                level + rise_per_second * (position - self.starts[index]) as f32
            }
        }
    }
}
