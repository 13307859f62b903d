//! `--instrument [PART=]FILE`: loads tracker instruments, and sees that they are heard.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::files::Files;
use super::input::Input;
use super::warn;
use crate::formats::instrument::{Instrument, MAX_BYTES};
use crate::formats::{FileKind, InputFile};
use crate::score::{Cue, Score};
use crate::settings::params::part_id;
use crate::settings::{OPEN_AS_NOISE, Setup};
use crate::synth::{Event, MidiChannel, Mode, Part, Patch};

/// An instrument that is in the setup, and whose warning waits for the other flags to be applied.
pub struct Loaded {
    part: Part,
    path: PathBuf,
    remarks: Vec<String>,
}

pub fn load(files: &mut Files, setup: &mut Setup, flags: &[String]) -> Result<Vec<Loaded>> {
    let mut named: Vec<(Part, &Path)> = Vec::new();
    for flag in flags {
        let (part, path) = part_and_path(flag)?;
        ensure!(
            named.iter().all(|(other, _)| *other != part),
            "--instrument gives {} two files; put part2=, part3= or noise= before one of them",
            part.name()
        );
        named.push((part, path));
        // Sequences that are about to be replaced must not keep `sequence_step` from changing.
        let settings = &mut setup.patch.sound.parts[part];
        (settings.notes, settings.wave) = Default::default();
    }
    let load_one = |(part, path): (Part, &Path)| {
        let InputFile { path, bytes } = files.read(path, &[FileKind::Instrument], MAX_BYTES)?;
        let remarks = setup.set_instrument(part, &Instrument::from_bytes(&bytes, &path)?);
        Ok(Loaded { part, path, remarks })
    };
    named.into_iter().map(load_one).collect()
}

/// A file's name can hold `=`, so the whole of the flag is the path if there is such a file.
fn part_and_path(flag: &str) -> Result<(Part, &Path)> {
    let whole = Path::new(flag);
    let Some((name, path)) = flag.split_once('=').filter(|_| !InputFile::exists(whole)) else {
        return Ok((Part::One, whole));
    };
    let name = name.replace(' ', "").to_lowercase();
    let is_named =
        |part: &Part| [name.clone(), format!("part{name}")].contains(&part_id(*part).into());
    match Part::ALL.into_iter().find(is_named) {
        Some(_) if path.is_empty() => bail!("--instrument {flag} needs a file after the ="),
        Some(part) => Ok((part, Path::new(path))),
        None if InputFile::exists(Path::new(path)) => {
            bail!("--instrument: there is no part {name:?}; it takes part1, part2, part3 or noise")
        }
        None => Ok((Part::One, whole)),
    }
}

/// Prints each instrument's warning, and keeps a MIDI file's program changes from replacing it.
pub fn finish(loaded: Vec<Loaded>, setup: &Setup, input: &mut Input) {
    match input {
        _ if loaded.is_empty() => {}
        Input::Listing(_) => {
            warn("--instrument has no effect on a listing, which plays as written")
        }
        Input::Vgm(_) => warn("--instrument has no effect, because the input is a VGM"),
        Input::Midi(score) => {
            for Loaded { part, path, remarks } in loaded {
                drop_program_changes(score, part, &setup.patch);
                if let Some(warning) = setup.instrument_warning(part, remarks) {
                    let with_flag = format!("{OPEN_AS_NOISE} (--instrument noise=FILE)");
                    let warning = warning.replace(OPEN_AS_NOISE, &with_flag);
                    warn(format!("{}: {warning}", path.display()));
                }
            }
        }
    }
}

/// A program change would give the part one of the built-in tables in place of its own.
fn drop_program_changes(score: &mut Score, part: Part, patch: &Patch) {
    let plays_part = |channel: MidiChannel| {
        if channel.ordinal() == patch.machine.noise_channel {
            return part == Part::Noise;
        }
        let is_noise_on_any_channel = patch.sound.noise_layer || patch.sound.noise_split > 0;
        match (part, patch.sound.mode) {
            _ if patch.machine.general_midi => false,
            (Part::Noise, _) if is_noise_on_any_channel => true,
            (_, Mode::Multi) => {
                Part::AS_SHOWN.get(usize::from(channel.ordinal()) - 1) == Some(&part)
            }
            (Part::Noise, _) => false,
            (_, mode) => part == Part::One || mode == Mode::Unison,
        }
    };
    score.cues.retain(|(_, cue)| {
        !matches!(cue, Cue::Event(Event::Program { channel, .. }) if plays_part(*channel))
    });
}
