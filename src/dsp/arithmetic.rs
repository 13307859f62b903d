//! Arithmetic helpers for the audio thread's inner loops.

/// The positions of the set bits, from the lowest.
pub fn set_bits(bits: impl Into<u64>) -> impl Iterator<Item = u32> {
    let mut bits = bits.into();
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros());
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// Returns the fractional part. This avoids `f64::fract`, a library call on baseline x86-64.
pub fn fraction(value: f64) -> f64 {
    value - value as i64 as f64
}
