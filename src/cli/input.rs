//! Tells what an input file is by its content, and reads it.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::warn;
use crate::basic;
use crate::formats::vgm::Vgm;
use crate::formats::{Score, is_midi, read_limited, read_midi};
use crate::synth::Listing;

const MOST_BYTES: usize = 64 << 20;
/// Each event of a MIDI file takes some fifty times its size once read.
const MOST_MIDI_BYTES: usize = 16 << 20;

pub enum Input {
    Midi(Score),
    Listing(Arc<Listing>),
    Vgm(Vgm),
}

impl Input {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = read_limited(path, MOST_BYTES)?;
        Self::from_bytes(&bytes, path).with_context(|| path.display().to_string())
    }

    fn from_bytes(bytes: &[u8], path: &Path) -> Result<Self> {
        ensure!(!bytes.is_empty(), "the file is empty");
        if is_midi(bytes) {
            ensure!(
                bytes.len() <= MOST_MIDI_BYTES,
                "a MIDI file can be {} MiB at most",
                MOST_MIDI_BYTES >> 20
            );
            let score = read_midi(bytes)?;
            for warning in &score.warnings {
                warn(warning);
            }
            return Ok(Self::Midi(score));
        }
        if Vgm::is_vgm(bytes) {
            let vgm = Vgm::read(bytes)?;
            for warning in &vgm.warnings {
                warn(warning);
            }
            return Ok(Self::Vgm(vgm));
        }
        // Whoever named the file did not mean a listing, so a listing's error would only puzzle.
        read_listing(bytes).map_err(|error| match &*extension(path) {
            "mid" | "midi" | "kar" | "rmi" => {
                anyhow!("not a MIDI file: it does not start with MThd")
            }
            "vgm" | "vgz" => anyhow!("not a VGM file: it does not start with \"Vgm \""),
            "wav" => anyhow!("not a MIDI file, a BASIC listing or a VGM"),
            _ => error,
        })
    }
}

fn read_listing(bytes: &[u8]) -> Result<Input> {
    let listing =
        Listing::new(&basic::decode(bytes).context("not a MIDI file, a BASIC listing or a VGM")?);
    check_listing(&listing)?;
    Ok(Input::Listing(Arc::new(listing)))
}

pub fn check_listing(listing: &Listing) -> Result<()> {
    match listing.rehearsal() {
        basic::Rehearsal { error: Some(error), .. } => Err((*error).into()),
        basic::Rehearsal { makes_sound: false, .. } => {
            bail!("the listing never reaches a SOUND statement")
        }
        _ => Ok(()),
    }
}

/// In lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
