//! A sort for short lists.

use arrayvec::ArrayVec;

use crate::synth::slots::MAX_TONES;

/// Sorts up to one item for each tone channel. With so few, an insertion sort is quicker than the
/// standard library's, whose code is too large to stay in the cache between chords.
#[inline]
pub fn sorted<T: Ord + Copy>(items: impl Iterator<Item = T>) -> ArrayVec<T, MAX_TONES> {
    let mut list = ArrayVec::<T, MAX_TONES>::new();
    for item in items {
        let mut place = list.len();
        list.push(item);
        while place > 0 && item < list[place - 1] {
            list[place] = list[place - 1];
            place -= 1;
        }
        list[place] = item;
    }
    list
}
