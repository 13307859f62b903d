//! Writes stereo WAV, a block at a time.

use std::io::{BufWriter, Seek, Write};

use anyhow::Result;
use hound::{SampleFormat, WavSpec};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    Int16 = 16,
    Int24 = 24,
    Float32 = 32,
}

impl Depth {
    /// The format counts its bytes in 32 bits.
    pub fn most_frames(self) -> u64 {
        const ROOM_FOR_HEADER: u64 = 100;
        (u64::from(u32::MAX) - ROOM_FOR_HEADER) / (2 * self as u64 / 8)
    }

    /// Whether a sample is written as zero.
    pub fn rounds_to_zero(self, sample: f32) -> bool {
        match self {
            Self::Float32 => sample == 0.0,
            _ => (sample * self.full_scale()).round() == 0.0,
        }
    }

    fn full_scale(self) -> f32 {
        (1_i64 << (self as u32 - 1)) as f32
    }
}

pub struct WavWriter<W: Write + Seek> {
    writer: hound::WavWriter<BufWriter<W>>,
    depth: Depth,
    peak: f32,
}

impl<W: Write + Seek> WavWriter<W> {
    pub fn new(output: W, sample_rate: u32, depth: Depth) -> Result<Self> {
        let sample_format =
            if depth == Depth::Float32 { SampleFormat::Float } else { SampleFormat::Int };
        let spec =
            WavSpec { channels: 2, sample_rate, bits_per_sample: depth as u16, sample_format };
        Ok(Self {
            writer: hound::WavWriter::new(BufWriter::with_capacity(1 << 16, output), spec)?,
            depth,
            peak: 0.0,
        })
    }

    /// There is no dither, so that silence stays exact.
    pub fn write(&mut self, left: &[f32], right: &[f32]) -> Result<()> {
        let full_scale = self.depth.full_scale();
        for &sample in left.iter().zip(right).flat_map(|(left, right)| [left, right]) {
            self.peak = self.peak.max(sample.abs());
            match self.depth {
                Depth::Float32 => self.writer.write_sample(sample)?,
                _ => self.writer.write_sample(
                    (sample * full_scale).round().clamp(-full_scale, full_scale - 1.0) as i32,
                )?,
            }
        }
        Ok(())
    }

    /// Gives the peak before any clipping.
    pub fn finish(self) -> Result<f32> {
        self.writer.finalize()?;
        Ok(self.peak)
    }
}
