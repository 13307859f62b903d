//! The voices that have no seat. They are not heard, but their envelopes run on.

use super::key_set::KeySet;
use super::{Keyboard, MAX_KEYS};
use crate::dsp::Time;
use crate::synth::context::EngineContext;
use crate::synth::next_tick::NextTick;
use crate::synth::voice::Voice;

/// A voice is large, so it stays at one index for as long as it waits.
#[derive(Clone)]
pub struct Waiting {
    voices: Box<[Voice]>,
    /// The indexes that have a voice. What is at any other index is left over, and is never read.
    used: KeySet,
    next_tick: NextTick,
}

impl Default for Waiting {
    fn default() -> Self {
        let voices = vec![Voice::default(); MAX_KEYS].into();
        Self { voices, used: KeySet::NONE, next_tick: NextTick::Unknown }
    }
}

impl Waiting {
    /// Returns each voice with its index.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &Voice)> {
        self.used.map(|index| (index, &self.voices[index]))
    }

    pub fn voices_mut(&mut self) -> impl Iterator<Item = &mut Voice> {
        self.next_tick = NextTick::Unknown;
        let (used, all) = (self.used, self.voices.iter_mut().enumerate());
        all.filter(move |(index, _)| used.contains(*index)).map(|(_, voice)| voice)
    }

    pub fn get_mut(&mut self, index: usize) -> &mut Voice {
        self.next_tick = NextTick::Unknown;
        &mut self.voices[index]
    }

    pub fn is_empty(&self) -> bool {
        self.used == KeySet::NONE
    }

    pub fn is_full(&self) -> bool {
        self.used.first_missing().is_none()
    }

    /// Adds a place for a voice, unless there is no room. The caller must fill it.
    #[inline]
    pub fn add(&mut self) -> Option<&mut Voice> {
        let index = self.used.first_missing()?;
        self.used.insert(index);
        Some(self.get_mut(index))
    }

    pub fn remove(&mut self, index: usize) {
        self.used.remove(index);
        self.next_tick = NextTick::Unknown;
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
        self.next_tick.of(self.used.map(|index| &self.voices[index]), now)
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
