//! The voices that have no seat. They are not heard, but their envelopes run on.

use super::key_set::KeySet;
use super::{Keyboard, MAX_KEYS};
use crate::dsp::Time;
use crate::synth::context::EngineContext;
use crate::synth::next_tick::NextTick;
use crate::synth::note::Note;
use crate::synth::tuning::KEYS;
use crate::synth::voice::Voice;

/// A voice stays at one index for as long as it waits.
#[derive(Clone)]
pub struct Waiting {
    voices: Box<[Box<Voice>; MAX_KEYS]>,
    /// The indexes that have a voice. What is at any other index is left over, and is never read.
    used: KeySet,
    /// The index that each key's latest voice was given. Another voice may have it by now.
    last_index: [u8; KEYS],
    next_tick: NextTick,
}

impl Default for Waiting {
    fn default() -> Self {
        let voices = Box::new(std::array::from_fn(|_| Box::default()));
        Self { voices, used: KeySet::NONE, last_index: [0; _], next_tick: NextTick::Unknown }
    }
}

impl Waiting {
    /// Returns each voice with its index.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &Voice)> {
        self.used.map(|index| (index, &*self.voices[index]))
    }

    pub fn voices_mut(&mut self) -> impl Iterator<Item = &mut Voice> {
        self.next_tick = NextTick::Unknown;
        let (used, all) = (self.used, self.voices.iter_mut().enumerate());
        all.filter(move |(index, _)| used.contains(*index)).map(|(_, voice)| &mut **voice)
    }

    pub fn get_mut(&mut self, index: usize) -> &mut Box<Voice> {
        self.next_tick = NextTick::Unknown;
        &mut self.voices[index]
    }

    pub fn is_empty(&self) -> bool {
        self.used == KeySet::NONE
    }

    pub fn is_full(&self) -> bool {
        self.used.first_missing().is_none()
    }

    /// Adds a place for the voice of a key, unless there is no room. The caller must fill it.
    #[inline]
    pub fn add(&mut self, key: u8) -> Option<&mut Voice> {
        let index = self.used.first_missing()?;
        self.used.insert(index);
        self.last_index[usize::from(key) % KEYS] = index as u8;
        Some(self.get_mut(index))
    }

    pub fn remove(&mut self, index: usize) {
        self.used.remove(index);
        self.next_tick = NextTick::Unknown;
    }

    /// Drops a note's voice if it is quick to find, so that the next voice takes a place which is
    /// still in the processor's cache. [`Self::follow_keyboard`] drops any that this misses.
    #[inline]
    pub fn try_remove(&mut self, note: &Note) {
        let index = usize::from(self.last_index[usize::from(note.key) % KEYS]) % MAX_KEYS;
        if self.used.contains(index) && self.voices[index].note.is(note) {
            self.remove(index);
        }
    }

    pub fn clear(&mut self) {
        (self.used, self.next_tick) = (KeySet::NONE, NextTick::Unknown);
    }

    /// Drops the voices whose keys have gone, and brings the others' notes up to date.
    pub fn follow_keyboard(&mut self, keyboard: &Keyboard) {
        self.retain(|voice| {
            let Some(key) = keyboard.find(&voice.note) else { return false };
            voice.note = key.note;
            true
        });
    }

    /// Ticks the voices that are due, and drops those that are over.
    pub fn tick(&mut self, context: &EngineContext) {
        if self.next_tick.may_be_due(context.now) {
            self.retain(|voice| {
                let is_due = voice.next_tick == Some(context.now);
                if is_due {
                    voice.tick(context);
                }
                !((is_due || voice.span.started == context.now) && voice.is_over())
            });
        }
    }

    pub fn next_tick(&mut self, now: Time) -> Option<Time> {
        self.next_tick.of(self.used.map(|index| &*self.voices[index]), now)
    }

    /// Keeps the `wanted` voices. The test may change the voice.
    fn retain(&mut self, mut wanted: impl FnMut(&mut Voice) -> bool) {
        self.next_tick = NextTick::Unknown;
        for index in self.used {
            if !wanted(&mut self.voices[index]) {
                self.used.remove(index);
            }
        }
    }
}
