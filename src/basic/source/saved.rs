//! Programs as the machine saves them.
//!
//! ```text
//! each line:  0D  number (high, low)  length of the whole record  text, with tokens for keywords
//! the end:    0D  and any byte from 80, usually FF
//! ```

use crate::basic::detokenise::list_line;
use crate::basic::error::Reason;
use crate::basic::token::END_OF_LINE;

const END: [u8; 2] = [END_OF_LINE, 0xff];
const HEADER_LENGTH: usize = 4;

pub struct SavedProgram<'a> {
    /// The number and tokenised text of each line.
    pub lines: Vec<(u16, &'a [u8])>,
    /// The whole file, including any data after the end marker.
    pub bytes: &'a [u8],
    /// The program's length in bytes, up to and including the end marker.
    pub length: usize,
}

impl<'a> SavedProgram<'a> {
    /// Returns `None` if the bytes are not a saved program, and an error if they are a damaged one.
    pub fn read(bytes: &'a [u8]) -> Option<Result<Self, Reason>> {
        let (mut lines, mut rest) = (Vec::new(), bytes);
        while let Some((number, text, following)) = split_line(rest) {
            lines.push((number, text));
            rest = following;
        }
        let length = bytes.len() - rest.len() + END.len();
        match (bytes, rest) {
            // Plain text can also start with CR and a byte above 7F, so an empty program must end
            // in FF.
            (_, [END_OF_LINE, 0xff, ..]) => Some(Ok(Self { lines, bytes, length })),
            _ if lines.is_empty() => None,
            (_, [END_OF_LINE, 0x80..=0xff, ..]) => Some(Ok(Self { lines, bytes, length })),
            // In plain text the byte after CR is never below a tab, so this is a damaged program.
            ([END_OF_LINE, ..b'\t', ..], _) => Some(Err(Reason::Damaged)),
            _ => None,
        }
    }

    /// Returns the data that follows the end marker.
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

/// Encodes lines in the saved format. A line that is too long for its record is truncated.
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
