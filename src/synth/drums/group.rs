//! The groups of drums that a sound can shape, and how a decay stretches a drum's envelope.

use super::kit::within_map;
use crate::chip::Attenuation;
use crate::mos::Envelope;
use crate::synth::{DrumGroup, DrumSettings, Sound};

impl DrumGroup {
    /// Returns the group of a General MIDI drum key. Hand drums and small percussion have none.
    pub const fn of_key(key: i32) -> Option<Self> {
        match within_map(key) {
            35 | 36 => Some(Self::Kick),
            38 | 40 => Some(Self::Snare),
            41 | 43 | 45 | 47 | 48 | 50 => Some(Self::Tom),
            42 | 44 | 46 => Some(Self::Hat),
            49 | 51 | 52 | 53 | 55 | 57 | 59 => Some(Self::Cymbal),
            _ => None,
        }
    }
}

impl Sound {
    /// Returns the settings for a drum. One that is in no group plays as it was designed.
    pub(in crate::synth) fn drum_settings(&self, group: Option<DrumGroup>) -> DrumSettings {
        group.map_or(DrumSettings::UNCHANGED, |group| self.drums[group])
    }
}

impl DrumSettings {
    pub(in crate::synth) fn attenuation(self) -> Attenuation {
        Attenuation::of_volume(self.volume)
    }

    /// Returns what a drum's level changes by in an average tick, given its rate at a decay of 100%.
    pub(super) fn stretched_rate(self, rate: i8) -> f32 {
        f32::from(rate) * 100.0 / self.decay_percent
    }

    /// Returns the envelope for one tick of a drum, with its level falling as the decay asks. A rate
    /// is a whole number, so a fraction is made up over several ticks. The pitch keeps its pace, so
    /// a long kick still drops quickly and then holds its note.
    pub(super) fn stretched(self, envelope: Envelope, tick: u16) -> Envelope {
        if self.decay_percent == Self::UNCHANGED.decay_percent {
            return envelope;
        }
        let rate_now = |rate: i8| {
            let fallen = |ticks: f32| (self.stretched_rate(rate) * ticks).round();
            (fallen(f32::from(tick) + 1.0) - fallen(tick.into())).max(-127.0) as i8
        };
        Envelope { ad: rate_now(envelope.ad), r#as: rate_now(envelope.r#as), ..envelope }
    }
}
