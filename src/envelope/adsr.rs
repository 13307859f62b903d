//! The ADSR, which multiplies the level that a note's source gives. A note keeps its progress through
//! each stage, and not the time that it has spent there, so moving a knob never makes the level jump.

use crate::dsp::Time;

/// A knob that is turned down under a note cannot make a stage quicker than this, as that would click.
const MIN_STAGE_MS: f32 = 5.0;

/// A note that takes over a sounding channel moves to its own level in this time, as a jump would click.
const HANDOVER_MS: f32 = 3.0;
/// A handover starts at most this many times louder than its note, to stay within the chips' headroom.
const MAX_HANDOVER_LEVEL: f32 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Adsr {
    pub attack_ms: f32,
    pub decay_ms: f32,
    pub sustain_percent: f32,
    /// At 0, key-up starts the source's own release instead.
    pub release_ms: f32,
}

impl Adsr {
    /// These settings change no sample.
    pub const NEUTRAL: Self =
        Self { attack_ms: 0.0, decay_ms: 300.0, sustain_percent: 100.0, release_ms: 0.0 };

    pub fn has_release(&self) -> bool {
        self.release_ms > 0.0
    }

    pub fn is_neutral(&self) -> bool {
        Self { decay_ms: self.decay_ms, ..Self::NEUTRAL } == *self
    }
}

/// How far one note has got through the ADSR.
#[derive(Clone, Copy, Debug)]
pub struct AdsrProgress {
    /// Each runs from 0 to 1. They stop where they are when the release starts.
    attack: f64,
    decay: f64,
    release: Option<Release>,
    /// The level that the channel's last note had, and the share of the way from that to this note's own.
    handover: (f32, f64),
    /// A stage that was set below [`MIN_STAGE_MS`] before it began is meant to be that quick.
    min_stage_ms: f32,
    updated: Time,
}

#[derive(Clone, Copy, Debug)]
struct Release {
    done: f64,
    /// The last release time that was set, which still holds if the setting goes back to 0.
    ms: f32,
}

impl AdsrProgress {
    pub fn start(adsr: &Adsr, now: Time) -> Self {
        let skips_attack = adsr.attack_ms == 0.0;
        let skips_decay = skips_attack && adsr.decay_ms == 0.0;
        let set = [adsr.attack_ms, adsr.decay_ms].into_iter().filter(|ms| *ms > 0.0);
        let min_stage_ms = set.fold(MIN_STAGE_MS, f32::min);
        Self {
            min_stage_ms,
            handover: (0.0, 1.0),
            attack: skips_attack.into(),
            decay: skips_decay.into(),
            release: None,
            updated: now,
        }
    }

    /// Starts from the level that the channel's last note had, as a multiple of this note's full level.
    pub fn take_over_from(&mut self, level: f32) {
        self.handover = (level.min(MAX_HANDOVER_LEVEL), 0.0);
    }

    pub fn advance(&mut self, adsr: &Adsr, now: Time, sample_rate: f64) {
        let elapsed = now - std::mem::replace(&mut self.updated, now);
        let ms = || 1000.0 * elapsed.samples() / sample_rate;
        if self.handover.1 < 1.0 {
            spend(ms(), &mut self.handover.1, HANDOVER_MS);
        }
        if let Some(release) = &mut self.release {
            if adsr.has_release() {
                release.ms = adsr.release_ms;
            }
            spend(ms(), &mut release.done, release.ms.max(self.min_stage_ms));
        } else if self.decay < 1.0 {
            let ms_left = spend(ms(), &mut self.attack, adsr.attack_ms.max(self.min_stage_ms));
            spend(ms_left, &mut self.decay, adsr.decay_ms.max(self.min_stage_ms));
        }
    }

    /// Starts the release, if the ADSR has one and it has yet to start.
    pub fn release(&mut self, adsr: &Adsr, now: Time, sample_rate: f64) {
        if adsr.has_release() && self.release.is_none() {
            self.advance(adsr, now, sample_rate);
            self.min_stage_ms = adsr.release_ms.min(MIN_STAGE_MS);
            self.release = Some(Release { done: 0.0, ms: adsr.release_ms });
        }
    }

    /// Returns the gain, where 1 is the full level. The caller smooths `sustain_percent`, so it is passed in. The
    /// decay and the release are parabolas, which sound natural and yet end exactly on time.
    pub fn level(&self, sustain_percent: f32) -> f32 {
        let left_of = |done: f64| ((1.0 - done) as f32).powi(2);
        let drop = (1.0 - sustain_percent / 100.0) * (1.0 - left_of(self.decay));
        let held = self.attack as f32 * (1.0 - drop);
        let own = self.release.map_or(held, |release| held * left_of(release.done));
        let (last, done) = self.handover;
        own + (last - own) * (1.0 - done) as f32
    }

    /// Returns the length of the stage that is moving the level, if one is.
    pub fn moving_stage_ms(&self, adsr: &Adsr) -> Option<f32> {
        match self.release {
            _ if self.handover.1 < 1.0 => Some(HANDOVER_MS),
            Some(release) => Some(release.ms),
            None if self.attack < 1.0 => Some(adsr.attack_ms),
            None => (self.decay < 1.0 && adsr.sustain_percent < 100.0).then_some(adsr.decay_ms),
        }
    }

    /// Whether the level is 1 for as long as the sustain is 100%.
    pub fn is_at_top(&self) -> bool {
        self.attack >= 1.0 && self.release.is_none() && self.handover.1 >= 1.0
    }

    pub fn is_rising(&self) -> bool {
        self.attack < 1.0 && !self.is_releasing()
    }

    pub fn is_releasing(&self) -> bool {
        self.release.is_some()
    }

    pub fn is_over(&self) -> bool {
        self.release.is_some_and(|release| release.done >= 1.0)
    }

    /// Whether the decay has ended in silence.
    pub fn has_faded(&self, adsr: &Adsr) -> bool {
        adsr.sustain_percent == 0.0 && self.decay >= 1.0
    }

    pub fn delay(&mut self, by: Time) {
        self.updated += by;
    }
}

/// Moves a stage on by up to `ms`, and returns the milliseconds that it did not need.
fn spend(ms: f64, done: &mut f64, stage_ms: f32) -> f64 {
    let stage_ms = f64::from(stage_ms);
    let needed = (1.0 - *done) * stage_ms;
    *done = if ms >= needed { 1.0 } else { *done + ms / stage_ms };
    (ms - needed).max(0.0)
}
