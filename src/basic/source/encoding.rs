//! Text encodings and line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// NUL fills the last sector of a file, and Ctrl-Z ends a DOS one.
const PADDING: [char; 2] = ['\0', '\x1a'];

/// Reads UTF-8, UTF-16 or Windows-1252 (and so Latin-1), and makes every line end LF.
pub fn decode_text(bytes: &[u8]) -> String {
    // A byte-order mark overrides the guess.
    let (text, ..) = guess_encoding(bytes).decode(bytes);
    with_lf_line_ends(text.trim_end_matches(PADDING))
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // ASCII in UTF-16 has a zero in one half of each pair.
    let pairs = || bytes.as_chunks::<2>().0.iter().filter(|pair| **pair != [0, 0]);
    let is_mostly_zero =
        |half: usize| 2 * pairs().filter(|pair| pair[half] == 0).count() > pairs().count();
    if is_mostly_zero(1) {
        UTF_16LE
    } else if is_mostly_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// CR LF is one line end, and so is the LF CR that `*SPOOL` writes.
pub fn with_lf_line_ends(text: &str) -> String {
    let mut characters = text.chars().peekable();
    std::iter::from_fn(|| {
        let partner = match characters.next()? {
            '\r' => '\n',
            '\n' => '\r',
            other => return Some(other),
        };
        characters.next_if_eq(&partner);
        Some('\n')
    })
    .collect()
}
