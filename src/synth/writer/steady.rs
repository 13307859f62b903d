//! The level and the pitch that a voice has before its glide, its vibrato and its graphs move them.

use std::f32::consts::FRAC_PI_2;

use super::pitch::SteadyPitch;
use super::smoothing::SmoothedValues;
use crate::chip::NoiseControl;
use crate::envelope::graph::Factors;
use crate::envelope::sequence::WaveStep;
use crate::mos::{Channel, Pitch, Poked};
use crate::synth::Waveform;
use crate::synth::context::EngineContext;
use crate::synth::voice::Voice;

/// Only an event, a tick or a slew can change any of this.
#[derive(Clone, Debug, PartialEq)]
pub struct Steady {
    /// Noise has a pitch only if it is tuned.
    pub pitch: Option<SteadyPitch>,
    pub noise: NoiseControl,
    pub wave: Option<WaveStep>,
    pub waveform: Waveform,
    /// The attenuation in steps of 2 dB, or `None` if the voice is turned off.
    pub steps: Option<u8>,
    pub smoothed: SmoothedValues,
    pub is_slewing: bool,
    /// The left and right gains that the pan gives.
    pub balance: [f32; 2],
    pub factors: Factors,
}

impl Steady {
    /// Works everything out afresh, and moves the voice's slew on.
    pub fn of(voice: &mut Voice, channel: Channel, context: &EngineContext) -> Self {
        let (sound, note) = (context.sound_of(&voice.note), voice.note);
        let controls = context.controls(&note);
        let smoothed = SmoothedValues::advance(voice, &controls, context);
        let has_pitch = channel != Channel::Noise || voice.borrows_channel_one();
        let wave = voice.wave_step(sound);
        let of_program = voice.shape.timbre(context.machine()).waveform();
        Self {
            pitch: has_pitch.then(|| SteadyPitch::of(voice, &controls, context)),
            noise: noise_kind(voice, wave, has_pitch),
            wave,
            waveform: of_program.unwrap_or(sound.parts[voice.part].waveform),
            steps: voice.steps(sound),
            is_slewing: voice.slew.as_ref().is_some_and(|slew| slew.is_moving(context.now)),
            balance: balance(smoothed.pan),
            smoothed,
            factors: Factors { pitch: note.pitch_factor(), modulation: note.velocity },
        }
    }
}

/// As on a BBC Micro, the pitch envelope of noise that has no pitch steps through the kinds of noise.
fn noise_kind(voice: &Voice, wave: Option<WaveStep>, has_pitch: bool) -> NoiseControl {
    let first = voice.noise.unwrap_or_default();
    match (voice.poked(), wave) {
        (Some(Poked::Noise(kind)), _) => kind,
        (_, Some(step)) => step.noise_kind(),
        _ if has_pitch => first,
        _ => Pitch(voice.stepper.pitch().0.wrapping_add(first.bits())).noise_control(),
    }
}

/// Returns the left and right gains. The near side stays at full level, so panning never adds to the
/// peak.
fn balance(pan: f32) -> [f32; 2] {
    [pan, -pan].map(|away| match away {
        ..=0.0 => 1.0,
        1.0.. => 0.0,
        _ => (away * FRAC_PI_2).cos(),
    })
}
