//! Decides how a piece is played offline, and makes files for real chips. The command and the
//! editor both use it. It prints nothing: warnings are returned, for the caller to show.
//!
//! ```text
//! a score, or a take ─ capture ─→ ChipLog ─→ VGM or disc
//! ```

mod capture;
mod differences;
mod format;
mod length;
pub mod listing;
pub mod note;
mod piece;
#[cfg(feature = "plugin")]
mod take;
mod wav;

pub use capture::{Capture, Captured, capture_score};
pub use differences::Differences;
pub use format::{ChipFormat, ChipTarget, FRAME_RATES, OutputKind};
pub use length::{BLOCK_FRAMES, Length, MAX_SECONDS};
pub use piece::{Piece, PieceWarning};
#[cfg(feature = "plugin")]
pub use take::{Leftovers, MAX_TAKE_SECONDS, Take, TextsChange};
pub use wav::WavFile;
