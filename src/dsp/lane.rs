//! One channel of samples that steps are added into: the inner loops of the whole instrument.
//!
//! Samples are integers, so their sum does not depend on the order of the edges, a level cannot
//! drift, and silence is exactly zero.

use fearless_simd::{Level as Instructions, dispatch, f32x8, i32x8, prelude::*};

use super::Time;
use super::kernel::{Kernel, LONG_TAPS, PHASE_BITS, SHORT_TAPS, VECTOR};

/// Samples in the buffer, which is then used again from its start.
pub const LENGTH: usize = 1024;
/// The integer that stands for 1.0.
pub const FULL_SCALE: f32 = (1 << 24) as f32;

/// Vectors past the end that a step can reach, with the one in which it has settled.
const OVERHANG: usize = LONG_TAPS / VECTOR + 2;
const VECTORS: usize = LENGTH / VECTOR;
const POSITION_FRACTION_BITS: u32 = 22;
const MOST_PENDING: usize = 256;

#[derive(Clone, Copy, Default)]
struct Edge {
    position: u32,
    height: i32,
}

#[repr(C, align(64))]
#[derive(Clone)]
pub struct Lane {
    /// The steps that are still settling.
    cells: [[i32; VECTOR]; VECTORS + OVERHANG],
    /// The heights of the steps that have settled just before each vector.
    settled: [i32; VECTORS + OVERHANG],
    /// The sum of all the steps that have settled.
    level: i32,
    /// Edges wait here so that the vector instructions are chosen once for many.
    pending: [Edge; MOST_PENDING],
    pending_count: usize,
    /// The first sample from which `cells` and `settled` hold only zeros.
    clear_from: usize,
    kernel: &'static Kernel,
    instructions: Instructions,
}

impl Lane {
    pub fn new(kernel: &'static Kernel, instructions: Instructions) -> Self {
        Self {
            cells: [[0; VECTOR]; _],
            settled: [0; _],
            level: 0,
            pending: [Edge::default(); _],
            pending_count: 0,
            clear_from: 0,
            kernel,
            instructions,
        }
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.kernel, self.instructions);
    }

    /// Adds a step at a time from the start of the buffer.
    #[inline]
    pub fn add(&mut self, time: Time, height: i32) {
        if self.pending_count >= MOST_PENDING {
            self.add_pending();
        }
        let position = (time.bits() >> (Time::FRACTION_BITS - POSITION_FRACTION_BITS)) as u32;
        self.pending[self.pending_count % MOST_PENDING] = Edge { position, height };
        self.pending_count += 1;
    }

    pub fn is_silent_from(&self, start: usize) -> bool {
        self.pending_count == 0 && self.level == 0 && self.clear_from <= start
    }

    /// Takes out the samples from `start`.
    pub fn read(&mut self, start: usize, output: &mut [f32]) {
        self.add_pending();
        let head = (start.next_multiple_of(VECTOR) - start).min(output.len());
        let (head, rest) = output.split_at_mut(head);
        let (vectors, tail) = rest.as_chunks_mut::<VECTOR>();
        let first_vector = start + head.len();
        self.read_singly(start, head);
        dispatch!(self.instructions, simd => self.read_vectors(simd, first_vector / VECTOR, vectors));
        self.read_singly(first_vector + vectors.len() * VECTOR, tail);
    }

    /// Moves what overhangs the end of the buffer, once that has all been read, to its start.
    pub fn wrap(&mut self) {
        if self.clear_from > LENGTH {
            self.cells.copy_within(VECTORS.., 0);
            self.cells[VECTORS..].fill([0; VECTOR]);
            self.settled.copy_within(VECTORS.., 0);
            self.settled[VECTORS..].fill(0);
        }
        self.clear_from = self.clear_from.saturating_sub(LENGTH);
    }

    fn add_pending(&mut self) {
        if self.pending_count > 0 {
            match self.kernel.taps {
                SHORT_TAPS => {
                    dispatch!(self.instructions, simd => self.add_steps::<SHORT_TAPS>(simd))
                }
                _ => dispatch!(self.instructions, simd => self.add_steps::<LONG_TAPS>(simd)),
            }
            self.pending_count = 0;
        }
    }

    /// Multiplies and adds are kept apart, not fused, so that every processor gives the same bits.
    #[inline(always)]
    fn add_steps<const TAPS: usize>(&mut self, simd: impl Simd) {
        const BETWEEN_BITS: u32 = POSITION_FRACTION_BITS - PHASE_BITS;
        let span = TAPS / VECTOR + 1;
        let mut last_vector = 0;
        for &Edge { position, height } in &self.pending[..self.pending_count] {
            let sample = (position >> POSITION_FRACTION_BITS) as usize;
            let phase = (position >> BETWEEN_BITS) as usize % (1 << PHASE_BITS);
            let between = (position % (1 << BETWEEN_BITS)) as f32 / (1 << BETWEEN_BITS) as f32;

            // A quadratic B-spline across three phases.
            let half = 0.5 * height as f32;
            let early = half * (1.0 - between) * (1.0 - between);
            let late = half * between * between;
            let middle = height as f32 - early - late;

            let (first, column) = (sample / VECTOR, VECTOR - 1 - sample % VECTOR);
            let rows = &self.kernel.rows[phase..phase + 3];
            for (index, cell) in self.cells[first..first + span].iter_mut().enumerate() {
                let from = column + index * VECTOR;
                let step = f32x8::from_slice(simd, &rows[0][from..from + VECTOR]) * early
                    + f32x8::from_slice(simd, &rows[1][from..from + VECTOR]) * middle
                    + f32x8::from_slice(simd, &rows[2][from..from + VECTOR]) * late;
                (i32x8::load_array_ref(simd, cell) + step.to_int::<i32x8<_>>()).store_array(cell);
            }
            self.settled[first + span] = self.settled[first + span].wrapping_add(height);
            last_vector = last_vector.max(first + span);
        }
        self.clear_from = self.clear_from.max((last_vector + 1) * VECTOR);
    }

    #[inline(always)]
    fn read_vectors<S: Simd>(&mut self, simd: S, first: usize, output: &mut [[f32; VECTOR]]) {
        let mut level = self.level;
        let input = self.cells[first..].iter_mut().zip(&mut self.settled[first..]);
        for (output, (cell, settled)) in output.iter_mut().zip(input) {
            level = level.wrapping_add(std::mem::take(settled));
            let samples = i32x8::load_array(simd, std::mem::take(cell)) + level;
            (samples.to_float::<f32x8<S>>() * FULL_SCALE.recip()).store_array(output);
        }
        self.level = level;
    }

    fn read_singly(&mut self, start: usize, output: &mut [f32]) {
        for (sample, output) in (start..).zip(output) {
            let vector = sample / VECTOR;
            self.level = self.level.wrapping_add(std::mem::take(&mut self.settled[vector]));
            let cell = std::mem::take(&mut self.cells[vector][sample % VECTOR]);
            *output = cell.wrapping_add(self.level) as f32 / FULL_SCALE;
        }
    }
}
