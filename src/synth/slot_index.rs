//! Lists the busy slots by their key, their MIDI channel and their part, so that an event finds the
//! voices that it reaches without a search of them all.

use enum_map::EnumMap;

use super::midi_channel::ByPortAndChannel;
use super::slots::{Slot, Slots};
use super::tuning::KEYS;
use super::voice::Voice;
use super::{MidiChannel, Part};

#[derive(Clone)]
pub struct SlotIndex {
    by_key: [Slots; KEYS],
    by_part: EnumMap<Part, Slots>,
    by_channel: ByPortAndChannel<Slots>,
}

impl Default for SlotIndex {
    fn default() -> Self {
        let by_channel = ByPortAndChannel::all(Slots::NONE);
        Self { by_key: [Slots::NONE; KEYS], by_part: EnumMap::default(), by_channel }
    }
}

impl SlotIndex {
    /// Returns the slots that play a key, on any MIDI channel.
    pub fn on_key(&self, key: u8) -> Slots {
        self.by_key[usize::from(key) % KEYS]
    }

    pub fn of_part(&self, part: Part) -> Slots {
        self.by_part[part]
    }

    /// Returns the slots that a message for the whole of this MIDI channel reaches.
    pub fn listening_to(&self, channel: MidiChannel) -> Slots {
        self.by_channel[channel]
    }

    /// Adds a slot to the lists that its voice belongs in, or takes it off them.
    #[inline]
    pub fn set(&mut self, slot: Slot, voice: &Voice, is_listed: bool) {
        self.by_key[usize::from(voice.note.key) % KEYS].set(slot, is_listed);
        self.by_part[voice.part].set(slot, is_listed);
        self.by_channel[voice.note.channel].set(slot, is_listed);
        if let Some(master) = voice.note.zone_master {
            self.by_channel[master].set(slot, is_listed);
        }
    }
}
