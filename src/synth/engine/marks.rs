//! Marks the voices that an event reaches, so that only those are written to the chips again.

use super::Engine;
use crate::synth::change::Change;
use crate::synth::slots::Slots;
use crate::synth::voice::{Shape, Voice};
use crate::synth::{MidiChannel, Part};

impl Engine {
    /// Marks the voices that a message for the whole of this MIDI channel reaches.
    #[inline]
    pub(super) fn mark_channel(&mut self, channel: MidiChannel, change: Change) {
        let slots = self.voices.index().listening_to(channel);
        self.mark_slots(change, slots, |sweep| sweep.note.listens_to(channel));
    }

    pub(super) fn mark_part(&mut self, part: Part, change: Change) {
        self.mark_slots(change, self.voices.index().of_part(part), |sweep| sweep.part == part);
    }

    /// Marks the voices that play the envelope in a slot.
    pub(super) fn mark_envelope(&mut self, wanted: usize, change: Change) {
        if change != Change::Nothing {
            self.mark_voices(
                change,
                |voice| matches!(voice.shape, Shape::Envelope { slot } if slot == wanted),
            );
        }
    }

    /// Notes how much of the sound of the `wanted` voices an event has changed.
    pub(super) fn mark_voices(&mut self, change: Change, wanted: impl Fn(&Voice) -> bool) {
        self.mark_slots(change, self.voices.slots_where(self.voices.busy(), &wanted), wanted);
    }

    /// Notes how much an event has changed of the voices in these slots, and of the sweeps that it
    /// `reaches`.
    #[inline]
    fn mark_slots(&mut self, change: Change, slots: Slots, reaches: impl Fn(&Voice) -> bool) {
        // A real chip follows vibrato and graphs only once a tick, and also at every event.
        if self.context.patch.real_chip {
            let all = self.voices.busy() | self.sweeps.covered();
            return self.voices.mark(all, Change::Everything);
        }
        // A covered voice's pitch is not heard, but its level can move the sweep that covers it.
        let unheard = if change == Change::Bend { self.sweeps.covered() } else { Slots::NONE };
        let sweeps = self.sweeps.iter().filter(|(_, sweep)| reaches(sweep)).map(|(slot, _)| slot);
        self.voices.mark(slots.without(unheard) | sweeps.collect(), change);
    }
}
