//! Adds up everything that sets a voice's pitch at one moment.

use std::f64::consts::TAU;

use crate::dsp::Memo;
use crate::envelope::sequence::NoteStep;
use crate::mos::{Channel, Pitch, Poked};
use crate::synth::context::EngineContext;
use crate::synth::tuning::{Semitones, Tuned, semitones_between};
use crate::synth::voice::{Shape, Voice};
use crate::synth::{PitchWrap, Tuning};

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
    /// The period without the bend and the detune, if those only scale it. They do not in the tunings
    /// that round a pitch or move it into range.
    unbent_period: Option<f64>,
}

/// Remembers the last result of each slow function that a pitch needs. The notes of a chord usually
/// share their bend, their vibrato's phase and their frequency dynamic.
#[derive(Clone, Default)]
pub struct PitchMemos {
    bend: Memo,
    vibrato: Memo,
    dynamic: Memo,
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
            unbent_period: None,
        }
    }

    /// Brings the glide, the vibrato and the dynamic up to the present. `vibrato` is the depth in
    /// semitones, and `ratio` is the value of the frequency dynamic.
    #[inline]
    pub fn modulate(
        &mut self,
        voice: &Voice,
        vibrato: f32,
        ratio: f32,
        memos: &mut PitchMemos,
        context: &EngineContext,
    ) {
        let glide = voice.glide.and_then(|glide| glide.offset(context.now)).unwrap_or(0.0);
        self.offset = self.step.map_or(0.0, |step| glide + step);
        let vibrato = if vibrato == 0.0 {
            0.0
        } else {
            f64::from(vibrato)
                * memos.vibrato.of(voice.vibrato_phase.0, |phase| (TAU * phase).sin())
        };
        let to_semitones = |ratio: f64| f64::from(12.0 * (ratio as f32).max(MIN_RATIO).log2());
        let dynamic = memos.dynamic.of(ratio.into(), to_semitones);
        self.modulations = [vibrato, dynamic];
        let is_exact =
            context.patch.tuning_in_force() == Tuning::Concert && voice.poked().is_none();
        self.unbent_period = is_exact.then(|| {
            let Semitones { note, inflection } = self.semitones(0.0, 0.0);
            context.patch.exact_period(note + inflection)
        });
    }

    /// Returns the period that the voice plays on a channel, with its present bend and detune.
    #[inline(always)]
    pub fn tuned(
        &self,
        voice: &Voice,
        channel: Channel,
        memos: &mut PitchMemos,
        context: &EngineContext,
    ) -> Tuned {
        let Some(unbent) = self.unbent_period else {
            return self.tuned_afresh(voice, channel, context);
        };
        let [bend, detune] = bend_and_detune(voice, context);
        Tuned::exact(unbent * memos.bend.of(bend + detune, |semitones| (semitones / -12.0).exp2()))
    }

    fn tuned_afresh(&self, voice: &Voice, channel: Channel, context: &EngineContext) -> Tuned {
        let [bend, detune] = bend_and_detune(voice, context);
        let semitones = self.semitones(bend, detune);
        match voice.poked() {
            Some(Poked::Period(period)) => context.patch.transpose(period, semitones),
            _ => context.patch.tune(semitones, channel),
        }
    }

    #[inline(always)]
    fn semitones(&self, bend: f64, detune: f64) -> Semitones {
        let inflections = self.inflections.iter().chain(&self.modulations);
        Semitones {
            note: self.note + self.offset + bend,
            inflection: inflections.fold(self.envelope + detune, |sum, each| sum + each),
        }
    }
}

/// Both are in semitones.
#[inline(always)]
fn bend_and_detune(voice: &Voice, context: &EngineContext) -> [f64; 2] {
    let bend = context.controllers.semitones(&voice.note, &context.patch) + voice.note.semitones;
    [bend.into(), f64::from(context.patch.parts[voice.part].detune_cents) / 100.0]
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
