//! The SN76489: three square-wave tones and a noise generator, each behind an attenuator.

mod counter;
mod noise;
mod rack;
mod registers;
mod samples;
mod sn76489;
#[cfg(test)]
mod tests;
mod trim;
mod variant;
mod wave;
mod wire;

pub use rack::{LoggedWrite, MAX_CHIPS, Rack};
pub use registers::{Attenuation, Generator, NoiseControl, Period, Registers, Written};
pub use sn76489::Playback;
pub use trim::Trim;
pub use variant::Variant;
pub use wave::{Wave, WaveMix};
