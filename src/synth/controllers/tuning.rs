//! How a note's MIDI channel has been tuned and transposed.

use super::Controllers;
use crate::synth::note::Note;
use crate::synth::tuning::TuningProgram;

impl Controllers {
    pub fn tuning_program(&self, note: &Note) -> Option<TuningProgram> {
        self.inherited(note, |state| state.tuning_program)
    }

    /// Returns the semitones that the coarse tunings and the key shift add to the note's key.
    pub fn transposition(&self, note: &Note) -> f32 {
        self.coarse_tuning(note) + self.channel(note.channel).key_shift + self.master.coarse_tuning
    }

    /// Returns the semitones that RPN 2 has set, which are all of the transposition that a drum gets.
    pub fn coarse_tuning(&self, note: &Note) -> f32 {
        self.channel(note.channel).coarse_tuning + self.master(note.zone_master).coarse_tuning
    }

    /// Returns the semitones that the channel's and the master's fine tunings add.
    pub fn fine_tuning(&self, note: &Note) -> f32 {
        let zone = self.master(note.zone_master).fine_tuning;
        self.channel(note.channel).fine_tuning + zone + self.master.fine_tuning
    }

    pub fn detune_hz(&self, note: &Note) -> f32 {
        self.channel(note.channel).detune_hz
    }
}
