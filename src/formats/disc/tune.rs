//! The file TUNE, as `player.bas` reads it.
//!
//! ```text
//! the streams: each channel's up to the loop, and then each one's loop
//! the symbols: for a pair, two low bytes and their top nibbles; for a step, two bytes and F0 + its kind
//! addresses:   of the four streams, of their four loops or 0, and of the symbols
//! counts:      of the codes of each length: 32 low bytes, then 32 high ones
//! ```

use super::grammar::{Grammar, Symbol};
use super::huffman::{Code, LONGEST_CODE};
use super::steps::{self, Step};
use crate::formats::log::ChipLog;

/// The player's code starts here.
pub const END: u16 = 0x7900;
/// DFS needs what is below this while it loads.
const LOWEST_ADDRESS: u16 = 0x1100;
pub const MAX_BYTES: usize = (END - LOWEST_ADDRESS) as usize;
pub const HEADER_BYTES: usize = 2 * (4 + 4 + 1 + LONGEST_CODE);
/// Some twenty times what a song that just fits has. More would only be slow to refuse.
const MAX_WRITES: usize = 1_000_000;

/// Fails with about the size that it would have.
pub fn pack(log: &ChipLog) -> Result<Vec<u8>, usize> {
    if log.writes.len() > MAX_WRITES {
        return Err(MAX_BYTES * log.writes.len().div_ceil(MAX_WRITES));
    }
    let log = log.completed();
    let sections = steps::sections(&log).into_iter();
    let streams: Vec<_> =
        sections.flat_map(|ticks| steps::streams(&log, ticks).into_array()).collect();
    let Grammar { symbols, streams, .. } = Grammar::of(&streams);
    let mut uses = vec![0; symbols.len()];
    for symbol in streams.iter().flatten() {
        uses[usize::from(*symbol)] += 1;
    }
    // The first two are steps. Counting them makes sure that there is a choice, and so a code.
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
