//! The part of BBC BASIC that sound programs use.
//!
//! ```text
//! bytes ─ source ─→ lines ─ compiler ─→ Program ─ machine ─→ mos::Driver
//! ```
//!
//! Only [`Machine`] is meant for the audio thread.

mod arithmetic;
mod compiler;
mod error;
mod keyword;
mod limits;
mod machine;
mod program;
mod rehearsal;
mod source;
#[cfg(test)]
mod tests;

pub use compiler::{FoundEnvelope, find_envelopes};
pub use error::Error;
pub use limits::MAX_LISTING_BYTES;
pub use machine::{Machine, Status};
pub use program::Program;
pub use rehearsal::Rehearsal;
pub use source::{decode, decode_text, with_lf_line_ends};
