//! Canonical Huffman codes. With the symbols numbered by the length of their codes, a reader needs
//! only how many there are of each length.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The longest code in bits. A longer one would need streams of millions of symbols.
pub const MAX_CODE_BITS: usize = 32;

pub struct Code {
    /// The symbols in their new order. Those that are never used come last.
    pub order: Vec<usize>,
    /// The number of codes of each length, starting with a length of 1.
    pub counts: [u16; MAX_CODE_BITS],
    /// Each symbol's code and its length in bits, indexed by the symbol's old number.
    words: Vec<(u64, usize)>,
}

impl Code {
    /// `uses` counts how often each symbol occurs. At least two of the counts must be above zero.
    pub fn for_uses(uses: &[usize]) -> Self {
        let lengths = code_lengths(uses);
        let mut order: Vec<_> = (0..uses.len()).collect();
        order.sort_by_key(|symbol| (lengths[*symbol] == 0, lengths[*symbol]));

        let (mut counts, mut words) = ([0; MAX_CODE_BITS], vec![(0, 0); uses.len()]);
        let (mut next, mut last_length) = (0, 0);
        for &symbol in order.iter().filter(|symbol| lengths[**symbol] > 0) {
            let length = lengths[symbol];
            next <<= length - last_length;
            words[symbol] = (next, length);
            counts[length - 1] += 1;
            (next, last_length) = (next + 1, length);
        }
        Self { order, counts, words }
    }

    /// Encodes the symbols, filling each byte from its top bit.
    pub fn write(&self, symbols: &[u16]) -> Vec<u8> {
        let words = symbols.iter().map(|symbol| self.words[usize::from(*symbol)]);
        let bits: Vec<u8> = words
            .flat_map(|(word, length)| {
                (0..length).rev().map(move |place| (word >> place & 1) as u8)
            })
            .collect();
        let byte = |bits: &[u8]| {
            bits.iter().zip((0..8).rev()).map(|(bit, place)| bit << place).sum::<u8>()
        };
        bits.chunks(8).map(byte).collect()
    }
}

fn code_lengths(uses: &[usize]) -> Vec<usize> {
    let used = uses.iter().copied().zip(0..).filter(|(uses, _)| *uses > 0);
    let mut trees: BinaryHeap<Reverse<(usize, usize)>> = used.map(Reverse).collect();
    let mut parents = vec![None; uses.len()];
    while let (Some(Reverse(first)), Some(Reverse(second))) = (trees.pop(), trees.pop()) {
        (parents[first.1], parents[second.1]) = (Some(parents.len()), Some(parents.len()));
        trees.push(Reverse((first.0 + second.0, parents.len())));
        parents.push(None);
    }
    let depth =
        |symbol: usize| std::iter::successors(parents[symbol], |node| parents[*node]).count();
    (0..uses.len()).map(depth).collect()
}
