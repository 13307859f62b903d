//! What differs between the chips of the family, and the machines that clock them.
//!
//! The figures are from the notes in MAME's `sn76496.cpp` and John Kortink's measurements.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    pub clock_hz: u32,
    /// The number of bits in the noise shift register, 2–24.
    pub noise_width: u8,
    /// The bits whose XOR feeds back for white noise.
    pub noise_taps: u16,
    /// Whether a period of 0 acts as 1024. Otherwise it acts as 1.
    pub zero_period_is_longest: bool,
}

impl Variant {
    pub const BBC_MICRO: Self = Self {
        clock_hz: 4_000_000,
        noise_width: 15,
        noise_taps: 0b0011,
        zero_period_is_longest: true,
    };
    pub const TI: Self = Self { clock_hz: 3_579_545, ..Self::BBC_MICRO };
    pub const SEGA_NTSC: Self =
        Self { noise_width: 16, noise_taps: 0b1001, zero_period_is_longest: false, ..Self::TI };
    pub const SEGA_PAL: Self = Self { clock_hz: 3_546_893, ..Self::SEGA_NTSC };

    /// Returns the bits that feed back. Periodic noise uses only the lowest tap.
    pub fn feedback_taps(self, white: bool) -> u32 {
        let taps = u32::from(self.noise_taps) & ((1 << self.noise_width) - 1);
        if white { taps } else { (taps & taps.wrapping_neg()).max(1) }
    }

    /// Returns the number of shifts in one cycle of periodic noise.
    pub fn periodic_length(self) -> u8 {
        self.noise_width - self.feedback_taps(false).ilog2() as u8
    }

    pub fn counts_per_second(self) -> f64 {
        f64::from(self.clock_hz) / 16.0
    }

    /// Converts a tone's frequency to its period, or its period to its frequency. The formula is
    /// the same both ways.
    pub fn period_or_hz(self, hz_or_period: f64) -> f64 {
        self.counts_per_second() / (2.0 * hz_or_period)
    }
}
