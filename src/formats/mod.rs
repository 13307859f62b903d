//! Files: MIDI, VGM, discs, tapes and Scala tunings in, WAV, VGM and discs out.

mod disc;
mod file;
mod gzip;
mod image;
mod log;
mod looped;
mod midi;
pub mod scala;
mod score;
#[cfg(test)]
#[path = "../../tests/product/support/images.rs"]
pub mod test_images;
#[cfg(test)]
mod tests;
pub mod vgm;
mod wav;

pub use disc::{DoesNotFit, make_disc};
pub use file::{PendingFile, extension, read_limited, write_whole};
pub use image::read_image;
pub use log::{ChipLog, SAMPLE_RATE};
pub use looped::Looped;
pub use midi::{is_midi, read_midi};
pub use score::{Cue, Performance, Score};
pub use wav::{Depth, WavWriter};

use crate::synth::Losses;

/// Something that renders a piece from its start.
pub trait Player {
    /// Fills both sides, which must be the same length.
    fn render(&mut self, left: &mut [f32], right: &mut [f32]);

    /// Whether the piece has ended and its sound has died away.
    fn is_over(&self) -> bool;

    /// The notes that have gone without a voice, if they are being counted.
    fn losses(&self) -> Losses {
        Losses::default()
    }
}
