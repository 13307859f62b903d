//! Tracker instruments: DefleMask's `.dmp`, and the old and the new kind of Furnace's `.fui`.
//!
//! A file is read into macros, which are lists of numbers that step once a frame, and those become
//! a table and sequences. The layouts, and the way that macros play, are those of the Furnace
//! tracker, by tildearrow and its contributors, at its format version 250.

mod bytes;
mod chips;
mod dmp;
mod game_boy;
mod generators;
mod macros;
mod new_fui;
mod noise;
mod old_fui;
mod sound;
mod steps;
#[cfg(test)]
mod tests;

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::extension;
use chips::{Chip, Family};
use macros::Macros;
pub use sound::LeftOut;

/// The limit leaves room for the samples that a `.fui` can carry, although they are not read.
pub const MAX_BYTES: usize = 16 << 20;
const MAX_NAME_CHARS: usize = 64;

#[derive(Clone, Debug)]
pub struct Instrument {
    /// The name that the file holds, or else the file's own name without its extension.
    pub name: String,
    chip: &'static Chip,
    macros: Macros,
    game_boy: game_boy::Envelope,
    /// Whether the instrument plays a sample on a chip that also has tones.
    uses_sample: bool,
}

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

    fn new(chip: &'static Chip) -> Self {
        Self {
            name: String::new(),
            chip,
            macros: Macros::default(),
            game_boy: game_boy::Envelope::default(),
            uses_sample: false,
        }
    }

    fn plays_sample(&self) -> bool {
        self.uses_sample || self.chip.family == Family::Sample
    }
}

fn tidy_name(name: &str) -> String {
    let printable = name.trim().chars().filter(|character| !character.is_control());
    printable.take(MAX_NAME_CHARS).collect()
}
