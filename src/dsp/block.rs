//! A stereo buffer for offline rendering.

use super::lane::LENGTH;

/// A block of samples that is small enough to stay in the L1 cache. It is aligned so that no SIMD
/// vector spans two cache lines.
#[repr(C, align(64))]
pub struct Block {
    pub left: [f32; LENGTH],
    pub right: [f32; LENGTH],
}

impl Block {
    /// Splits a number of frames into lengths that each fit in a block.
    pub fn lengths(frames: usize) -> impl Iterator<Item = usize> {
        (0..frames).step_by(LENGTH).map(move |start| LENGTH.min(frames - start))
    }

    pub fn first(&mut self, frames: usize) -> (&mut [f32], &mut [f32]) {
        (&mut self.left[..frames], &mut self.right[..frames])
    }
}

impl Default for Block {
    fn default() -> Self {
        Self { left: [0.0; _], right: [0.0; _] }
    }
}
