//! A voice is one note on one channel of a chip. It holds what shapes the note, and how far the
//! note has got.

mod drums;
mod legato;
mod level;
mod sequences;
mod shape;
mod start;

use sequences::Sequences;
pub use shape::Shape;

use super::context::EngineContext;
use super::echo::Repeat;
use super::glide::Glide;
use super::keys::routing::Role;
use super::morph::Morph;
use super::note::Note;
use super::note_span::NoteSpan;
use super::slew::Slew;
use super::{Part, Sound};
use crate::chip::NoiseControl;
use crate::dsp::{Time, fraction};
use crate::envelope::adsr::AdsrProgress;
use crate::envelope::graph::NoteAge;
use crate::envelope::sequence::{NoteStep, WaveStep};
use crate::mos::{Phase, Pitch, Poked, Stepper};

#[derive(Clone, Copy, Debug)]
pub struct Voice {
    /// The voice has its own copy of its note, because it can outlast the key.
    pub note: Note,
    pub part: Part,
    pub role: Role,
    pub span: NoteSpan,
    pub adsr: AdsrProgress,
    /// The ADSR's release has a tick of its own, which ends the voice once it has faded.
    next_release_tick: Option<Time>,
    pub repeat: Repeat,
    pub shape: Shape,
    /// A key's envelope starts from pitch 0 and gives only an offset, so legato can change the key.
    pub stepper: Stepper,
    /// Each voice has its own clock, which starts on the note's sample, so its timing never
    /// jitters. The shape and the sequences tick at their own rates.
    next_shape_tick: Option<Time>,
    sequences: Option<Sequences>,
    pub glide: Option<Glide>,
    /// The phase of the vibrato, from 0 to 1, and the time at which it had that phase.
    pub vibrato_phase: (f64, Time),
    /// The slew is `None` until the voice is first written to the chip.
    pub slew: Option<Slew>,
    /// A voice that has only ever played a pulse needs no morph.
    pub morph: Option<Morph>,
    /// The kind of noise that the note starts with, if it plays on the noise channel.
    pub noise: Option<NoiseControl>,
    /// Whether the voice plays tuned noise, which is clocked by channel 1's counter.
    borrows_channel_one: bool,
    /// Whether the voice has yet to be written to its chip.
    pub is_new: bool,
    /// Whether the noise control is due a write, which restarts the shift register.
    pub restarts_noise: bool,
    /// Whether the voice has yet to be put in phase with any other note of the same pitch.
    pub seeks_unison: bool,
}

impl Voice {
    /// Returns the time until the next tick, or `None` if the voice has no clock.
    pub fn wait_for_tick(&self, now: Time) -> Option<Time> {
        let next_sequence_tick = self.sequences.as_ref().map(|sequences| sequences.next_tick);
        let ticks = self.next_shape_tick.into_iter().chain(next_sequence_tick);
        ticks.chain(self.next_release_tick).map(|tick| tick - now).min()
    }

    pub fn is_due(&self, now: Time) -> bool {
        self.next_shape_tick == Some(now)
            || self.next_release_tick == Some(now)
            || self.sequences.as_ref().is_some_and(|sequences| sequences.next_tick == now)
    }

    /// Ticks whichever of the shape, the sequences and the release is due.
    pub fn tick(&mut self, context: &EngineContext) {
        if self.next_release_tick == Some(context.now) {
            let adsr = self.adsr_of(context.sound_of(&self.note));
            self.adsr.advance(adsr, context.now, context.sample_rate);
            self.next_release_tick = Some(context.now + context.tick);
        }
        if self.next_shape_tick == Some(context.now) {
            self.tick_shape(context);
        }
        let is_held = self.is_source_held();
        if let Some(sequences) = &mut self.sequences
            && sequences.next_tick == context.now
        {
            sequences.tick(self.part, self.note.sound, is_held, context);
        }
    }

    fn tick_shape(&mut self, context: &EngineContext) {
        let (machine, sound) = (context.machine(), context.sound_of(&self.note));
        self.shape.tick();
        let (before, may_sound_on) = (self.stepper.pitch(), self.may_sound_on(sound));
        if let Some(envelope) = self.shape.envelope(sound) {
            self.stepper.tick(&envelope);
            self.stepper.end_endless_release(&envelope, may_sound_on);
        }
        self.restarts_noise |= self.stepper.pitch() != before && !self.borrows_channel_one;
        self.next_shape_tick =
            self.shape.tick_length(self.note.sound, context).map(|length| context.now + length);
        match self.shape {
            Shape::Drum { behind: Some(_), .. } => self.tick_hit_behind(context),
            Shape::DrumBody { body, .. } => {
                // A tone that stopped falling at the end of the range would be heard as a wrong note.
                let fall = Pitch::semitones(self.stepper.pitch_offset());
                if machine.is_too_low_for_drum(body.pitch(&self.note, context), fall) {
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
        if self.shape.follows_tempo() {
            self.next_shape_tick = self.next_shape_tick.map(stretched);
        }
        if let Some(sequences) = &mut self.sequences {
            sequences.next_tick = stretched(sequences.next_tick);
        }
    }

    /// Brings the voice's vibrato and glide up to the present.
    pub fn advance_modulation(&mut self, context: &EngineContext) {
        let (sound, (phase, then)) = (context.sound_of(&self.note), self.vibrato_phase);
        let cycles_per_sample = f64::from(sound.vibrato_hz) / context.sample_rate;
        let cycles = (context.now - then).samples() * cycles_per_sample;
        self.vibrato_phase = (fraction(phase + cycles), context.now);
        self.glide = self.glide.filter(|glide| glide.offset(context.now).is_some());
    }

    /// Moves everything that has happened to the voice later, as an echo needs. Graphs are read by the
    /// envelope clock, so the delay is given by that clock too.
    pub fn delay(&mut self, by: Time, by_envelope_clock: Time) {
        let sequence_tick = self.sequences.as_mut().map(|sequences| &mut sequences.next_tick);
        let ticks = [self.next_shape_tick.as_mut(), self.next_release_tick.as_mut(), sequence_tick];
        ticks.into_iter().flatten().for_each(|tick| *tick += by);
        self.vibrato_phase.1 += by;
        self.glide = self.glide.map(|glide| glide.delayed(by));
        self.span.delay(by, by_envelope_clock);
        self.adsr.delay(by);
        if let Shape::Drum { behind: Some(hit), .. } = &mut self.shape {
            hit.span.delay(by, by_envelope_clock);
            hit.adsr.delay(by);
        }
    }

    /// Starts the ADSR's release if it has one, and otherwise the source's. Calling it again changes
    /// nothing.
    pub fn release(&mut self, context: &EngineContext) {
        let sound = context.sound_of(&self.note);
        if self.is_held() {
            self.adsr.release(self.adsr_of(sound), context.now, context.sample_rate);
        }
        self.span.release(context);
        if self.adsr.is_releasing() {
            self.next_release_tick.get_or_insert(context.now + context.tick);
            return;
        }
        match &mut self.shape {
            Shape::Envelope { .. } | Shape::Program(_) | Shape::NoiseProgram(_) => {
                self.stepper.release()
            }
            Shape::Fixed => self.stepper.silence(),
            Shape::Table(player) => player.release(),
            Shape::Drum { .. } | Shape::DrumBody { .. } | Shape::Listing(_) => {}
        }
        if let Some(envelope) = self.shape.envelope(sound) {
            self.stepper.end_endless_release(&envelope, self.may_sound_on(sound));
        }
    }

    /// Whether the note may go on sounding in a release that holds its level.
    fn may_sound_on(&self, sound: &Sound) -> bool {
        self.is_source_held() || (sound.drone && self.note.may_drone)
    }

    /// While the ADSR fades a voice out, its source plays on as if the key were down.
    fn is_source_held(&self) -> bool {
        self.is_held() || self.adsr.is_releasing()
    }

    pub fn is_listing(&self) -> bool {
        matches!(self.shape, Shape::Listing(_))
    }

    /// Returns the pitch that the voice's listing has written straight to the chip, if it has.
    pub fn poked(&self) -> Option<Poked> {
        if let Shape::Listing(output) = self.shape { output.poked } else { None }
    }

    /// Returns the note's age by the envelope clock, which its graphs are read by.
    pub fn age(&self, context: &EngineContext) -> NoteAge {
        self.span.age(context)
    }

    pub fn is_held(&self) -> bool {
        self.span.released.is_none()
    }

    pub fn borrows_channel_one(&self) -> bool {
        self.borrows_channel_one
    }

    pub fn is_over(&self) -> bool {
        !self.is_listing() && self.phase() == Phase::Done
    }

    pub fn phase(&self) -> Phase {
        match &self.shape {
            _ if self.adsr.is_over() => Phase::Done,
            Shape::Table(player) if player.step().is_none() => Phase::Done,
            Shape::Table(_) if !self.is_held() => Phase::Release,
            Shape::Table(player) if player.is_in_loop() => Phase::Sustain,
            Shape::Fixed if self.is_held() => Phase::Sustain,
            _ if self.adsr.is_releasing() && self.stepper.phase() != Phase::Done => Phase::Release,
            _ => self.stepper.phase(),
        }
    }

    /// Returns the pitch that this voice starts on for a key's pitch, once the tuning has moved it
    /// into range.
    pub fn playable(&self, pitch: f64, context: &EngineContext) -> f64 {
        let (machine, sound) = (context.machine(), context.sound_of(&self.note));
        match self.shape {
            Shape::Envelope { index } => {
                sound.playable_with(machine, &sound.envelopes[index], pitch)
            }
            _ => machine.playable(pitch),
        }
    }

    pub fn note_step(&self, sound: &Sound) -> Option<NoteStep> {
        self.sequences.as_ref()?.notes.step(&sound.parts[self.part].notes)
    }

    pub fn wave_step(&self, sound: &Sound) -> Option<WaveStep> {
        self.sequences.as_ref()?.wave.step(&sound.parts[self.part].wave)
    }

    /// Returns the indexes of the steps of `notes` and of `wave` that are sounding.
    pub fn sequence_indexes(&self, sound: &Sound) -> [Option<usize>; 2] {
        let settings = &sound.parts[self.part];
        self.sequences.map_or([None; 2], |Sequences { notes, wave, .. }| {
            [notes.index(&settings.notes), wave.index(&settings.wave)]
        })
    }
}
