//! The places that a voice can play in: each channel of each chip.

use std::ops::{BitAnd, BitOr, Index, IndexMut};

use enum_map::Enum;

use crate::chip::MAX_CHIPS;
use crate::mos::Channel;

pub const MAX_TONES: usize = 3 * MAX_CHIPS;
const CHANNELS: usize = Channel::ALL.len();
pub const SLOTS: usize = CHANNELS * MAX_CHIPS;

/// A channel of a chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(u8);

impl Slot {
    pub fn new(chip: usize, channel: Channel) -> Self {
        Self((chip * CHANNELS + channel.into_usize()) as u8)
    }

    pub fn chip(self) -> usize {
        self.index() / CHANNELS
    }

    pub fn channel(self) -> Channel {
        Channel::from_usize(self.index() % CHANNELS)
    }

    /// Returns another channel of the same chip.
    pub fn beside(self, channel: Channel) -> Self {
        Self::new(self.chip(), channel)
    }

    fn index(self) -> usize {
        self.0.into()
    }
}

/// A set of slots. It iterates by chip, and within a chip from noise to channel 3.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slots(u32);

impl Slots {
    pub const NONE: Self = Self(0);
    pub const NOISE: Self = Self(0x1111_1111);
    pub const TONES: Self = Self(!Self::NOISE.0);

    /// Returns the slots that one channel has, on all the chips.
    pub fn of(channel: Channel) -> Self {
        Self(Self::NOISE.0 << channel.into_usize())
    }

    /// Returns those of the slots that are on the first `chips` chips.
    pub fn on_chips(self, chips: u8) -> Self {
        let slots = CHANNELS * usize::from(chips).min(MAX_CHIPS);
        Self(self.0 & ((1_u64 << slots) - 1) as u32)
    }

    pub fn contains(self, slot: Slot) -> bool {
        self.0 >> slot.index() & 1 != 0
    }

    pub fn only(self, wanted: impl Fn(Slot) -> bool) -> Self {
        self.filter(|slot| wanted(*slot)).collect()
    }

    pub fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    pub fn set(&mut self, slot: Slot, present: bool) {
        self.0 = self.0 & !(1 << slot.index()) | u32::from(present) << slot.index();
    }
}

impl BitAnd for Slots {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Slots {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<Slot> for Slots {
    fn from_iter<I: IntoIterator<Item = Slot>>(slots: I) -> Self {
        Self(slots.into_iter().fold(0, |bits, slot| bits | 1 << slot.index()))
    }
}

impl Iterator for Slots {
    type Item = Slot;

    fn next(&mut self) -> Option<Slot> {
        let index = (self.0 != 0).then(|| self.0.trailing_zeros())?;
        self.0 &= self.0 - 1;
        Some(Slot(index as u8))
    }
}

/// A value for each slot.
#[derive(Clone, Default)]
pub struct BySlot<T>([T; SLOTS]);

impl<T> BySlot<T> {
    pub fn iter(&self) -> impl Iterator<Item = (Slot, &T)> {
        self.0.iter().enumerate().map(|(index, value)| (Slot(index as u8), value))
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut()
    }
}

impl<T> Index<Slot> for BySlot<T> {
    type Output = T;

    fn index(&self, slot: Slot) -> &T {
        &self.0[slot.index()]
    }
}

impl<T> IndexMut<Slot> for BySlot<T> {
    fn index_mut(&mut self, slot: Slot) -> &mut T {
        &mut self.0[slot.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sets_hold_the_channels_and_the_chips_that_they_name() {
        for chips in 0..=MAX_CHIPS {
            let listed = |channels: &[Channel]| {
                let on_chip = |chip| channels.iter().map(move |channel| Slot::new(chip, *channel));
                (0..chips).flat_map(on_chip).collect::<Slots>()
            };
            assert_eq!(Slots::NOISE.on_chips(chips as u8), listed(&[Channel::Noise]));
            assert_eq!(Slots::TONES.on_chips(chips as u8), listed(&Channel::ALL[1..]));
            for channel in Channel::ALL {
                let slots = Slots::of(channel).on_chips(chips as u8);
                let found = slots.map(|slot| (slot.chip(), slot.channel()));
                assert!(found.eq((0..chips).map(|chip| (chip, channel))));
            }
        }
    }
}
