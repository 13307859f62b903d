//! From the bytes of a file to lines of tokens, and back to text.

mod encoding;
mod lines;
mod markdown;
mod names;
mod saved;
mod scanner;
mod tokeniser;
mod wrapping;

pub use encoding::{decode_text, to_machine_byte, with_lf_line_ends};
pub use lines::{Line, in_program_order, read_lines};
pub use markdown::without_code_fence;
pub use saved::{SavedProgram, save};
pub use tokeniser::Tokeniser;

use super::error::{Error, Reason};
use super::limits::MAX_LISTING_BYTES;

/// Returns the text of a listing file, which may be tokenised or in any common text encoding.
/// Text loses any Markdown code fence.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    if bytes.len() > MAX_LISTING_BYTES {
        return Err(Reason::TooLong.into());
    }
    if let Some(program) = SavedProgram::read(bytes) {
        return Ok(program?.list());
    }
    let text = decode_text(bytes);
    if is_binary(&text) {
        return Err(Reason::Binary.into());
    }
    Ok(without_code_fence(&text).into())
}

/// Whether text has too many control codes to be a listing. Strings and REMs may hold a few, but in
/// random data about one byte in ten is a control code.
fn is_binary(text: &str) -> bool {
    let is_code = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    text.bytes().filter(is_code).count() > 3 + text.len() / 32
}
