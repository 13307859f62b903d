//! Adds up everything that sets a voice's pitch at one moment.

use std::f64::consts::TAU;

use crate::envelope::sequence::NoteStep;
use crate::mos::{Channel, Pitch, Poked};
use crate::synth::PitchWrap;
use crate::synth::context::EngineContext;
use crate::synth::note::Controls;
use crate::synth::tuning::{Semitones, Tuned, semitones_between};
use crate::synth::voice::{Shape, Voice};

/// A frequency ratio of 0 or less has no pitch.
const MIN_RATIO: f32 = 1.0 / 1024.0;

/// A voice's pitch without its glide, its vibrato and its frequency dynamic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SteadyPitch {
    semitones: Semitones,
    /// A fixed step of the note sequence takes the place of the key, and so does not glide.
    follows_key: bool,
    /// The depth in semitones of the vibrato that the mod wheel, pressure or an expression adds.
    played_vibrato: f32,
    /// The depth in semitones of the sound's own vibrato, once that has faded in.
    own_vibrato: f32,
}

impl SteadyPitch {
    pub fn of(voice: &Voice, controls: &Controls, context: &EngineContext) -> Self {
        let (note, sound) = (&voice.note, context.sound_of(&voice.note));
        let (part, variant) = (&sound.parts[voice.part], context.machine().model.variant());
        // Periodic noise repeats once in each turn of its shift register, so its clock must run that
        // many times faster than the note. The whole semitones of that lift move the note itself.
        let lift = voice.noise.map_or(0.0, |_| 12.0 * f64::from(variant.noise_width).log2());
        let whole_lift = (lift + 0.5) as i32;

        let step = voice.note_step(sound).unwrap_or_default();
        let (key, interval) = match step {
            NoteStep::Fixed(step) => {
                (f64::from(NoteStep::C0_KEY + i32::from(step) + whole_lift), 0.0)
            }
            NoteStep::Relative(step) => {
                let key = context.pitch_of(note.key, note).unwrap_or(note.key.into());
                let shift = i32::from(part.transpose) + 12 * i32::from(note.octave) + whole_lift;
                (key + f64::from(shift), f64::from(step))
            }
        };
        let shaped = shaped(voice, key, context);
        let bend = f64::from(controls.semitones + note.semitones());
        let full_vibrato = context.controllers.vibrato_depth(note, sound);
        let detune = f64::from(part.detune_cents) / 100.0;
        Self {
            semitones: Semitones {
                note: shaped.note + interval + bend,
                inflection: shaped.inflection + detune + lift - f64::from(whole_lift),
            },
            follows_key: matches!(step, NoteStep::Relative(_)),
            played_vibrato: controls.vibrato.max(note.vibrato) * full_vibrato,
            own_vibrato: sound.vibrato_percent / 100.0 * full_vibrato,
        }
    }

    pub fn has_vibrato(&self) -> bool {
        self.played_vibrato != 0.0 || self.own_vibrato != 0.0
    }

    /// Returns the present depth of the vibrato, in semitones.
    fn vibrato_depth(&self, voice: &Voice, context: &EngineContext) -> f32 {
        let delay_ms = context.sound_of(&voice.note).vibrato_delay_ms;
        let age_ms =
            (1000.0 * (context.now - voice.span.started).samples() / context.sample_rate) as f32;
        self.played_vibrato
            + self.own_vibrato * if age_ms < delay_ms { age_ms / delay_ms } else { 1.0 }
    }

    /// Returns the period that the voice plays now. `ratio` is the value of the frequency dynamic.
    pub fn tuned(
        &self,
        voice: &Voice,
        ratio: f32,
        channel: Channel,
        context: &EngineContext,
    ) -> Tuned {
        let mut semitones = self.semitones;
        if let Some(glide) = voice.glide.filter(|_| self.follows_key) {
            semitones.note += glide.offset(context.now).unwrap_or(0.0);
        }
        if self.has_vibrato() {
            let depth = self.vibrato_depth(voice, context);
            semitones.inflection += f64::from(depth) * (TAU * voice.vibrato_phase.0).sin();
        }
        if ratio != 1.0 {
            semitones.inflection += f64::from(12.0 * ratio.max(MIN_RATIO).log2());
        }
        match voice.poked() {
            Some(Poked::Period(period)) => context.machine().transpose(period, semitones),
            _ => context.machine().tune(semitones, channel),
        }
    }
}

/// Returns the note that the voice's shape plays for a pitch, and what its envelope or table adds to it.
fn shaped(voice: &Voice, pitch: f64, context: &EngineContext) -> Semitones {
    let (machine, sound, stepper) =
        (context.machine(), context.sound_of(&voice.note), &voice.stepper);
    let unwrapped = Pitch::semitones(stepper.pitch_offset());
    let transposed = |played: Pitch| pitch + semitones_between(Pitch::MIDDLE_C, played);
    let (note, inflection) = match voice.shape {
        Shape::Listing(_) if voice.poked().is_some() => (pitch, 0.0),
        Shape::Listing(_) if sound.pitch_wrap == PitchWrap::Off => {
            (transposed(stepper.base_pitch()), unwrapped)
        }
        Shape::Listing(_) => (transposed(stepper.pitch()), 0.0),
        Shape::DrumBody { body, .. } => {
            (machine.playable_by_drum(body.pitch(&voice.note, context)), unwrapped)
        }
        Shape::Envelope { index } => {
            let (envelope, key) = (&sound.envelopes[index], pitch.round() as i32);
            let inflection =
                sound.envelope_semitones(machine, envelope, key, stepper.pitch_offset());
            (voice.playable(pitch, context), inflection)
        }
        // The built-in envelopes never wrap. A drum's envelope picks its kind of noise instead.
        Shape::Program(_) => (machine.playable(pitch), unwrapped),
        Shape::Drum { .. } | Shape::NoiseProgram(_) | Shape::Fixed => {
            (machine.playable(pitch), 0.0)
        }
        Shape::Table(ref player) => {
            (machine.playable(pitch), player.step().unwrap_or_default().semitones().into())
        }
    };
    Semitones { note, inflection }
}
