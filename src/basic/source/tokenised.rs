//! Programs as the machine saves them.
//!
//! ```text
//! each line:  0D  number (high, low)  length of the whole record  text, with tokens for keywords
//! the end:    0D  FF
//! ```

use crate::basic::error::Reason;
use crate::basic::keyword::{Entry, Keyword, is_name_character};

const LINE_MARK: u8 = 0x0d;
const END_MARK: u8 = 0xff;
const MAX_HIGH_BYTE: u8 = 0x7f;
const HEADER_LENGTH: usize = 4;
const LINE_NUMBER_TOKEN: u8 = 0x8d;

/// The program as text. `None` if these bytes are something else.
pub fn list(bytes: &[u8]) -> Option<Result<String, Reason>> {
    let (mut listing, mut rest) = (String::new(), bytes);
    while let Some((number, text, following)) = split_line(rest) {
        listing += &format!("{number} {}\n", expand(text).trim());
        rest = following;
    }
    match bytes {
        _ if rest.starts_with(&[LINE_MARK, END_MARK]) => Some(Ok(listing)),
        // Text can start with CR too, but its next character is never below a tab.
        [LINE_MARK, ..b'\t', ..] if !listing.is_empty() => Some(Err(Reason::Damaged)),
        _ => None,
    }
}

fn split_line(bytes: &[u8]) -> Option<(u16, &[u8], &[u8])> {
    let &[LINE_MARK, high @ ..=MAX_HIGH_BYTE, low, length, ..] = bytes else {
        return None;
    };
    let (record, following) = bytes.split_at_checked(length.into())?;
    let text = record.get(HEADER_LENGTH..)?;
    Some((u16::from_be_bytes([high, low]), text, following))
}

fn expand(mut bytes: &[u8]) -> String {
    let mut text = String::new();
    let (mut in_string, mut in_plain_text) = (false, false);
    while let Some(&byte) = bytes.split_off_first() {
        in_string ^= byte == b'"';
        if in_string || in_plain_text || byte.is_ascii() {
            let character = char::from(byte);
            text.push(if character.is_control() { ' ' } else { character });
        } else if byte == LINE_NUMBER_TOKEN
            && let Some(&[top_bits, low, high]) = bytes.split_off(..3)
        {
            text += &line_number(top_bits, low, high).to_string();
        } else if let Some(entry) = Entry::of_token(byte) {
            push_keyword(&mut text, entry, bytes.first().copied());
            in_plain_text = matches!(entry.keyword, Keyword::Rem | Keyword::Data);
        }
    }
    text
}

/// A packed program has tokens right against names, which as text would run together.
fn push_keyword(text: &mut String, entry: &Entry, next: Option<u8>) {
    if text.ends_with(is_name_character) {
        text.push(' ');
    }
    text.push_str(entry.name);
    let joins_its_name = matches!(entry.keyword, Keyword::Proc | Keyword::Fn);
    let runs_on = |next: u8| next == LINE_NUMBER_TOKEN || is_name_character(next.into());
    if !joins_its_name && text.ends_with(is_name_character) && next.is_some_and(runs_on) {
        text.push(' ');
    }
}

/// The top two bits of each byte are stored apart, so that neither byte looks like a token.
fn line_number(top_bits: u8, low: u8, high: u8) -> u16 {
    u16::from_be_bytes([high ^ (top_bits << 4 & 0xc0), low ^ (top_bits << 2 & 0xc0)])
}
