//! What a voice should sound like at one moment.

use std::f32::consts::FRAC_PI_2;

use super::pitch::UnbentPitch;
use super::smoothing::SmoothedValues;
use crate::chip::{Attenuation, NoiseControl};
use crate::envelope::graph::{Curve, GRAPHS, VOICE_GRAPHS};
use crate::mos::{Channel, Pitch, Poked};
use crate::synth::context::EngineContext;
use crate::synth::controllers::ControllerEffect;
use crate::synth::note_span::NoteSpan;
use crate::synth::tuning::Tuned;
use crate::synth::voice::{Shape, Voice};
use crate::synth::{Part, Target};

/// Brightness never narrows a pulse below this width, as a pulse of no width would be silent.
const MIN_NARROWED_WIDTH: f32 = 1.0 / 32.0;

/// The patch's graphs, with the global ones already read.
pub struct Graphs<'a> {
    curves: &'a [Curve; GRAPHS],
    levels: [f32; GRAPHS],
}

impl<'a> Graphs<'a> {
    /// Returns `None` if no dynamic uses a graph.
    pub fn in_use(
        curves: &'a [Curve; GRAPHS],
        phrase: NoteSpan,
        context: &EngineContext,
    ) -> Option<Self> {
        if context.patch.dynamics.values().all(|dynamic| dynamic.graph.is_none()) {
            return None;
        }
        let (mut levels, age) = ([0.0; GRAPHS], phrase.age(context));
        for graph in VOICE_GRAPHS..GRAPHS {
            levels[graph] = curves[graph].level(age);
        }
        Some(Self { curves, levels })
    }

    #[inline]
    fn levels_for(&self, voice: &Voice, context: &EngineContext) -> [f32; GRAPHS] {
        let (mut levels, age) = (self.levels, voice.span.age(context));
        for (level, curve) in levels.iter_mut().zip(self.curves).take(VOICE_GRAPHS) {
            *level = curve.level(age);
        }
        levels
    }
}

pub struct Sound {
    pub part: Part,
    pub pitch: Option<UnbentPitch>,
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
    #[inline]
    pub fn of(
        voice: &Voice,
        channel: Channel,
        effect: &ControllerEffect,
        smoothed: &SmoothedValues,
        graphs: Option<&Graphs>,
        context: &EngineContext,
    ) -> Self {
        let (patch, note) = (&context.patch, &voice.note);
        let levels = graphs.map_or([0.0; GRAPHS], |graphs| graphs.levels_for(voice, context));
        let dynamic = |target: Target| {
            patch.dynamics[target].value(
                smoothed.ends[target],
                |graph| levels[graph],
                note.factors(),
            )
        };

        let vibrato = effect.controls.vibrato.max(note.vibrato) * effect.full_vibrato_semitones;
        let has_pitch = channel != Channel::Noise || voice.borrows_channel_one();
        let pitch =
            has_pitch.then(|| UnbentPitch::of(voice, vibrato, dynamic(Target::Frequency), context));
        let (mut noise, wave) = (voice.noise.unwrap_or_default(), voice.wave_step(patch));
        if let Some(Poked::Noise(poked)) = voice.poked() {
            noise = poked;
        } else if let Some(step) = wave {
            noise = step.noise_kind();
        } else if !has_pitch {
            noise = Pitch(voice.stepper.pitch().0.wrapping_add(noise.bits())).noise_control();
        }
        let mut pulse_width = match wave {
            Some(step) if channel != Channel::Noise => step.pulse_width(),
            _ => dynamic(Target::PulseWidth).clamp(0.0, 1.0),
        };
        if channel != Channel::Noise {
            let narrowest = pulse_width.min(MIN_NARROWED_WIDTH);
            pulse_width = (pulse_width * (1.0 - smoothed.narrowing)).max(narrowest);
        }
        let volume = Attenuation::new(15_u8.saturating_sub(patch.parts[voice.part].volume));
        let [shaped, velocity, drum_volume] = voice.attenuations(patch);
        let attenuations = [shaped, velocity, drum_volume, volume];
        let [left, right] = balance(smoothed.pan);
        let is_moving =
            graphs.is_some() || (has_pitch && (vibrato != 0.0 || voice.glide.is_some()));
        // All voices share one refresh clock, so a muted tone that ran it would shift the others.
        let is_muted_tone = || volume.is_off() && voice.part != Part::Noise && !voice.is_listing();
        Self {
            part: voice.part,
            pitch,
            tuned: pitch.map(|pitch| pitch.tuned(voice, channel, effect.controls.semitones, patch)),
            noise,
            steps: (!attenuations.contains(&Attenuation::OFF))
                .then(|| attenuations.iter().map(|each| each.steps()).sum()),
            gain: smoothed.gain * dynamic(Target::Level).max(0.0),
            sides: [left * dynamic(Target::Left).max(0.0), right * dynamic(Target::Right).max(0.0)],
            pulse_width,
            has_wave: wave.is_some(),
            is_new: voice.is_new,
            restarts_noise: voice.restarts_noise,
            mixes_noise: matches!(voice.shape, Shape::Drum { .. }),
            is_modulated: is_moving && !is_muted_tone(),
        }
    }

    pub fn attenuation(&self) -> Attenuation {
        self.steps.map_or(Attenuation::OFF, Attenuation::new)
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
