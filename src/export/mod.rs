//! Makes files for real chips, for the command and the editor alike.
//!
//! ```text
//! a score, or a take ─ capture ─→ ChipLog ─→ VGM or disc
//! ```

mod capture;
mod length;
#[cfg(feature = "plugin")]
mod take;

use std::io::Write;

use anyhow::{Result, bail, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;

pub use capture::{Capture, Captured};
pub use length::{BLOCK_FRAMES, Length, MAX_SECONDS};
#[cfg(feature = "plugin")]
pub use take::{MAX_TAKE_SECONDS, Take};

use crate::chip::Variant;
use crate::formats::vgm::{self, Tag, write_vgm};
use crate::formats::{ChipLog, DoesNotFit, SAMPLE_RATE, make_disc};
use crate::mos::TICKS_PER_SECOND;
use crate::synth::{Model, Patch, Tuning};

pub const FRAME_RATES: [u32; 3] = [50, 60, 100];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Vgm,
    Vgz,
    Disc,
}

impl Format {
    pub fn of_extension(extension: &str) -> Option<Self> {
        [Self::Vgm, Self::Vgz, Self::Disc]
            .into_iter()
            .find(|format| format.extension() == extension)
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Vgm => "vgm",
            Self::Vgz => "vgz",
            Self::Disc => "ssd",
        }
    }

    pub fn noun(self) -> &'static str {
        if self == Self::Disc { "disc" } else { "VGM" }
    }

    pub fn max_chips(self) -> u8 {
        if self == Self::Disc { 1 } else { vgm::MAX_CHIPS }
    }

    /// The nearest patch that its chips can play.
    pub fn fit(self, patch: &Patch) -> Patch {
        Patch {
            chips: patch.chips.min(self.max_chips()),
            tuning: if patch.tuning == Tuning::Concert { Tuning::Chip } else { patch.tuning },
            model: if self == Self::Disc { Model::BbcMicro } else { patch.model },
            ..*patch
        }
    }

    /// A disc is always on frames of its own.
    pub fn file(
        self,
        log: &ChipLog,
        frame_rate: Option<u32>,
        tag: &Tag,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<u8>> {
        match (self, frame_rate) {
            (Self::Disc, _) => {
                make_disc(&for_a_bbc_micro(log, warnings)?, tag.title(), tag.author())
            }
            (_, Some(rate)) => self.wrap(write_vgm(&log.on_frames(rate), tag)),
            (_, None) => self.wrap(write_vgm(log, tag)),
        }
    }

    /// Zips a VGM, if this is the format that does.
    pub fn wrap(self, vgm: Vec<u8>) -> Result<Vec<u8>> {
        if self != Self::Vgz {
            return Ok(vgm);
        }
        let mut zipped = GzEncoder::new(Vec::new(), Compression::default());
        zipped.write_all(&vgm)?;
        Ok(zipped.finish()?)
    }
}

fn for_a_bbc_micro(log: &ChipLog, warnings: &mut Vec<String>) -> Result<ChipLog> {
    if let Some(sample) = log.first_sound(1) {
        let seconds = f64::from(sample / (SAMPLE_RATE / 10)) / 10.0;
        ensure!(seconds > 0.0, "the piece needs two chips from its start, and a BBC Micro has one");
        bail!(DoesNotFit { cause: "needs two chips, and a BBC Micro has one", seconds });
    }
    let mut log = log.on_frames(TICKS_PER_SECOND);
    log.writes.retain(|write| write.chip == 0);
    log.chips = 1;
    if log.variant == Variant::BBC_MICRO {
        return Ok(log);
    }
    let (retuned, moved_up) = log.retuned(Variant::BBC_MICRO);
    warnings.extend(moved_up_warning(moved_up));
    Ok(retuned)
}

fn moved_up_warning(notes: usize) -> Option<String> {
    let notes = match notes {
        0 => return None,
        1 => "1 note was".into(),
        _ => format!("{notes} notes were"),
    };
    Some(format!("{notes} below a real chip's range, and moved up by octaves"))
}
