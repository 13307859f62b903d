//! BBC BASIC II, for the sake of its sound.
//!
//! ```text
//! text or tokens ─ source ─→ Program ─ interpreter ─→ computer ─→ Recording
//! ```
//!
//! A program's course depends on nothing that happens while it plays. So it is run once, ahead of
//! time, and only its [`Recording`] goes to the audio thread.

mod computer;
mod envelopes;
mod error;
mod interpreter;
mod limits;
mod number;
mod program;
mod recording;
mod source;
#[cfg(test)]
mod tests;
mod token;
mod value;
mod volume;

pub use envelopes::{FoundEnvelope, find_envelopes};
pub use error::Error;
pub use limits::{MAX_LISTING_BYTES, MAX_VOLUME_BYTES, USUAL_TICKS};
pub use program::tokenise;
pub use recording::{Job, Playhead, Recording};
pub use source::{decode, decode_text, with_lf_line_ends};
pub use volume::{File, Medium, Name, Volume};
