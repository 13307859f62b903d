//! Tracker instruments: DefleMask's `.dmp`, and the old and the new kind of Furnace's `.fui`.
//!
//! A file is read into macros, which are lists of numbers that step once a frame, and those become
//! a table and sequences. The layouts, and the way that macros play, are those of the Furnace
//! tracker, by tildearrow and its contributors, at its format version 250.

mod bytes;
mod chips;
mod dmp;
mod frames;
mod game_boy;
mod generators;
mod macros;
mod model;
mod new_fui;
mod noise;
mod old_fui;
mod reader;
mod sound;
mod steps;
#[cfg(test)]
mod tests;
mod upgrade;

pub use model::Instrument;
pub use sound::LeftOut;

/// The limit leaves room for the samples that a `.fui` can carry, although they are not read.
pub const MAX_BYTES: usize = 16 << 20;
