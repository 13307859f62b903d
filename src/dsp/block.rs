//! Room for the samples of an offline render.

use super::lane::LENGTH;

/// Short enough to stay in the processor's nearest cache, and aligned, so that no vector is stored
/// across two of its lines.
#[repr(C, align(64))]
pub struct Block {
    pub left: [f32; LENGTH],
    pub right: [f32; LENGTH],
}

impl Block {
    /// Cuts a number of frames into lengths that fit.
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
