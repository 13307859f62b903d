//! The side of a voice's sound that only an event, a tick or a slew can change. The writer keeps it,
//! so that a glide, a vibrato or a graph works out only what it moves.

use std::f32::consts::FRAC_PI_2;

use super::graphs::{DynamicInputs, Graphs};
use super::pitch::{PitchMemos, PitchTerms};
use super::smoothing::SmoothedValues;
use super::sound::Sound;
use crate::chip::{Attenuation, NoiseControl};
use crate::envelope::graph::{Factors, GRAPHS};
use crate::envelope::sequence::WaveStep;
use crate::mos::{Channel, Pitch, Poked};
use crate::synth::context::EngineContext;
use crate::synth::controllers::ControllerEffect;
use crate::synth::voice::{Shape, Voice};
use crate::synth::{Part, Target};

/// Brightness never narrows a pulse below this width, as a pulse of no width would be silent.
const MIN_NARROWED_WIDTH: f32 = 1.0 / 32.0;

#[derive(Clone)]
pub struct Steady {
    /// Noise has a pitch only if it is tuned.
    pub pitch: Option<PitchTerms>,
    /// The depth of the vibrato, in semitones.
    vibrato: f32,
    noise: NoiseControl,
    wave: Option<WaveStep>,
    /// See [`Sound::steps`].
    steps: Option<u8>,
    gain: f32,
    /// See [`SmoothedValues::narrowing`].
    narrowing: f32,
    dynamics: DynamicInputs,
    /// The left and right gains that the pan gives.
    balance: [f32; 2],
    is_muted_tone: bool,
}

impl Steady {
    #[inline]
    pub fn of(
        voice: &Voice,
        channel: Channel,
        effect: &ControllerEffect,
        smoothed: SmoothedValues,
        context: &EngineContext,
    ) -> Self {
        let patch = &context.patch;
        let has_pitch = channel != Channel::Noise || voice.borrows_channel_one();
        let (mut noise, wave) = (voice.noise.unwrap_or_default(), voice.wave_step(patch));
        if let Some(Poked::Noise(poked)) = voice.poked() {
            noise = poked;
        } else if let Some(step) = wave {
            noise = step.noise_kind();
        } else if !has_pitch {
            noise = Pitch(voice.stepper.pitch().0.wrapping_add(noise.bits())).noise_control();
        }
        let volume = patch.parts[voice.part].attenuation();
        let [shaped, velocity, drum_volume] = voice.attenuations(patch);
        let attenuations = [shaped, velocity, drum_volume, volume];
        let follows_pitch = patch.dynamics.values().any(|dynamic| dynamic.by_pitch_factor);
        let pitch_factor = if follows_pitch { voice.note.pitch_factor() } else { 1.0 };
        let has_factors = follows_pitch || patch.dynamics.values().any(|it| it.by_mod_factor);
        let is_slewing = voice.slew.as_ref().is_some_and(|slew| slew.is_moving(context.now));
        Self {
            pitch: has_pitch.then(|| PitchTerms::of(voice, context)),
            vibrato: effect.controls.vibrato.max(voice.note.vibrato)
                * effect.full_vibrato_semitones,
            noise,
            wave,
            steps: (!attenuations.contains(&Attenuation::OFF))
                .then(|| attenuations.iter().map(|each| each.steps()).sum()),
            balance: balance(smoothed.pan),
            gain: smoothed.gain,
            narrowing: smoothed.narrowing,
            dynamics: DynamicInputs {
                ends: smoothed.ends,
                factors: Factors { pitch: pitch_factor, modulation: voice.note.velocity },
                are_plain: !has_factors && !is_slewing,
            },
            is_muted_tone: volume.is_off() && voice.part != Part::Noise && !voice.is_listing(),
        }
    }

    /// Returns the whole sound, with the glide, the vibrato and the graphs as they stand now.
    #[inline]
    pub fn modulate(
        &mut self,
        voice: &Voice,
        channel: Channel,
        graphs: Option<&mut Graphs>,
        memos: &mut PitchMemos,
        context: &EngineContext,
    ) -> Sound {
        let has_graphs = graphs.is_some();
        let values = match graphs {
            Some(graphs) => graphs.values_for(&voice.span, &self.dynamics, context),
            None => self.dynamics.values(&[0.0; GRAPHS], context),
        };
        let dynamic = |target: Target| values[target];

        let tuned = self.pitch.as_mut().map(|pitch| {
            pitch.modulate(voice, self.vibrato, dynamic(Target::Frequency), memos, context);
            pitch.tuned(voice, channel, memos, context)
        });
        let mut pulse_width = match self.wave {
            Some(step) if channel != Channel::Noise => step.pulse_width(),
            _ => dynamic(Target::PulseWidth).clamp(0.0, 1.0),
        };
        if channel != Channel::Noise {
            let narrowest = pulse_width.min(MIN_NARROWED_WIDTH);
            pulse_width = (pulse_width * (1.0 - self.narrowing)).max(narrowest);
        }
        let [left, right] = self.balance;
        let is_moving =
            has_graphs || (tuned.is_some() && (self.vibrato != 0.0 || voice.glide.is_some()));
        Sound {
            part: voice.part,
            tuned,
            noise: self.noise,
            steps: self.steps,
            gain: self.gain * dynamic(Target::Level).max(0.0),
            sides: [left * dynamic(Target::Left).max(0.0), right * dynamic(Target::Right).max(0.0)],
            pulse_width,
            has_wave: self.wave.is_some(),
            is_new: voice.is_new,
            restarts_noise: voice.restarts_noise,
            mixes_noise: matches!(voice.shape, Shape::Drum { .. }),
            // All voices share one refresh clock, so a muted tone that ran it would shift the others.
            is_modulated: is_moving && !self.is_muted_tone,
        }
    }
}

/// The near side stays at full level, so panning never adds to the peak.
fn balance(pan: f32) -> [f32; 2] {
    [pan, -pan].map(|away| match away {
        ..=0.0 => 1.0,
        1.0.. => 0.0,
        _ => (away * FRAC_PI_2).cos(),
    })
}
