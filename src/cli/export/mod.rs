//! Renders a piece into files.

mod vgm;
mod wav;

use std::path::Path;

use anyhow::{Result, ensure};

pub use vgm::vgm;
pub use wav::wav;

use crate::formats::vgm::Vgm;
use crate::formats::{PendingFile, Score};

pub enum Piece {
    Score { score: Score, seconds: f64 },
    Vgm(Vgm),
}

fn create(output: &Path, input: &Path) -> Result<PendingFile> {
    let is_input = output
        .canonicalize()
        .is_ok_and(|output| input.canonicalize().is_ok_and(|input| input == output));
    ensure!(!is_input, "cannot write {}: it is the input", output.display());
    PendingFile::create(output)
}
