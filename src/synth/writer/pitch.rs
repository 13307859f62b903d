//! Adds up everything that sets a voice's pitch at one moment.

use std::f64::consts::TAU;

use crate::dsp::Time;
use crate::envelope::sequence::NoteStep;
use crate::mos::{Channel, Pitch, Poked};
use crate::synth::PitchWrap;
use crate::synth::context::EngineContext;
use crate::synth::tuning::{Semitones, Tuned, semitones_between};
use crate::synth::voice::{Shape, Voice};

/// A frequency ratio of 0 or less has no pitch.
const MIN_RATIO: f32 = 1.0 / 1024.0;

/// A voice's pitch, kept in its separate terms so that a move of one leaves the others as they are.
#[derive(Clone, Copy, Debug)]
pub struct PitchTerms {
    /// The note that the voice's shape plays.
    note: f64,
    /// What the note sequence adds to the note. It is `None` for a fixed step, which does not glide.
    step: Option<f64>,
    /// What the step and the glide add together.
    offset: f64,
    /// What the voice's envelope adds to the note.
    envelope: f64,
    /// The other things that only an event or a tick can move.
    inflections: [f64; 3],
    /// What the vibrato and the frequency dynamic add.
    modulations: [f64; 2],
}

impl PitchTerms {
    /// Works out the terms that only an event or a tick can move. The rest are left to
    /// [`Self::modulate`].
    #[inline]
    pub fn of(voice: &Voice, context: &EngineContext) -> Self {
        let (patch, part) = (&context.patch, &context.patch.parts[voice.part]);
        // Periodic noise repeats once in each turn of its shift register, so its clock must run that
        // many times faster than the note.
        let lift =
            voice.noise.map_or(0.0, |_| 12.0 * f64::from(patch.model.variant().noise_width).log2());
        let whole_lift = (lift + 0.5) as i32;

        // The note is the key, or a fixed step of the sequence, as the voice's shape plays it.
        let note = &voice.note;
        let key = context.pitch_of(note.key, note).unwrap_or(note.key.into());
        let pitch =
            key + f64::from(i32::from(part.transpose) + 12 * i32::from(note.octave) + whole_lift);
        let (pitch, step) = match voice.note_step(patch).unwrap_or_default() {
            NoteStep::Relative(semitones) => (pitch, Some(semitones.into())),
            NoteStep::Fixed(note) => {
                (f64::from(NoteStep::C0_KEY + i32::from(note) + whole_lift), None)
            }
        };
        let shaped = shaped(voice, pitch, context);

        let table = match &voice.shape {
            Shape::Table(player) => player.step().unwrap_or_default().semitones().into(),
            _ => 0.0,
        };
        Self {
            note: shaped.note,
            step,
            offset: 0.0,
            envelope: shaped.inflection,
            inflections: [lift, -f64::from(whole_lift), table],
            modulations: [0.0; 2],
        }
    }

    /// Brings the glide, the vibrato and the dynamic up to the present. `vibrato` is the depth in
    /// semitones, and `ratio` is the value of the frequency dynamic.
    #[inline]
    pub fn modulate(&mut self, voice: &Voice, vibrato: f32, ratio: f32, now: Time) {
        let glide = voice.glide.and_then(|glide| glide.offset(now)).unwrap_or(0.0);
        self.offset = self.step.map_or(0.0, |step| glide + step);
        let vibrato = if vibrato == 0.0 {
            0.0
        } else {
            f64::from(vibrato) * (TAU * voice.vibrato_phase.0).sin()
        };
        let dynamic =
            if ratio == 1.0 { 0.0 } else { f64::from(12.0 * ratio.max(MIN_RATIO).log2()) };
        self.modulations = [vibrato, dynamic];
    }

    /// Returns the period that the voice plays on a channel, with its present bend and detune.
    #[inline(always)]
    pub fn tuned(&self, voice: &Voice, channel: Channel, context: &EngineContext) -> Tuned {
        let patch = &context.patch;
        let bend = context.controllers.semitones(&voice.note, patch) + voice.note.semitones;
        let detune = f64::from(patch.parts[voice.part].detune_cents) / 100.0;
        let inflections = self.inflections.iter().chain(&self.modulations);
        let semitones = Semitones {
            note: self.note + self.offset + f64::from(bend),
            inflection: inflections.fold(self.envelope + detune, |sum, each| sum + each),
        };
        match voice.poked() {
            Some(Poked::Period(period)) => patch.transpose(period, semitones),
            _ => patch.tune(semitones, channel),
        }
    }
}

/// Returns the note that the voice's shape plays for a pitch, and what its envelope adds to it.
#[inline]
fn shaped(voice: &Voice, pitch: f64, context: &EngineContext) -> Semitones {
    let (patch, stepper) = (&context.patch, &voice.stepper);
    let unwrapped = Pitch::semitones(stepper.pitch_offset());
    let transposed = |played: Pitch| pitch + semitones_between(Pitch::MIDDLE_C, played);
    let (note, inflection) = match voice.shape {
        Shape::Listing(_) if voice.poked().is_some() => (pitch, 0.0),
        Shape::Listing(_) if patch.pitch_wrap == PitchWrap::Off => {
            (transposed(stepper.base_pitch()), unwrapped)
        }
        Shape::Listing(_) => (transposed(stepper.pitch()), 0.0),
        Shape::DrumBody { body, .. } => {
            (patch.playable_by_drum(body.pitch(&voice.note, context)), unwrapped)
        }
        Shape::Envelope { slot } => {
            let (envelope, key) = (&patch.envelopes[slot], pitch.round() as i32);
            let inflection = patch.envelope_semitones(envelope, key, stepper.pitch_offset());
            (voice.playable(pitch, patch), inflection)
        }
        // The built-in envelopes never wrap. A drum's envelope picks its kind of noise instead.
        Shape::Program(_) => (patch.playable(pitch), unwrapped),
        Shape::Drum { .. } | Shape::Fixed | Shape::Table(_) => (patch.playable(pitch), 0.0),
    };
    Semitones { note, inflection }
}
