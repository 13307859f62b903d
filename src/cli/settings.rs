//! Turns `--preset`, `--envelope` and `--set` into a setup.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::arguments::Render;
use super::input::{choose_program, read_volume};
use super::warn;
use crate::basic;
use crate::envelope::table::Table;
use crate::formats::instrument::Instrument;
use crate::formats::read_limited;
use crate::settings::presets::{self, Library};
use crate::settings::{Setup, Text};
use crate::synth::Listing;

const SYSEX_START: u8 = 0xf0;

pub fn starting_setup(preset: Option<&str>) -> Result<Setup> {
    Ok(match preset {
        None => Setup::default(),
        Some(file) if Path::new(file).is_file() || file.contains(std::path::is_separator) => {
            ensure!(
                !Instrument::is_file(Path::new(file)),
                "{file} is a tracker instrument and not a preset; give it with --instrument"
            );
            presets::load_file(Path::new(file))?.setup
        }
        Some(name) => Library::default().find(name)?.load()?.setup,
    })
}

/// Applies `--envelope`, `--set` and `--keys`, and returns the ids that `--set` named.
pub fn apply_flags(setup: &mut Setup, arguments: &Render) -> Result<Vec<String>> {
    for statement in &arguments.envelope {
        let warnings = setup.set_envelopes(&value_or_file(statement)?).context("--envelope")?;
        for warning in warnings {
            warn(warning);
        }
    }
    let mut ids = Vec::new();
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
                let listing = read_listing(Path::new(path), arguments.program.as_deref())?;
                setup.listing = Arc::new(listing.with_keys(setup.listing.keys()));
            }
            // An empty value clears these texts, but an empty file is probably a mistake.
            Some(path)
                if Text::all().any(|text| text.id() == id && is_cleared_by_nothing(text)) =>
            {
                let text = read_text(Path::new(path))?;
                ensure!(!text.trim().is_empty(), "{path}: the file is empty");
                setup.set(&id, &text).with_context(|| path.to_owned())?;
            }
            _ => setup.set(&id, &value_or_file(value)?)?,
        }
        ids.push(id);
    }
    if let Some(keys) = &arguments.keys {
        Text::Keys.set(setup, keys)?;
    }
    Ok(ids)
}

/// Reads a listing without reducing it to text, so that a tokenised program keeps its bytes, and
/// one from a disc or tape keeps the files that it loads.
fn read_listing(path: &Path, program: Option<&str>) -> Result<Listing> {
    match read_volume(path)? {
        Some(volume) => {
            choose_program(&volume, program).map(|program| Listing::of_program(program, &volume))
        }
        None => {
            Listing::of_bytes(&read_limited(path, basic::MAX_LISTING_BYTES)?).map_err(Into::into)
        }
    }
    .with_context(|| path.display().to_string())
}

fn starts_with_a_number(text: &str) -> bool {
    text.split([' ', ',', ';', '|']).next().is_some_and(|word| word.parse::<i32>().is_ok())
}

fn is_cleared_by_nothing(text: Text) -> bool {
    matches!(text, Text::Scale | Text::Keymap | Text::Notes(_) | Text::Wave(_))
}

fn value_or_file(value: &str) -> Result<String> {
    value.strip_prefix('@').map_or_else(|| Ok(value.into()), |path| read_text(Path::new(path)))
}

/// Reads a listing, a table or a graph, however it was saved, as text.
pub fn read_text(path: &Path) -> Result<String> {
    let bytes = read_limited(path, basic::MAX_LISTING_BYTES)?;
    let text = match bytes.first() {
        Some(&SYSEX_START) => {
            Table::from_sysex(&bytes).map(|table| table.to_string()).map_err(anyhow::Error::from)
        }
        _ => basic::decode(&bytes).map_err(anyhow::Error::from),
    };
    text.with_context(|| path.display().to_string())
}
