//! A set of indexes into a list that has room for every held key.

use std::ops::BitOr;

use super::MAX_KEYS;

/// It iterates from the lowest index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeySet([u64; 2]);

const _: () = assert!(8 * size_of::<KeySet>() == MAX_KEYS);

impl KeySet {
    pub const NONE: Self = Self([0; 2]);

    pub fn contains(&self, index: usize) -> bool {
        self.0[index / 64 % 2] >> (index % 64) & 1 != 0
    }

    pub fn insert(&mut self, index: usize) {
        self.0[index / 64 % 2] |= 1 << (index % 64);
    }

    pub fn remove(&mut self, index: usize) {
        self.0[index / 64 % 2] &= !(1 << (index % 64));
    }

    pub fn first_missing(self) -> Option<usize> {
        Self(self.0.map(|word| !word)).next()
    }
}

impl BitOr for KeySet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self([0, 1].map(|word| self.0[word] | other.0[word]))
    }
}

impl Iterator for KeySet {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let take_lowest = |word: &mut u64| {
            let bit = (*word != 0).then(|| word.trailing_zeros() as usize)?;
            *word &= *word - 1;
            Some(bit)
        };
        let [low, high] = &mut self.0;
        take_lowest(low).or_else(|| Some(64 + take_lowest(high)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_fills_from_the_lowest_gap_and_lists_its_indexes_in_order() {
        let mut set = KeySet::NONE;
        while let Some(index) = set.first_missing() {
            set.insert(index);
        }
        assert!(Iterator::eq(set, 0..MAX_KEYS));
        for index in [127, 64, 63] {
            set.remove(index);
            assert_eq!((set.first_missing(), set.contains(index)), (Some(index), false));
        }
        assert!(Iterator::eq(set, (0..63).chain(65..127)));
    }
}
