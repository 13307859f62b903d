//! Recognises an instrument's format, and hands the file to that format's reader.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::macros::Macros;
use super::model::Instrument;
use super::{dmp, new_fui, old_fui};
use crate::formats::extension;

const MAX_NAME_CHARS: usize = 64;

impl Instrument {
    /// Whether the content alone shows that the bytes are an instrument.
    pub fn is_in(bytes: &[u8]) -> bool {
        new_fui::is_in(bytes) || old_fui::is_in(bytes) || dmp::is_in(bytes)
    }

    /// The `path` is not opened. It gives the name, and marks a `.dmp`, which has no signature.
    /// An error names the file and the cause.
    pub fn from_bytes(bytes: &[u8], path: &Path) -> Result<Self> {
        let mut instrument =
            Self::parse(bytes, &extension(path)).with_context(|| path.display().to_string())?;
        instrument.name = tidy_name(&instrument.name);
        if instrument.name.is_empty() {
            instrument.name = tidy_name(&path.file_stem().unwrap_or_default().to_string_lossy());
        }
        Ok(instrument)
    }

    fn parse(bytes: &[u8], extension: &str) -> Result<Self> {
        ensure!(!bytes.is_empty(), "the file is empty");
        let instrument = if new_fui::is_in(bytes) {
            new_fui::read(bytes)?
        } else if old_fui::is_in(bytes) {
            old_fui::read(bytes)?
        } else if extension == "dmp" || dmp::is_in(bytes) {
            dmp::read(bytes)?
        } else {
            bail!("not a Furnace .fui or DefleMask .dmp instrument")
        };
        let Macros { volume, arpeggio, .. } = &instrument.macros;
        ensure!(
            !instrument.plays_sample() || !volume.is_empty() || !arpeggio.is_empty(),
            "this is a sample instrument ({}) with no volume or arpeggio macro, and Beebtone plays \
             no samples",
            instrument.chip.name
        );
        Ok(instrument)
    }
}

fn tidy_name(name: &str) -> String {
    let printable = name.trim().chars().filter(|character| !character.is_control());
    printable.take(MAX_NAME_CHARS).collect()
}
