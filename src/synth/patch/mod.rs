//! Everything that decides how the instrument sounds, except for the listing. A patch is plain
//! data, so the audio thread can copy it.

mod choices;
mod machine;
mod sound;

pub use choices::*;
pub use machine::Machine;
pub use sound::*;

use super::note::Note;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Patch {
    pub machine: Machine,
    /// The main sound, whose settings are the host's parameters.
    pub sound: Sound,
}

impl Patch {
    /// Returns the sound that a note plays. Every note plays the main sound, but a voice must ask
    /// here, so that this is the only place that knows it.
    pub(super) fn sound_of(&self, _note: &Note) -> &Sound {
        &self.sound
    }

    /// Returns the mode that keys are played in. General MIDI plays every MIDI channel, so with it
    /// `Multi` acts as `Poly`.
    pub fn mode_in_force(&self) -> Mode {
        match self.sound.mode {
            Mode::Multi if self.machine.general_midi => Mode::Poly,
            mode => mode,
        }
    }
}
