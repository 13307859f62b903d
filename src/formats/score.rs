//! Timed events, and an engine that plays them.

use std::ops::Range;

use super::Player;
use crate::synth::{Engine, Event, Losses, MidiChannel, Port, SysEx, Transport};

#[derive(Clone, Debug, PartialEq)]
pub enum Cue {
    Event(Event),
    SysEx(Port, Box<SysEx>),
    Transport(Transport),
    /// A host's.
    Reset,
    /// Lets go of any key or pedal that the piece left down.
    End,
}

#[derive(Clone, Debug, Default)]
pub struct Score {
    /// In order, each at its time in seconds.
    pub cues: Vec<(f64, Cue)>,
    /// In seconds.
    pub looped: Option<Range<f64>>,
    /// This and the next may be empty.
    pub title: String,
    pub author: String,
    pub warnings: Vec<String>,
}

impl Score {
    /// Middle C, held for ever: how a listing is run as it was written.
    pub fn middle_c() -> Self {
        let key = Event::NoteOn { channel: MidiChannel::FIRST, key: 60, id: None, velocity: 1.0 };
        Self { cues: vec![(0.0, Cue::Event(key))], ..Self::default() }
    }

    /// Each at its time in seconds.
    pub fn notes(&self) -> impl Iterator<Item = (f64, MidiChannel)> {
        self.cues.iter().filter_map(|(seconds, cue)| match cue {
            Cue::Event(Event::NoteOn { channel, .. }) => Some((*seconds, *channel)),
            _ => None,
        })
    }

    /// The others' controllers stay, as they may be an MPE zone's, and so does the length.
    pub fn keep_notes_of(&mut self, wanted: impl Fn(MidiChannel) -> bool) {
        self.cues.retain(|(_, cue)| match cue {
            Cue::Event(Event::NoteOn { channel, .. }) => wanted(*channel),
            _ => true,
        });
    }

    pub fn seconds(&self) -> f64 {
        self.cues.last().map_or(0.0, |(seconds, _)| *seconds)
    }
}

#[derive(Clone)]
pub struct Performance<'a> {
    pub engine: Engine,
    cues: &'a [(f64, Cue)],
    sample_rate: f64,
    frame: u64,
}

impl<'a> Performance<'a> {
    pub fn new(score: &'a Score, engine: Engine, sample_rate: f64) -> Self {
        Self { engine, cues: &score.cues, sample_rate, frame: 0 }
    }

    pub fn frame(&self) -> u64 {
        self.frame
    }

    pub fn frame_at(&self, seconds: f64) -> u64 {
        (seconds * self.sample_rate).round() as u64
    }

    /// Gives the frames until the next cue.
    fn take_due_cues(&mut self) -> u64 {
        while let [(seconds, cue), later @ ..] = self.cues {
            let due = self.frame_at(*seconds);
            if due > self.frame {
                return due - self.frame;
            }
            match cue {
                Cue::Event(event) => self.engine.handle(*event),
                Cue::SysEx(port, message) => self.engine.handle_sysex(*port, message),
                Cue::Transport(transport) => self.engine.set_transport(*transport),
                Cue::Reset => self.engine.forget_midi(),
                Cue::End => self.engine.let_go_of_everything(),
            }
            self.cues = later;
        }
        u64::MAX
    }
}

impl Player for Performance<'_> {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let mut done = 0;
        while done < left.len() {
            let frames = self.take_due_cues().min((left.len() - done) as u64);
            let block = done..done + frames as usize;
            done = block.end;
            self.engine.render(&mut left[block.clone()], &mut right[block]);
            self.frame += frames;
        }
        self.take_due_cues();
    }

    fn is_over(&self) -> bool {
        self.cues.is_empty() && self.engine.is_silent()
    }

    fn losses(&self) -> Losses {
        self.engine.losses()
    }
}
