//! Small sums that the audio thread does often.

/// The positions of the set bits, from the lowest.
#[inline]
pub fn set_bits(bits: impl Into<u64>) -> impl Iterator<Item = u32> {
    let mut bits = bits.into();
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros());
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// The part after the point. `f64::fract` is a library call on plain x86-64.
#[inline]
pub fn fraction(value: f64) -> f64 {
    value - value as i64 as f64
}
