//! Renders a piece into files.

mod midi;
mod real_chips;
mod wav;

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};

pub use midi::midi;
pub use real_chips::real_chips;
pub use wav::wav;

use super::arguments::Render;
use super::signals::ensure_not_interrupted;
use super::warn;
use crate::export::Piece;
use crate::formats::PendingFile;

fn warn_of_silence(piece: &Piece, arguments: &Render) {
    let cause = match piece {
        Piece::Vgm(_) => "nothing that the VGM writes to an SN76489 can be heard".to_owned(),
        Piece::Score { score, .. } => match score.notes().next() {
            None if arguments.channels.is_some() => "those channels have no notes".to_owned(),
            None => "the file has no notes".to_owned(),
            Some((start, _)) if arguments.seconds.is_some_and(|end| end <= start) => {
                format!("it ends before the first note, which is at {start:.1} seconds")
            }
            Some(_) => "no note can be heard with these settings and this length".to_owned(),
        },
    };
    warn(format!("the output is silent: {cause}"));
}

/// Writes all of a file's bytes, and moves it into place at `path`.
pub fn finish(mut file: PendingFile, bytes: &[u8], path: &Path) -> Result<()> {
    file.write_all(bytes).with_context(|| format!("cannot write {}", path.display()))?;
    ensure_not_interrupted()?;
    PendingFile::commit_all(vec![file])
}
