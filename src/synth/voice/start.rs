//! Makes a voice and takes its first tick.

use super::{Sequences, Shape, Voice};
use crate::chip::{Attenuation, NoiseControl};
use crate::envelope::adsr::{Adsr, AdsrProgress};
use crate::mos::{Channel, ChannelOutput, Pitch, Stepper};
use crate::synth::context::EngineContext;
use crate::synth::drums::Body;
use crate::synth::echo::Repeat;
use crate::synth::keys::routing::Role;
use crate::synth::note::Note;
use crate::synth::note_span::NoteSpan;
use crate::synth::{Part, Sound};

impl Voice {
    /// Makes a voice with the shape that the part has now. It has yet to [start](Self::start).
    pub fn for_key(note: &Note, part: Part, context: &EngineContext) -> Self {
        let sound = context.sound_of(note);
        let key = i32::from(note.key) + i32::from(sound.parts[part].transpose);
        let mut voice = Self::new(note, part, Shape::for_key(note, key, part, context), context);
        voice.role = Role::of(note, part, context);
        if part == Part::Noise {
            let of_program = voice.shape.timbre(context.machine()).noise();
            let noise_type = of_program.unwrap_or(sound.noise_type);
            let kind = voice.drum().map(|drum| drum.kind).or(noise_type.fixed_kind());
            voice.noise = Some(kind.unwrap_or(NoiseControl::new(key as u8)));
            voice.borrows_channel_one = voice.is_tuned_noise(sound);
        }
        voice
    }

    pub fn for_listing(note: &Note, channel: Channel, context: &EngineContext) -> Self {
        Self::new(
            note,
            Part::at_home_on(channel),
            Shape::Listing(ChannelOutput::default()),
            context,
        )
    }

    /// Makes the falling tone of a drum.
    pub fn for_drum_body(note: &Note, body: Body, context: &EngineContext) -> Self {
        Self::new(note, Part::Noise, Shape::DrumBody { body, ticks: 0 }, context)
    }

    fn new(note: &Note, part: Part, shape: Shape, context: &EngineContext) -> Self {
        let mut voice = Self {
            note: *note,
            part,
            role: Role::Note,
            span: NoteSpan::starting(note.sound, context),
            adsr: AdsrProgress::start(&Adsr::NEUTRAL, context.now),
            next_release_tick: None,
            repeat: Repeat::default(),
            shape,
            stepper: Stepper::default(),
            next_shape_tick: None,
            sequences: None,
            glide: None,
            vibrato_phase: (0.0, context.now),
            slew: None,
            morph: None,
            noise: None,
            borrows_channel_one: false,
            is_new: true,
            restarts_noise: false,
            seeks_unison: true,
        };
        voice.adsr = AdsrProgress::start(voice.adsr_of(context.sound_of(note)), context.now);
        voice
    }

    /// Takes the first tick, and starts the voice's clocks.
    pub fn start(&mut self, last: Option<&Voice>, context: &EngineContext) {
        let sound = self.note.sound;
        self.attack_from(last, context.sound(sound));
        self.restarts_noise = true;
        let mut origin = context.now;
        if self.shape.follows_tempo() {
            origin += context.envelope_lag(sound);
        }
        self.next_shape_tick = self.shape.tick_length(sound, context).map(|length| origin + length);
        self.start_sequences(context);
    }

    /// Takes up a sequence that its part has been given since the note started. Returns whether that
    /// makes the voice borrow channel 1.
    pub fn follow_sequences(&mut self, context: &EngineContext) -> bool {
        let had_borrowed = self.borrows_channel_one;
        if self.is_held() && !self.is_listing() {
            self.borrows_channel_one = self.is_tuned_noise(context.sound_of(&self.note));
            self.start_sequences(context);
        }
        self.borrows_channel_one && !had_borrowed
    }

    /// Starts the part's sequences, unless they are running.
    fn start_sequences(&mut self, context: &EngineContext) {
        let sound = context.sound_of(&self.note);
        // Noise that has no pitch has no use for a note sequence.
        let has_pitch = self.noise.is_none() || self.borrows_channel_one;
        let hears_sequences = has_pitch || !sound.parts[self.part].wave.is_empty();
        if self.sequences.is_none()
            && hears_sequences
            && !matches!(self.shape, Shape::DrumBody { .. })
        {
            let tables_tick =
                self.next_shape_tick.filter(|_| matches!(self.shape, Shape::Table(_)));
            self.sequences = Sequences::start(self.part, self.note.sound, tables_tick, context);
        }
    }

    /// A wave sequence takes the place of the kind of noise that the note started with.
    fn is_tuned_noise(&self, sound: &Sound) -> bool {
        let has_wave = !sound.parts[self.part].wave.is_empty();
        self.noise.is_some_and(
            |kind| if has_wave { sound.has_tuned_noise() } else { kind.follows_tone() },
        )
    }

    /// Takes the envelope's first tick afresh. As on the BBC Micro, the attack starts from the level
    /// that the `last` voice left on the channel, unless that voice played another sound or another
    /// General MIDI program, or the ADSR was fading it out.
    pub fn attack_from(&mut self, last: Option<&Voice>, sound: &Sound) {
        let timbre = |voice: &Voice| (voice.note.sound, voice.shape.program());
        let last = last.filter(|last| timbre(last) == timbre(self));
        let inherited = last.filter(|last| !last.adsr.is_releasing());
        self.stepper = inherited.map(|last| last.stepper).unwrap_or_default();
        self.stepper.start(Pitch(0));
        match self.shape.envelope(sound) {
            Some(envelope) => self.stepper.tick(&envelope),
            None => self.stepper.fix_level(Attenuation::NONE),
        }
        let own_gain = self.stepped_gain(sound);
        if let Some(last) = last.filter(|_| own_gain > 0.0 && !self.adsr_of(sound).is_neutral()) {
            self.adsr.take_over_from(last.stepped_gain(sound) * last.adsr_level(sound) / own_gain);
        }
    }
}
