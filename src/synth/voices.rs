//! The voice on each channel of each chip, and which of them are dirty: changed since they were
//! last written to the chips.

use super::change::Change;
use super::context::EngineContext;
use super::drums::Drum;
use super::next_tick::NextTick;
use super::note::Note;
use super::slot_index::SlotIndex;
use super::slots::{BySlot, Slot, Slots};
use super::voice::Voice;
use crate::dsp::Time;
use crate::mos::Channel;

#[derive(Clone, Default)]
pub struct Voices {
    /// A slot that is not `busy` still holds its last voice, which nothing plays. A voice is large,
    /// so each has a box of its own, and moves by an exchange of boxes.
    voices: BySlot<Box<Voice>>,
    index: Box<SlotIndex>,
    busy: Slots,
    /// The slots whose counters tuned noise is using.
    borrowed: Slots,
    dirty: Slots,
    /// The voices whose bend or detune has moved, which need only a new pitch.
    bent: Slots,
    next_tick: NextTick,
}

impl Voices {
    pub fn busy(&self) -> Slots {
        self.busy
    }

    pub fn is_empty(&self) -> bool {
        self.busy == Slots::NONE
    }

    pub fn get(&self, slot: Slot) -> Option<&Voice> {
        self.busy.contains(slot).then(|| &*self.voices[slot])
    }

    /// Unlike [`Self::change`], this does not mark the voice as dirty. The caller must leave the
    /// voice's key, MIDI channel, part and next tick as they are.
    pub fn get_mut(&mut self, slot: Slot) -> Option<&mut Voice> {
        self.busy.contains(slot).then(|| &mut *self.voices[slot])
    }

    pub fn iter(&self) -> impl Iterator<Item = (Slot, &Voice)> {
        self.busy.map(|slot| (slot, &*self.voices[slot]))
    }

    /// Unlike [`Self::change_where`], this does not mark the voices as dirty. The caller must leave
    /// their keys, MIDI channels and parts as they are.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Voice> {
        self.next_tick = NextTick::Unknown;
        self.voices.values_in_mut(self.busy).map(Box::as_mut)
    }

    pub fn index(&self) -> &SlotIndex {
        &self.index
    }

    /// Returns the slots that play a note.
    pub fn playing(&self, note: &Note) -> Slots {
        self.slots_where(self.index.on_key(note.key), |voice| voice.note.is(note))
    }

    /// Returns the slots of the `wanted` voices among those in some slots.
    #[inline]
    pub fn slots_where(&self, among: Slots, wanted: impl Fn(&Voice) -> bool) -> Slots {
        (among & self.busy).only(|slot| wanted(&self.voices[slot]))
    }

    /// Puts a copy of a voice in a slot, in place of any that was there.
    pub fn put(&mut self, slot: Slot, voice: &Voice) {
        self.edit(slot, |place| {
            **place = *voice;
            true
        });
    }

    /// Moves a voice to a slot. The caller's box then holds the slot's last voice, which is only a
    /// leftover if the slot was empty.
    pub fn swap(&mut self, slot: Slot, voice: &mut Box<Voice>) {
        self.edit(slot, |old| {
            std::mem::swap(old, voice);
            true
        });
    }

    pub fn remove(&mut self, slot: Slot) {
        self.edit(slot, |_| false);
    }

    /// Changes a voice, and frees its slot if that ends it.
    pub fn change(&mut self, slot: Slot, change: impl FnOnce(&mut Voice)) {
        if self.busy.contains(slot) {
            self.edit(slot, |voice| {
                change(voice);
                !voice.is_over()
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
            if wanted(slot, &self.voices[slot]) {
                self.remove(slot);
            }
        }
    }

    /// Ends the `wanted` notes at once, among those in some slots.
    pub fn choke(&mut self, among: Slots, wanted: impl Fn(&Note, Option<&Drum>) -> bool) {
        for slot in among & self.busy {
            if self.voices[slot].plays(&wanted) {
                self.edit(slot, |voice| voice.choke(&wanted));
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
        self.next_tick.of(self.busy.map(|slot| &*self.voices[slot]), now)
    }

    pub fn mark_dirty(&mut self, slot: Slot) {
        self.dirty.set(slot, true);
        // Noise may have borrowed channel 1, or given it back.
        if slot.channel() == Channel::Noise {
            self.dirty.set(slot.beside(Channel::One), true);
        }
    }

    /// Notes how much of the sound in these slots has changed.
    pub fn mark(&mut self, slots: Slots, change: Change) {
        match change {
            Change::Nothing => {}
            Change::Bend => self.bent = self.bent | slots,
            Change::Everything => self.dirty = self.dirty | slots,
        }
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

    /// Edits a slot, and brings everything that is kept about the slots up to date. `edit` returns
    /// whether the slot then has a voice.
    fn edit(&mut self, slot: Slot, edit: impl FnOnce(&mut Box<Voice>) -> bool) {
        let voice = &mut self.voices[slot];
        if self.busy.contains(slot) {
            self.index.set(slot, voice, false);
        }
        let is_busy = edit(voice);
        self.index.set(slot, voice, is_busy);
        self.busy.set(slot, is_busy);
        if slot.channel() == Channel::Noise {
            self.borrowed.set(slot.beside(Channel::One), is_busy && voice.borrows_channel_one());
        }
        self.next_tick = NextTick::Unknown;
        self.mark_dirty(slot);
    }
}
