//! Tuning. The `scale` and MIDI's `retuning` turn keys into pitches, and `periods` turns pitches
//! into the chip's periods.

mod message;
mod periods;
mod retuning;
mod scale;
mod wrap;

pub use message::TuningMessage;
pub use periods::{A4, MIDDLE_C, Semitones, Tuned, pitch_of_key, semitones_between};
pub use retuning::{Retuning, TuningProgram};
pub use scale::KeyPitches;
