//! Remembers what each chip channel last played, so that a melodic line can stay on one channel.

use enum_map::EnumMap;

use crate::chip::MAX_CHIPS;
use crate::mos::Channel;
use crate::synth::MidiChannel;
use crate::synth::note::Note;
use crate::synth::voices::Slot;

/// How well a note would follow the last one on a channel. The best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Continuity {
    SameLine { leap: u8 },
    Unused,
    OtherLine,
}

#[derive(Clone, Default)]
pub struct Lines {
    last: [EnumMap<Channel, Option<(MidiChannel, u8)>>; MAX_CHIPS],
}

impl Lines {
    pub fn join(&self, slot: Slot, note: &Note) -> Continuity {
        match self.last[slot.chip][slot.channel] {
            Some((last, key)) if last == player(note) => {
                Continuity::SameLine { leap: key.abs_diff(note.key) }
            }
            Some(_) => Continuity::OtherLine,
            None => Continuity::Unused,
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
