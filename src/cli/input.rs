//! Reads the piece that is to be rendered.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::files::Files;
use super::program::{Picked, ProgramFlag};
use super::warn;
use crate::basic::{Listing, Volume};
use crate::formats::vgm::Vgm;
use crate::formats::{FileKind, InputFile, read_image, read_midi};
use crate::score::Score;

/// MIDI files have a lower limit, because an event takes about fifty times its size once it is
/// read.
const MAX_MIDI_BYTES: usize = 16 << 20;

pub enum Input {
    Midi(Score),
    Listing(Arc<Listing>),
    Vgm(Vgm),
}

impl Input {
    /// Also returns the path of the file that was read, which differs from `path` if that is a zip.
    pub fn read(files: &mut Files, path: &Path, flag: &mut ProgramFlag) -> Result<(Self, PathBuf)> {
        let picked = flag.open(files, path, FileKind::MUSIC)?;
        let input =
            Self::of(&picked, flag).with_context(|| picked.file.path.display().to_string())?;
        Ok((input, picked.file.path))
    }

    fn of(Picked { file, program }: &Picked, flag: &mut ProgramFlag) -> Result<Self> {
        let (bytes, extension) = (&file.bytes[..], &*file.extension());
        match FileKind::of_music(bytes, extension) {
            FileKind::Instrument => bail!(IS_AN_INSTRUMENT),
            FileKind::Image => {
                let volume = read_image(bytes, extension).context(NOT_AN_INPUT)??;
                let listing = Listing::of_program(flag.choose(&volume, *program)?, &volume);
                Ok(Self::Listing(Arc::new(listing)))
            }
            FileKind::Midi => {
                ensure!(
                    bytes.len() <= MAX_MIDI_BYTES,
                    "a MIDI file can be {} MiB at most",
                    MAX_MIDI_BYTES >> 20
                );
                let score = read_midi(bytes)?;
                score.warnings.iter().for_each(warn);
                Ok(Self::Midi(score))
            }
            FileKind::Vgm => {
                let vgm = Vgm::read(bytes)?;
                vgm.warnings.iter().for_each(warn);
                Ok(Self::Vgm(vgm))
            }
            _ => Ok(Self::Listing(Arc::new(read_listing(bytes, extension)?))),
        }
    }
}

fn read_listing(bytes: &[u8], extension: &str) -> Result<Listing> {
    ensure!(!bytes.is_empty(), "the file is empty");
    let listing = Listing::of_bytes(bytes);
    if !listing.as_ref().is_ok_and(|listing| listing.recording().makes_sound()) {
        // The extension may show that no listing was meant, and then a BASIC error would confuse.
        for (kind, refusal) in [
            (FileKind::Midi, "not a MIDI file: it does not start with MThd"),
            (FileKind::Vgm, "not a VGM file: it does not start with \"Vgm \""),
            (FileKind::Instrument, IS_AN_INSTRUMENT),
        ] {
            ensure!(!kind.has_extension(extension), refusal);
        }
        ensure!(extension != "wav", NOT_AN_INPUT);
    }
    listing.context(NOT_AN_INPUT)
}

const IS_AN_INSTRUMENT: &str = "this is a tracker instrument, which holds no music; give a MIDI \
    file as the input, and this file with --instrument";
const NOT_AN_INPUT: &str = "not a MIDI file, a BASIC listing, a disc or tape image, or a VGM";

/// Reads the files on a disc or tape image. Returns `None` if the file is not an image.
pub fn read_volume(file: &InputFile) -> Result<Option<Volume>> {
    let volume = read_image(&file.bytes, &file.extension());
    volume.transpose().with_context(|| file.path.display().to_string())
}
