//! Text encodings and line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// NUL fills the last sector of a file, and Ctrl-Z ends a DOS one.
const PADDING: [char; 2] = ['\0', '\x1a'];

/// Reads UTF-8, UTF-16 or Windows-1252 (and so Latin-1), and makes every line end LF.
pub fn decode_text(bytes: &[u8]) -> String {
    // A byte-order mark overrides the guess.
    let (text, ..) = guess_encoding(bytes).decode(bytes);
    with_lf_line_ends(&without_terminal_codes(text.trim_end_matches(PADDING)))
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

/// Removes the ANSI colour and cursor sequences found in text captured from a terminal. Other
/// escape characters are kept, as they may be VDU codes in a string.
pub fn without_terminal_codes(text: &str) -> String {
    let mut pieces = text.split('\x1b');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let after_control_sequence = piece.strip_prefix('[').and_then(|rest| {
            let rest = rest.trim_start_matches(|c| matches!(c, '0'..='9' | ';' | ':' | '?'));
            rest.strip_prefix(|c: char| c.is_ascii_alphabetic() || c == '~')
        });
        // `tput sgr0` also emits ESC ( B, which selects the character set.
        match after_control_sequence.or(piece.strip_prefix("(B")) {
            Some(rest) => plain.push_str(rest),
            None => plain.extend(["\x1b", piece]),
        }
    }
    plain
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
