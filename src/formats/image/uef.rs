//! Tapes in the Unified Emulator Format, gzipped or not.
//!
//! ```text
//! the file:  "UEF File!" 0  version (2), then chunks:  kind (2)  length (4)  data
//! a block:   2A  name 0  load (4)  execution (4)  number (2)  length (2)  flags  spare (4)
//!            CRC (2) and, unless it is empty:  data  CRC (2)
//! ```

use std::collections::{HashMap, HashSet};

use anyhow::{Result, bail, ensure};
use crc::{CRC_16_XMODEM, Crc};

use super::Unsupported;
use crate::basic::{File, Medium, Name, Volume};
use crate::formats::gzip;

const MAGIC: &[u8] = b"UEF File!\0";
const MAX_UNZIPPED_BYTES: usize = 8 << 20;
const BYTES: u16 = 0x100;
const BITS: u16 = 0x102;
const FRAMED_BYTES: u16 = 0x104;
/// The kinds of chunk that hold an emulator's state.
const STATE: std::ops::Range<u16> = 0x400..0x500;
/// An Acorn Atom starts each block with four sync bytes.
const ATOM_SYNC: [u8; 4] = [SYNC; _];
const SYNC: u8 = 0x2a;
const MAX_NAME_BYTES: usize = 10;
const LAST_BLOCK: u8 = 0x80;
static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_XMODEM);

pub fn is_uef(bytes: &[u8]) -> bool {
    gzip::starts_with(bytes, MAGIC)
}

/// Whether the file starts as a tape does, and not as a snapshot. It unzips only the start.
pub fn is_tape(bytes: &[u8]) -> bool {
    let start = gzip::start_of(bytes, 1024);
    start.starts_with(MAGIC) && !holds_state(&start)
}

pub fn read(bytes: &[u8]) -> Result<Volume> {
    let bytes = gzip::unzipped(bytes, MAX_UNZIPPED_BYTES)?;
    ensure!(bytes.starts_with(MAGIC), "it does not start with \"UEF File!\"");
    let tape = recorded_bytes(&bytes);
    let files = without_spoilt_copies(files_on(&tape));
    if files.is_empty() {
        ensure!(!holds_state(&bytes), Unsupported::Snapshot);
        ensure!(!tape.starts_with(&ATOM_SYNC), Unsupported::AtomTape);
        bail!("it holds no files, or is damaged");
    }
    Ok(Volume { medium: Medium::Tape, files })
}

/// Returns each chunk's kind and data. If the last is cut short, the part that is there is used.
fn chunks(file: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut rest = file.get(MAGIC.len() + 2..).unwrap_or_default();
    std::iter::from_fn(move || {
        let (&[low, high, length @ ..], body) = rest.split_first_chunk::<6>()?;
        let data;
        (data, rest) = body.split_at(body.len().min(u32::from_le_bytes(length) as usize));
        Some((u16::from_le_bytes([low, high]), data))
    })
}

fn holds_state(file: &[u8]) -> bool {
    chunks(file).any(|(kind, _)| STATE.contains(&kind))
}

/// Returns the data bytes on the tape, without its carrier tones and gaps.
fn recorded_bytes(file: &[u8]) -> Vec<u8> {
    let (mut tape, mut receiver) = (Vec::new(), Receiver::default());
    for chunk in chunks(file) {
        match chunk {
            (BYTES, data) | (FRAMED_BYTES, [_, _, _, data @ ..]) => tape.extend(data),
            (BITS, [unused, data @ ..]) => {
                tape.extend(used_bits(data, *unused).filter_map(|bit| receiver.receive(bit)));
                continue;
            }
            _ => {}
        }
        // A byte may be split between two chunks of bits, but only if nothing lies between them.
        receiver = Receiver::default();
    }
    tape
}

/// The count of unused bits includes the eight of the count itself. A count that is too small for
/// that can only mean the bits at the end.
fn used_bits(data: &[u8], unused: u8) -> impl Iterator<Item = u8> {
    let at_end = unused.checked_sub(8).unwrap_or(unused);
    let bits = data.iter().flat_map(|byte| (0..8).map(move |place| byte >> place & 1));
    bits.take((8 * data.len()).saturating_sub(at_end.into()))
}

/// Decodes serial data: a start bit of 0, eight bits from the lowest, and then stop bits of 1.
#[derive(Default)]
struct Receiver {
    byte: u8,
    /// This is 0 while the receiver waits for a start bit.
    bits_to_come: u8,
}

impl Receiver {
    /// Returns the byte that this bit completes, if it completes one.
    fn receive(&mut self, bit: u8) -> Option<u8> {
        if self.bits_to_come == 0 {
            self.bits_to_come = if bit == 0 { 8 } else { 0 };
            return None;
        }
        (self.byte, self.bits_to_come) = (self.byte >> 1 | bit << 7, self.bits_to_come - 1);
        (self.bits_to_come == 0).then_some(self.byte)
    }
}

/// One recording of a file, which may have lost its end.
struct Recorded {
    file: File,
    /// The number of the block that the file needs next, or `None` if the file is whole.
    needed: Option<u16>,
}

fn files_on(mut tape: &[u8]) -> Vec<Recorded> {
    let mut files = Vec::new();
    while let Some(sync) = tape.iter().position(|byte| *byte == SYNC) {
        tape = &tape[sync + 1..];
        let Some(block) = Block::take(&mut tape) else { continue };
        if block.number == 0 {
            let name = Name { leaf: block.name.clone(), ..Name::default() };
            let file = File { name, load_address: block.load_address, bytes: Vec::new() };
            files.push(Recorded { file, needed: Some(0) });
        }
        // After a bad block, a file stays cut short unless that block comes again.
        if let Some(Recorded { file, needed }) = files.last_mut()
            && (Some(block.number), &block.name) == (*needed, &file.name.leaf)
        {
            file.bytes.extend(block.data);
            *needed = block.number.checked_add(1).filter(|_| block.flags & LAST_BLOCK == 0);
        }
    }
    files
}

/// Drops a file that is cut short if a whole file of its name comes later, since the machine would
/// wind on to that one. It is also dropped if it is the start of a whole file that came earlier.
fn without_spoilt_copies(recorded: Vec<Recorded>) -> Vec<File> {
    let name_of = |file: &File| file.name.leaf.to_ascii_uppercase();
    let whole = recorded.iter().enumerate().filter(|(_, each)| each.needed.is_none());
    let last_whole: HashMap<_, _> =
        whole.map(|(place, each)| (name_of(&each.file), place)).collect();
    let is_spoilt = |place: &usize| {
        let Recorded { file, needed } = &recorded[*place];
        needed.is_some()
            && last_whole.get(&name_of(file)).is_some_and(|whole| {
                whole > place || recorded[*whole].file.bytes.starts_with(&file.bytes)
            })
    };
    let spoilt: HashSet<_> = (0..recorded.len()).filter(is_spoilt).collect();
    let kept = recorded.into_iter().enumerate().filter(|(place, _)| !spoilt.contains(place));
    kept.map(|(_, each)| each.file).collect()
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
