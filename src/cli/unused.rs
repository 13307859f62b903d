//! Finds the flags that have no effect on a render, and says why.
//!
//! A setting is judged by the editor's rules, once the input and the output have overruled what they
//! must. Those rules know nothing of the messages in a MIDI file, such as portamento, which can give
//! a setting an effect. So before a setting is named, the piece is played with it and without it.

use std::cell::LazyCell;

use super::arguments::Render;
use super::fingerprint::fingerprint;
use super::input::Input;
use super::prepare::prepare;
use super::settings::Change;
use crate::arrange;
use crate::export::{OutputKind, listing};
use crate::formats::SAMPLE_RATE;
use crate::score::Cue;
use crate::settings::relevance::{NoEffect, Relevance};
use crate::settings::{Setting, Setup};
use crate::synth::{Event, Machine, Patch, Sound};

/// What the user has asked the command to render.
pub struct Request<'a> {
    pub input: &'a Input,
    /// The setup before `--set` and `--keys` were applied, and after.
    pub before_set: &'a Setup,
    pub asked: &'a Setup,
    pub kind: OutputKind,
    pub arguments: &'a Render,
}

/// Why a flag has no effect.
#[derive(Clone, Copy, PartialEq)]
enum Cause {
    Input,
    Output,
    OtherSettings(NoEffect),
}

impl Request<'_> {
    /// Returns one warning for each cause, which names all of the flags that it applies to.
    pub fn unused_flags(&self, changes: &[Change]) -> Vec<String> {
        let mut causes = vec![(Cause::Output, self.flags_for_other_outputs())];
        let judge = LazyCell::new(|| self.judge());
        let as_asked = LazyCell::new(|| self.fingerprint(self.asked.clone()));
        for Change { flag, setting } in changes {
            let Some(cause) = judge(*setting) else { continue };
            let is_confirmed = matches!(self.input, Input::Vgm(_))
                || (as_asked.is_some() && *as_asked == self.fingerprint_without(*setting));
            match causes.iter_mut().find(|(other, _)| *other == cause) {
                _ if !is_confirmed => {}
                Some((_, flags)) if flags.contains(&&**flag) => {}
                Some((_, flags)) => flags.push(flag),
                None => causes.push((cause, vec![flag])),
            }
        }
        let warnings = causes.iter().filter_map(|(cause, flags)| self.warning(*cause, flags));
        warnings.chain(self.preset_warning()).collect()
    }

    fn flags_for_other_outputs(&self) -> Vec<&'static str> {
        let Render { title, author, rate, bits, mono, seconds, normalize, .. } = self.arguments;
        let flags = match self.kind {
            OutputKind::Wav => vec![(title.is_some(), "--title"), (author.is_some(), "--author")],
            OutputKind::Midi => vec![
                (rate.is_some(), "--rate"),
                (bits.is_some(), "--bits"),
                (*mono, "--mono"),
                (seconds.is_some(), "--seconds"),
                (*normalize, "--normalize"),
            ],
            OutputKind::Chips(_) => vec![
                (rate.is_some_and(|rate| rate != SAMPLE_RATE), "--rate"),
                (bits.is_some(), "--bits"),
                (*mono, "--mono"),
            ],
        };
        flags.into_iter().filter(|(is_given, _)| *is_given).map(|(_, flag)| flag).collect()
    }

    /// Returns a function that says why a setting should have no effect, unless it may have one.
    fn judge(&self) -> impl Fn(Setting) -> Option<Cause> {
        let by_input = self.overruled_by_input(self.asked);
        let patch = self.kind.playable_patch(self.arguments.frames, &by_input.patch);
        let in_force = Setup { patch, ..by_input.clone() };
        let relevance = Relevance::of(&in_force);
        move |setting| match self.input {
            // A MIDI file holds no sound, so any change is in doubt until it has moved a note.
            _ if self.kind == OutputKind::Midi => {
                setting.differs(self.before_set, self.asked).then_some(Cause::Output)
            }
            _ if setting.differs(self.asked, &by_input) => Some(Cause::Input),
            _ if setting.differs(self.asked, &in_force) => Some(Cause::Output),
            Input::Vgm(_) => None,
            _ => relevance.setting(setting).err().map(|reason| self.cause_for(reason)),
        }
    }

    /// Replaces a reason that would advise a change which the input or the output overrules.
    fn cause_for(&self, reason: NoEffect) -> Cause {
        match reason {
            NoEffect::OnlyMono | NoEffect::OnlySquareWaves if self.kind != OutputKind::Wav => {
                Cause::Output
            }
            NoEffect::OnlyMono | NoEffect::OnlySquareWaves if self.arguments.arrange => {
                Cause::Input
            }
            NoEffect::NoNoiseKeys if matches!(self.input, Input::Listing(_)) => Cause::Input,
            reason => Cause::OtherSettings(reason),
        }
    }

    /// Returns the setup without the settings that the input replaces, or has no use for.
    fn overruled_by_input(&self, setup: &Setup) -> Setup {
        let default = Patch::default();
        match self.input {
            // An arrangement chooses its own programs, and sends no bends or brightness.
            Input::Midi(_) if self.arguments.arrange => {
                let mut patch = arrange::settings(&setup.patch);
                patch.machine.programs = default.machine.programs;
                patch.sound.bend_range = default.sound.bend_range;
                patch.sound.timbre_percent = default.sound.timbre_percent;
                Setup { patch, ..setup.clone() }
            }
            Input::Midi(score)
                if setup.patch.machine.general_midi
                    && score
                        .cues
                        .iter()
                        .any(|(_, cue)| matches!(cue, Cue::Event(Event::Program { .. }))) =>
            {
                let mut setup = setup.clone();
                setup.patch.machine.programs = default.machine.programs;
                setup
            }
            Input::Midi(_) => setup.clone(),
            Input::Listing(input) => Setup {
                patch: for_one_held_key(listing::patch_as_written(&setup.patch)),
                listing: listing::run_for(input.clone(), setup.listing.keys(), None),
                ..setup.clone()
            },
            Input::Vgm(_) => {
                let Machine { output, gain_db, .. } = setup.patch.machine;
                let machine = Machine { output, gain_db, ..default.machine };
                Setup { patch: Patch { machine, ..default }, ..Setup::default() }
            }
        }
    }

    fn fingerprint_without(&self, setting: Setting) -> Option<u64> {
        let mut setup = self.asked.clone();
        setting.copy(self.before_set, &mut setup).ok()?;
        self.fingerprint(setup)
    }

    /// Returns `None` if the piece cannot be played with this setup.
    fn fingerprint(&self, setup: Setup) -> Option<u64> {
        let input = match self.input {
            Input::Midi(score) => Input::Midi(score.clone()),
            Input::Listing(listing) => Input::Listing(listing.clone()),
            Input::Vgm(_) => return None,
        };
        let prepared = prepare(input, setup, self.kind, self.arguments).ok()?;
        fingerprint(&prepared, self.kind, self.arguments).ok()
    }

    fn warning(&self, cause: Cause, flags: &[&str]) -> Option<String> {
        let subject = match flags.split_last()? {
            (only, []) => format!("{only} has no effect"),
            (last, others) => format!("{} and {last} have no effect", others.join(", ")),
        };
        Some(match (cause, self.input) {
            (Cause::OtherSettings(reason), _) => format!("{subject}. {reason}"),
            (Cause::Output, _) => format!("{subject} on a {}", self.kind.noun()),
            (Cause::Input, _) if self.arguments.arrange => format!("{subject} on this arrangement"),
            (Cause::Input, Input::Midi(_)) => {
                format!("{subject} on this MIDI file, which picks its own programs")
            }
            (Cause::Input, Input::Listing(_)) => {
                format!("{subject} on a listing, which plays as written, on one chip")
            }
            (Cause::Input, Input::Vgm(_)) => {
                format!("{subject}, because a VGM drives the chip itself")
            }
        })
    }

    /// A preset or an `--envelope` is of almost no use to a VGM.
    fn preset_warning(&self) -> Option<String> {
        let is_ignored = matches!(self.input, Input::Vgm(_))
            && self.overruled_by_input(self.before_set) != *self.before_set;
        is_ignored.then(|| {
            "a VGM drives the chip itself, so no setting but output and gain has any effect".into()
        })
    }
}

/// A listing is played by middle C at full velocity. That key is never let go, no other key joins
/// it, and no controller moves.
fn for_one_held_key(patch: Patch) -> Patch {
    let mut dynamics = patch.sound.dynamics;
    for dynamic in dynamics.values_mut() {
        (dynamic.by_pitch_factor, dynamic.by_mod_factor) = (false, false);
    }
    let default = Sound::default();
    let sound = Sound {
        velocity_percent: default.velocity_percent,
        drone: default.drone,
        listing_trigger: default.listing_trigger,
        bend_range: default.bend_range,
        vibrato_cents: default.vibrato_cents,
        vibrato_hz: default.vibrato_hz,
        timbre_percent: default.timbre_percent,
        dynamics,
        ..patch.sound
    };
    Patch { machine: Machine { mpe: false, noise_channel: 0, ..patch.machine }, sound }
}
