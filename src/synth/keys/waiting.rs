//! The voices that have no seat. They are not heard, but their envelopes run on.

use super::{Keyboard, MAX_KEYS};
use crate::dsp::Time;
use crate::synth::context::EngineContext;
use crate::synth::next_tick::NextTick;
use crate::synth::voice::Voice;

#[derive(Clone)]
pub struct Waiting {
    /// The voices are in no order. The vector never outgrows its first capacity, so the audio
    /// thread does not allocate. Only an offline render clones it, which loses that capacity.
    voices: Vec<Voice>,
    next_tick: NextTick,
}

impl Default for Waiting {
    fn default() -> Self {
        Self { voices: Vec::with_capacity(MAX_KEYS), next_tick: NextTick::Unknown }
    }
}

impl Waiting {
    pub fn voices(&self) -> &[Voice] {
        &self.voices
    }

    pub fn voices_mut(&mut self) -> &mut [Voice] {
        self.next_tick = NextTick::Unknown;
        &mut self.voices
    }

    pub fn is_empty(&self) -> bool {
        self.voices.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.voices.len() == MAX_KEYS
    }

    /// Adds a voice, or drops it if there is no room.
    pub fn push(&mut self, voice: &Voice) {
        if !self.is_full() {
            self.next_tick = NextTick::Unknown;
            self.voices.push(*voice);
        }
    }

    pub fn clear(&mut self) {
        self.next_tick = NextTick::Unknown;
        self.voices.clear();
    }

    /// Keeps the `wanted` voices. The test is given each voice's index and may change the voice.
    pub fn retain(&mut self, mut wanted: impl FnMut(usize, &mut Voice) -> bool) {
        self.next_tick = NextTick::Unknown;
        // A voice is large, so a gap is filled with the last voice instead of moving them all.
        for index in (0..self.voices.len()).rev() {
            if !wanted(index, &mut self.voices[index]) {
                self.voices.swap_remove(index);
            }
        }
    }

    /// Drops the voices whose keys have gone, and brings the others' notes up to date.
    pub fn follow_keyboard(&mut self, keyboard: &Keyboard) {
        self.retain(|_, voice| {
            let Some(key) = keyboard.find(&voice.note) else { return false };
            voice.note = key.note;
            true
        });
    }

    /// Ticks the voices that are due, and drops those that are over.
    pub fn tick(&mut self, context: &EngineContext) {
        if self.next_tick.may_be_due(context.now) {
            self.retain(|_, voice| {
                let is_due = voice.next_tick == Some(context.now);
                if is_due {
                    voice.tick(context);
                }
                !((is_due || voice.span.started == context.now) && voice.is_over())
            });
        }
    }

    pub fn next_tick(&mut self, now: Time) -> Option<Time> {
        self.next_tick.of(self.voices.iter(), now)
    }
}
