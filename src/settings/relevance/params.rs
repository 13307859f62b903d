//! The rule for each parameter.

use super::{NoEffect, Relevance, Verdict, any, envelope, require};
use crate::envelope::graph::GRAPHS;
use crate::envelope::sequence::NoteStep;
use crate::mos::Envelope;
use crate::settings::params::{Group, Spec, drum_id};
use crate::synth::{
    ArpSync, DrumGroup, ENVELOPES, Mode, NoiseType, PROGRAMS, Part, Priority, Target, Tuning,
};
use crate::synth::{ListingTrigger, MidiChannel};

impl Relevance {
    /// Returns `None` if the parameter has no rule, which a test forbids.
    pub(super) fn rule(&self, spec: &Spec) -> Option<Verdict> {
        let id = spec.id_in_group();
        match spec.group {
            Group::Envelope(slot) => Some(
                self.envelope(slot).and(envelope::rule(&self.patch().sound.envelopes[slot], id)?),
            ),
            Group::Part(part) => self.part_rule(part, id),
            Group::Dynamic(target) => self.dynamic_rule(target, id),
            Group::Programs => Some(self.program(id.strip_suffix("_program")?.parse().ok()?)),
            Group::Drums => {
                let (name, id) = id.split_once('_')?;
                self.drum_rule(DrumGroup::ALL.into_iter().find(|drum| drum_id(*drum) == name)?, id)
            }
            _ => self.instrument_rule(&spec.id),
        }
    }

    fn instrument_rule(&self, id: &str) -> Option<Verdict> {
        let patch = self.patch();
        Some(match id {
            "chips" | "variant" | "output" | "gain" | "velocity" | "mpe" | "general_midi" => Ok(()),
            "bypass" | "real_chip" | "attack" | "decay" | "sustain" | "release" => Ok(()),
            "echo_time" | "echo_repeats" | "echo_fade" | "echo_spread" => Ok(()),
            "gm_bank" => self.programs(),
            "soft_bass" => self.any_pitch().and(match patch.machine.tuning_in_force() {
                Tuning::Concert => Err(NoEffect::ConcertTuning),
                Tuning::Chip => Ok(()),
                Tuning::BbcMicro => Err(NoEffect::BbcMicroTuning),
            }),
            // The mode also decides whether there is a channel to spare for the drums' tones.
            "mode" if patch.sound.tone_drums => Ok(()),
            "mode" => self.tone_keys(),
            "tuning" | "bend_range" | "vibrato_depth" => self.any_pitch(),
            "a4" => self
                .any_pitch()
                .and(require(patch.machine.tuning != Tuning::BbcMicro, NoEffect::BbcMicroTuning)),
            "vibrato" | "vibrato_delay" | "vibrato_rate" => {
                self.any_pitch().and(require(patch.sound.vibrato_cents > 0.0, NoEffect::NoVibrato))
            }
            "legato" => self.legato(),
            "glide" => self.glide(),
            "glide_mode" => self.glide_mode(),
            "drone" => require(self.may_drone(), NoEffect::NoEndlessRelease),
            "arp_order" | "arp_sync" | "arp_octaves" | "arp_gate" => self.arpeggio(),
            "arp_ticks"
                if (self.priority().is_ok() || self.setup.band.has_sounds())
                    && patch.machine.priority == Priority::OuterAndArpeggio =>
            {
                Ok(())
            }
            "arp_ticks" => self
                .arpeggio()
                .and(require(patch.sound.arp_sync == ArpSync::Off, NoEffect::SyncedArpeggio)),
            "listing_tempo" => self.listing(),
            "listing_trigger" => {
                let ends = self.setup.listing.recording().ticks.is_some();
                self.listing().and(require(ends || patch.sound.drone, NoEffect::EndlessListing))
            }
            "priority" => self.priority(),
            "tone_drums" => self.room_for_tone_drums(),
            "pitch_wrap" => {
                let in_listing = self.listing().is_ok() && self.listing.moves_pitch;
                let moves = in_listing || self.plays_envelope(Envelope::moves_pitch);
                self.any_pitch().and(require(moves, NoEffect::NoPitchEnvelope))
            }
            "table_rate" => require(self.plays_steps(), NoEffect::NoTable),
            "sequence_step" => require(self.plays_sequence(2), NoEffect::NoSequence),
            "envelope_tempo" => self.envelope_tempo(),
            "timbre" => {
                let tones = Part::TONES.map(|part| self.part(part));
                any(tones.into_iter().chain([self.tone_drums()]), NoEffect::NoPitch)
                    .and(require(!patch.machine.real_chip, NoEffect::OnlySquareWaves))
            }
            _ => return None,
        })
    }

    fn part_rule(&self, part: Part, id: &str) -> Option<Verdict> {
        let patch = self.patch();
        let key_picks_noise = match patch.sound.noise_type {
            NoiseType::DrumKit => true,
            NoiseType::ByKey => patch.sound.parts[Part::Noise].wave.is_empty(),
            _ => false,
        };
        Some(match id {
            "source" => self.source(part),
            "table" => self.table(part),
            "volume" => self.reached(part),
            "pan" => {
                // A real chip plays the louder side, and pan changes that only if the sides differ.
                let sides_differ =
                    patch.sound.dynamics[Target::Left] != patch.sound.dynamics[Target::Right];
                self.part(part)
                    .and(require(!patch.machine.real_chip || sides_differ, NoEffect::OnlyMono))
            }
            "transpose" if part == Part::Noise && key_picks_noise => self.voices(part),
            "transpose" => self.pitch(part).and(self.follows_key(part)),
            "waveform" => self.waveform(part),
            "detune" => self.pitch(part),
            "type" => self.keyed(part),
            "channel" | "layer" => self.tone_keys(),
            "split" => Ok(()),
            _ => return None,
        })
    }

    fn follows_key(&self, part: Part) -> Verdict {
        let steps = self.patch().sound.parts[part].notes.steps();
        let is_fixed = |step: &NoteStep| matches!(step, NoteStep::Fixed(_));
        let is_all_fixed = !steps.is_empty() && steps.iter().all(is_fixed);
        require(!is_all_fixed || self.notes(part).is_err(), NoEffect::FixedNotes(part))
    }

    fn dynamic_rule(&self, target: Target, id: &str) -> Option<Verdict> {
        let (heard, dynamic) = (self.target(target), self.patch().sound.dynamics[target]);
        Some(match id {
            // Choosing any graph also shifts the moments at which vibrato and glides are updated.
            "graph" => heard.or_else(|reason| self.any_pitch().or(Err(reason))),
            "low" => heard.and(require(dynamic.graph.is_some(), NoEffect::NoGraph)),
            "high" | "by_pitch" | "by_velocity" => heard,
            _ => return None,
        })
    }

    fn drum_rule(&self, drum: DrumGroup, id: &str) -> Option<Verdict> {
        let is_audible = self.patch().sound.drums[drum].volume > 0;
        let heard = self.drum_kit().and(require(is_audible, NoEffect::MutedDrum(drum)));
        Some(match id {
            "volume" => self.drum_kit(),
            "decay" => heard,
            "tune" => heard.and(self.tone_drums()),
            _ => return None,
        })
    }

    /// Takes the MIDI channel's number, counted from 1.
    fn program(&self, ordinal: u8) -> Verdict {
        self.programs()?;
        let member = &self.setup.band.members[MidiChannel::new(ordinal - 1)];
        require(member.own.is_none(), NoEffect::OwnSound(ordinal))?;
        if self.patch().machine.mpe {
            require(ordinal == 1, NoEffect::MpeMember)
        } else {
            require(!self.is_noise_channel(ordinal), NoEffect::ChannelIsNoise(ordinal))
        }
    }

    /// Whether keys play General MIDI's sounds.
    pub fn programs(&self) -> Verdict {
        require(self.patch().machine.general_midi, NoEffect::NoGeneralMidi)?;
        self.any_tone_voices()?;
        require(self.setup.sysex_table.is_none(), NoEffect::SysExTable)
    }

    pub(super) fn any_tone_voices(&self) -> Verdict {
        any(Part::TONES.map(|part| self.voices(part)), NoEffect::NoPitch)
    }

    fn legato(&self) -> Verdict {
        let patch = self.patch();
        let slurs = Part::AS_SHOWN.map(|part| {
            self.voices(part)?;
            let (mode, chips) = (patch.mode_in_force(), patch.machine.chips);
            require(patch.sound.is_monophonic(part, mode, chips), NoEffect::Polyphonic)?;
            let is_gated =
                patch.sound.mode == Mode::Arpeggio && patch.sound.arp_gate_percent < 100.0;
            require(part == Part::Noise || !is_gated, NoEffect::Gated)
        });
        any(slurs, NoEffect::Polyphonic)
    }

    fn glide(&self) -> Verdict {
        any(Part::AS_SHOWN.map(|part| self.notes(part)), NoEffect::NoPitch)
    }

    fn glide_mode(&self) -> Verdict {
        self.glide()?;
        require(self.patch().sound.glide_ms > 0.0, NoEffect::NoGlide)?;
        let has_plain_keys =
            self.patch().sound.mode != Mode::Arpeggio || self.notes(Part::Noise).is_ok();
        require(has_plain_keys, NoEffect::ArpeggioAlwaysGlides)
    }

    fn may_drone(&self) -> bool {
        let is_endless = |envelope: &Envelope| envelope.ar == 0;
        let is_one_shot = self.patch().sound.listing_trigger == ListingTrigger::OneShot;
        let plays_on = self.listing.may_drone || (is_one_shot && self.listing.may_sound_for_ever);
        self.plays_envelope(is_endless)
            || (self.listing().is_ok() && plays_on)
            || (self.programs().is_ok() && PROGRAMS.iter().any(|each| is_endless(&each.envelope)))
    }

    fn arpeggio(&self) -> Verdict {
        self.tone_keys()?;
        require(self.patch().sound.mode == Mode::Arpeggio, NoEffect::NotArpeggioMode)
    }

    pub fn priority(&self) -> Verdict {
        self.tone_keys()?;
        require(self.patch().mode_in_force() == Mode::Poly, NoEffect::NotPolyMode)
    }

    /// Whether a sequence of at least this many steps is heard.
    fn plays_sequence(&self, min_steps: usize) -> bool {
        self.patch().sound.parts.iter().any(|(part, settings)| {
            (self.notes(part).is_ok() && settings.notes.steps().len() >= min_steps)
                || (self.wave(part).is_ok() && settings.wave.steps().len() >= min_steps)
        })
    }

    /// Whether anything steps at the table rate.
    fn plays_steps(&self) -> bool {
        self.plays_sequence(1)
            || Part::ALL.iter().any(|part| self.table(*part).is_ok())
            || (self.setup.sysex_table.is_some() && self.any_tone_voices().is_ok())
    }

    fn envelope_tempo(&self) -> Verdict {
        let is_timed = self.plays_steps()
            || (0..ENVELOPES).any(|slot| self.parts_playing(slot).next().is_some())
            || (0..GRAPHS).any(|index| self.graph(index).is_ok());
        let in_listing = self.listing().is_ok();
        require(is_timed, if in_listing { NoEffect::ListingMode } else { NoEffect::NothingTimed })
    }
}
