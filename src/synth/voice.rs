//! One note on one channel: what shapes it, and how far it has got.

use super::context::EngineContext;
use super::drums::{Body, Drum, Hit};
use super::glide::Glide;
use super::lifetime::Lifetime;
use super::note::Note;
use super::slew::Slew;
use super::{NoiseType, PROGRAMS, Part, Patch, Source, USER_TABLE};
use crate::chip::{Attenuation, NoiseControl};
use crate::dsp::{Time, fraction};
use crate::envelope::table::TablePlayer;
use crate::mos::{Channel, Envelope, Output, Phase, Pitch, Poked, Stepper};

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Envelope {
        slot: usize,
    },
    Drum {
        drum: Drum,
        ticks: u8,
        /// One that has lost the channel, and may have it back.
        behind: Option<Hit>,
    },
    DrumBody(Body),
    /// Of General MIDI.
    Program(u8),
    Fixed,
    Table(TablePlayer),
    /// A running listing sets the stepper from its own queues, and says what the chip holds.
    Listing(Output),
}

#[derive(Clone, Copy, Debug)]
pub struct Voice {
    pub note: Note,
    pub part: Part,
    pub shape: Shape,
    /// For a key it runs from pitch 0, so that the key can change under it.
    pub stepper: Stepper,
    /// On the noise channel, the kind that the note starts as.
    pub noise: Option<NoiseControl>,
    pub lifetime: Lifetime,
    /// Its own clock starts on the note's sample, so timing never jitters.
    pub next_tick: Option<Time>,
    pub glide: Option<Glide>,
    /// The place in the vibrato's cycle, from 0 to 1, and when it was there.
    pub vibrato_phase: (f64, Time),
    /// The gain, the pan, and both ends of each dynamic, once it has been written to the chip.
    pub slew: Option<Slew<12>>,
    /// Cleared by a stop, which no drone outlasts.
    pub may_drone: bool,
    /// Until it has been written to the chip.
    pub is_new: bool,
    /// Whether the noise control is due a write, which restarts the shift register.
    pub restarts_noise: bool,
}

impl Voice {
    /// With the shape that the part has now. It has yet to [start](Self::start).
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

    /// For a key that plays noise. `None` if it has no body.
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
            lifetime: Lifetime::starting(now),
            next_tick: None,
            glide: None,
            vibrato_phase: (0.0, now),
            slew: None,
            may_drone: true,
            is_new: true,
            restarts_noise: false,
        }
    }

    /// Takes the first tick. As on the machine, an attack sets out from the channel's last level,
    /// unless that was another instrument's.
    pub fn start(&mut self, last: Option<&Voice>, context: &EngineContext) {
        let last = last.filter(|last| last.program() == self.program());
        self.stepper = last.map(|last| last.stepper).unwrap_or_default();
        self.stepper.start(Pitch(0));
        self.restarts_noise = true;
        match self.envelope(&context.patch) {
            Some(envelope) => self.stepper.tick(&envelope),
            None => self.stepper.fix_level(Attenuation::NONE),
        }
        self.next_tick = self.tick_length(context).map(|length| self.lifetime.started + length);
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

    /// Brings its vibrato and glide up to now.
    #[inline]
    pub fn move_on(&mut self, context: &EngineContext) {
        let (phase, then) = self.vibrato_phase;
        let cycles_per_sample = f64::from(context.patch.vibrato_hz) / context.sample_rate;
        let cycles = (context.now - then).samples() * cycles_per_sample;
        self.vibrato_phase = (fraction(phase + cycles), context.now);
        self.glide = self.glide.filter(|glide| glide.offset(context.now).is_some());
    }

    /// A second release changes nothing.
    pub fn release(&mut self, context: &EngineContext) {
        self.lifetime.key_up.get_or_insert(context.now);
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

    /// The pitch that its listing has written straight to the chip.
    pub fn poked(&self) -> Option<Poked> {
        if let Shape::Listing(output) = self.shape { output.poked } else { None }
    }

    pub fn is_held(&self) -> bool {
        self.lifetime.key_up.is_none()
    }

    /// Whether it is the tuned noise of a key, which needs channel 1's counter.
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

/// Two drums on one voice.
impl Voice {
    /// The drum that is heard.
    pub fn hit(&self) -> Option<Hit> {
        let Shape::Drum { drum, ticks, .. } = self.shape else { return None };
        Some(Hit { drum, note: self.note, lifetime: self.lifetime, stepper: self.stepper, ticks })
    }

    /// What a channel plays when this voice starts on it. Only a drum can lose to the last voice.
    pub fn after(self, last: &Self, patch: &Patch) -> Self {
        let (Some(new), Some(old)) = (self.hit(), last.hit()) else { return self };
        let (mut voice, heard, unheard) =
            if new.cuts_off(&old, patch) { (self, new, old) } else { (*last, old, new) };
        voice.play_drums(heard, Hit::loudest_ringing([last.hit_behind(), Some(unheard)], patch));
        voice
    }

    /// Whether it has such a note. A drum's note is shown with its drum.
    pub fn plays(&self, wanted: impl Fn(&Note, Option<&Drum>) -> bool) -> bool {
        wanted(&self.note, self.hit().as_ref().map(|hit| &hit.drum))
            || self.hit_behind().is_some_and(|hit| wanted(&hit.note, Some(&hit.drum)))
    }

    /// What is left of a voice that [plays](Self::plays) such notes, when they end at once.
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
        (self.note, self.lifetime, self.stepper) = (heard.note, heard.lifetime, heard.stepper);
        self.noise = Some(heard.drum.kind);
    }
}
