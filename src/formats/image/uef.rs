//! Tapes in the Unified Emulator Format, gzipped or not.
//!
//! ```text
//! the file:  "UEF File!" 0  version (2), then chunks:  kind (2)  length (4)  data
//! a block:   2A  name 0  load (4)  execution (4)  number (2)  length (2)  flags  spare (4)
//!            CRC (2) and, unless it is empty:  data  CRC (2)
//! ```

use anyhow::{Context, Result, ensure};
use crc::{CRC_16_XMODEM, Crc};

use crate::basic::{File, Medium, Name, Volume};
use crate::formats::gzip;

const MAGIC: &[u8] = b"UEF File!\0";
const MAX_UNZIPPED_BYTES: usize = 8 << 20;
const BYTES: u16 = 0x100;
const BITS: u16 = 0x102;
const FRAMED_BYTES: u16 = 0x104;
const SYNC: u8 = 0x2a;
const MAX_NAME_BYTES: usize = 10;
const LAST_BLOCK: u8 = 0x80;
static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_XMODEM);

pub fn is_uef(bytes: &[u8]) -> bool {
    gzip::starts_with(bytes, MAGIC)
}

pub fn read(bytes: &[u8]) -> Result<Volume> {
    let bytes = gzip::unzipped(bytes, MAX_UNZIPPED_BYTES)?;
    let chunks = bytes.strip_prefix(MAGIC).context("it does not start with \"UEF File!\"")?;
    let tape = recorded_bytes(chunks.get(2..).unwrap_or_default());

    // `needed` is the number of the block that the latest file needs next.
    let (mut files, mut needed) = (Vec::<File>::new(), None);
    let mut rest = &tape[..];
    while let Some(sync) = rest.iter().position(|byte| *byte == SYNC) {
        rest = &rest[sync + 1..];
        let Some(block) = Block::take(&mut rest) else { continue };
        if block.number == 0 {
            let name = Name { leaf: block.name.clone(), ..Name::default() };
            files.push(File { name, load_address: block.load_address, bytes: Vec::new() });
            needed = Some(0);
        }
        // After a bad block, a file stays cut short unless that block comes again.
        if let Some(file) = files.last_mut()
            && (Some(block.number), &block.name) == (needed, &file.name.leaf)
        {
            file.bytes.extend(block.data);
            needed = block.number.checked_add(1).filter(|_| block.flags & LAST_BLOCK == 0);
        }
    }
    ensure!(!files.is_empty(), "it holds no files, or is damaged");
    Ok(Volume { medium: Medium::Tape, files })
}

/// Returns the data bytes on the tape, without its carrier tones and gaps. If the last chunk is cut
/// short, the part that is there is used.
fn recorded_bytes(mut chunks: &[u8]) -> Vec<u8> {
    let mut tape = Vec::new();
    while let Some((&[low, high, length @ ..], rest)) = chunks.split_first_chunk::<6>() {
        let data;
        (data, chunks) = rest.split_at(rest.len().min(u32::from_le_bytes(length) as usize));
        match (u16::from_le_bytes([low, high]), data) {
            (BYTES, _) => tape.extend(data),
            (FRAMED_BYTES, [_bits, _parity, _stop_bits, data @ ..]) => tape.extend(data),
            (BITS, [_unused_bits, data @ ..]) => unframe(data, &mut tape),
            _ => {}
        }
    }
    tape
}

/// Decodes serial data: a start bit of 0, eight bits from the lowest, and then stop bits of 1.
fn unframe(data: &[u8], tape: &mut Vec<u8>) {
    let mut bits = data.iter().flat_map(|byte| (0..8).map(move |place| byte >> place & 1));
    while bits.any(|bit| bit == 0) {
        tape.push(bits.by_ref().take(8).fold(0, |byte, bit| byte >> 1 | bit << 7));
    }
}

struct Block<'a> {
    name: String,
    load_address: u16,
    number: u16,
    flags: u8,
    data: &'a [u8],
}

impl<'a> Block<'a> {
    /// Reads the block that follows a sync byte. If its header fails the CRC, `tape` is not
    /// advanced.
    fn take(tape: &mut &'a [u8]) -> Option<Self> {
        let name_length = tape.iter().take(MAX_NAME_BYTES + 1).position(|byte| *byte == 0)?;
        let (name, fields) = take_checked(tape, name_length + 18)?.split_at(name_length);
        let word = |at: usize| u16::from_le_bytes([fields[1 + at], fields[2 + at]]);
        let data = if word(10) == 0 { &[] } else { take_checked(tape, word(10).into())? };
        let letter = |byte: &u8| if byte.is_ascii_graphic() { char::from(*byte) } else { ' ' };
        let name = name.iter().map(letter).collect::<String>().trim().into();
        Some(Self { name, load_address: word(0), number: word(8), flags: fields[13], data })
    }
}

fn take_checked<'a>(tape: &mut &'a [u8], length: usize) -> Option<&'a [u8]> {
    // No real block is longer, and a false one that claimed to be would be slow to check.
    const MAX_BYTES: usize = 256;
    let (bytes, rest) = tape.split_at_checked(length).filter(|_| length <= MAX_BYTES)?;
    *tape = rest.strip_prefix(&CRC.checksum(bytes).to_be_bytes())?;
    Some(bytes)
}
