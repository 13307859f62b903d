//! The kinds of file that can be written, and how a log of chip writes becomes one.

use std::io::Write;

use anyhow::{Result, bail, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::chip::Variant;
use crate::formats::vgm::{self, Tag, write_vgm};
use crate::formats::{ChipLog, DoesNotFit, Mistuning, SAMPLE_RATE, make_disc};
use crate::mos::TICKS_PER_SECOND;
use crate::synth::{Machine, Model, Output, Patch};

/// The rates, in frames a second, that a VGM's writes can be put on.
pub const FRAME_RATES: [u32; 3] = [50, 60, 100];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputKind {
    Wav,
    Midi,
    Chips(ChipFormat),
}

impl OutputKind {
    /// The extension must be in lower case, with no dot.
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "wav" => Some(Self::Wav),
            "mid" | "midi" => Some(Self::Midi),
            _ => ChipFormat::of_extension(extension).map(Self::Chips),
        }
    }

    /// Whether an arrangement for this kind of file has soft bass, unless the user chooses. A MIDI
    /// file has it because the preset that plays it does. Most tools for VGMs cannot keep it.
    pub fn arranges_with_soft_bass(self) -> bool {
        !matches!(self, Self::Chips(ChipFormat::Vgm | ChipFormat::Vgz))
    }

    /// Returns the nearest patch that a file of this kind can play.
    pub fn playable_patch(self, frame_rate: Option<u32>, patch: &Patch) -> Patch {
        match self {
            Self::Chips(format) => format.on_frames(frame_rate).playable_patch(patch),
            Self::Wav | Self::Midi => *patch,
        }
    }

    /// The word that messages use for a file of this kind.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Wav => "WAV",
            Self::Midi => "MIDI file",
            Self::Chips(format) => format.noun(),
        }
    }
}

/// A kind of file that holds register writes for real chips.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChipFormat {
    Vgm,
    Vgz,
    Disc,
}

pub struct EncodedFile {
    pub bytes: Vec<u8>,
    /// What lost its pitch when a log for another machine's chip was retuned for a disc.
    pub mistuning: Mistuning,
}

impl ChipFormat {
    /// The extension must be in lower case, with no dot.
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

    /// The word that messages use for a file in this format.
    pub fn noun(self) -> &'static str {
        if self == Self::Disc { "disc" } else { "VGM" }
    }

    pub fn max_chips(self) -> u8 {
        if self == Self::Disc { 1 } else { vgm::MAX_CHIPS }
    }

    pub fn on_frames(self, frame_rate: Option<u32>) -> ChipTarget {
        ChipTarget { format: self, frame_rate }
    }

    pub fn gzip_if_vgz(self, vgm: Vec<u8>) -> Result<Vec<u8>> {
        if self != Self::Vgz {
            return Ok(vgm);
        }
        let mut zipped = GzEncoder::new(Vec::new(), Compression::default());
        zipped.write_all(&vgm)?;
        Ok(zipped.finish()?)
    }
}

/// A format, and the frame rate of its writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChipTarget {
    pub format: ChipFormat,
    /// It is `None` for exact timing. A disc ignores it, as its player always runs at 100 Hz.
    pub frame_rate: Option<u32>,
}

impl ChipTarget {
    /// Soft bass is switched many times between frames, which only a disc's player can do for itself.
    pub fn carries_soft_bass(self) -> bool {
        self.format == ChipFormat::Disc || self.frame_rate.is_none()
    }

    /// Returns the nearest patch that this target's chips can play.
    pub fn playable_patch(self, patch: &Patch) -> Patch {
        let Machine { chips, model, soft_bass, .. } = patch.machine;
        let machine = Machine {
            chips: chips.min(self.format.max_chips()),
            model: if self.format == ChipFormat::Disc { Model::BbcMicro } else { model },
            real_chip: true,
            // A filter's tail would add silence to the end of the file.
            output: Output::Clean,
            gain_db: 0.0,
            soft_bass: soft_bass && self.carries_soft_bass(),
            ..patch.machine
        };
        Patch { machine, ..*patch }
    }

    /// Makes a file of a log.
    pub fn encode(self, log: &ChipLog, tag: &Tag) -> Result<EncodedFile> {
        let vgm = match (self.format, self.frame_rate) {
            (ChipFormat::Disc, _) => {
                let (log, mistuning) = for_a_bbc_micro(log)?;
                let bytes = make_disc(&log, tag.title(), tag.author())?;
                return Ok(EncodedFile { bytes, mistuning });
            }
            (_, Some(rate)) => write_vgm(&log.on_frames(rate), tag),
            (_, None) if log.has_soft_bass() => write_vgm(&log.with_soft_bass_switched(), tag),
            (_, None) => write_vgm(log, tag),
        };
        Ok(EncodedFile { bytes: self.format.gzip_if_vgz(vgm)?, mistuning: Mistuning::default() })
    }
}

/// Returns the log for one BBC Micro chip at 100 Hz, and what could not be retuned for it.
fn for_a_bbc_micro(log: &ChipLog) -> Result<(ChipLog, Mistuning)> {
    if let Some(sample) = log.first_sound(1) {
        let seconds = f64::from(sample / (SAMPLE_RATE / 10)) / 10.0;
        ensure!(seconds > 0.0, "the piece needs two chips from its start, and a BBC Micro has one");
        bail!(DoesNotFit { cause: "needs two chips, and a BBC Micro has one", seconds });
    }
    let mut log = log.on_frames(TICKS_PER_SECOND);
    log.writes.retain(|write| write.chip == 0);
    log.chips = 1;
    Ok(if log.variant == Variant::BBC_MICRO {
        (log, Mistuning::default())
    } else {
        log.retuned(Variant::BBC_MICRO)
    })
}
