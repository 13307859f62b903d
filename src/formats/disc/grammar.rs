//! Compresses the streams by repeatedly replacing common pairs of symbols with new symbols, until
//! notes and whole phrases have their own. This is Larsson and Moffat's Re-Pair, except that it
//! replaces many pairs in each round.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::steps::Step;

/// The player numbers its symbols in twelve bits, and a top nibble of 15 marks a step.
const MAX_SYMBOLS: usize = 0xf00;
/// The player expands pairs on a stack that holds 64 symbols for each channel.
const MAX_DEPTH: u8 = 63;
/// A new symbol costs three bytes, and saves less than one byte each time that it is used.
const MIN_USES: usize = 4;

#[derive(Clone, Copy, Debug)]
pub enum Symbol {
    Step(Step),
    Pair([u16; 2]),
}

pub struct Grammar {
    pub symbols: Vec<Symbol>,
    /// The compressed streams, as indices into `symbols`.
    pub streams: Vec<Vec<u16>>,
    depths: Vec<u8>,
}

impl Grammar {
    pub fn of(streams: &[Vec<Step>]) -> Self {
        let mut grammar = Self { symbols: Vec::new(), streams: Vec::new(), depths: Vec::new() };
        let mut known = HashMap::new();
        for steps in streams {
            let mut number = |step: &Step| {
                *known.entry(*step).or_insert_with(|| grammar.add(Symbol::Step(*step), 0))
            };
            let stream = steps.iter().map(&mut number).collect();
            grammar.streams.push(stream);
        }
        while grammar.join_commonest_pairs() {}
        grammar
    }

    fn add(&mut self, symbol: Symbol, depth: u8) -> u16 {
        self.symbols.push(symbol);
        self.depths.push(depth);
        (self.symbols.len() - 1) as u16
    }

    /// Replaces one round of pairs. Returns false if no pair was worth replacing.
    fn join_commonest_pairs(&mut self) -> bool {
        let (mut firsts, mut seconds, mut joined) =
            (HashSet::new(), HashSet::new(), HashMap::new());
        for pair @ [first, second] in self.commonest_pairs() {
            // Pairs that can overlap, such as AB and BC, would make each other's counts wrong.
            if self.symbols.len() < MAX_SYMBOLS
                && !seconds.contains(&first)
                && !firsts.contains(&second)
            {
                firsts.insert(first);
                seconds.insert(second);
                joined.insert(pair, self.add(Symbol::Pair(pair), self.depth_of(pair)));
            }
        }
        for stream in &mut self.streams {
            let (mut rest, mut shorter) = (&stream[..], Vec::with_capacity(stream.len()));
            while let Some(&first) = rest.first() {
                let symbol = rest.first_chunk().and_then(|pair| joined.get(pair));
                shorter.push(symbol.copied().unwrap_or(first));
                rest = &rest[if symbol.is_some() { 2 } else { 1 }..];
            }
            *stream = shorter;
        }
        !joined.is_empty()
    }

    /// Returns pairs from the commonest down to those that occur two thirds as often.
    fn commonest_pairs(&self) -> Vec<[u16; 2]> {
        let mut pairs: Vec<[u16; 2]> =
            self.streams.iter().flat_map(|stream| stream.array_windows().copied()).collect();
        pairs.sort_unstable_by_key(|[first, second]| u32::from(*first) << 16 | u32::from(*second));
        let counted = pairs.chunk_by(|a, b| a == b).map(|run| (run.len(), run[0]));
        let mut counted: Vec<_> = counted
            .filter(|(uses, pair)| *uses >= MIN_USES && self.depth_of(*pair) <= MAX_DEPTH)
            .collect();
        counted.sort_by_key(|(uses, _)| Reverse(*uses));
        let min_uses = counted.first().map_or(0, |(uses, _)| uses * 2 / 3);
        counted
            .into_iter()
            .take_while(|(uses, _)| *uses >= min_uses)
            .map(|(_, pair)| pair)
            .collect()
    }

    /// Returns the stack depth that a pair needs. The second symbol waits on the stack while the
    /// first is expanded, so only the first symbol's depth grows.
    fn depth_of(&self, [first, second]: [u16; 2]) -> u8 {
        (self.depths[usize::from(first)] + 1).max(self.depths[usize::from(second)])
    }
}
