//! The noise generator's shift register. It shifts right, and bit 0 is the output.

use super::Variant;
use crate::dsp::{Time, set_bits};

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

    /// Makes a number of shifts at an interval, lending the times of those that flip the output to
    /// `hear`, which must use them all.
    #[inline]
    pub fn run(&mut self, shifts: u64, interval: Time, hear: impl FnOnce(&mut Flips)) {
        let mut flips = Flips {
            register: *self,
            shifts,
            interval,
            time: Time::ZERO,
            next: Time::ZERO,
            changes: 0,
        };
        hear(&mut flips);
        *self = flips.register;
    }

    #[inline]
    pub fn skip(&mut self, mut shifts: u64) {
        while shifts > 0 {
            shifts -= u64::from(self.stride(shifts).0);
        }
    }

    /// The register already holds its next outputs, so it can shift in strides: as far as it can
    /// go before a bit that was fed back reaches a tap. Gives the number of shifts made, and a
    /// bit for each that flipped the output.
    #[inline(always)]
    fn stride(&mut self, most: u64) -> (u32, u32) {
        let shifts = most.min((self.width - (self.taps | 2).ilog2()).into()) as u32;
        let mask = (1 << shifts) - 1;
        let changes = (self.bits ^ self.bits >> 1) & mask;
        let feedback = set_bits(self.taps).fold(0, |sum, tap| sum ^ self.bits >> tap);
        self.bits = self.bits >> shifts | (feedback & mask) << (self.width - shifts);
        (shifts, changes)
    }
}

#[derive(Clone)]
pub struct Flips {
    register: ShiftRegister,
    /// Those still to be made.
    shifts: u64,
    interval: Time,
    /// The start of this stride, and of the next.
    time: Time,
    next: Time,
    changes: u32,
}

impl Iterator for Flips {
    type Item = Time;

    #[inline(always)]
    fn next(&mut self) -> Option<Time> {
        while self.changes == 0 {
            if self.shifts == 0 {
                return None;
            }
            let (shifts, changes) = self.register.stride(self.shifts);
            (self.time, self.next) = (self.next, self.next + self.interval * shifts.into());
            (self.shifts, self.changes) = (self.shifts - u64::from(shifts), changes);
        }
        let shift = self.changes.trailing_zeros();
        self.changes &= self.changes - 1;
        Some(self.time + self.interval * shift.into())
    }
}
