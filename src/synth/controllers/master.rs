//! The master volume, pan and tuning, which act on every port.

use super::channel::volume_gain;
use crate::synth::Master;

#[derive(Clone, Copy, Debug)]
pub struct MasterState {
    volume: f32,
    attenuator: f32,
    /// The gain of the volume and the attenuator together.
    pub gain: f32,
    pub pan: f32,
    pub fine_tuning: f32,
    pub coarse_tuning: f32,
}

impl MasterState {
    pub const NEW: Self = Self {
        volume: 1.0,
        attenuator: 1.0,
        gain: 1.0,
        pan: 0.0,
        fine_tuning: 0.0,
        coarse_tuning: 0.0,
    };

    pub fn set(&mut self, setting: Master) {
        match setting {
            Master::Volume { fraction } => self.volume = fraction,
            Master::Attenuator { fraction } => self.attenuator = fraction,
            Master::Pan { position } => self.pan = position,
            Master::FineTuning { semitones } => self.fine_tuning = semitones,
            Master::CoarseTuning { semitones } => self.coarse_tuning = semitones,
        }
        self.gain = volume_gain(self.volume * self.attenuator);
    }
}
