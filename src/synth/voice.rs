//! One note on one channel: what shapes it, and how far it has got.

use super::Patch;
use super::drums::{Drum, Hit};
use super::event::Note;
use super::slew::Slew;
use crate::chip::{Attenuation, NoiseControl};
use crate::dsp::Time;
use crate::envelope::graph::NoteAge;
use crate::envelope::table::TablePlayer;
use crate::mos::{Channel, Envelope, Phase, Pitch, Stepper, TICKS_PER_SECOND};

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
    Fixed,
    Table(TablePlayer),
    /// A running listing sets the stepper from its own queues.
    Listing,
}

/// When a note, or a phrase of them, started and was let go.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lifetime {
    pub started: Time,
    pub key_up: Option<Time>,
}

impl Lifetime {
    pub fn starting(now: Time) -> Self {
        Self { started: now, key_up: None }
    }

    pub fn age(self, now: Time, sample_rate: f64) -> NoteAge {
        let seconds = |time: Time| time.samples() * sample_rate.recip();
        NoteAge {
            held: seconds(self.key_up.unwrap_or(now) - self.started),
            since_key_up: self.key_up.map(|key_up| seconds(now - key_up)),
        }
    }
}

/// A pitch offset that closes in a straight line.
#[derive(Clone, Copy, Debug)]
pub struct Glide {
    pub semitones: f64,
    pub started: Time,
    pub length: Time,
}

impl Glide {
    /// `None` once it has arrived.
    pub fn offset(self, now: Time) -> Option<f64> {
        let elapsed = now - self.started;
        (elapsed < self.length)
            .then(|| self.semitones * (1.0 - elapsed.samples() / self.length.samples()))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Voice {
    pub note: Note,
    pub part: Channel,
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
    pub fn new(note: Note, part: Channel, shape: Shape, now: Time) -> Self {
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

    /// Takes the first tick. As on the machine, an attack sets out from the channel's last level.
    pub fn start(&mut self, last: Option<&Voice>, patch: &Patch, sample_rate: f64) {
        self.stepper = last.map(|last| last.stepper).unwrap_or_default();
        self.stepper.start(Pitch(0));
        self.restarts_noise = true;
        match self.envelope(patch) {
            Some(envelope) => self.stepper.tick(&envelope),
            None => self.stepper.fix_level(Attenuation::NONE),
        }
        self.next_tick =
            self.tick_length(patch, sample_rate).map(|length| self.lifetime.started + length);
    }

    pub fn tick(&mut self, patch: &Patch, sample_rate: f64) {
        if let Some(envelope) = self.envelope(patch) {
            let before = self.stepper.pitch();
            self.stepper.tick(&envelope);
            self.restarts_noise |= self.stepper.pitch() != before && !self.borrows_channel_one();
        } else if let Shape::Table(player) = &mut self.shape {
            player.tick();
        }
        self.next_tick = self
            .next_tick
            .zip(self.tick_length(patch, sample_rate))
            .map(|(now, length)| now + length);
        self.end_endless_release(patch);
        self.tick_drums(patch);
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

    /// A second release changes nothing.
    pub fn release(&mut self, patch: &Patch, now: Time) {
        self.lifetime.key_up.get_or_insert(now);
        match &mut self.shape {
            Shape::Envelope { .. } => self.stepper.release(),
            Shape::Fixed => self.stepper.silence(),
            Shape::Table(player) => player.release(),
            Shape::Drum { .. } | Shape::Listing => {}
        }
        self.end_endless_release(patch);
    }

    fn end_endless_release(&mut self, patch: &Patch) {
        if let Some(envelope) = self.envelope(patch) {
            self.stepper
                .end_endless_release(&envelope, self.is_held() || (patch.drone && self.may_drone));
        }
    }

    pub fn is_listing(&self) -> bool {
        matches!(self.shape, Shape::Listing)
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
            _ => self.stepper.attenuation(),
        }
    }

    fn envelope(&self, patch: &Patch) -> Option<Envelope> {
        match self.shape {
            Shape::Envelope { slot } => Some(patch.envelopes[slot]),
            Shape::Drum { drum, .. } => Some(drum.envelope),
            Shape::Fixed | Shape::Table(_) | Shape::Listing => None,
        }
    }

    fn tick_length(&self, patch: &Patch, sample_rate: f64) -> Option<Time> {
        let hz = match self.shape {
            Shape::Envelope { .. } | Shape::Drum { .. } => TICKS_PER_SECOND.into(),
            Shape::Table(_) => patch.table_rate.hz(),
            Shape::Fixed | Shape::Listing => return None,
        };
        Some(Time::from_samples(sample_rate / hz))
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
