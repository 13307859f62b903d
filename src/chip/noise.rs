//! The noise generator's shift register. It shifts right, and bit 0 is the output.

use super::Variant;
use crate::dsp::set_bits;

/// Of 2,500 states tried, the one that leaves the drum kit least below 30 Hz, at 15 and 16 bits.
const MIXED: u32 = 0x64fc;

#[derive(Clone, Copy, Debug)]
pub struct ShiftRegister {
    bits: u32,
    width: u32,
    taps: u32,
}

impl ShiftRegister {
    /// The register as a write to the noise control leaves it.
    pub fn new(variant: Variant, white: bool) -> Self {
        let width = u32::from(variant.noise_width);
        Self { bits: 1 << (width - 1), width, taps: variant.feedback_taps(white) }
    }

    /// White noise, well under way.
    pub fn mixed(variant: Variant) -> Self {
        let register = Self::new(variant, true);
        Self { bits: MIXED & ((1 << register.width) - 1), ..register }
    }

    pub fn is_high(&self) -> bool {
        self.bits & 1 != 0
    }

    /// Makes a number of shifts, reporting each, from 0, that flips the output.
    ///
    /// The register already holds its next outputs, so it can shift in strides: as far as it can
    /// go before a bit that was fed back reaches a tap.
    #[inline]
    pub fn shift(&mut self, shifts: u64, mut flip: impl FnMut(u64)) {
        let longest_stride = u64::from(self.width - (self.taps | 2).ilog2());
        let mut done = 0;
        while done < shifts {
            let stride = longest_stride.min(shifts - done) as u32;
            let mask = (1 << stride) - 1;
            for bit in set_bits((self.bits ^ self.bits >> 1) & mask) {
                flip(done + u64::from(bit));
            }
            let feedback = set_bits(self.taps).fold(0, |sum, tap| sum ^ self.bits >> tap);
            self.bits = self.bits >> stride | (feedback & mask) << (self.width - stride);
            done += u64::from(stride);
        }
    }
}
