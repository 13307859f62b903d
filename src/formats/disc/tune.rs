//! The file TUNE, as `player.bas` reads it.
//!
//! ```text
//! the streams: each channel's up to the loop, and then each one's loop
//! the symbols: for a pair, two low bytes and their top nibbles;
//!              for a step, two bytes and F0 + its kind
//! addresses:   of the four streams, of their four loops or 0, and of the symbols
//! counts:      of the codes of each length: 32 low bytes, then 32 high ones
//! ```

use super::grammar::{Grammar, Symbol};
use super::huffman::{Code, MAX_CODE_BITS};
use super::steps::{self, Step};
use crate::formats::log::ChipLog;

/// TUNE ends at this address, where the player's code starts.
pub const END: u16 = 0x7900;
/// TUNE cannot start below this address, because DFS uses that memory while it loads the file.
const MIN_ADDRESS: u16 = 0x1100;
pub const MAX_BYTES: usize = (END - MIN_ADDRESS) as usize;
pub const HEADER_BYTES: usize = 2 * (4 + 4 + 1 + MAX_CODE_BITS);
/// This is about twenty times the writes of a song that just fits. A longer log is refused without
/// being compressed, which would be slow.
const MAX_WRITES: usize = 1_000_000;

/// Returns the bytes of TUNE. If they do not fit, the error is roughly how many there would be.
pub fn pack(log: &ChipLog) -> Result<Vec<u8>, usize> {
    if log.writes.len() > MAX_WRITES {
        return Err(MAX_BYTES * log.writes.len().div_ceil(MAX_WRITES));
    }
    let log = log.with_start_and_end_writes();
    let sections = steps::sections(&log).into_iter();
    let streams: Vec<_> =
        sections.flat_map(|ticks| steps::streams(&log, ticks).into_array()).collect();
    let Grammar { symbols, streams, .. } = Grammar::of(&streams);
    let mut uses = vec![0; symbols.len()];
    for symbol in streams.iter().flatten() {
        uses[usize::from(*symbol)] += 1;
    }
    // A Huffman code needs two symbols, so the first two always count as used.
    (uses[0], uses[1]) = (uses[0].max(1), uses[1].max(1));
    let code = Code::for_uses(&uses);

    let (mut bytes, mut offsets) = (Vec::new(), [None; 9]);
    for (offset, stream) in offsets.iter_mut().zip(&streams) {
        *offset = Some(bytes.len());
        bytes.extend(code.write(stream));
    }
    offsets[8] = Some(bytes.len());
    bytes.extend(symbol_table(&symbols, &code.order));

    let size = bytes.len() + HEADER_BYTES;
    if size > MAX_BYTES {
        return Err(size);
    }
    let address = |offset: Option<usize>| offset.map_or(0, |offset| END - (size - offset) as u16);
    bytes.extend(offsets.into_iter().flat_map(|offset| address(offset).to_le_bytes()));
    bytes.extend(
        [0, 1].into_iter().flat_map(|half| code.counts.map(|count| count.to_le_bytes()[half])),
    );
    Ok(bytes)
}

fn symbol_table(symbols: &[Symbol], order: &[usize]) -> Vec<u8> {
    let mut numbers = vec![0_u16; order.len()];
    for (new, &old) in (0..).zip(order) {
        numbers[old] = new;
    }
    let entry = |old: &usize| match symbols[*old] {
        Symbol::Pair(pair) => {
            let [first, second] = pair.map(|old| numbers[usize::from(old)].to_le_bytes());
            [first[0], second[0], first[1] << 4 | second[1]]
        }
        Symbol::Step(Step::Wait(ticks)) => [ticks, 0, 0xf0],
        Symbol::Step(Step::Byte(byte)) => [byte, 0, 0xf1],
        Symbol::Step(Step::Period([low, high])) => [low, high, 0xf2],
        Symbol::Step(Step::End) => [0, 0, 0xf3],
    };
    order.iter().flat_map(entry).collect()
}
