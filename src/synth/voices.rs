//! The voice on each channel of each chip, and which of them are dirty: changed since they were
//! last written to the chips.

use enum_map::{Enum, EnumMap};

use super::change::Change;
use super::drums::Drum;
use super::note::Note;
use super::voice::Voice;
use crate::chip::MAX_CHIPS;
use crate::mos::Channel;

pub const MAX_TONES: usize = 3 * MAX_CHIPS;

/// A channel of a chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot {
    pub chip: usize,
    pub channel: Channel,
}

impl Slot {
    /// Returns another channel of the same chip.
    pub fn beside(self, channel: Channel) -> Self {
        Self { channel, ..self }
    }

    fn bit(self) -> usize {
        self.chip * Channel::ALL.len() + self.channel.into_usize()
    }
}

/// A set of slots. It iterates by chip, and within a chip from noise to channel 3.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slots(u32);

impl Slots {
    pub const NONE: Self = Self(0);

    /// Returns the set of these channels on each of the first `chips` chips.
    pub fn across(chips: u8, channels: &[Channel]) -> Self {
        let mut slots = Self::NONE;
        for chip in 0..usize::from(chips).min(MAX_CHIPS) {
            for &channel in channels {
                slots.set(Slot { chip, channel }, true);
            }
        }
        slots
    }

    pub fn contains(self, slot: Slot) -> bool {
        self.0 >> slot.bit() & 1 != 0
    }

    pub fn only(self, wanted: impl Fn(Slot) -> bool) -> Self {
        self.filter(|slot| wanted(*slot)).collect()
    }

    pub fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    pub fn set(&mut self, slot: Slot, present: bool) {
        self.0 = self.0 & !(1 << slot.bit()) | u32::from(present) << slot.bit();
    }
}

impl FromIterator<Slot> for Slots {
    fn from_iter<I: IntoIterator<Item = Slot>>(slots: I) -> Self {
        Self(slots.into_iter().fold(0, |bits, slot| bits | 1 << slot.bit()))
    }
}

impl Iterator for Slots {
    type Item = Slot;

    fn next(&mut self) -> Option<Slot> {
        let index = (self.0 != 0).then(|| self.0.trailing_zeros() as usize)?;
        self.0 &= self.0 - 1;
        Some(Slot { chip: index / 4, channel: Channel::ALL[index % 4] })
    }
}

#[derive(Clone)]
pub struct Voices {
    voices: Box<[EnumMap<Channel, Option<Voice>>; MAX_CHIPS]>,
    busy: Slots,
    dirty: Slots,
    /// The voices whose bend or detune has moved, which need only a new pitch.
    bent: Slots,
}

impl Default for Voices {
    fn default() -> Self {
        Self { voices: Box::default(), busy: Slots::NONE, dirty: Slots::NONE, bent: Slots::NONE }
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
        self.voices[slot.chip][slot.channel].as_ref()
    }

    /// Unlike [`Self::change`], this does not mark the voice as dirty.
    pub fn get_mut(&mut self, slot: Slot) -> Option<&mut Voice> {
        self.voices[slot.chip][slot.channel].as_mut()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Slot, &Voice)> {
        self.busy.filter_map(|slot| Some((slot, self.get(slot)?)))
    }

    /// Unlike [`Self::change_where`], this does not mark the voices as dirty.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Voice> {
        self.voices.iter_mut().flat_map(|chip| chip.values_mut().flatten())
    }

    pub fn replace(&mut self, slot: Slot, voice: Option<Voice>) -> Option<Voice> {
        self.busy.set(slot, voice.is_some());
        self.mark_dirty(slot);
        std::mem::replace(&mut self.voices[slot.chip][slot.channel], voice)
    }

    /// Changes a voice, and frees its slot if that ends it.
    pub fn change(&mut self, slot: Slot, change: impl FnOnce(&mut Voice)) {
        let Some(voice) = self.get_mut(slot) else { return };
        change(voice);
        if voice.is_over() {
            self.replace(slot, None);
        }
        self.mark_dirty(slot);
    }

    pub fn change_where(&mut self, wanted: impl Fn(&Voice) -> bool, change: impl Fn(&mut Voice)) {
        for slot in self.busy {
            if self.get(slot).is_some_and(&wanted) {
                self.change(slot, &change);
            }
        }
    }

    pub fn remove_where(&mut self, wanted: impl Fn(Slot, &Voice) -> bool) {
        for slot in self.busy {
            if self.get(slot).is_some_and(|voice| wanted(slot, voice)) {
                self.replace(slot, None);
            }
        }
    }

    /// Ends notes at once.
    pub fn choke(&mut self, wanted: impl Fn(&Note, Option<&Drum>) -> bool) {
        for slot in self.busy {
            if let Some(voice) = self.get(slot).filter(|voice| voice.plays(&wanted)) {
                self.replace(slot, voice.without(&wanted));
            }
        }
    }

    pub fn mark_dirty(&mut self, slot: Slot) {
        self.dirty.set(slot, true);
        // Noise may have borrowed channel 1, or given it back.
        if slot.channel == Channel::Noise {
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

    pub fn mark_all_dirty(&mut self) {
        self.dirty.0 |= self.busy.0;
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
        let firsts = (0..MAX_CHIPS).map(|chip| Slot { chip, channel: Channel::One });
        firsts.filter(|slot| self.is_borrowed(*slot)).collect()
    }

    /// Whether tuned noise is using this slot's counter.
    pub fn is_borrowed(&self, slot: Slot) -> bool {
        slot.channel == Channel::One
            && self.get(slot.beside(Channel::Noise)).is_some_and(Voice::borrows_channel_one)
    }
}
