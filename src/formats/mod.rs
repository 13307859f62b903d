//! File formats. It reads MIDI, VGM, discs, tapes, Scala tunings and tracker instruments, any of
//! which may be in a zip, and writes WAV, VGM, discs and MIDI.

mod disc;
mod file;
mod gzip;
mod image;
mod input;
pub mod instrument;
mod log;
mod midi;
pub mod scala;
#[cfg(test)]
#[path = "../../tests/product/support/images.rs"]
pub mod test_images;
#[cfg(test)]
mod tests;
pub mod vgm;
mod wav;
mod wavetable;

pub use disc::{DoesNotFit, is_made_disc, make_disc};
pub use file::{PendingFile, extension, read_limited, write_whole};
pub use image::read_image;
pub use input::{Archive, Entry, FileKind, InputFile, Opened};
pub use log::{ChipLog, Mistuning, SAMPLE_RATE};
pub use midi::{is_midi, read_midi, write_midi};
pub use wav::{Depth, WavFormat, WavWriter};
pub use wavetable::read_wavetable;
