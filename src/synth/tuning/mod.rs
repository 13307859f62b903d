//! From keys to pitches, by a `scale` and by MIDI's `retuning`, and from pitches to `periods`.

mod message;
mod periods;
mod retuning;
mod scale;

pub use message::TuningMessage;
pub use periods::{MIDDLE_C, Semitones, Tuned, pitch_of_key, semitones_between};
pub use retuning::{Retuning, TuningProgram};
pub use scale::KeyPitches;
