//! Makes a voice and takes its first tick. A voice is large, so filling one where it will stay is much
//! quicker than copying one there.

use super::{Sequences, Shape, Voice};
use crate::chip::{Attenuation, NoiseControl};
use crate::mos::{Channel, ChannelOutput, Pitch, Stepper};
use crate::synth::context::EngineContext;
use crate::synth::drums::Body;
use crate::synth::note::Note;
use crate::synth::note_span::NoteSpan;
use crate::synth::{Part, Patch};

impl Voice {
    /// Makes a voice with the shape that the part has now. It has yet to [start](Self::start).
    pub fn for_key(note: &Note, part: Part, context: &EngineContext) -> Self {
        let mut voice = Self::default();
        voice.reuse_for_key(note, part, context);
        voice
    }

    pub fn for_listing(note: &Note, channel: Channel, context: &EngineContext) -> Self {
        let mut voice = Self { shape: Shape::Listing(ChannelOutput::default()), ..Self::default() };
        voice.reuse(note, Part::at_home_on(channel), context);
        voice
    }

    /// Becomes the voice that [`Self::for_key`] would make.
    pub fn reuse_for_key(&mut self, note: &Note, part: Part, context: &EngineContext) {
        self.reuse(note, part, context);
        let (patch, settings) = (&context.patch, &context.patch.parts[part]);
        let key = i32::from(note.key) + i32::from(settings.transpose);
        self.shape.set_for_key(note, key, part, context);
        if part == Part::Noise {
            let kind = match self.drum() {
                Some(drum) => drum.kind,
                None => patch.noise_type.fixed_kind().unwrap_or(NoiseControl::new(key as u8)),
            };
            self.noise = Some(kind);
            self.borrows_channel_one = self.is_tuned_noise(patch);
        }
    }

    /// Becomes the falling tone of a drum.
    pub fn reuse_for_drum_body(&mut self, note: &Note, body: Body, context: &EngineContext) {
        self.reuse(note, Part::Noise, context);
        self.shape = Shape::DrumBody { body, ticks: 0 };
    }

    /// Forgets everything but the shape. Every field is named, so that a new one cannot be missed.
    #[inline(always)]
    fn reuse(&mut self, new_note: &Note, new_part: Part, context: &EngineContext) {
        let Self {
            note,
            part,
            shape: _,
            stepper,
            noise,
            borrows_channel_one,
            span,
            next_tick,
            next_shape_tick,
            sequences,
            glide,
            vibrato_phase,
            slew,
            may_drone,
            is_new,
            restarts_noise,
            seeks_unison,
        } = self;
        (*note, *part, *stepper) = (*new_note, new_part, Stepper::default());
        (*span, *vibrato_phase) = (NoteSpan::starting(context), (0.0, context.now));
        (*noise, *next_tick, *next_shape_tick, *sequences, *glide) = (None, None, None, None, None);
        *slew = None;
        (*may_drone, *is_new, *seeks_unison) = (true, true, true);
        (*borrows_channel_one, *restarts_noise) = (false, false);
    }

    /// Takes the first tick, and starts the voice's clocks.
    pub fn start(&mut self, last: Option<&Voice>, context: &EngineContext) {
        self.attack_from(last, &context.patch);
        self.restarts_noise = true;
        let mut origin = context.now;
        if self.shape.follows_tempo() {
            origin += context.envelope_lag();
        }
        self.next_shape_tick = self.shape.tick_length(context).map(|length| origin + length);
        self.start_sequences(context);
    }

    /// Takes up a sequence that its part has been given since the note started. Returns whether that
    /// makes the voice borrow channel 1.
    pub fn follow_sequences(&mut self, context: &EngineContext) -> bool {
        let had_borrowed = self.borrows_channel_one;
        if self.is_held() && !self.is_listing() {
            self.borrows_channel_one = self.is_tuned_noise(&context.patch);
            self.start_sequences(context);
        }
        self.borrows_channel_one && !had_borrowed
    }

    /// Starts the part's sequences, unless they are running.
    fn start_sequences(&mut self, context: &EngineContext) {
        // Noise that has no pitch has no use for a note sequence.
        let has_pitch = self.noise.is_none() || self.borrows_channel_one;
        let hears_sequences = has_pitch || !context.patch.parts[self.part].wave.is_empty();
        if self.sequences.is_none()
            && hears_sequences
            && !matches!(self.shape, Shape::DrumBody { .. })
        {
            let tables_tick =
                self.next_shape_tick.filter(|_| matches!(self.shape, Shape::Table(_)));
            self.sequences = Sequences::start(self.part, tables_tick, context);
        }
        self.schedule(context.now);
    }

    /// A wave sequence takes the place of the kind of noise that the note started with.
    fn is_tuned_noise(&self, patch: &Patch) -> bool {
        let has_wave = !patch.parts[self.part].wave.is_empty();
        self.noise.is_some_and(
            |kind| if has_wave { patch.has_tuned_noise() } else { kind.follows_tone() },
        )
    }

    /// Takes the envelope's first tick afresh. As on the BBC Micro, the attack starts from the level
    /// that the `last` voice left on the channel, unless that voice played another General MIDI
    /// program.
    #[inline]
    pub fn attack_from(&mut self, last: Option<&Voice>, patch: &Patch) {
        let last = last.filter(|last| last.shape.program() == self.shape.program());
        self.stepper = last.map(|last| last.stepper).unwrap_or_default();
        self.stepper.start(Pitch(0));
        if self.shape.with_envelope(patch, |envelope| self.stepper.tick(envelope)).is_none() {
            self.stepper.fix_level(Attenuation::NONE);
        }
    }
}
