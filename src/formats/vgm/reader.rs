//! Unzips and checks a VGM, so that playing it cannot fail.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};
use flate2::read::GzDecoder;

use super::command::Command;
use super::{MAGIC, SAMPLE_RATE, SECOND_CHIP, field, flag};
use crate::chip::Variant;

const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];
const MOST_UNZIPPED_BYTES: usize = 64 << 20;
const OLD_HEADER_BYTES: usize = 0x40;
const CLOCKS_HZ: std::ops::RangeInclusive<u32> = 100_000..=32_000_000;
/// With the second chip's bit, this marks the Neo Geo Pocket's T6W28.
const T6W28: u32 = 1 << 31;
/// A denser loop, such as one with no waits, would take for ever to play.
const MOST_LOOP_BYTES_PER_SAMPLE: u64 = 64;

/// A VGM file, read and checked.
#[derive(Debug)]
pub struct Vgm {
    pub(crate) bytes: Vec<u8>,
    pub(crate) warnings: Vec<String>,
    pub(super) version: u32,
    pub(super) variant: Variant,
    pub(super) chips: usize,
    pub(super) data_start: usize,
    pub(super) loop_start: Option<usize>,
    samples: u64,
}

impl Vgm {
    pub(crate) fn is_vgm(bytes: &[u8]) -> bool {
        bytes.starts_with(MAGIC) || bytes.starts_with(GZIP_MAGIC)
    }

    /// Reads the contents of a `.vgm` or `.vgz` file, either of which may be gzipped.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let bytes = if bytes.starts_with(GZIP_MAGIC) { unzip(bytes)? } else { bytes.to_vec() };
        ensure!(bytes.starts_with(MAGIC), "it holds no VGM");
        let header =
            bytes.first_chunk::<OLD_HEADER_BYTES>().context("the VGM header is cut short")?;
        let word = |field: usize| u32::from_le_bytes(header.as_chunks().0[field / 4]);
        let offset =
            |field: usize| (word(field) != 0).then(|| field.saturating_add(word(field) as usize));

        let (version, clock) = (word(field::VERSION), word(field::CLOCK));
        let mut warnings = Vec::new();
        let noise = word(field::NOISE)
            & match version {
                ..0x110 => 0,
                0x110..0x151 => 0x00ff_ffff,
                _ => u32::MAX,
            };
        let mut vgm = Self {
            version,
            variant: variant(clock, noise, &mut warnings)?,
            chips: if clock & SECOND_CHIP == 0 { 1 } else { 2 },
            data_start: offset(field::DATA)
                .filter(|_| version >= 0x150)
                .unwrap_or(OLD_HEADER_BYTES),
            loop_start: offset(field::LOOP),
            samples: 0,
            warnings,
            bytes,
        };
        vgm.check_commands()?;
        Ok(vgm)
    }

    /// The length of one pass, without looping.
    pub fn seconds(&self) -> f64 {
        self.samples as f64 / f64::from(SAMPLE_RATE)
    }

    pub(crate) fn loops(&self) -> bool {
        self.loop_start.is_some()
    }

    fn check_commands(&mut self) -> Result<()> {
        let mut rest =
            self.bytes.get(self.data_start..).context("the VGM's data starts past its end")?;
        let (mut skipped, mut samples_before_loop) = (0, None);
        let end = loop {
            let position = self.bytes.len() - rest.len();
            if self.loop_start == Some(position) {
                samples_before_loop = Some(self.samples);
            }
            match Command::take(&mut rest, self.version) {
                Command::Write { chip, .. } | Command::Stereo { chip, .. } => {
                    skipped += usize::from(chip >= self.chips)
                }
                Command::Wait(wait) => self.samples += u64::from(wait),
                Command::OtherChip { wait } => {
                    (skipped, self.samples) = (skipped + 1, self.samples + u64::from(wait))
                }
                Command::End => break position,
                Command::CutShort => {
                    self.warnings.push("the VGM is cut short, and plays as far as it goes".into());
                    break position;
                }
                Command::Unknown(code) => {
                    bail!("the VGM has an unknown command, {code:02X}, at byte {position}")
                }
            }
        };
        if skipped > 0 {
            self.warnings.push(format!("skipped {skipped} commands for other chips"));
        }
        let is_unplayable = |start: &mut usize| {
            samples_before_loop.is_none_or(|before| {
                (end - *start) as u64 >= (self.samples - before) * MOST_LOOP_BYTES_PER_SAMPLE
            })
        };
        if self.loop_start.take_if(is_unplayable).is_some() {
            self.warnings.push("the VGM's loop point is faulty, and is ignored".into());
        }
        Ok(())
    }
}

fn unzip(zipped: &[u8]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut decoder = GzDecoder::new(zipped).take(MOST_UNZIPPED_BYTES as u64 + 1);
    decoder.read_to_end(&mut bytes).context("the gzip data is damaged")?;
    ensure!(
        bytes.len() <= MOST_UNZIPPED_BYTES,
        "it unzips to more than the limit of {} MiB",
        MOST_UNZIPPED_BYTES >> 20
    );
    Ok(bytes)
}

fn variant(clock: u32, noise: u32, warnings: &mut Vec<String>) -> Result<Variant> {
    let [taps_low, taps_high, width, flags] = noise.to_le_bytes();
    let clock_hz = (clock & !(SECOND_CHIP | T6W28))
        .saturating_mul(if flags & flag::NO_CLOCK_DIVIDER == 0 { 1 } else { 8 });
    ensure!(clock_hz != 0, "the VGM has no SN76489: it is for other chips");
    ensure!(
        CLOCKS_HZ.contains(&clock_hz),
        "the VGM's clock, {clock_hz} Hz, is outside 100 kHz to 32 MHz"
    );
    ensure!(
        width != 1 && width <= 24,
        "the VGM's noise register is {width} bits wide, and must be 2 to 24"
    );
    if clock & T6W28 != 0 || flags & flag::XNOR_NOISE != 0 {
        warnings
            .push("the VGM is for a relative of the SN76489, and is played on a plain one".into());
    }
    // A file that does not say is for a Sega. Many for TI's own chips leave their flag clear.
    let noise_width = if width == 0 { Variant::SEGA_NTSC.noise_width } else { width };
    let taps = u16::from_le_bytes([taps_low, taps_high]);
    Ok(Variant {
        clock_hz,
        noise_width,
        noise_taps: if taps == 0 { Variant::SEGA_NTSC.noise_taps } else { taps },
        zero_period_is_longest: flags & flag::ZERO_PERIOD_IS_LONGEST != 0
            || noise_width == Variant::TI.noise_width,
    })
}
