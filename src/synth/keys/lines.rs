//! Remembers what each chip channel last played, so that a melodic line can stay on one channel.

use crate::synth::MidiChannel;
use crate::synth::note::Note;
use crate::synth::slots::{BySlot, Slot, Slots};

/// Where a melodic line has got to: who is playing it, and on which key.
#[derive(Clone, Copy, Debug, Default)]
pub struct LinePoint {
    player: MidiChannel,
    key: u8,
}

impl LinePoint {
    pub fn of(note: &Note) -> Self {
        Self { player: note.player(), key: note.key }
    }
}

/// The cost of a channel that has played no line, and of one that has played another's. Within one
/// line, the cost is the leap in semitones, which is always less.
const UNUSED: u8 = 128;
const OTHER_LINE: u8 = 129;

#[derive(Clone, Default)]
pub struct Lines {
    last: BySlot<Option<LinePoint>>,
}

impl Lines {
    /// Returns how badly a note would break the melodic line on a channel.
    pub fn cost(&self, slot: Slot, next: LinePoint) -> u8 {
        match self.last[slot] {
            Some(last) if last.player == next.player => last.key.abs_diff(next.key),
            Some(_) => OTHER_LINE,
            None => UNUSED,
        }
    }

    /// Returns the slots that last played a `wanted` MIDI channel.
    pub fn slots_of(&self, wanted: impl Fn(MidiChannel) -> bool) -> Slots {
        Slots::TONES.only(|slot| self.last[slot].is_some_and(|last| wanted(last.player)))
    }

    /// Gives a MIDI channel the first of these slots that has played no line, unless it has one.
    pub fn reserve(&mut self, channel: MidiChannel, mut slots: Slots) {
        if self.slots_of(|other| other == channel) == Slots::NONE
            && let Some(slot) = slots.find(|slot| self.last[*slot].is_none())
        {
            self.last[slot] = Some(LinePoint { player: channel, key: 0 });
        }
    }

    pub fn follow(&mut self, slot: Slot, note: &Note) {
        self.last[slot] = Some(LinePoint::of(note));
    }
}
