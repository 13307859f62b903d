//! Time in fixed point, so that it adds up the same however a render is cut into blocks.

use std::ops::{Add, AddAssign, Mul, Sub};

/// A moment or a length of time, in 2⁻³² of a sample. It wraps after 2³² samples, so compare
/// distant moments by their difference from now.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time(u64);

impl Time {
    pub const ZERO: Self = Self(0);
    pub const MIN_POSITIVE: Self = Self(1);
    pub const FRACTION_BITS: u32 = 32;
    const SAMPLE: f64 = (1_u64 << Self::FRACTION_BITS) as f64;

    pub const fn from_frames(frames: usize) -> Self {
        Self((frames as u64) << Self::FRACTION_BITS)
    }

    pub fn from_samples(samples: f64) -> Self {
        Self((samples * Self::SAMPLE + 0.5) as i64 as u64)
    }

    /// Does what [`Self::from_samples`] does, several times more quickly, for a length that is under
    /// 2²⁰ samples. A longer one, which is over a second at any rate, comes out too short. The result
    /// is at least [`Self::MIN_POSITIVE`].
    #[inline(always)]
    pub fn from_short_length(samples: f64) -> Self {
        // Adding 2²⁰ leaves a float whose lowest bit is worth 2⁻³², so its fraction is the time.
        const OFFSET: f64 = (1 << 20) as f64;
        let least = Self::MIN_POSITIVE.samples();
        let samples = if samples > least { samples } else { least };
        Self((samples + OFFSET).to_bits() - OFFSET.to_bits())
    }

    pub fn samples(self) -> f64 {
        self.0 as f64 * Self::SAMPLE.recip()
    }

    /// Returns the number of whole frames, rounded down.
    pub fn frames(self) -> usize {
        (self.0 >> Self::FRACTION_BITS) as usize
    }

    /// Returns this length of time with each of its samples stretched to last `per_sample`.
    pub fn scaled(self, per_sample: Self) -> Self {
        Self(((u128::from(self.0) * u128::from(per_sample.0)) >> Self::FRACTION_BITS) as u64)
    }

    /// Returns this length divided by `count`, rounded down.
    pub fn divided(self, count: u64) -> Self {
        Self(self.0 / count)
    }

    pub fn bits(self) -> u64 {
        self.0
    }

    /// Returns this length divided by `interval`, rounded up. The length must be under 2²¹ samples.
    pub fn intervals(self, interval: Self) -> u64 {
        if self <= interval {
            return u64::from(self != Self::ZERO);
        }
        // A 64-bit division is slow on many processors, so the quotient is estimated in floating
        // point and then corrected.
        let estimate =
            (self.0.cast_signed() as f64 / interval.0.cast_signed() as f64) as i64 as u64;
        estimate + u64::from(estimate * interval.0 < self.0)
    }
}

impl Add for Time {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }
}

impl AddAssign for Time {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Time {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.wrapping_sub(other.0))
    }
}

impl Mul<u64> for Time {
    type Output = Self;

    fn mul(self, count: u64) -> Self {
        Self(self.0.wrapping_mul(count))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_length_is_within_half_a_unit_and_is_never_zero() {
        for samples in (0..137).map(|step| 1e-5 * 1.2_f64.powi(step)) {
            let error = Time::from_short_length(samples).samples() - samples;
            assert!(error.abs() <= Time::MIN_POSITIVE.samples() / 2.0, "{samples}");
        }
        for samples in [0.0, -1.0, 1e-12, f64::NAN] {
            assert_eq!(Time::from_short_length(samples), Time::MIN_POSITIVE);
        }
    }
}
