//! Plays the short phrase that previews a preset. It runs on the audio thread, so that each note
//! falls on its sample however slowly the editor draws.

use crate::synth::{Address, Event, MidiChannel};

/// A step is a sixteenth note at 120 BPM.
const STEP_SECONDS: f32 = 0.125;
/// The steps for which a phrase may ring after its last key is up. It is then cut off, because a
/// drone, a pedal or an envelope with no release would hold it for ever.
const TAIL_STEPS: u16 = 24;
/// This note id tells a phrase's notes from those of the host and of the editor's keys.
const PHRASE_ID: Option<i32> = Some(i32::MAX - 1);
const VELOCITY: f32 = 0.9;
const CUT_OFF: Event = Event::Choke(Address { channel: None, key: None, id: PHRASE_ID });

/// Each note is a first step, a length in steps and a key.
pub type Notes = &'static [(u8, u8, u8)];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Track {
    pub channel: MidiChannel,
    pub notes: Notes,
    /// The number of semitones that is added to every key.
    pub transpose: u8,
}

/// A phrase has room for a track on each MIDI channel. Those that it does not need have no notes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Phrase([Track; 16]);

impl FromIterator<Track> for Phrase {
    fn from_iter<I: IntoIterator<Item = Track>>(tracks: I) -> Self {
        let mut tracks = tracks.into_iter();
        Self(std::array::from_fn(|_| tracks.next().unwrap_or_default()))
    }
}

impl Phrase {
    /// Returns each note's first step, the step at which it ends, its channel and its key.
    fn notes(self) -> impl Iterator<Item = (u16, u16, MidiChannel, u8)> {
        self.0.into_iter().flat_map(|Track { channel, notes, transpose }| {
            notes.iter().map(move |&(start, length, key)| {
                let start = u16::from(start);
                (start, start + u16::from(length), channel, key.saturating_add(transpose))
            })
        })
    }

    fn last_step(self) -> u16 {
        self.notes().map(|(_, end, ..)| end).max().unwrap_or(0) + TAIL_STEPS
    }

    /// Returns the events of one step. Note-offs come first, so that no note is slurred.
    fn events_at(self, step: u16) -> impl Iterator<Item = Event> {
        let offs =
            self.notes().filter(move |(_, end, ..)| *end == step).map(|(.., channel, key)| {
                Event::NoteOff(Address { id: PHRASE_ID, ..Address::key(channel, key) })
            });
        let ons =
            self.notes().filter(move |(start, ..)| *start == step).map(|(.., channel, key)| {
                Event::NoteOn { channel, key, id: PHRASE_ID, velocity: VELOCITY }
            });
        offs.chain(ons).chain((step == self.last_step()).then_some(CUT_OFF))
    }
}

#[derive(Default)]
pub struct PhrasePlayer {
    phrase: Option<Phrase>,
    next_step: u16,
    frames_to_next_step: usize,
    frames_per_step: usize,
}

impl PhrasePlayer {
    pub fn start(&mut self, phrase: Phrase, sample_rate: f32) {
        let frames_per_step = ((sample_rate * STEP_SECONDS) as usize).max(1);
        *self = Self { phrase: Some(phrase), frames_per_step, ..Self::default() };
    }

    /// Stops the phrase, if one is playing, and returns the event that silences it.
    pub fn stop(&mut self) -> Option<Event> {
        self.phrase.take().map(|_| CUT_OFF)
    }

    /// Takes the events of the next step, if its time has come.
    pub fn take_due_events(&mut self) -> Option<impl Iterator<Item = Event> + use<>> {
        let phrase = self.phrase.filter(|_| self.frames_to_next_step == 0)?;
        let step = self.next_step;
        (self.next_step, self.frames_to_next_step) = (step + 1, self.frames_per_step);
        if step == phrase.last_step() {
            self.phrase = None;
        }
        Some(phrase.events_at(step))
    }

    /// Moves on by `frames`, or as far as the next step if that is nearer. Returns the number of
    /// frames that it moved.
    pub fn advance(&mut self, frames: usize) -> usize {
        if self.phrase.is_none() {
            return frames;
        }
        let frames = frames.min(self.frames_to_next_step);
        self.frames_to_next_step -= frames;
        frames
    }
}
