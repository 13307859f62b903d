//! Decides how long a render is.

use anyhow::{Result, ensure};

use crate::mos::TICKS_PER_SECOND;

pub const BLOCK_FRAMES: usize = 4096;
pub const MAX_SECONDS: f64 = 6.0 * 3600.0;
/// How long a sound that does not end is given, after the piece has.
const CAP_SECONDS: f64 = 60.0;

#[derive(Clone, Copy, Debug)]
pub struct Length {
    /// Rendered whatever is heard.
    pub min_frames: u64,
    /// Rendered if the sound goes on.
    pub max_frames: u64,
    pub sample_rate: u32,
}

impl Length {
    pub fn new(asked_seconds: Option<f64>, piece_seconds: f64, sample_rate: u32) -> Result<Self> {
        let least = asked_seconds.unwrap_or(piece_seconds);
        ensure!(
            least <= MAX_SECONDS,
            "the piece lasts {least:.0} seconds, and the limit is {MAX_SECONDS}; --seconds renders its start"
        );
        let frames = |seconds: f64| (seconds * f64::from(sample_rate)).round() as u64;
        Ok(Self {
            min_frames: frames(least),
            max_frames: frames(asked_seconds.unwrap_or(least + CAP_SECONDS)),
            sample_rate,
        })
    }

    /// How many frames to render after those that are done. Once the piece has ended it goes a tick at
    /// a time, until the sound is over.
    pub fn next_block(self, done: u64, is_over: bool) -> Option<usize> {
        let frames = match self.min_frames.saturating_sub(done) {
            0 if is_over => 0,
            0 => u64::from(self.sample_rate / TICKS_PER_SECOND).min(self.max_frames - done),
            left => left,
        };
        (frames > 0).then(|| frames.min(BLOCK_FRAMES as u64) as usize)
    }

    /// For a sound that is not over when its frames are.
    pub fn cap_warning(self) -> String {
        let cap = (self.max_frames - self.min_frames) as f64 / f64::from(self.sample_rate);
        format!("still sounding, so cut at the cap of {cap:.0} seconds")
    }

    pub fn is_exact(self) -> bool {
        self.min_frames == self.max_frames
    }
}
