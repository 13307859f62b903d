//! Images of discs and tapes.

mod dfs;
#[cfg(test)]
mod tests;
mod uef;
mod unsupported;

use anyhow::{Context, Result, ensure};

pub use dfs::write as write_disc;
pub use unsupported::Unsupported;

use crate::basic::{File, MAX_VOLUME_BYTES, Volume};

/// Returns the files in a disc or tape image, or `None` if the bytes are something else. A disc has
/// no magic number, so the extension, in lower case, decides whether unreadable bytes were meant to
/// be one.
pub fn read_image(bytes: &[u8], extension: &str) -> Option<Result<Volume>> {
    if uef::is_uef(bytes) || extension == "uef" {
        return Some(match uef::read(bytes).and_then(within_limit) {
            Err(error) if error.is::<Unsupported>() => Err(error),
            tape => tape.context("this tape image cannot be read"),
        });
    }
    if Volume::of_program(bytes).is_some() {
        return None;
    }
    let disc = dfs::read(bytes, extension == "dsd");
    let is_disc = matches!(extension, "ssd" | "dsd")
        || disc.as_ref().is_ok_and(|disc| !disc.files.is_empty());
    is_disc.then(|| disc.and_then(within_limit).context("this disc image cannot be read"))
}

/// Whether the bytes are clearly a disc or tape, judged without reading all of it. A disc that is
/// not named as one must show a whole program, since other files can look like a catalogue.
pub fn is_image(bytes: &[u8], extension: &str) -> bool {
    let is_proof = |file: &File| matches!(extension, "ssd" | "dsd") || file.is_program();
    uef::is_tape(bytes) || dfs::first_files(bytes).iter().any(is_proof)
}

fn within_limit(volume: Volume) -> Result<Volume> {
    let bytes: usize = volume.files.iter().map(|file| file.bytes.len()).sum();
    ensure!(
        bytes <= MAX_VOLUME_BYTES,
        "its files are over the limit of {} MiB",
        MAX_VOLUME_BYTES >> 20
    );
    Ok(volume)
}
