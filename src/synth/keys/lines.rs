//! Remembers what each chip channel last played, so that a melodic line can stay on one channel.

use enum_map::EnumMap;

use crate::chip::MAX_CHIPS;
use crate::mos::Channel;
use crate::synth::MidiChannel;
use crate::synth::note::Note;
use crate::synth::voices::{Slot, Slots};

/// How badly a note would break the melodic line on a channel. Within one line, it is the leap in
/// semitones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineCost(u8);

impl LineCost {
    const UNUSED: Self = Self(u8::MAX - 1);
    const OTHER_LINE: Self = Self(u8::MAX);
}

#[derive(Clone, Default)]
pub struct Lines {
    last: [EnumMap<Channel, Option<(MidiChannel, u8)>>; MAX_CHIPS],
}

impl Lines {
    pub fn cost(&self, slot: Slot, note: &Note) -> LineCost {
        match self.last[slot.chip][slot.channel] {
            Some((last, key)) if last == player(note) => LineCost(key.abs_diff(note.key)),
            Some(_) => LineCost::OTHER_LINE,
            None => LineCost::UNUSED,
        }
    }

    /// Returns the slots that last played a `wanted` MIDI channel.
    pub fn slots_of(&self, wanted: impl Fn(MidiChannel) -> bool) -> Slots {
        let tones = Slots::across(MAX_CHIPS as u8, &[Channel::One, Channel::Two, Channel::Three]);
        tones.only(|slot| self.last[slot.chip][slot.channel].is_some_and(|(last, _)| wanted(last)))
    }

    /// Gives a MIDI channel the first of these slots that has played no line, unless it has one.
    pub fn reserve(&mut self, channel: MidiChannel, mut slots: Slots) {
        if self.slots_of(|other| other == channel) == Slots::NONE
            && let Some(slot) = slots.find(|slot| self.last[slot.chip][slot.channel].is_none())
        {
            self.last[slot.chip][slot.channel] = Some((channel, 0));
        }
    }

    pub fn follow(&mut self, slot: Slot, note: &Note) {
        self.last[slot.chip][slot.channel] = Some((player(note), note.key));
    }
}

/// In MPE, one player's notes come on many channels.
fn player(note: &Note) -> MidiChannel {
    note.zone_master.unwrap_or(note.channel)
}
