//! The voice on each channel of each chip, and which of them are dirty: changed since they were
//! last written to the chips.

use super::context::EngineContext;
use super::drums::Drum;
use super::note::Note;
use super::slots::{BySlot, Slot, Slots};
use super::voice::Voice;
use crate::mos::Channel;

#[derive(Clone, Default)]
pub struct Voices {
    voices: Box<BySlot<Option<Voice>>>,
    /// A cache of the slots that have a voice. The engine asks every voice for its next tick at each
    /// deadline, and most slots are empty.
    busy: Slots,
    dirty: Slots,
}

impl Voices {
    pub fn get(&self, slot: Slot) -> Option<&Voice> {
        self.voices[slot].as_ref()
    }

    /// The caller must mark the voice as dirty, if it changes how the voice sounds.
    pub fn get_mut(&mut self, slot: Slot) -> Option<&mut Voice> {
        self.voices[slot].as_mut()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Slot, &Voice)> {
        self.busy().filter_map(|slot| Some((slot, self.get(slot)?)))
    }

    /// The caller must mark any voice whose sound it changes.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Voice> {
        self.voices.values_mut().flatten()
    }

    pub fn is_empty(&self) -> bool {
        self.busy() == Slots::NONE
    }

    /// Returns the slots of the `wanted` voices.
    pub fn slots_where(&self, wanted: impl Fn(&Voice) -> bool) -> Slots {
        self.iter().filter(|(_, voice)| wanted(voice)).map(|(slot, _)| slot).collect()
    }

    /// Returns the slots that have a voice.
    pub fn busy(&self) -> Slots {
        self.busy
    }

    /// Whether tuned noise is using a slot's counter.
    pub fn is_borrowed(&self, slot: Slot) -> bool {
        slot.channel() == Channel::One
            && self.get(slot.beside(Channel::Noise)).is_some_and(Voice::borrows_channel_one)
    }

    /// Puts a voice in a slot, and returns the one that was there.
    pub fn replace(&mut self, slot: Slot, voice: Voice) -> Option<Voice> {
        let old = self.get(slot).is_some().then(|| self.remove(slot)).flatten();
        self.busy.set(slot, true);
        self.voices[slot] = Some(voice);
        self.mark_dirty(slot);
        old
    }

    pub fn remove(&mut self, slot: Slot) -> Option<Voice> {
        self.mark_dirty(slot);
        self.busy.set(slot, false);
        self.voices[slot].take()
    }

    pub fn remove_where(&mut self, wanted: impl Fn(Slot, &Voice) -> bool) {
        for slot in self.busy() {
            if self.get(slot).is_some_and(|voice| wanted(slot, voice)) {
                self.remove(slot);
            }
        }
    }

    /// Changes a voice, and frees its slot if that ends it.
    pub fn change(&mut self, slot: Slot, change: impl FnOnce(&mut Voice)) {
        let Some(voice) = &mut self.voices[slot] else { return };
        let had_borrowed = voice.borrows_channel_one();
        change(voice);
        if voice.is_over() {
            self.remove(slot);
        } else {
            self.mark_dirty(slot);
        }
        if had_borrowed {
            self.mark_dirty(slot.beside(Channel::One));
        }
    }

    pub fn change_where(&mut self, wanted: impl Fn(&Voice) -> bool, change: impl Fn(&mut Voice)) {
        for slot in self.slots_where(wanted) {
            self.change(slot, &change);
        }
    }

    /// Changes each voice that plays a note.
    pub fn change_note(&mut self, note: &Note, change: impl Fn(&mut Voice)) {
        self.change_where(|voice| voice.note.is(note), change);
    }

    /// Ends the `wanted` notes at once. The test is also given the note's drum, if it has one.
    pub fn choke(&mut self, wanted: impl Fn(&Note, Option<&Drum>) -> bool) {
        for slot in self.slots_where(|voice| voice.plays(&wanted)) {
            if let Some(rest) = self.remove(slot).and_then(|voice| voice.without(&wanted)) {
                self.replace(slot, rest);
            }
        }
    }

    /// Ticks the voices that are due.
    pub fn tick(&mut self, context: &EngineContext) {
        self.change_where(|voice| voice.is_due(context.now), |voice| voice.tick(context));
    }

    /// Checks the cache of busy slots against the slots themselves.
    pub fn is_cache_valid(&self) -> bool {
        self.voices.iter().all(|(slot, voice)| self.busy.contains(slot) == voice.is_some())
    }

    pub fn mark_dirty(&mut self, slot: Slot) {
        self.dirty.set(slot, true);
        // Noise may have borrowed channel 1, or given it back.
        if slot.channel() == Channel::Noise && !self.is_beside_a_stranger(slot) {
            self.dirty.set(slot.beside(Channel::One), true);
        }
    }

    /// Whether noise leaves channel 1 to another sound, whose vibrato it must then not disturb.
    fn is_beside_a_stranger(&self, noise: Slot) -> bool {
        let (noise, tone) = (self.get(noise), self.get(noise.beside(Channel::One)));
        noise.zip(tone).is_some_and(|(noise, tone)| {
            !noise.borrows_channel_one() && noise.note.sound != tone.note.sound
        })
    }

    pub fn dirty(&self) -> Slots {
        self.dirty
    }

    pub fn has_dirty(&self) -> bool {
        self.dirty != Slots::NONE
    }

    pub fn take_dirty(&mut self) -> Slots {
        std::mem::take(&mut self.dirty)
    }
}
