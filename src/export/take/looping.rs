//! How long a take's loop is. A loop must keep time, so it is measured in the host's beats.

use super::{Input, Take};
use crate::synth::{Event, Transport};

const BEATS_IN_A_BAR: f64 = 4.0;
/// A key that is let go this far into a new bar, as a hand's is, does not add that bar to the loop.
const LATE_BEATS: f64 = 0.25;
/// A host that goes back by less than this has not started its own loop again.
const MIN_CYCLE_BEATS: f64 = 1.0;

impl Take {
    /// Returns the length of the host's own loop, if the take went round it. Otherwise it is the whole
    /// bars of four beats that hold the take's notes.
    pub fn likely_loop_beats(&self) -> u32 {
        let cycle = self.stretches().zip(self.stretches().skip(1)).find_map(|(before, after)| {
            let reached = before.transport.beats? + before.beats(self.sample_rate);
            Some(reached - after.transport.beats?)
                .filter(|back| *back >= MIN_CYCLE_BEATS - LATE_BEATS)
        });
        let beats = cycle.unwrap_or_else(|| {
            let is_key = |input: &Input| matches!(input, Input::Event(Event::NoteOff(_)));
            let last_key = self.inputs.iter().rfind(|(_, input)| is_key(input));
            let end = last_key.map_or(self.frames, |(frame, _)| *frame);
            let played: f64 =
                self.stretches().map(|it| it.until(end).beats(self.sample_rate)).sum();
            ((played - LATE_BEATS) / BEATS_IN_A_BAR).ceil().max(1.0) * BEATS_IN_A_BAR
        });
        beats.round() as u32
    }

    /// Returns the time from the first note to a number of beats after it. Past the take's end, its
    /// last tempo goes on.
    pub fn seconds_to_beat(&self, beats: u32) -> f64 {
        let (mut left, mut seconds, mut tempo) = (f64::from(beats), 0.0, Transport::default());
        for stretch in self.stretches() {
            let taken = left.min(stretch.beats(self.sample_rate));
            tempo = stretch.transport;
            (left, seconds) = (left - taken, seconds + taken * 60.0 / tempo.beats_per_minute);
        }
        seconds + left * 60.0 / tempo.beats_per_minute
    }

    fn stretches(&self) -> impl Iterator<Item = Stretch> {
        let changes = self.inputs.iter().filter_map(|&(frame, input)| match input {
            Input::Transport(transport) if transport.beats_per_minute >= 1.0 => {
                Some((frame, transport))
            }
            _ => None,
        });
        let ends = changes.clone().skip(1).map(|(frame, _)| frame).chain([self.frames]);
        changes.zip(ends).map(|((start, transport), end)| Stretch { start, end, transport })
    }
}

/// Some frames of a take, in which the host's transport kept its course.
struct Stretch {
    start: u64,
    end: u64,
    transport: Transport,
}

impl Stretch {
    fn until(self, frame: u64) -> Self {
        Self { end: self.end.min(frame), ..self }
    }

    fn beats(&self, sample_rate: f64) -> f64 {
        let seconds = self.end.saturating_sub(self.start) as f64 / sample_rate;
        seconds * self.transport.beats_per_minute / 60.0
    }
}
