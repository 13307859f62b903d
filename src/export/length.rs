//! Decides how long a render is.

use anyhow::{Result, ensure};

use crate::mos::TICKS_PER_SECOND;

pub const BLOCK_FRAMES: usize = 4096;
pub const MAX_SECONDS: f64 = 6.0 * 3600.0;
/// How long a sound may go on after the piece has ended, before it is cut off.
const MAX_TAIL_SECONDS: f64 = 60.0;

#[derive(Clone, Copy, Debug)]
pub struct Length {
    /// This many frames are always rendered, even if they are silent.
    pub min_frames: u64,
    /// The render stops after this many frames, even if the sound goes on.
    pub max_frames: u64,
    pub sample_rate: u32,
}

impl Length {
    pub fn new(asked_seconds: Option<f64>, piece_seconds: f64, sample_rate: u32) -> Result<Self> {
        let min_seconds = asked_seconds.unwrap_or(piece_seconds);
        ensure!(
            min_seconds <= MAX_SECONDS,
            "the piece lasts {min_seconds:.0} seconds, and the limit is {MAX_SECONDS}; \
             use --seconds to render only its start"
        );
        let frames = |seconds: f64| (seconds * f64::from(sample_rate)).round() as u64;
        Ok(Self {
            min_frames: frames(min_seconds),
            max_frames: frames(asked_seconds.unwrap_or(min_seconds + MAX_TAIL_SECONDS)),
            sample_rate,
        })
    }

    /// Returns the size of the next block, given the frames that are done, or `None` at the end.
    /// After the piece has ended, each block is one tick, so that the render stops with the sound.
    pub fn next_block(self, done: u64, is_over: bool) -> Option<usize> {
        let frames = match self.min_frames.saturating_sub(done) {
            0 if is_over => 0,
            0 => u64::from(self.sample_rate / TICKS_PER_SECOND).min(self.max_frames - done),
            left => left,
        };
        (frames > 0).then(|| frames.min(BLOCK_FRAMES as u64) as usize)
    }

    /// The warning to give if the sound has not ended by `max_frames`.
    pub fn cut_off_warning(self) -> String {
        let tail = (self.max_frames - self.min_frames) as f64 / f64::from(self.sample_rate);
        format!("the sound did not end, so it was cut off after {tail:.0} seconds")
    }

    pub fn is_exact(self) -> bool {
        self.min_frames == self.max_frames
    }
}
