//! Unzips and checks a VGM, so that playing it cannot fail.

use anyhow::{Context, Result, ensure};

use super::command::Command;
use super::header::Header;
use super::sample_finder::SampleFinder;
use super::{MAGIC, SAMPLE_RATE, Tag};
use crate::formats::gzip;

const MAX_UNZIPPED_BYTES: usize = 64 << 20;
/// A loop with more bytes than this for each sample, such as one with no waits, would take far too
/// long to render.
const MAX_LOOP_BYTES_PER_SAMPLE: u64 = 64;

/// A VGM file, read and checked.
#[derive(Debug)]
pub struct Vgm {
    pub(crate) bytes: Vec<u8>,
    pub(crate) warnings: Vec<String>,
    pub(super) header: Header,
    pub(super) sample_finder: Box<SampleFinder>,
    pub(super) samples: u64,
    /// This is `None` unless the file has a loop that can be played.
    pub(super) samples_before_loop: Option<u64>,
}

impl Vgm {
    pub(crate) fn has_signature(bytes: &[u8]) -> bool {
        gzip::starts_with(bytes, MAGIC)
    }

    /// Reads the contents of a `.vgm` or `.vgz` file, either of which may be gzipped.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let bytes = if gzip::is_gzipped(bytes) {
            let plain = gzip::unzipped(bytes, MAX_UNZIPPED_BYTES)?;
            ensure!(plain.starts_with(MAGIC), "the gzipped data is not a VGM file; unzip it first");
            plain
        } else {
            bytes.to_vec()
        };
        ensure!(bytes.starts_with(MAGIC), "the data is not a VGM file");
        let mut warnings = Vec::new();
        let header = Header::read(&bytes, &mut warnings)?;
        let mut vgm = Self {
            bytes,
            warnings,
            header,
            sample_finder: Box::default(),
            samples: 0,
            samples_before_loop: None,
        };
        vgm.check_commands()?;
        Ok(vgm)
    }

    /// The length of one pass, without looping.
    pub fn seconds(&self) -> f64 {
        self.samples as f64 / f64::from(SAMPLE_RATE)
    }

    /// The section that repeats, if the file has a loop that can be played.
    pub(crate) fn loop_seconds(&self) -> Option<std::ops::Range<f64>> {
        Some(self.samples_before_loop? as f64 / f64::from(SAMPLE_RATE)..self.seconds())
    }

    /// How many times the loop plays when the listener asks for `loops`.
    pub(crate) fn loops_for(&self, loops: u32) -> u32 {
        self.header.modifiers.loops(loops)
    }

    pub(crate) fn tag(&self) -> Tag {
        Tag::read(
            self.header.tag_start.and_then(|start| self.bytes.get(start..)).unwrap_or_default(),
        )
    }

    /// Returns the commands from a position that [`Self::read`] has checked.
    pub(super) fn commands_from(&self, start: usize) -> &[u8] {
        &self.bytes[start..self.header.data_end]
    }

    fn check_commands(&mut self) -> Result<()> {
        let mut rest = self
            .bytes
            .get(self.header.data_start..self.header.data_end)
            .context("the VGM's data starts past its end")?;
        let (mut skipped, mut samples_before_loop) = (0, None);
        let end = loop {
            let position = self.header.data_end - rest.len();
            if self.header.loop_start == Some(position) {
                samples_before_loop = Some(self.samples);
            }
            match Command::take(&mut rest, self.header.version) {
                Command::Write { chip, .. } | Command::Stereo { chip, .. }
                    if chip >= self.header.chips.len() =>
                {
                    skipped += 1
                }
                Command::Write { chip, byte } => self.sample_finder.write(self.samples, chip, byte),
                Command::Stereo { .. } => {}
                Command::Wait(wait) => self.samples += u64::from(wait),
                Command::OtherChip { wait } => {
                    (skipped, self.samples) = (skipped + 1, self.samples + u64::from(wait))
                }
                Command::End => break position,
                // Some tools write no end mark.
                Command::CutShort if position == self.header.data_end && self.header.is_whole => {
                    break position;
                }
                Command::CutShort => {
                    self.warnings.push("the VGM is cut short, and plays as far as it goes".into());
                    break position;
                }
                Command::Unknown(code) => {
                    self.warnings.push(format!(
                        "the VGM has an undefined command, {code:02X}, at byte {position}, and \
                         plays up to there"
                    ));
                    break position;
                }
            }
        };
        if skipped > 0 {
            self.warnings.push(format!("skipped {skipped} commands for other chips"));
        }
        let is_unplayable = |start: usize| {
            samples_before_loop.is_none_or(|before| {
                (end - start) as u64 >= (self.samples - before) * MAX_LOOP_BYTES_PER_SAMPLE
            })
        };
        if self.header.loop_start.is_some_and(is_unplayable) {
            self.header.loop_start = None;
            self.warnings.push("the VGM's loop point is faulty, and is ignored".into());
        }
        self.samples_before_loop = self.header.loop_start.and(samples_before_loop);
        Ok(())
    }
}
