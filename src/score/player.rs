//! The interface that lets one render loop play a score, a looped score or a VGM.

use crate::synth::Losses;

/// Something that renders a piece from its start.
pub trait Player {
    /// Renders the next frames. The two slices must be the same length.
    fn render(&mut self, left: &mut [f32], right: &mut [f32]);

    /// Whether the piece has ended and its sound has died away.
    fn is_over(&self) -> bool;

    /// The notes that have gone without a voice, if they are being counted.
    fn losses(&self) -> Losses {
        Losses::default()
    }
}
