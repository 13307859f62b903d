//! A voice is one note on one channel of a chip. It holds what shapes the note, and how far the
//! note has got.

mod drums;
mod sequences;
mod shape;

use sequences::Sequences;
pub use shape::Shape;

use super::context::EngineContext;
use super::drums::Body;
use super::glide::Glide;
use super::note::Note;
use super::note_span::NoteSpan;
use super::slew::Slew;
use super::{Part, Patch};
use crate::chip::{Attenuation, NoiseControl};
use crate::dsp::{Time, fraction};
use crate::envelope::sequence::{NoteStep, WaveStep};
use crate::mos::{Channel, Output, Phase, Pitch, Poked, Stepper};

#[derive(Clone, Copy, Debug)]
pub struct Voice {
    pub note: Note,
    pub part: Part,
    pub shape: Shape,
    /// A key's envelope starts from pitch 0 and gives only an offset, so legato can change the key.
    pub stepper: Stepper,
    /// The kind of noise that the note starts with, if it plays on the noise channel.
    pub noise: Option<NoiseControl>,
    /// Whether the voice plays tuned noise, which is clocked by channel 1's counter.
    borrows_channel_one: bool,
    pub span: NoteSpan,
    /// Each voice has its own clock, which starts on the note's sample, so its timing never
    /// jitters.
    pub next_tick: Option<Time>,
    /// The shape and the sequences tick at their own rates, and `next_tick` is the sooner of the two.
    next_shape_tick: Option<Time>,
    sequences: Option<Sequences>,
    pub glide: Option<Glide>,
    /// The phase of the vibrato, from 0 to 1, and the time at which it had that phase.
    pub vibrato_phase: (f64, Time),
    /// Smooths the gain, the pan, the timbre and both ends of each dynamic. It is `None` until the
    /// voice is first written to the chip.
    pub slew: Option<Slew<13>>,
    /// Whether the note may sound on after key-up. Stopping the host's transport clears it.
    pub may_drone: bool,
    /// Whether the voice has yet to be written to its chip.
    pub is_new: bool,
    /// Whether the noise control is due a write, which restarts the shift register.
    pub restarts_noise: bool,
    /// Whether the voice has yet to be put in phase with any other note of the same pitch.
    pub seeks_unison: bool,
}

impl Voice {
    /// Makes a voice with the shape that the part has now. It has yet to [start](Self::start).
    #[inline]
    pub fn for_key(note: Note, part: Part, context: &EngineContext) -> Self {
        let patch = &context.patch;
        let key = i32::from(note.key) + i32::from(patch.parts[part].transpose);
        let shape = Shape::for_key(&note, key, part, context);
        let noise = (part == Part::Noise).then(|| match shape {
            Shape::Drum { drum, .. } => drum.kind,
            _ => patch.noise_type.fixed_kind().unwrap_or(NoiseControl::new(key as u8)),
        });
        let borrows_channel_one = noise.is_some_and(|kind| {
            if patch.parts[part].wave.is_empty() {
                kind.follows_tone()
            } else {
                patch.has_tuned_noise()
            }
        });
        Self { noise, borrows_channel_one, ..Self::new(note, part, shape, context) }
    }

    /// Makes the falling tone of a drum, or returns `None` if the key's drum has no tone or is
    /// turned off.
    pub fn for_drum_body(note: Note, context: &EngineContext) -> Option<Self> {
        let patch = &context.patch;
        let key = i32::from(note.key) + i32::from(patch.parts[Part::Noise].transpose);
        let body = Body::for_key(key)
            .filter(|body| patch.has_tone_drums() && patch.drum_settings(body.group).volume > 0)?;
        Some(Self::new(note, Part::Noise, Shape::DrumBody { body, ticks: 0 }, context))
    }

    pub fn for_listing(note: Note, channel: Channel, context: &EngineContext) -> Self {
        Self::new(note, Part::at_home_on(channel), Shape::Listing(Output::default()), context)
    }

    #[inline(always)]
    fn new(note: Note, part: Part, shape: Shape, context: &EngineContext) -> Self {
        Self {
            note,
            part,
            shape,
            stepper: Stepper::default(),
            noise: None,
            borrows_channel_one: false,
            span: NoteSpan::starting(context),
            next_tick: None,
            next_shape_tick: None,
            sequences: None,
            glide: None,
            vibrato_phase: (0.0, context.now),
            slew: None,
            may_drone: true,
            is_new: true,
            restarts_noise: false,
            seeks_unison: true,
        }
    }

    /// Takes the first tick. As on the BBC Micro, the attack starts from the level that the `last`
    /// voice left on the channel, unless that voice played another General MIDI program.
    pub fn start(&mut self, last: Option<&Voice>, context: &EngineContext) {
        let last = last.filter(|last| last.shape.program() == self.shape.program());
        self.stepper = last.map(|last| last.stepper).unwrap_or_default();
        self.stepper.start(Pitch(0));
        self.restarts_noise = true;
        match self.shape.envelope(&context.patch) {
            Some(envelope) => self.stepper.tick(&envelope),
            None => self.stepper.fix_level(Attenuation::NONE),
        }
        self.next_shape_tick = self.shape.tick_length(context).map(|length| context.now + length);
        // Noise that has no pitch has no use for a note sequence.
        let has_pitch = self.noise.is_none() || self.borrows_channel_one;
        let hears_sequences = has_pitch || !context.patch.parts[self.part].wave.is_empty();
        if hears_sequences && !matches!(self.shape, Shape::DrumBody { .. }) {
            self.sequences = Sequences::start(self.part, context);
        }
        self.schedule(context.now);
    }

    /// Moves on to another note, and leaves the envelope running.
    pub fn slur(&mut self, note: Note, glide: Option<Glide>) {
        (self.note, self.glide, self.seeks_unison) = (note, glide, true);
    }

    /// Ticks the shape or the sequences, whichever is due.
    pub fn tick(&mut self, context: &EngineContext) {
        if self.next_shape_tick == Some(context.now) {
            self.tick_shape(context);
        }
        let is_held = self.is_held();
        if let Some(sequences) = &mut self.sequences
            && sequences.next_tick == context.now
        {
            sequences.tick(self.part, is_held, context);
        }
        self.schedule(context.now);
    }

    fn tick_shape(&mut self, context: &EngineContext) {
        let patch = &context.patch;
        self.shape.tick();
        if let Some(envelope) = self.shape.envelope(patch) {
            let before = self.stepper.pitch();
            self.stepper.tick(&envelope);
            self.restarts_noise |= self.stepper.pitch() != before && !self.borrows_channel_one;
            self.stepper.end_endless_release(&envelope, self.may_sound_on(patch));
        }
        self.next_shape_tick = self.shape.tick_length(context).map(|length| context.now + length);
        match self.shape {
            Shape::Drum { behind: Some(_), .. } => self.tick_hit_behind(patch),
            Shape::DrumBody { body, .. } => {
                // A tone that stopped falling at the end of the range would be heard as a wrong note.
                let fall = Pitch::semitones(self.stepper.pitch_offset());
                if patch.is_too_low_for_drum(body.pitch(&self.note, context), fall) {
                    self.stepper.silence();
                }
            }
            _ => {}
        }
    }

    /// Multiplies the time that is left until the next tick, because the envelope clock has changed
    /// its speed.
    pub fn stretch_tick(&mut self, stretch: f64, now: Time) {
        let stretched = |tick: Time| now + Time::from_samples((tick - now).samples() * stretch);
        if matches!(self.shape, Shape::Envelope { .. } | Shape::Table(_)) {
            self.next_shape_tick = self.next_shape_tick.map(stretched);
        }
        if let Some(sequences) = &mut self.sequences {
            sequences.next_tick = stretched(sequences.next_tick);
        }
        self.schedule(now);
    }

    #[inline]
    fn schedule(&mut self, now: Time) {
        let next_sequence_tick = self.sequences.map(|sequences| sequences.next_tick);
        self.next_tick = match (self.next_shape_tick, next_sequence_tick) {
            (Some(shape), Some(sequences)) => Some(now + (shape - now).min(sequences - now)),
            (shape, sequences) => shape.or(sequences),
        };
    }

    /// Brings the voice's vibrato and glide up to the present.
    #[inline]
    pub fn advance_modulation(&mut self, context: &EngineContext) {
        let (phase, then) = self.vibrato_phase;
        let cycles_per_sample = f64::from(context.patch.vibrato_hz) / context.sample_rate;
        let cycles = (context.now - then).samples() * cycles_per_sample;
        self.vibrato_phase = (fraction(phase + cycles), context.now);
        self.glide = self.glide.filter(|glide| glide.offset(context.now).is_some());
    }

    /// Starts the release. Calling it again changes nothing.
    pub fn release(&mut self, context: &EngineContext) {
        self.span.release(context);
        match &mut self.shape {
            Shape::Envelope { .. } | Shape::Program(_) => self.stepper.release(),
            Shape::Fixed => self.stepper.silence(),
            Shape::Table(player) => player.release(),
            Shape::Drum { .. } | Shape::DrumBody { .. } | Shape::Listing(_) => {}
        }
        if let Some(envelope) = self.shape.envelope(&context.patch) {
            self.stepper.end_endless_release(&envelope, self.may_sound_on(&context.patch));
        }
    }

    /// Whether the note may go on sounding in a release that holds its level.
    fn may_sound_on(&self, patch: &Patch) -> bool {
        self.is_held() || (patch.drone && self.may_drone)
    }

    pub fn is_listing(&self) -> bool {
        matches!(self.shape, Shape::Listing(_))
    }

    /// Returns the pitch that the voice's listing has written straight to the chip, if it has.
    pub fn poked(&self) -> Option<Poked> {
        if let Shape::Listing(output) = self.shape { output.poked } else { None }
    }

    pub fn is_held(&self) -> bool {
        self.span.key_up.is_none()
    }

    pub fn borrows_channel_one(&self) -> bool {
        self.borrows_channel_one
    }

    pub fn is_over(&self) -> bool {
        !self.is_listing() && self.phase() == Phase::Done
    }

    pub fn phase(&self) -> Phase {
        match &self.shape {
            Shape::Table(player) if player.step().is_none() => Phase::Done,
            Shape::Table(_) if !self.is_held() => Phase::Release,
            Shape::Table(player) if player.is_in_loop() => Phase::Sustain,
            Shape::Fixed if self.is_held() => Phase::Sustain,
            _ => self.stepper.phase(),
        }
    }

    /// Returns the attenuations that come from the voice's shape, its velocity and its drum's volume.
    #[inline]
    pub fn attenuations(&self, patch: &Patch) -> [Attenuation; 3] {
        let shaped = match &self.shape {
            Shape::Table(player) => {
                player.step().map_or(Attenuation::OFF, |step| step.attenuation())
            }
            Shape::Listing(output) => output.attenuation,
            _ => self.stepper.attenuation(),
        };
        let drum_volume = patch.drum_settings(self.shape.drum_group()).attenuation();
        [shaped, self.note.velocity_attenuation(patch), drum_volume]
    }

    /// Returns the pitch that this voice starts on for a key's pitch, once the tuning has moved it
    /// into range.
    #[inline]
    pub fn playable(&self, pitch: f64, patch: &Patch) -> f64 {
        match self.shape {
            Shape::Envelope { slot } => patch.playable_with(&patch.envelopes[slot], pitch),
            _ => patch.playable(pitch),
        }
    }

    #[inline]
    pub fn note_step(&self, patch: &Patch) -> Option<NoteStep> {
        self.sequences.as_ref()?.notes.step(&patch.parts[self.part].notes)
    }

    #[inline]
    pub fn wave_step(&self, patch: &Patch) -> Option<WaveStep> {
        self.sequences.as_ref()?.wave.step(&patch.parts[self.part].wave)
    }

    /// Returns the indexes of the steps of `notes` and of `wave` that are sounding.
    pub fn sequence_indexes(&self, patch: &Patch) -> [Option<usize>; 2] {
        let settings = &patch.parts[self.part];
        self.sequences.map_or([None; 2], |Sequences { notes, wave, .. }| {
            [notes.index(&settings.notes), wave.index(&settings.wave)]
        })
    }
}
