//! Writes an arrangement as a MIDI file.

use anyhow::{Result, bail};

use super::finish;
use crate::cli::arguments::Render;
use crate::cli::files::Files;
use crate::export::Piece;
use crate::formats::write_midi;
use crate::score::Score;

pub fn midi(files: &Files, piece: &Piece, arguments: &Render) -> Result<()> {
    let Piece::Score { score, .. } = piece else { bail!("a VGM cannot become a MIDI file") };
    let score = Score {
        title: arguments.title.clone().unwrap_or_else(|| score.title.clone()),
        author: arguments.author.clone().unwrap_or_else(|| score.author.clone()),
        ..score.clone()
    };
    finish(files.create(&arguments.output)?, &write_midi(&score)?, &arguments.output)
}
