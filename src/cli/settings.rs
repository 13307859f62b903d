//! Turns `--preset`, `--envelope` and `--set` into a setup.

use std::path::Path;

use anyhow::{Context, Result};

use super::arguments::Render;
use super::warn;
use crate::basic;
use crate::envelope::table::Table;
use crate::formats::read_limited;
use crate::settings::Setup;
use crate::settings::presets::{self, Library};

const SYSEX_START: u8 = 0xf0;

pub fn starting_setup(preset: Option<&str>) -> Result<Setup> {
    Ok(match preset {
        None => Setup::default(),
        Some(file) if Path::new(file).is_file() || file.contains(std::path::is_separator) => {
            presets::load_file(Path::new(file))?.setup
        }
        Some(name) => Library::default().find(name)?.load()?.setup,
    })
}

/// Gives the ids that `--set` named.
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
        setup.set(id, &value_or_file(value)?)?;
        ids.push(id.trim().to_lowercase());
    }
    Ok(ids)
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
