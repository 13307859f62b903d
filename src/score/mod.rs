//! A score is a list of timed events, read from a MIDI file or recorded in a host. This module
//! plays one on an engine, and knows nothing of files.

mod looped;
mod notes;
mod performance;
mod player;

use std::ops::Range;

pub use looped::LoopedPerformance;
pub use notes::TimedNote;
pub use performance::Performance;
pub use player::Player;

use crate::synth::{Event, MidiChannel, Port, SysEx, Transport};

/// A loop must last at least one frame at 50 Hz.
pub const MIN_LOOP_SECONDS: f64 = 0.02;

/// One thing that a score tells the engine.
#[derive(Clone, Debug, PartialEq)]
pub enum Cue {
    Event(Event),
    SysEx(Port, Box<SysEx>),
    Transport(Transport),
    /// The host reset the plugin while a take was being recorded.
    Reset,
    /// Lets go of any key or pedal that the piece left down.
    End,
}

#[derive(Clone, Debug, Default)]
pub struct Score {
    /// The cues in order of time, each with its time in seconds.
    pub cues: Vec<(f64, Cue)>,
    /// The section that repeats, if the piece marks one.
    pub loop_seconds: Option<Range<f64>>,
    /// The number of times that the loop is played before the piece goes on. `None` is for ever.
    pub loop_passes: Option<u32>,
    /// The title and the author are empty if the piece does not give them.
    pub title: String,
    pub author: String,
    /// The name of each track that plays only one MIDI channel.
    pub track_names: Vec<(MidiChannel, String)>,
    /// The time in seconds of each sung syllable, in order.
    pub syllables: Vec<f64>,
    /// Each time signature, as the four bytes of MIDI's event, with its time in seconds.
    pub time_signatures: Vec<(f64, [u8; 4])>,
    /// What was wrong with the file that the score was read from.
    pub warnings: Vec<String>,
}

impl Score {
    /// Returns a score that holds middle C for ever. That key plays a listing at its written pitch.
    pub fn middle_c() -> Self {
        let key = Event::NoteOn { channel: MidiChannel::FIRST, key: 60, id: None, velocity: 1.0 };
        Self { cues: vec![(0.0, Cue::Event(key))], ..Self::default() }
    }

    /// Returns the start of each note, in seconds, and its MIDI channel.
    pub fn notes(&self) -> impl Iterator<Item = (f64, MidiChannel)> {
        self.cues.iter().filter_map(|(seconds, cue)| match cue {
            Cue::Event(Event::NoteOn { channel, .. }) => Some((*seconds, *channel)),
            _ => None,
        })
    }

    /// Returns each tempo in beats a minute, with the time in seconds at which it starts. The first
    /// starts at 0.
    pub fn tempos(&self) -> Vec<(f64, f64)> {
        let mut tempos = vec![(0.0, Transport::default().beats_per_minute)];
        for (seconds, cue) in &self.cues {
            if let Cue::Transport(transport) = cue {
                tempos.pop_if(|(last, _)| last == seconds);
                tempos.push((*seconds, transport.beats_per_minute));
            }
        }
        tempos.dedup_by_key(|(_, tempo)| *tempo);
        tempos
    }

    /// Removes the notes of the other channels. Their controllers stay, since they may control an
    /// MPE zone, and the score keeps its length.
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
