//! `--sound CHANNEL=PRESET`: gives MIDI channels sounds of their own.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::arguments::channel;
use super::files::Files;
use super::input::Input;
use super::settings::{is_a_path, named_preset};
use super::warn;
use crate::arrange::Role;
use crate::export::OutputKind;
use crate::formats::FileKind;
use crate::formats::instrument::MAX_BYTES;
use crate::settings::presets::Preset;
use crate::settings::{Setup, machine_remark};
use crate::synth::MidiChannel;

const ROLES: [(&str, Role); 4] = [
    ("tune", Role::Tune),
    ("bass", Role::Bass),
    ("third", Role::ThirdVoice),
    ("drums", Role::Drums),
];

/// A sound that is in the setup, and whose warnings wait for the other flags to be applied.
pub struct Placed {
    channel: MidiChannel,
    name: String,
    preset: Preset,
}

pub fn place(
    files: &mut Files,
    setup: &mut Setup,
    flags: &[String],
    arranges: bool,
) -> Result<Vec<Placed>> {
    let mut placed: Vec<Placed> = Vec::new();
    for flag in flags {
        let (place, source) = (flag.split_once('='))
            .filter(|(_, source)| !source.trim().is_empty())
            .with_context(|| format!("--sound takes CHANNEL=PRESET, not {flag:?}"))?;
        let context = || format!("--sound {flag}");
        let channel = channel_named(place, arranges).with_context(context)?;
        ensure!(
            placed.iter().all(|other| other.channel != channel),
            "--sound gives channel {} two sounds",
            place.trim()
        );
        let (name, preset) = read(files, source).with_context(context)?;
        setup.put_on_channel(channel, &name, &preset.setup).with_context(context)?;
        placed.push(Placed { channel, name, preset });
    }
    Ok(placed)
}

fn channel_named(name: &str, arranges: bool) -> Result<MidiChannel> {
    let role = ROLES.iter().find(|(word, _)| word.eq_ignore_ascii_case(name.trim()));
    if let Some((word, role)) = role {
        ensure!(arranges, "{word} needs --arrange; without it, give a MIDI channel from 1 to 16");
        return Ok(role.channel());
    }
    let numbered = channel(name).ok().map(|ordinal| MidiChannel::new(ordinal - 1));
    if arranges {
        let is_played =
            |channel: &MidiChannel| ROLES.iter().any(|(_, role)| role.channel() == *channel);
        (numbered.filter(is_played)).context(
            "an arrangement has only tune, bass, third and drums, on channels 1, 2, 3 and 10",
        )
    } else {
        numbered.context("the channel must be from 1 to 16")
    }
}

/// Returns the sound's name, and the preset that holds it.
fn read(files: &mut Files, source: &str) -> Result<(String, Preset)> {
    if !is_a_path(source) {
        return named_preset(files, source);
    }
    let file =
        files.read(Path::new(source), &[FileKind::Preset, FileKind::Instrument], MAX_BYTES)?;
    let name = file.path.file_stem().unwrap_or_default().to_string_lossy();
    Ok((name.into(), Preset::of_preset_or_instrument(&file)?))
}

/// Says what each sound loses in the band, or that it is not heard at all.
pub fn warn_of(placed: &[Placed], setup: &Setup, input: &Input, kind: OutputKind, arranges: bool) {
    let score = match input {
        _ if placed.is_empty() => return,
        _ if kind == OutputKind::Midi => return warn("--sound has no effect on a MIDI file"),
        Input::Midi(score) => score,
        _ => return warn("--sound has no effect, because the input is not a MIDI file"),
    };
    for Placed { channel, name, preset } in placed {
        let remark = machine_remark(name, &preset.setup, setup);
        preset.warnings.iter().chain(&remark).for_each(warn);
        let has_notes = score.notes().any(|(_, at)| at.number() == channel.number());
        let number = channel.ordinal();
        if arranges {
            if *channel == Role::Drums.channel() && !preset.setup.patch.sound.is_all_noise() {
                warn(format!("{name:?} is no drum kit, so it plays the drums' keys as pitches"));
            }
        } else if setup.patch.machine.mpe && number != 1 {
            warn(format!(
                "{name:?} is not heard, because with mpe on every channel plays channel 1's sound"
            ));
        } else if !has_notes && !setup.patch.machine.mpe {
            warn(format!("{name:?} is not heard, because channel {number} has no notes"));
        }
    }
}
