//! Says which settings can change the sound and, of each that cannot, why not. The editor dims
//! those, and the command warns of them.
//!
//! A setting has no effect if changing it, and nothing else, changes no sample of any performance:
//! notes on any channel, bends, wheels, pedals and tempos. That leaves out the editor's drum pads,
//! and the MIDI messages that override a setting, such as portamento or an MPE configuration. Where
//! a rule is in doubt it says that the setting has an effect, so a dimmed control never acts.
//!
//! This file has the rules for parts and what they play, and `params` has one for each parameter.

mod envelope;
mod listing;
mod params;
mod reason;
#[cfg(test)]
mod tests;

use listing::ListingUse;
pub use reason::NoEffect;

use super::params::{Group, SPECS, Spec};
use super::{Setting, Setup, Text};
use crate::envelope::graph::VOICE_GRAPHS;
use crate::synth::{
    EchoTime, GmBank, Mode, NoiseType, Part, Patch, SPLIT_ABOVE_ALL_KEYS, Sound, Source, Target,
    USER_TABLE,
};

/// `Ok` if a setting can change the sound, and otherwise the reason that it cannot.
pub type Verdict = Result<(), NoEffect>;

/// Which of one setup's settings can change its sound.
pub struct Relevance {
    setup: Setup,
    listing: ListingUse,
    params: Vec<Verdict>,
}

impl Relevance {
    pub fn of(setup: &Setup) -> Self {
        let listing = match setup.patch.sound.mode {
            Mode::Listing => ListingUse::of(setup.listing.recording()),
            _ => ListingUse::default(),
        };
        let mut relevance = Self { setup: setup.clone(), listing, params: Vec::new() };
        relevance.params = SPECS.iter().map(|spec| relevance.verdict(spec)).collect();
        relevance
    }

    /// Works the verdicts out again, if the setup has changed.
    pub fn follow(&mut self, setup: &Setup) {
        if self.setup != *setup {
            *self = Self::of(setup);
        }
    }

    /// The rules look only at the main sound, but a channel's own sound uses the machine too.
    fn verdict(&self, spec: &Spec) -> Verdict {
        let is_for_every_sound = !spec.is_of_sound && spec.group != Group::Programs;
        let verdict = self.rule(spec).unwrap_or(Ok(()));
        if is_for_every_sound && self.setup.band.has_sounds() { Ok(()) } else { verdict }
    }

    /// Takes the parameter's index in [`SPECS`].
    pub fn param(&self, index: usize) -> Verdict {
        self.params[index]
    }

    pub fn setting(&self, setting: Setting) -> Verdict {
        match setting {
            Setting::Param(index) => self.param(index),
            Setting::Text(Text::UserTable(part)) => {
                let is_chosen = self.patch().sound.parts[part].table == USER_TABLE;
                self.table(part).and(require(is_chosen, NoEffect::BuiltInTable(part)))
            }
            Setting::Text(Text::Notes(part)) => self.notes(part),
            Setting::Text(Text::Wave(part)) => self.wave(part),
            Setting::Text(Text::DrawnWave(part)) => self.waveform(part),
            Setting::Text(Text::SysExTable) => self.any_tone_voices(),
            Setting::Text(Text::Graph(index)) => self.graph(index),
            Setting::Text(Text::Channel(_)) => Ok(()),
            Setting::Text(Text::Scale | Text::Keymap) if self.setup.band.has_sounds() => Ok(()),
            Setting::Text(Text::Scale | Text::Keymap) => self.any_pitch(),
            Setting::Text(Text::Files | Text::Keys | Text::Listing) => self.listing(),
        }
    }

    /// Whether keys or the listing are heard on a part.
    pub fn part(&self, part: Part) -> Verdict {
        self.reached(part)?;
        require(self.patch().sound.parts[part].volume > 0, NoEffect::Muted(part))
    }

    /// Whether the part's choice of source shapes any note.
    pub fn source(&self, part: Part) -> Verdict {
        self.voices(part)?;
        if part == Part::Noise {
            return require(self.patch().sound.noise_type != NoiseType::DrumKit, NoEffect::DrumKit);
        }
        require(self.setup.sysex_table.is_none(), NoEffect::SysExTable)?;
        require(!self.patch().machine.general_midi, NoEffect::GeneralMidi)
    }

    /// Whether the table that the part has chosen is played.
    pub fn table(&self, part: Part) -> Verdict {
        self.source(part)?;
        require(self.patch().sound.parts[part].source == Source::Table, NoEffect::NotATable(part))
    }

    /// Whether the part's note sequence is heard, or would be if it had steps.
    pub fn notes(&self, part: Part) -> Verdict {
        self.voices(part)?;
        require(part != Part::Noise || self.noise_may_be_tuned(), NoEffect::UntunedNoise)
    }

    /// Whether the part's wave sequence is heard, or would be if it had steps.
    pub fn wave(&self, part: Part) -> Verdict {
        self.voices(part)?;
        require(part == Part::Noise || !self.patch().machine.real_chip, NoEffect::OnlySquareWaves)
    }

    /// Whether a tone part's waveform is heard.
    pub fn waveform(&self, part: Part) -> Verdict {
        self.part(part)?;
        require(!self.patch().machine.real_chip, NoEffect::OnlySquareWaves)
    }

    /// Whether any key plays the drum kit.
    pub fn drum_kit(&self) -> Verdict {
        self.voices(Part::Noise)?;
        require(self.patch().sound.noise_type == NoiseType::DrumKit, NoEffect::NoDrumKit)
    }

    /// Whether a graph moves anything that is heard. The index counts from 0.
    pub fn graph(&self, index: usize) -> Verdict {
        let dynamics = self.patch().sound.dynamics.iter();
        let moves = dynamics.filter(|(_, dynamic)| dynamic.graph == Some(index)).map(
            |(target, dynamic)| {
                self.target(target)?;
                require(dynamic.low != dynamic.high, NoEffect::EqualEnds)
            },
        );
        any(moves, NoEffect::NoTarget)
    }

    /// Whether any note has the property that a dynamic sets.
    pub fn target(&self, target: Target) -> Verdict {
        match target {
            Target::Level | Target::Left | Target::Right => Ok(()),
            Target::Frequency => self.any_pitch(),
            Target::PulseWidth if self.patch().machine.real_chip => Err(NoEffect::OnlySquareWaves),
            Target::PulseWidth => {
                // A tone part's wave takes the place of the dynamic. Tuned noise is clocked by a
                // tone, so the width reaches it too.
                let parts = Part::AS_SHOWN.map(|part| {
                    self.pitch(part)?;
                    let has_wave = !self.patch().sound.parts[part].wave.is_empty();
                    let is_replaced = has_wave && part != Part::Noise && self.listing().is_err();
                    require(!is_replaced, NoEffect::WaveSetsWidth(part))
                });
                any(parts, NoEffect::NoPitch)
            }
        }
    }

    fn patch(&self) -> &Patch {
        &self.setup.patch
    }

    /// Whether any key is left for the tone parts.
    pub fn tone_keys(&self) -> Verdict {
        match (self.patch().sound.noise_split, self.patch().sound.noise_type) {
            (..SPLIT_ABOVE_ALL_KEYS, _) => Ok(()),
            (_, NoiseType::DrumKit) => Err(NoEffect::AllKeysAreDrums),
            _ => Err(NoEffect::AllKeysAreNoise),
        }
    }

    /// Whether keys run the listing.
    pub fn listing(&self) -> Verdict {
        self.tone_keys()?;
        require(self.patch().sound.mode == Mode::Listing, NoEffect::NotListingMode)
    }

    /// Whether a MIDI channel, counted from 1, is the one that plays the main sound's noise.
    fn is_noise_channel(&self, ordinal: u8) -> bool {
        let is_mpe_member = self.patch().machine.mpe && ordinal != 1;
        let has_own_sound = self.setup.band.own_sounds().any(|(at, _)| at.ordinal() == ordinal);
        let is_taken = is_mpe_member || has_own_sound;
        ordinal != 0 && ordinal == self.patch().machine.noise_channel && !is_taken
    }

    /// Whether keys start voices of their own on a part, however loud it is.
    fn keyed(&self, part: Part) -> Verdict {
        let (patch, mode) = (self.patch(), self.patch().mode_in_force());
        if part == Part::Noise {
            let has_programs = patch.machine.general_midi && patch.machine.gm_bank == GmBank::Waves;
            let has_keys = patch.sound.noise_split > 0
                || patch.sound.noise_layer
                || mode == Mode::Multi
                || has_programs;
            let has_channel = self.is_noise_channel(patch.machine.noise_channel);
            let is_hidden = patch.machine.mpe && patch.machine.noise_channel != 0;
            let reason = if is_hidden { NoEffect::MpeHidesNoise } else { NoEffect::NoNoiseKeys };
            return require(has_keys || has_channel, reason);
        }
        self.tone_keys()?;
        match mode {
            Mode::Listing => Err(NoEffect::ListingMode),
            Mode::Unison => Ok(()),
            Mode::Multi => {
                require(!self.is_noise_channel(part as u8), NoEffect::ChannelIsNoise(part as u8))
            }
            _ if part == Part::One => Ok(()),
            _ if patch.sound.mode == Mode::Multi => Err(NoEffect::GeneralMidiPlaysPartOne),
            _ => Err(NoEffect::OnlyPartOne(part)),
        }
    }

    /// Whether keys or the listing play a part, however loud it is.
    fn reached(&self, part: Part) -> Verdict {
        match self.listing() {
            Ok(()) if self.listing.sounds_on[part] => Ok(()),
            Ok(()) if part != Part::Noise => Err(NoEffect::ListingSkipsChannel(part as u8)),
            _ => self.keyed(part),
        }
    }

    /// Whether the voices that keys start on a part make a difference.
    fn voices(&self, part: Part) -> Verdict {
        self.keyed(part)?;
        if self.disturbs_others(part) { Ok(()) } else { self.part(part) }
    }

    /// Whether a part's voices can change other notes even when its volume is 0. Noise and
    /// channel 1 act on each other, a drum's tone and an echo pick their channels by which are busy,
    /// and any voice keeps the global graphs from starting again.
    fn disturbs_others(&self, part: Part) -> bool {
        part == Part::Noise
            || (part == Part::One && self.noise_may_follow_channel_one())
            || self.tone_drums().is_ok()
            || self.patch().sound.echo.time != EchoTime::Off
            || self
                .patch()
                .sound
                .dynamics
                .values()
                .any(|dynamic| dynamic.graph >= Some(VOICE_GRAPHS))
    }

    /// Whether an envelope can step the noise on to a tuned kind. Such noise has not borrowed
    /// channel 1, so it follows whatever tone is there.
    fn noise_may_follow_channel_one(&self) -> bool {
        let slot = self.patch().sound.parts[Part::Noise].source.envelope_slot();
        self.source(Part::Noise).is_ok()
            && !self.patch().sound.has_tuned_noise()
            && slot.is_some_and(|slot| self.patch().sound.envelopes[slot].moves_pitch())
    }

    /// Whether any key that plays noise has a tuned kind.
    fn noise_may_be_tuned(&self) -> bool {
        let patch = self.patch();
        let key_picks_kind = patch.sound.noise_type == NoiseType::ByKey
            && patch.sound.parts[Part::Noise].wave.is_empty();
        key_picks_kind || patch.sound.has_tuned_noise()
    }

    /// Whether the drums could have tones, if `tone_drums` were on.
    pub fn room_for_tone_drums(&self) -> Verdict {
        self.keyed(Part::Noise)?;
        require(self.patch().sound.noise_type == NoiseType::DrumKit, NoEffect::NoDrumKit)?;
        require(
            Sound { tone_drums: true, ..self.patch().sound }.has_tone_drums(),
            NoEffect::NoSpareTone,
        )
    }

    fn tone_drums(&self) -> Verdict {
        self.room_for_tone_drums()?;
        require(self.patch().sound.tone_drums, NoEffect::NoToneDrums)
    }

    /// Whether a part has a pitch that can be heard.
    fn pitch(&self, part: Part) -> Verdict {
        let may_clock_noise = || self.listing.may_tune_noise || self.noise_may_follow_channel_one();
        match part {
            Part::Noise => self.notes(part).or_else(|reason| self.tone_drums().or(Err(reason))),
            // Channel 1 sets the pitch of a listing's tuned noise, even while it is silent itself.
            Part::One if self.listing().is_ok() && may_clock_noise() => Ok(()),
            _ => self.voices(part).or(self.part(part)),
        }
    }

    fn any_pitch(&self) -> Verdict {
        require(Part::ALL.iter().any(|part| self.pitch(*part).is_ok()), NoEffect::NoPitch)
    }
}

fn require(condition: bool, reason: NoEffect) -> Verdict {
    if condition { Ok(()) } else { Err(reason) }
}

/// Returns `Ok` if any of the verdicts is. Otherwise the reason is the first one's, or `if_empty`.
fn any(verdicts: impl IntoIterator<Item = Verdict>, if_empty: NoEffect) -> Verdict {
    verdicts.into_iter().reduce(|first, next| next.or(first)).unwrap_or(Err(if_empty))
}
