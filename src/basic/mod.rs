//! An interpreter for BBC BASIC II, which records the sound that a program makes.
//!
//! ```text
//! text or tokens ─ source ─→ Program ─ interpreter ─→ computer ─→ Recording
//! ```
//!
//! Nothing that happens during playback can affect a program. So it is run once, ahead of time, and
//! only its [`Recording`](crate::mos::Recording) goes to the audio thread. In this module "the machine" is a real BBC
//! Micro Model B, and a "tick" is a hundredth of a second.
//!
//! The modules form layers. Each uses only those listed before it:
//!
//! 1. `token`, `limits` and `file_name` define the keywords, the limits and the names of files.
//! 2. `detokenise` turns tokens into text, and `error` says why a listing stopped.
//! 3. `number` and `value` are BASIC's data types.
//! 4. `source` reads text and saved programs, and `program` holds the tokenised result.
//! 5. `volume` holds the files of a disc or tape.
//! 6. `computer` emulates the machine, and `interpreter` runs a program on it.
//! 7. `outcome` and `envelopes` use the interpreter, for a program's sound and its ENVELOPEs.
//! 8. `listing` keeps a program together with its outcome.

mod computer;
mod detokenise;
mod envelopes;
mod error;
mod file_name;
mod interpreter;
mod limits;
mod listing;
mod number;
mod outcome;
mod program;
mod source;
#[cfg(test)]
mod tests;
mod token;
mod value;
mod volume;

pub use envelopes::{FoundEnvelope, find_envelopes};
pub use error::Error;
pub use file_name::{Medium, Name};
pub use limits::{DEFAULT_MAX_TICKS, MAX_VOLUME_BYTES};
pub use listing::Listing;
pub use outcome::{Job, Outcome};
pub use program::tokenise;
pub use source::decode;
pub use volume::{File, Volume};
