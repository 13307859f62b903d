//! Tells what an input file is by its content, and reads it.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::warn;
use crate::basic::{self, Volume};
use crate::formats::vgm::Vgm;
use crate::formats::{Score, extension, is_midi, read_image, read_limited, read_midi};
use crate::synth::Listing;

const MAX_BYTES: usize = 64 << 20;
/// Each event of a MIDI file takes some fifty times its size once read.
const MAX_MIDI_BYTES: usize = 16 << 20;

pub enum Input {
    Midi(Score),
    Listing(Arc<Listing>),
    Vgm(Vgm),
}

impl Input {
    /// `program` picks one from a disc or tape.
    pub fn read(path: &Path, program: Option<&str>) -> Result<Self> {
        let bytes = read_limited(path, MAX_BYTES)?;
        Self::from_bytes(&bytes, &extension(path), program)
            .with_context(|| path.display().to_string())
    }

    fn from_bytes(bytes: &[u8], extension: &str, program: Option<&str>) -> Result<Self> {
        let is_music = is_midi(bytes) || bytes.starts_with(b"Vgm ");
        if !is_music && let Some(volume) = read_image(bytes, extension) {
            let volume = volume?;
            let listing = Listing::of_program(choose(&volume, program)?, &volume);
            return Ok(Self::Listing(Arc::new(listing)));
        }
        ensure!(!bytes.is_empty(), "the file is empty");
        if is_midi(bytes) {
            ensure!(
                bytes.len() <= MAX_MIDI_BYTES,
                "a MIDI file can be {} MiB at most",
                MAX_MIDI_BYTES >> 20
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
        let listing = Listing::of_bytes(bytes);
        if listing.as_ref().is_ok_and(|listing| listing.recording().makes_sound()) {
            return Ok(Self::Listing(Arc::new(listing?)));
        }
        // Whoever named the file did not mean a listing, so a listing's error would only puzzle.
        match extension {
            "mid" | "midi" | "kar" | "rmi" => bail!("not a MIDI file: it does not start with MThd"),
            "vgm" | "vgz" => bail!("not a VGM file: it does not start with \"Vgm \""),
            "wav" => bail!(NOT_AN_INPUT),
            _ => Ok(Self::Listing(Arc::new(listing.context(NOT_AN_INPUT)?))),
        }
    }
}

const NOT_AN_INPUT: &str = "not a MIDI file, a BASIC listing, a disc or tape image, or a VGM";

pub fn choose<'a>(volume: &'a Volume, program: Option<&str>) -> Result<&'a basic::File> {
    volume.choose(program).map_err(|error| match program {
        None if volume.programs().next().is_some() => anyhow!("{error} with --program"),
        _ => error,
    })
}

/// `None` if the file is not an image.
pub fn read_volume(path: &Path) -> Result<Option<Volume>> {
    let volume = read_image(&read_limited(path, MAX_BYTES)?, &extension(path));
    volume.transpose().with_context(|| path.display().to_string())
}

/// A program that stops with an error is refused only if it has made no sound by then.
pub fn check_listing(listing: &Listing) -> Result<()> {
    let recording = listing.recording();
    let fault = recording.error.as_ref().map(|error| match error.waits_for_a_key() {
        true if listing.keys().is_empty() => format!("{error}; --keys gives it keys"),
        true => format!(
            "{error}; by then it had read or flushed all of --keys, one a second, so give it more"
        ),
        false => error.to_string(),
    });
    match (fault, &recording.trapped) {
        (Some(fault), _) if recording.makes_sound() => {
            warn(format!("{fault}; the sound up to there is kept"))
        }
        (None, _) if recording.makes_sound() => {}
        (Some(fault), _) => bail!(fault),
        (None, Some(error)) => {
            bail!("the listing never reaches a SOUND statement; its ON ERROR caught this: {error}")
        }
        (None, None) => bail!("the listing never reaches a SOUND statement"),
    }
    if let Some(missing) = &recording.missing_file {
        warn(format!("*LOAD was passed over, as {missing}"));
    }
    Ok(())
}
