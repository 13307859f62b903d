//! Turns bytes into text, for every reader of a text file: listings, presets, tunings, tables and
//! the names in a MIDI file.

mod encoding;
mod markdown;

pub use encoding::{decode_text, with_lf_line_ends, without_terminal_codes};
pub use markdown::without_code_fence;

/// The limit on a text file that has no limit of its own.
pub const MAX_BYTES: usize = 1 << 20;

/// Returns a file's text without any Markdown code fence, or `None` if the file is binary data.
pub fn decode(bytes: &[u8]) -> Option<String> {
    let text = decode_text(bytes);
    (!is_binary(&text)).then(|| without_code_fence(&text).into())
}

/// Whether there are too many control codes for text. A listing's strings may hold a few, but in
/// random data about one byte in ten is a control code.
fn is_binary(text: &str) -> bool {
    let is_code = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    text.bytes().filter(is_code).count() > 3 + text.len() / 32
}
