//! The SN76489: three square-wave tones and a noise generator, each behind an attenuator.

mod registers;

pub use registers::{Attenuation, Generator, NoiseControl, Period};
