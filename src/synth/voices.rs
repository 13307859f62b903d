//! The voice on each channel of each chip, and which of them are dirty: changed since they were
//! last written to the chips.

use super::change::Change;
use super::context::EngineContext;
use super::drums::Drum;
use super::next_tick::NextTick;
use super::note::Note;
use super::slots::{BySlot, Slot, Slots};
use super::tuning::KEYS;
use super::voice::Voice;
use crate::dsp::Time;
use crate::mos::Channel;

#[derive(Clone)]
pub struct Voices {
    voices: Box<BySlot<Option<Voice>>>,
    /// The slots that play each key. Finding a note's voices then needs no search of them all.
    by_key: Box<[Slots; KEYS]>,
    busy: Slots,
    /// The slots whose counters tuned noise is using.
    borrowed: Slots,
    dirty: Slots,
    /// The voices whose bend or detune has moved, which need only a new pitch.
    bent: Slots,
    next_tick: NextTick,
}

impl Default for Voices {
    fn default() -> Self {
        let (voices, busy, borrowed, dirty, bent, next_tick) = Default::default();
        let by_key = Box::new([Slots::NONE; KEYS]);
        Self { voices, by_key, busy, borrowed, dirty, bent, next_tick }
    }
}

impl Voices {
    pub fn busy(&self) -> Slots {
        self.busy
    }

    pub fn is_empty(&self) -> bool {
        self.busy == Slots::NONE
    }

    pub fn get(&self, slot: Slot) -> Option<&Voice> {
        self.voices[slot].as_ref()
    }

    /// Unlike [`Self::change`], this does not mark the voice as dirty. The caller must leave the
    /// voice's key and its next tick as they are.
    pub fn get_mut(&mut self, slot: Slot) -> Option<&mut Voice> {
        self.voices[slot].as_mut()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Slot, &Voice)> {
        self.busy.filter_map(|slot| Some((slot, self.get(slot)?)))
    }

    /// Unlike [`Self::change_where`], this does not mark the voices as dirty. The caller must leave
    /// their keys as they are.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Voice> {
        self.next_tick = NextTick::Unknown;
        self.voices.values_mut().flatten()
    }

    /// Returns the slots that play a note.
    pub fn playing(&self, note: &Note) -> Slots {
        let slots = self.by_key[usize::from(note.key) % KEYS];
        slots.only(|slot| self.get(slot).is_some_and(|voice| voice.note.is(note)))
    }

    /// Puts a voice in a slot, in place of any that was there.
    pub fn put(&mut self, slot: Slot, voice: &Voice) {
        self.edit(slot, |place| *place = Some(*voice));
    }

    /// Exchanges a voice with the one in a slot. It does nothing if the slot is empty.
    pub fn swap(&mut self, slot: Slot, voice: &mut Voice) {
        self.edit(slot, |place| {
            if let Some(old) = place {
                std::mem::swap(old, voice);
            }
        });
    }

    pub fn remove(&mut self, slot: Slot) {
        self.edit(slot, |place| *place = None);
    }

    /// Changes a voice, and frees its slot if that ends it.
    pub fn change(&mut self, slot: Slot, change: impl FnOnce(&mut Voice)) {
        if self.busy.contains(slot) {
            self.edit(slot, |place| {
                let Some(voice) = place else { return };
                change(voice);
                if voice.is_over() {
                    *place = None;
                }
            });
        }
    }

    /// Changes the `wanted` voices among those in some slots.
    pub fn change_where(
        &mut self,
        among: Slots,
        wanted: impl Fn(&Voice) -> bool,
        change: impl Fn(&mut Voice),
    ) {
        for slot in among {
            if self.get(slot).is_some_and(&wanted) {
                self.change(slot, &change);
            }
        }
    }

    /// Changes each voice that plays a note.
    pub fn change_note(&mut self, note: &Note, change: impl Fn(&mut Voice)) {
        self.change_where(self.playing(note), |_| true, change);
    }

    pub fn remove_where(&mut self, wanted: impl Fn(Slot, &Voice) -> bool) {
        for slot in self.busy {
            if self.get(slot).is_some_and(|voice| wanted(slot, voice)) {
                self.remove(slot);
            }
        }
    }

    /// Ends the `wanted` notes at once, among those in some slots.
    pub fn choke(&mut self, among: Slots, wanted: impl Fn(&Note, Option<&Drum>) -> bool) {
        for slot in among & self.busy {
            if self.get(slot).is_some_and(|voice| voice.plays(&wanted)) {
                self.edit(slot, |place| *place = place.and_then(|voice| voice.without(&wanted)));
            }
        }
    }

    /// Ticks the voices that are due.
    pub fn tick(&mut self, context: &EngineContext) {
        if self.next_tick.may_be_due(context.now) {
            let is_due = |voice: &Voice| voice.next_tick == Some(context.now);
            self.change_where(self.busy, is_due, |voice| voice.tick(context));
        }
    }

    pub fn next_tick(&mut self, now: Time) -> Option<Time> {
        self.next_tick.of(self.busy.filter_map(|slot| self.voices[slot].as_ref()), now)
    }

    pub fn mark_dirty(&mut self, slot: Slot) {
        self.dirty.set(slot, true);
        // Noise may have borrowed channel 1, or given it back.
        if slot.channel() == Channel::Noise {
            self.dirty.set(slot.beside(Channel::One), true);
        }
    }

    /// Notes how much of a slot's sound has changed.
    pub fn mark(&mut self, slot: Slot, change: Change) {
        match change {
            Change::Nothing => {}
            Change::Bend => self.bent.set(slot, true),
            Change::Everything => self.dirty.set(slot, true),
        }
    }

    pub fn mark_slots_dirty(&mut self, slots: Slots) {
        self.dirty = self.dirty | slots;
    }

    pub fn has_dirty(&self) -> bool {
        self.dirty != Slots::NONE
    }

    pub fn take_dirty(&mut self) -> Slots {
        std::mem::take(&mut self.dirty)
    }

    /// Returns the voices that need a new pitch, and nothing more.
    pub fn take_bent(&mut self) -> Slots {
        std::mem::take(&mut self.bent).without(self.dirty)
    }

    /// Returns the slots whose counters tuned noise is using.
    pub fn borrowed(&self) -> Slots {
        self.borrowed
    }

    /// Edits a slot, and brings everything that is kept about the slots up to date.
    fn edit(&mut self, slot: Slot, edit: impl FnOnce(&mut Option<Voice>)) {
        let place = &mut self.voices[slot];
        let mut list_under_key = |place: &Option<Voice>, is_listed| {
            if let Some(voice) = place {
                self.by_key[usize::from(voice.note.key) % KEYS].set(slot, is_listed);
            }
        };
        list_under_key(place, false);
        edit(place);
        list_under_key(place, true);
        self.busy.set(slot, place.is_some());
        if slot.channel() == Channel::Noise {
            let borrows = place.as_ref().is_some_and(Voice::borrows_channel_one);
            self.borrowed.set(slot.beside(Channel::One), borrows);
        }
        self.next_tick = NextTick::Unknown;
        self.mark_dirty(slot);
    }
}
