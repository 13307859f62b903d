//! Turns tokens back into text, as LIST does.

use super::token::{self, LINE_NUMBER, is_name_byte};

/// Converts one tokenised line to text.
pub fn list_line(mut bytes: &[u8]) -> String {
    let mut text = String::new();
    let (mut in_string, mut in_plain_text) = (false, false);
    while let Some(&byte) = bytes.split_off_first() {
        in_string ^= byte == b'"';
        if in_string || in_plain_text || byte.is_ascii() {
            let character = char::from(byte);
            text.push(if character.is_control() { ' ' } else { character });
        } else if byte == LINE_NUMBER
            && let Some(&[top_bits, low, high]) = bytes.split_off(..3)
        {
            text += &token::decode_line_number([top_bits, low, high]).to_string();
        } else if let Some(name) = token::name_of(byte) {
            push_keyword(&mut text, name, bytes.first().copied());
            in_plain_text = matches!(byte, token::REM | token::DATA);
        }
    }
    text
}

/// Appends a keyword, with spaces where it would otherwise merge with a name. A crunched program,
/// which has had its spaces removed, puts tokens directly against names.
fn push_keyword(text: &mut String, name: &str, next: Option<u8>) {
    let ends_in_name = |text: &str| text.bytes().next_back().is_some_and(is_name_byte);
    if ends_in_name(text) {
        text.push(' ');
    }
    text.push_str(name);
    // TOP is stored as TO and a letter.
    let joins_what_follows = matches!((name, next), ("PROC" | "FN", _) | ("TO", Some(b'P')));
    let runs_on = |next: u8| next == LINE_NUMBER || is_name_byte(next);
    if !joins_what_follows && ends_in_name(text) && next.is_some_and(runs_on) {
        text.push(' ');
    }
}
