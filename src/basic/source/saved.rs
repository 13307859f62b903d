//! Programs as the machine saves them.
//!
//! ```text
//! each line:  0D  number (high, low)  length of the whole record  text, with tokens for keywords
//! the end:    0D  and any byte from 80, as a rule FF
//! ```

use crate::basic::error::Reason;
use crate::basic::token::{self, END_OF_LINE, LINE_NUMBER, is_name_byte};

const END: [u8; 2] = [END_OF_LINE, 0xff];
const HEADER_LENGTH: usize = 4;

pub struct SavedProgram<'a> {
    /// The number and text of each.
    pub lines: Vec<(u16, &'a [u8])>,
    /// With whatever follows the end marker.
    pub bytes: &'a [u8],
    /// Up to the end of that marker.
    pub length: usize,
}

impl<'a> SavedProgram<'a> {
    /// `None` if these bytes are something else.
    pub fn read(bytes: &'a [u8]) -> Option<Result<Self, Reason>> {
        let (mut lines, mut rest) = (Vec::new(), bytes);
        while let Some((number, text, following)) = split_line(rest) {
            lines.push((number, text));
            rest = following;
        }
        let length = bytes.len() - rest.len() + END.len();
        match (bytes, rest) {
            // Text can start with CR too, and even go on with a letter that is not ASCII.
            (_, [END_OF_LINE, 0xff, ..]) => Some(Ok(Self { lines, bytes, length })),
            _ if lines.is_empty() => None,
            (_, [END_OF_LINE, 0x80..=0xff, ..]) => Some(Ok(Self { lines, bytes, length })),
            // But its next character is never below a tab.
            ([END_OF_LINE, ..b'\t', ..], _) => Some(Err(Reason::Damaged)),
            _ => None,
        }
    }

    pub fn tail(&self) -> &'a [u8] {
        &self.bytes[self.length..]
    }

    pub fn list(&self) -> String {
        let line = |(number, text): &(u16, &[u8])| format!("{number} {}\n", list_line(text).trim());
        self.lines.iter().map(line).collect()
    }
}

fn split_line(bytes: &[u8]) -> Option<(u16, &[u8], &[u8])> {
    let &[END_OF_LINE, high @ ..0x80, low, length, ..] = bytes else {
        return None;
    };
    let (record, following) = bytes.split_at_checked(length.into())?;
    let text = record.get(HEADER_LENGTH..)?;
    Some((u16::from_be_bytes([high, low]), text, following))
}

/// A line that is too long for its record is cut short.
pub fn save<'a>(lines: impl Iterator<Item = (u16, &'a [u8])>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (number, text) in lines {
        let text = &text[..text.len().min(usize::from(u8::MAX) - HEADER_LENGTH)];
        let [high, low] = number.min(0x7fff).to_be_bytes();
        bytes.extend([END_OF_LINE, high, low, (text.len() + HEADER_LENGTH) as u8]);
        bytes.extend(text);
    }
    bytes.extend(END);
    bytes
}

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

/// A packed program has tokens right against names, which as text would run together.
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
