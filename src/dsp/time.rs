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

    pub fn bits(self) -> u64 {
        self.0
    }

    /// Returns this length divided by `interval`, rounded up. The length must be under 2²¹ samples.
    pub fn intervals(self, interval: Self) -> u64 {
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
