//! The numbers and chunks that a MIDI file is made of, and the wrappers that it can come in.

use anyhow::{Context, Result, bail};

pub const END_OF_TRACK: u8 = 0x2f;
const HEADER: &[u8] = b"MThd";
const MAC_BINARY_HEADER_BYTES: usize = 128;

/// The MIDI data in a plain file, a RIFF `.rmi` or an old Macintosh file.
pub fn unwrapped(bytes: &[u8]) -> Option<&[u8]> {
    let places = [Some(bytes), riff_data(bytes), bytes.get(MAC_BINARY_HEADER_BYTES..)];
    places.into_iter().flatten().find(|data| data.starts_with(HEADER))
}

fn riff_data(bytes: &[u8]) -> Option<&[u8]> {
    let mut chunks = bytes.strip_prefix(b"RIFF")?.get(4..)?.strip_prefix(b"RMID")?;
    loop {
        let (id, rest) = chunks.split_first_chunk::<4>()?;
        let (length, rest) = rest.split_first_chunk()?;
        let length = u32::from_le_bytes(*length) as usize;
        if id == b"data" {
            // A length of zero, or one that runs past the file's end, was never filled in.
            return rest.get(..length).filter(|data| !data.is_empty()).or(Some(rest));
        }
        // A chunk of odd length is padded, though not by every writer.
        chunks = rest.get(length..)?;
        if length % 2 == 1 && !chunks.starts_with(b"data") {
            chunks = chunks.get(1..)?;
        }
    }
}

#[derive(Clone, Copy)]
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).context("it is cut short")
    }

    pub fn number(&mut self, bytes: usize) -> Result<u32> {
        Ok(self.bytes(bytes)?.iter().fold(0, |number, byte| number << 8 | u32::from(*byte)))
    }

    pub fn variable_number(&mut self) -> Result<u32> {
        let mut number = 0;
        for _ in 0..4 {
            let byte = self.number(1)?;
            number = number << 7 | byte & 0x7f;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        bail!("a time or length runs past four bytes")
    }

    pub fn counted_bytes(&mut self) -> Result<&'a [u8]> {
        let count = self.variable_number()?;
        self.bytes(count as usize)
    }

    pub fn chunk(&mut self) -> Result<(&'a [u8], Self)> {
        let (id, length) = (self.bytes(4)?, self.number(4)?);
        // If the last track's length is too large but its end mark is there, nothing is missing.
        let is_whole = [&[0xff, END_OF_TRACK, 0][..], &[0xff, END_OF_TRACK]]
            .iter()
            .any(|end| self.0.ends_with(end));
        let max_length = if is_whole { self.0.len() } else { usize::MAX };
        Ok((id, Self(self.bytes(max_length.min(length as usize))?)))
    }
}
