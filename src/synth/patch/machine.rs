//! The settings that all notes share, whichever sound they play.

use super::choices::{GmBank, Model, Output, Priority, Tuning};
use crate::synth::{ByMidiChannel, KeyPitches};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Machine {
    pub chips: u8,
    pub model: Model,
    pub tuning: Tuning,
    pub a4_hz: f32,
    /// The pitch of each key, worked out from the scale and the keymap.
    pub key_pitches: KeyPitches,
    pub output: Output,
    pub gain_db: f32,
    /// The host's bypass. The engine plays on regardless, and the plugin fades its outputs.
    pub bypass: bool,
    /// Whether the engine plays only what a VGM or a disc can hold.
    pub real_chip: bool,
    /// Whether `Chip` tuning reaches two octaves below the chip's range, as a disc's player can.
    pub soft_bass: bool,
    pub priority: Priority,
    pub mpe: bool,
    pub general_midi: bool,
    pub gm_bank: GmBank,
    /// The General MIDI program that each MIDI channel plays until it gets a program change.
    pub programs: ByMidiChannel<u8>,
    /// The MIDI channel that plays noise, from 1 to 16, or 0 for none.
    pub noise_channel: u8,
}

impl Machine {
    /// Returns the tuning that notes are played in. A real chip has only whole periods, so there
    /// `Concert` acts as `Chip`.
    pub fn tuning_in_force(&self) -> Tuning {
        if self.real_chip && self.tuning == Tuning::Concert { Tuning::Chip } else { self.tuning }
    }
}

impl Default for Machine {
    fn default() -> Self {
        Self {
            chips: 1,
            model: Model::BbcMicro,
            tuning: Tuning::Concert,
            a4_hz: 440.0,
            key_pitches: KeyPitches::default(),
            output: Output::Clean,
            gain_db: 0.0,
            bypass: false,
            real_chip: false,
            soft_bass: false,
            priority: Priority::Newest,
            mpe: false,
            general_midi: false,
            gm_bank: GmBank::Squares,
            programs: ByMidiChannel::all(0),
            noise_channel: 10,
        }
    }
}
