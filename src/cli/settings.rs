//! Turns `--preset`, `--envelope` and `--set` into a setup.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::arguments::Render;
use super::files::Files;
use super::input::read_volume;
use super::program::{Picked, ProgramFlag};
use super::warn;
use crate::basic::{self, Listing};
use crate::envelope::table::Table;
use crate::formats::{FileKind, InputFile};
use crate::settings::presets::{self, Library, Origin, Preset};
use crate::settings::relevance::{NoEffect, Relevance};
use crate::settings::{Setting, Setup, Text};
use crate::synth::Part;
use crate::text::{self, without_code_fence};

const SYSEX_START: u8 = 0xf0;

/// A setup, and what the flags did to it, from which the command finds those that have no effect.
#[derive(Default)]
pub struct Settings {
    pub setup: Setup,
    /// The setup before `--set` and `--keys` were applied.
    pub before_set: Setup,
    pub changes: Vec<Change>,
    /// The slots that each `--envelope` set.
    pub envelopes_set: Vec<Vec<usize>>,
}

pub fn starting_setup(files: &mut Files, preset: Option<&str>) -> Result<Setup> {
    let preset = match preset {
        None => Preset::default(),
        Some(file) if is_a_path(file) => {
            let file = files.read(Path::new(file), &[FileKind::Preset], presets::MAX_FILE_BYTES)?;
            ensure!(
                !file.is_instrument(),
                "{} is a tracker instrument and not a preset; give it with --instrument",
                file.path.display()
            );
            Preset::of_file(&file)?
        }
        Some(name) => named_preset(files, name)?.1,
    };
    preset.warnings.iter().for_each(warn);
    Ok(preset.setup)
}

/// Whether a flag's value is a file's path, rather than a preset's name.
pub fn is_a_path(value: &str) -> bool {
    Path::new(value).is_file() || value.contains(std::path::is_separator)
}

/// Loads a preset from the library, and returns it with its name as the library spells it.
pub fn named_preset(files: &mut Files, name: &str) -> Result<(String, Preset)> {
    let file = Library::default().find(name)?;
    if let Origin::User(path) = &file.origin {
        files.protect(path);
    }
    Ok((file.name.clone(), file.load()?))
}

/// Applies each `--envelope`, and returns the slots that each of them set.
pub fn apply_envelopes(
    files: &mut Files,
    setup: &mut Setup,
    flags: &[String],
) -> Result<Vec<Vec<usize>>> {
    let apply = |flag: &String| {
        let text = value_or_file(files, flag, &[FileKind::Listing])?;
        let taken = setup.set_envelopes(&text).context("--envelope")?;
        for warning in taken.clamped.iter().chain(&taken.left_out) {
            warn(warning);
        }
        Ok(taken.slots)
    };
    flags.iter().map(apply).collect()
}

/// Warns of each `--envelope` that changed only envelopes which no note plays.
pub fn warn_of_unplayed_envelopes(setup: &Setup, envelopes_set: &[Vec<usize>]) {
    // Working out the relevance takes time, and most renders set no envelope.
    let relevance = LazyCell::new(|| Relevance::of(setup));
    let is_unplayed = |slot: &usize| relevance.envelope(*slot).is_err();
    // A file can hold all of a game's envelopes, and it is enough that one of them is played.
    let by_envelope = envelopes_set.iter().filter(|slots| slots.iter().all(is_unplayed)).flatten();
    for &slot in by_envelope.collect::<BTreeSet<_>>() {
        let number = slot + 1;
        let cause = match relevance.envelope(slot) {
            Ok(()) => continue,
            Err(NoEffect::GeneralMidi) => {
                "General MIDI's sounds play instead; --set general_midi=Off plays it".into()
            }
            Err(NoEffect::ListingDefinesEnvelope(_)) => "the listing defines its own".into(),
            Err(NoEffect::DrumKit) => "the drum kit has its own envelopes".into(),
            Err(_) if relevance.source(Part::One).is_ok() => {
                format!("no note plays it; --set \"part1_source=Envelope {number}\" plays it")
            }
            Err(_) => "no note plays it with these settings".to_owned(),
        };
        warn(format!("--envelope changes envelope {number}, which has no effect, because {cause}"));
    }
}

/// A setting, and the flag that changed it, such as `--set gain`.
pub struct Change {
    pub flag: String,
    pub setting: Setting,
}

/// Applies `--set` and `--keys`.
pub fn apply_flags(
    files: &mut Files,
    setup: &mut Setup,
    arguments: &Render,
    program: &mut ProgramFlag,
) -> Result<Vec<Change>> {
    let mut changes = Vec::new();
    for assignment in &arguments.set {
        let (id, value) = assignment
            .split_once('=')
            .with_context(|| format!("--set takes ID=VALUE, not {assignment:?}"))?;
        let id = id.trim().to_lowercase();
        match value.strip_prefix('@') {
            // A sequence can start with a fixed note, such as @48, which is not a file's name.
            Some(rest) if id.ends_with("_notes") && starts_with_a_number(rest) => {
                setup.set(&id, value)?
            }
            Some(path) if id == Text::Listing.id() => {
                let listing = read_listing(files, Path::new(path), program)?;
                setup.listing = Arc::new(listing.with_keys(setup.listing.keys()));
            }
            // An empty value clears these texts, but an empty file is probably a mistake.
            Some(path)
                if Text::all().any(|text| text.id() == id && is_cleared_by_nothing(text)) =>
            {
                let text = read_text(files, Path::new(path), kinds_for(&id))?;
                ensure!(!text.trim().is_empty(), "{path}: the file is empty");
                setup.set(&id, &text).with_context(|| path.to_owned())?;
            }
            _ => setup.set(&id, &value_or_file(files, value, kinds_for(&id))?)?,
        }
        let flag = format!("--set {id}");
        changes.extend(Setting::of_id(&id).map(|setting| Change { flag, setting }));
    }
    if let Some(keys) = &arguments.keys {
        Text::Keys.set(setup, keys)?;
        changes.push(Change { flag: "--keys".into(), setting: Setting::Text(Text::Keys) });
    }
    Ok(changes)
}

/// Reads a listing without reducing it to text, so that a tokenised program keeps its bytes, and
/// one from a disc or tape keeps the files that it loads.
fn read_listing(files: &mut Files, path: &Path, flag: &mut ProgramFlag) -> Result<Listing> {
    let Picked { file, program } = flag.open(files, path, FileKind::BASIC)?;
    match read_volume(&file)? {
        Some(volume) => {
            flag.choose(&volume, program).map(|program| Listing::of_program(program, &volume))
        }
        None => Listing::of_bytes(&file.bytes).map_err(Into::into),
    }
    .with_context(|| file.path.display().to_string())
}

/// Returns the kind of file to look for, if the value for this id is read from a zip.
fn kinds_for(id: &str) -> &'static [FileKind] {
    match Text::all().find(|text| text.id() == id) {
        Some(Text::UserTable(_) | Text::SysExTable) => &[FileKind::Table],
        Some(Text::Graph(_)) => &[FileKind::Graph],
        Some(Text::Scale) => &[FileKind::Scale],
        Some(Text::Keymap) => &[FileKind::Keymap],
        _ => &[],
    }
}

fn starts_with_a_number(text: &str) -> bool {
    text.split([' ', ',', ';', '|']).next().is_some_and(|word| word.parse::<i32>().is_ok())
}

fn is_cleared_by_nothing(text: Text) -> bool {
    matches!(text, Text::Scale | Text::Keymap | Text::Notes(_) | Text::Wave(_))
}

fn value_or_file(files: &mut Files, value: &str, kinds: &[FileKind]) -> Result<String> {
    match value.strip_prefix('@') {
        Some(path) => read_text(files, Path::new(path), kinds),
        None => Ok(without_code_fence(value).into()),
    }
}

/// Reads a file as text. `kinds` says what to look for if the file is a zip.
pub fn read_text(files: &mut Files, path: &Path, kinds: &[FileKind]) -> Result<String> {
    text_of(&files.read(path, kinds, text::MAX_BYTES)?, kinds)
}

/// Returns a file of one of these kinds as text, even if it is a tokenised listing or SysEx.
pub fn text_of(InputFile { path, bytes }: &InputFile, kinds: &[FileKind]) -> Result<String> {
    let text = match bytes.first() {
        Some(&SYSEX_START) => {
            Table::from_sysex(bytes).map(|table| table.to_string()).map_err(anyhow::Error::from)
        }
        _ if kinds.contains(&FileKind::Listing) => {
            basic::decode(bytes).map_err(anyhow::Error::from)
        }
        _ => text::decode(bytes).context("this is binary data, not text"),
    };
    text.with_context(|| path.display().to_string())
}
