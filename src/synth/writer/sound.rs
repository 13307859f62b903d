//! What a voice should sound like at one moment.

use crate::chip::{Attenuation, NoiseControl};
use crate::synth::Part;
use crate::synth::tuning::Tuned;

pub struct Sound {
    pub part: Part,
    /// The tone's period. Noise has one only if it is tuned, and so has borrowed channel 1.
    pub tuned: Option<Tuned>,
    pub noise: NoiseControl,
    /// The attenuation in steps of 2 dB, which may be more than the chip has. It is `None` if the
    /// sound is turned off.
    pub steps: Option<u8>,
    pub gain: f32,
    pub sides: [f32; 2],
    pub pulse_width: f32,
    /// Whether a wave sequence is playing.
    pub has_wave: bool,
    pub is_new: bool,
    pub restarts_noise: bool,
    /// Whether white noise starts from a well-mixed register, which a real chip cannot do.
    pub mixes_noise: bool,
    /// Whether the sound changes between events and ticks, and so must be refreshed.
    pub is_modulated: bool,
}

impl Sound {
    pub fn attenuation(&self) -> Attenuation {
        self.steps.map_or(Attenuation::OFF, Attenuation::new)
    }
}
