//! Everything that decides how the instrument sounds, except for the listing. A patch is plain
//! data, so the audio thread can copy it. The band is kept apart, as it is large and seldom changes.

mod band;
mod choices;
mod machine;
mod sound;

pub use band::{Band, BySound, MAX_SOUNDS, Member, NamedSound, SoundId};
pub use choices::*;
pub use machine::Machine;
pub use sound::*;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Patch {
    pub machine: Machine,
    /// The main sound, whose settings are the host's parameters.
    pub sound: Sound,
}

impl Patch {
    /// Returns the mode that keys are played in. General MIDI plays every MIDI channel, so with it
    /// `Multi` acts as `Poly`.
    pub fn mode_in_force(&self) -> Mode {
        match self.sound.mode {
            Mode::Multi if self.machine.general_midi => Mode::Poly,
            mode => mode,
        }
    }
}
