//! The noise generator's shift register. It shifts right, and bit 0 is the output.

use super::Variant;
use crate::dsp::{Time, set_bits};

/// A well-mixed starting state for the drum kit's noise. It is chosen to give the kit little
/// energy below 30 Hz, with registers of both 15 and 16 bits.
const MIXED: u32 = 0x64fc;

#[derive(Clone, Copy, Debug)]
pub struct ShiftRegister {
    bits: u32,
    width: u32,
    taps: u32,
}

impl ShiftRegister {
    /// Returns the register in the state that a write to the noise control leaves it in.
    pub fn new(variant: Variant, white: bool) -> Self {
        let width = u32::from(variant.noise_width);
        Self { bits: 1 << (width - 1), width, taps: variant.feedback_taps(white) }
    }

    /// Returns a white noise register that starts from a well-mixed state, instead of a single bit.
    pub fn mixed(variant: Variant) -> Self {
        let register = Self::new(variant, true);
        Self { bits: MIXED & ((1 << register.width) - 1), ..register }
    }

    pub fn is_high(&self) -> bool {
        self.bits & 1 != 0
    }

    /// Returns the times of the output's edges over the next `shifts` shifts, `interval` apart.
    #[inline(always)]
    pub fn edges(&self, shifts: u64, interval: Time) -> Edges {
        Edges { register: *self, shifts, interval, time: Time::ZERO, next: Time::ZERO, changes: 0 }
    }

    /// Advances to the end of some [edges](Self::edges), which must have been used up.
    #[inline(always)]
    pub fn advance_past(&mut self, edges: Edges) {
        *self = edges.register;
    }

    pub fn skip(&mut self, mut shifts: u64) {
        while shifts > 0 {
            shifts -= u64::from(self.stride(shifts).0);
        }
    }

    /// Makes several shifts at once. The register already holds its next outputs, so it can shift
    /// until a bit that was fed back would reach a tap. Returns the number of shifts made, and a
    /// mask with a bit set for each shift that changed the output.
    #[inline(always)]
    fn stride(&mut self, max_shifts: u64) -> (u32, u32) {
        let shifts = max_shifts.min((self.width - (self.taps | 2).ilog2()).into()) as u32;
        let mask = (1 << shifts) - 1;
        let changes = (self.bits ^ self.bits >> 1) & mask;
        let feedback = set_bits(self.taps).fold(0, |sum, tap| sum ^ self.bits >> tap);
        self.bits = self.bits >> shifts | (feedback & mask) << (self.width - shifts);
        (shifts, changes)
    }
}

/// An iterator over the times of the noise output's edges.
#[derive(Clone)]
pub struct Edges {
    register: ShiftRegister,
    /// The number of shifts still to be made.
    shifts: u64,
    interval: Time,
    /// The time at which the current stride starts.
    time: Time,
    /// The time at which the next stride starts.
    next: Time,
    /// A bit for each edge of the current stride that has not been returned yet.
    changes: u32,
}

impl Iterator for Edges {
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
