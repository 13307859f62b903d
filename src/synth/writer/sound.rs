//! What a voice should sound like at one moment.

use std::f32::consts::FRAC_PI_2;
use std::f64::consts::TAU;

use super::smoothing::SmoothedValues;
use crate::chip::{Attenuation, NoiseControl, Trim};
use crate::envelope::graph::{Curve, GRAPHS, VOICE_GRAPHS};
use crate::mos::{Channel, Pitch, Poked};
use crate::synth::context::EngineContext;
use crate::synth::controllers::ControllerEffect;
use crate::synth::note_span::NoteSpan;
use crate::synth::tuning::{Semitones, Tuned, pitch_of_key, semitones_between};
use crate::synth::voice::{Shape, Voice};
use crate::synth::{Part, Target};

/// A frequency ratio of 0 or less has no pitch.
const MIN_RATIO: f32 = 1.0 / 1024.0;

/// The things that a piece asked for, and that real chips cannot do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Omissions {
    pub pan: bool,
    pub pulse_width: bool,
    /// A level between the attenuator's steps, or above its top.
    pub exact_level: bool,
}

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
    /// The tone's period. Noise has one only if it is tuned, and so has borrowed channel 1.
    pub tuned: Option<Tuned>,
    pub noise: NoiseControl,
    pub attenuation: Attenuation,
    pub gain: f32,
    pub sides: [f32; 2],
    pub pulse_width: f32,
    pub is_new: bool,
    pub restarts_noise: bool,
    pub is_drum: bool,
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
        let tuned = has_pitch.then(|| {
            let semitones =
                semitones_of(voice, effect, vibrato, dynamic(Target::Frequency), context);
            match (voice.poked(), channel) {
                (Some(Poked::Period(period)), _) => patch.transpose(period, semitones),
                (_, Channel::Noise) => patch.tune(semitones, Channel::One),
                _ => patch.tune(semitones, channel),
            }
        });
        let mut noise = voice.noise.unwrap_or_default();
        if let Some(Poked::Noise(poked)) = voice.poked() {
            noise = poked;
        } else if !has_pitch {
            noise = Pitch(voice.stepper.pitch().0.wrapping_add(noise.bits())).noise_control();
        }
        let volume = Attenuation::new(15_u8.saturating_sub(patch.parts[voice.part].volume));
        let [left, right] = balance(smoothed.pan);
        Self {
            part: voice.part,
            tuned,
            noise,
            attenuation: voice.attenuation() + note.velocity_attenuation(patch) + volume,
            gain: smoothed.gain * dynamic(Target::Level).max(0.0),
            sides: [left * dynamic(Target::Left).max(0.0), right * dynamic(Target::Right).max(0.0)],
            pulse_width: dynamic(Target::PulseWidth).clamp(0.0, 1.0),
            is_new: voice.is_new,
            restarts_noise: voice.restarts_noise,
            is_drum: matches!(voice.shape, Shape::Drum { .. }),
            is_modulated: graphs.is_some()
                || (has_pitch && (vibrato != 0.0 || voice.glide.is_some())),
        }
    }

    /// Removes what a real chip cannot play, and notes it in `omissions`.
    pub fn keep_to_real_chip(&mut self, omissions: &mut Omissions) {
        let [left, right] = self.sides;
        let steps = -20.0 * (self.gain * left.max(right)).log10() / Attenuation::DB_PER_STEP;
        if !self.attenuation.is_off() {
            omissions.pan |= left != right;
            omissions.pulse_width |= self.pulse_width != Trim::NONE.pulse_width;
            omissions.exact_level |= steps != 0.0;
            self.attenuation =
                Attenuation::new((f32::from(self.attenuation.steps()) + steps).round() as u8);
        }
        (self.gain, self.sides, self.pulse_width) = (1.0, Trim::NONE.gains, Trim::NONE.pulse_width);
    }
}

#[inline]
fn semitones_of(
    voice: &Voice,
    effect: &ControllerEffect,
    vibrato: f32,
    ratio: f32,
    context: &EngineContext,
) -> Semitones {
    let (patch, part) = (&context.patch, &context.patch.parts[voice.part]);
    // Periodic noise repeats once in each turn of its shift register, so its clock must run that
    // many times faster than the note.
    let lift =
        voice.noise.map_or(0.0, |_| 12.0 * f64::from(patch.model.variant().noise_width).log2());
    let whole_lift = (lift + 0.5) as i32;
    let note = &voice.note;
    let tuned = context.pitch_of(note.key, note).unwrap_or(note.key.into());
    let pitch = tuned + f64::from(i32::from(part.transpose) + whole_lift);
    let stepped = voice.stepper.pitch();
    // Our own envelopes never wrap at the ends of SOUND's range, as the patch's do.
    let signed_steps = f64::from(stepped.0.cast_signed()) / f64::from(Pitch::PER_SEMITONE);
    let (played, enveloped) = match voice.shape {
        Shape::Listing(_) if voice.poked().is_some() => (pitch, 0.0),
        Shape::Listing(_) => (pitch + semitones_between(Pitch::MIDDLE_C, stepped), 0.0),
        Shape::DrumBody(body) => (body.key.into(), signed_steps),
        Shape::Program(_) => (patch.playable(pitch), signed_steps),
        _ => {
            let base = pitch_of_key(pitch.round() as i32);
            (patch.playable(pitch), semitones_between(base, Pitch(base.0.wrapping_add(stepped.0))))
        }
    };
    let glide = voice.glide.and_then(|glide| glide.offset(context.now)).unwrap_or(0.0);

    let mut inflection =
        enveloped + f64::from(part.detune_cents) / 100.0 + lift - f64::from(whole_lift);
    if let Shape::Table(player) = &voice.shape {
        inflection += f64::from(player.step().unwrap_or_default().semitones());
    }
    if vibrato != 0.0 {
        inflection += f64::from(vibrato) * (TAU * voice.vibrato_phase.0).sin();
    }
    if ratio != 1.0 {
        inflection += f64::from(12.0 * ratio.max(MIN_RATIO).log2());
    }
    Semitones {
        note: played + glide + f64::from(effect.controls.semitones + voice.note.semitones),
        inflection,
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
