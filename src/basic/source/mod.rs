//! From the bytes of a file to lines of tokens, and back to text.

mod characters;
mod lines;
mod names;
mod saved;
mod scanner;
mod tokeniser;
mod wrapping;

pub use characters::to_machine_byte;
pub use lines::{Line, in_program_order, read_lines};
pub use saved::{SavedProgram, save};
pub use tokeniser::Tokeniser;

use super::error::{Error, Reason};
use super::limits::MAX_LISTING_BYTES;
use crate::text;

/// Returns the text of a listing file, which may be tokenised or in any common text encoding.
/// Text loses any Markdown code fence.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    if bytes.len() > MAX_LISTING_BYTES {
        return Err(Reason::TooLong.into());
    }
    if let Some(program) = SavedProgram::read(bytes) {
        return Ok(program?.list());
    }
    text::decode(bytes).ok_or_else(|| Reason::Binary.into())
}
