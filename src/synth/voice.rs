//! A voice is one note on one channel of a chip. It holds what shapes the note, and how far the
//! note has got.

use super::context::EngineContext;
use super::drums::{Body, Drum, Hit};
use super::glide::Glide;
use super::note::Note;
use super::note_span::NoteSpan;
use super::slew::Slew;
use super::{NoiseType, PROGRAMS, Part, Patch, Source, USER_TABLE};
use crate::chip::{Attenuation, NoiseControl};
use crate::dsp::{Time, fraction};
use crate::envelope::table::TablePlayer;
use crate::mos::{Channel, Envelope, Output, Phase, Pitch, Poked, Stepper};

/// What gives a voice its level and pitch over time.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Envelope {
        slot: usize,
    },
    Drum {
        drum: Drum,
        ticks: u8,
        /// A drum that has lost the channel to this one, and may get it back.
        behind: Option<Hit>,
    },
    DrumBody(Body),
    /// The envelope of a General MIDI program.
    Program(u8),
    Fixed,
    Table(TablePlayer),
    /// The voice shows one channel of a running listing. This is what the listing last wrote to it.
    Listing(Output),
}

#[derive(Clone, Copy, Debug)]
pub struct Voice {
    pub note: Note,
    pub part: Part,
    pub shape: Shape,
    /// A key's envelope starts from pitch 0 and gives only an offset, so legato can change the key.
    pub stepper: Stepper,
    /// The kind of noise that the note starts with, if it plays on the noise channel.
    pub noise: Option<NoiseControl>,
    pub span: NoteSpan,
    /// Each voice has its own clock, which starts on the note's sample, so its timing never
    /// jitters.
    pub next_tick: Option<Time>,
    pub glide: Option<Glide>,
    /// The phase of the vibrato, from 0 to 1, and the time at which it had that phase.
    pub vibrato_phase: (f64, Time),
    /// Smooths the gain, the pan and both ends of each dynamic. It is `None` until the voice is
    /// first written to the chip.
    pub slew: Option<Slew<12>>,
    /// Whether the note may sound on after key-up. Stopping the host's transport clears it.
    pub may_drone: bool,
    /// Whether the voice has yet to be written to its chip.
    pub is_new: bool,
    /// Whether the noise control is due a write, which restarts the shift register.
    pub restarts_noise: bool,
}

impl Voice {
    /// Makes a voice with the shape that the part has now. It has yet to [start](Self::start).
    pub fn for_key(note: Note, part: Part, context: &EngineContext) -> Self {
        let (patch, settings) = (&context.patch, &context.patch.parts[part]);
        let key = i32::from(note.key) + i32::from(settings.transpose);
        let is_noise = part == Part::Noise;
        if is_noise && patch.noise_type == NoiseType::DrumKit {
            let is_tone = patch.has_tone_drums()
                && Body::for_key(key).is_some_and(|body| body.replaces_noise);
            let drum = if is_tone { Drum::BEATER } else { Drum::for_key(key) };
            let shape = Shape::Drum { drum, ticks: 0, behind: None };
            return Self { noise: Some(drum.kind), ..Self::new(note, part, shape, context.now) };
        }
        let shape = match (context.sysex_table, settings.source) {
            (Some(table), _) if !is_noise => Shape::Table(TablePlayer::new(table)),
            _ if patch.general_midi && !is_noise => {
                let by_patch = patch.programs[note.zone_master.unwrap_or(note.channel)];
                Shape::Program(context.controllers.program(&note).unwrap_or(by_patch) % 128)
            }
            (_, Source::Table) => {
                let program = context.controllers.program(&note);
                let choice = program.map_or(settings.table, |program| program % (USER_TABLE + 1));
                Shape::Table(TablePlayer::new(*settings.table_at(choice)))
            }
            (_, source) => {
                source.envelope_slot().map_or(Shape::Fixed, |slot| Shape::Envelope { slot })
            }
        };
        let noise =
            is_noise.then(|| patch.noise_type.fixed_kind().unwrap_or(NoiseControl::new(key as u8)));
        Self { noise, ..Self::new(note, part, shape, context.now) }
    }

    /// Makes the falling tone of a drum, or returns `None` if the key's drum has no tone.
    pub fn for_drum_body(note: Note, context: &EngineContext) -> Option<Self> {
        let key = i32::from(note.key) + i32::from(context.patch.parts[Part::Noise].transpose);
        let body = Body::for_key(key).filter(|_| context.patch.has_tone_drums())?;
        Some(Self::new(note, Part::Noise, Shape::DrumBody(body), context.now))
    }

    pub fn for_listing(note: Note, channel: Channel, now: Time) -> Self {
        Self::new(note, Part::at_home_on(channel), Shape::Listing(Output::default()), now)
    }

    fn new(note: Note, part: Part, shape: Shape, now: Time) -> Self {
        Self {
            note,
            part,
            shape,
            stepper: Stepper::default(),
            noise: None,
            span: NoteSpan::starting(now),
            next_tick: None,
            glide: None,
            vibrato_phase: (0.0, now),
            slew: None,
            may_drone: true,
            is_new: true,
            restarts_noise: false,
        }
    }

    /// Takes the first tick. As on the BBC Micro, the attack starts from the level that the `last`
    /// voice left on the channel, unless that voice played another General MIDI program.
    pub fn start(&mut self, last: Option<&Voice>, context: &EngineContext) {
        let last = last.filter(|last| last.program() == self.program());
        self.stepper = last.map(|last| last.stepper).unwrap_or_default();
        self.stepper.start(Pitch(0));
        self.restarts_noise = true;
        match self.envelope(&context.patch) {
            Some(envelope) => self.stepper.tick(&envelope),
            None => self.stepper.fix_level(Attenuation::NONE),
        }
        self.next_tick = self.tick_length(context).map(|length| self.span.started + length);
    }

    pub fn tick(&mut self, context: &EngineContext) {
        let patch = &context.patch;
        if let Some(envelope) = self.envelope(patch) {
            let before = self.stepper.pitch();
            self.stepper.tick(&envelope);
            self.restarts_noise |= self.stepper.pitch() != before && !self.borrows_channel_one();
        } else if let Shape::Table(player) = &mut self.shape {
            player.tick();
        }
        self.next_tick =
            self.next_tick.zip(self.tick_length(context)).map(|(now, length)| now + length);
        self.end_endless_release(patch);
        self.tick_drums(patch);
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
        self.span.key_up.get_or_insert(context.now);
        match &mut self.shape {
            Shape::Envelope { .. } | Shape::Program(_) => self.stepper.release(),
            Shape::Fixed => self.stepper.silence(),
            Shape::Table(player) => player.release(),
            Shape::Drum { .. } | Shape::DrumBody(_) | Shape::Listing(_) => {}
        }
        self.end_endless_release(&context.patch);
    }

    fn end_endless_release(&mut self, patch: &Patch) {
        if let Some(envelope) = self.envelope(patch) {
            self.stepper
                .end_endless_release(&envelope, self.is_held() || (patch.drone && self.may_drone));
        }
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

    /// Whether the voice plays tuned noise, which is clocked by channel 1's counter.
    pub fn borrows_channel_one(&self) -> bool {
        self.noise.is_some_and(NoiseControl::follows_tone)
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

    pub fn attenuation(&self) -> Attenuation {
        match &self.shape {
            Shape::Table(player) => {
                player.step().map_or(Attenuation::OFF, |step| step.attenuation())
            }
            Shape::Listing(output) => output.attenuation,
            _ => self.stepper.attenuation(),
        }
    }

    fn envelope(&self, patch: &Patch) -> Option<Envelope> {
        match self.shape {
            Shape::Envelope { slot } => Some(patch.envelopes[slot]),
            Shape::Drum { drum, .. } => Some(drum.envelope),
            Shape::DrumBody(body) => Some(body.envelope),
            Shape::Program(number) => {
                PROGRAMS.get(usize::from(number)).map(|program| program.envelope)
            }
            Shape::Fixed | Shape::Table(_) | Shape::Listing(_) => None,
        }
    }

    fn tick_length(&self, context: &EngineContext) -> Option<Time> {
        match self.shape {
            Shape::Table(_) => Some(context.interval(context.patch.table_rate.hz())),
            Shape::Fixed | Shape::Listing(_) => None,
            _ => Some(context.tick()),
        }
    }

    fn program(&self) -> Option<u8> {
        if let Shape::Program(number) = self.shape { Some(number) } else { None }
    }
}

/// A noise voice can hold two drums: the one that is heard, and one that rings on behind it.
impl Voice {
    /// Returns the drum that is heard, if the voice plays one.
    pub fn hit(&self) -> Option<Hit> {
        let Shape::Drum { drum, ticks, .. } = self.shape else { return None };
        Some(Hit { drum, note: self.note, span: self.span, stepper: self.stepper, ticks })
    }

    /// Returns what the channel plays when this voice starts over the `last` one. That is this
    /// voice, unless both are drums and the last is the stronger.
    pub fn after(self, last: &Self, patch: &Patch) -> Self {
        let (Some(new), Some(old)) = (self.hit(), last.hit()) else { return self };
        let (mut voice, heard, unheard) =
            if new.cuts_off(&old, patch) { (self, new, old) } else { (*last, old, new) };
        voice.play_drums(heard, Hit::loudest_ringing([last.hit_behind(), Some(unheard)], patch));
        voice
    }

    /// Whether the voice plays a note that is `wanted`. The test is also given the note's drum, if
    /// it has one.
    pub fn plays(&self, wanted: impl Fn(&Note, Option<&Drum>) -> bool) -> bool {
        wanted(&self.note, self.hit().as_ref().map(|hit| &hit.drum))
            || self.hit_behind().is_some_and(|hit| wanted(&hit.note, Some(&hit.drum)))
    }

    /// Ends the `wanted` notes at once, and returns the voice if it still has a drum to play.
    pub fn without(mut self, wanted: impl Fn(&Note, Option<&Drum>) -> bool) -> Option<Self> {
        let mut hits = [self.hit(), self.hit_behind()].into_iter().flatten();
        let left = hits.find(|hit| !wanted(&hit.note, Some(&hit.drum)))?;
        self.play_drums(left, None);
        Some(self)
    }

    fn hit_behind(&self) -> Option<Hit> {
        if let Shape::Drum { behind, .. } = self.shape { behind } else { None }
    }

    fn tick_drums(&mut self, patch: &Patch) {
        let Shape::Drum { ticks, .. } = &mut self.shape else { return };
        *ticks = ticks.saturating_add(1);
        let (Some(mut heard), Some(mut behind)) = (self.hit(), self.hit_behind()) else { return };
        behind.tick();
        if behind.outlasts(&heard, patch) {
            std::mem::swap(&mut heard, &mut behind);
        }
        self.play_drums(heard, Hit::loudest_ringing([Some(behind), None], patch));
    }

    fn play_drums(&mut self, heard: Hit, behind: Option<Hit>) {
        self.shape = Shape::Drum { drum: heard.drum, ticks: heard.ticks, behind };
        (self.note, self.span, self.stepper) = (heard.note, heard.span, heard.stepper);
        self.noise = Some(heard.drum.kind);
    }
}
