//! One channel of samples that steps are added into: the inner loops of the whole instrument.
//!
//! Samples are integers, so their sum does not depend on the order of the edges, a level cannot
//! drift, and silence is exactly zero.

use fearless_simd::{Level as Instructions, dispatch, f32x8, i32x8, prelude::*};

use super::Time;
use super::edges::{Edge, Edges, MOST_EDGES};
use super::kernel::{COLUMNS, Kernel, LONG_TAPS, SHORT_TAPS, VECTOR};

/// Samples in the buffer, which is then used again from its start.
pub const LENGTH: usize = 1024;
/// The integer that stands for 1.0.
pub const FULL_SCALE: f32 = (1 << 24) as f32;

/// Vectors past the end that a step can reach, with the one in which it has settled.
const OVERHANG: usize = LONG_TAPS / VECTOR + 2;
const VECTORS: usize = LENGTH / VECTOR;

#[repr(C, align(64))]
#[derive(Clone)]
pub struct Lane {
    /// The steps that are still settling.
    cells: [[i32; VECTOR]; VECTORS + OVERHANG],
    /// The heights of the steps that have settled just before each vector.
    settled: [i32; VECTORS + OVERHANG],
    /// The sum of all the steps that have settled.
    level: i32,
    pending: Edges,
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
            pending: Edges::NONE,
            pending_count: 0,
            clear_from: 0,
            kernel,
            instructions,
        }
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.kernel, self.instructions);
    }

    /// Gives the way to add steps of one size, first of this height and then of its opposite by turns.
    #[inline]
    pub fn flips(&mut self, height: i32) -> Flips<'_> {
        Flips { count: self.pending_count, height, lane: self }
    }

    pub fn is_silent_from(&self, start: usize) -> bool {
        self.pending_count == 0 && self.level == 0 && self.clear_from <= start
    }

    /// Takes out the samples from `start`, into each of the outputs.
    pub fn read<const N: usize>(&mut self, start: usize, mut outputs: [&mut [f32]; N]) {
        self.add_pending();
        let frames = outputs[0].len();
        let head = (start.next_multiple_of(VECTOR) - start).min(frames);
        let tail = frames - (frames - head) % VECTOR;
        self.read_singly(start, outputs.each_mut().map(|output| &mut output[..head]));
        let vectors = outputs.each_mut().map(|output| output[head..tail].as_chunks_mut().0);
        dispatch!(self.instructions, simd => self.read_vectors(simd, (start + head) / VECTOR, vectors));
        self.read_singly(start + tail, outputs.map(|output| &mut output[tail..]));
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
        let (kernel, span) = (self.kernel.rows.as_flattened(), TAPS / VECTOR + 1);
        let mut last_vector = 0;
        for Edge { sample, phase, height, weights } in
            self.pending.weighed(simd, self.pending_count)
        {
            let (first, column) = (sample / VECTOR, VECTOR - 1 - sample % VECTOR);
            let rows = &kernel[phase * COLUMNS + column..][..2 * COLUMNS + span * VECTOR];
            let [early, middle, late] = weights.map(|weight| f32x8::splat(simd, weight));
            for (index, cell) in self.cells[first..first + span].iter_mut().enumerate() {
                let row = |row: usize| {
                    f32x8::from_slice(simd, &rows[row * COLUMNS + index * VECTOR..][..VECTOR])
                };
                let step = row(0) * early + row(1) * middle + row(2) * late;
                (i32x8::load_array_ref(simd, cell) + step.to_int::<i32x8<_>>()).store_array(cell);
            }
            self.settled[first + span] = self.settled[first + span].wrapping_add(height);
            last_vector = last_vector.max(first + span);
        }
        self.clear_from = self.clear_from.max((last_vector + 1) * VECTOR);
    }

    #[inline(always)]
    fn read_vectors<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        first: usize,
        outputs: [&mut [[f32; VECTOR]]; N],
    ) {
        let count = outputs[0].len();
        let mut outputs = outputs.map(|output| &mut output[..count]);
        let (cells, settled) =
            (&mut self.cells[first..][..count], &mut self.settled[first..][..count]);
        let mut level = i32x8::splat(simd, self.level);
        for index in 0..count {
            level += settled[index];
            let samples = i32x8::load_array(simd, std::mem::take(&mut cells[index])) + level;
            let samples = samples.to_float::<f32x8<S>>() * FULL_SCALE.recip();
            for output in &mut outputs {
                samples.store_array(&mut output[index]);
            }
        }
        settled.fill(0);
        self.level = level[0];
    }

    fn read_singly<const N: usize>(&mut self, start: usize, mut outputs: [&mut [f32]; N]) {
        for (index, sample) in (start..start + outputs[0].len()).enumerate() {
            let vector = sample / VECTOR;
            self.level = self.level.wrapping_add(std::mem::take(&mut self.settled[vector]));
            let cell = std::mem::take(&mut self.cells[vector][sample % VECTOR]);
            for output in &mut outputs {
                output[index] = cell.wrapping_add(self.level) as f32 / FULL_SCALE;
            }
        }
    }
}

/// It keeps the count of pending edges while it lives, so that the count can stay in a register.
pub struct Flips<'a> {
    lane: &'a mut Lane,
    count: usize,
    height: i32,
}

impl Flips<'_> {
    /// The time is from the start of the buffer.
    #[inline]
    pub fn add(&mut self, time: Time) {
        if self.height == 0 {
            return;
        }
        if self.count >= MOST_EDGES {
            self.lane.pending_count = self.count;
            self.lane.add_pending();
            self.count = 0;
        }
        self.lane.pending.set(self.count, time, self.height);
        (self.count, self.height) = (self.count + 1, -self.height);
    }
}

impl Drop for Flips<'_> {
    #[inline]
    fn drop(&mut self) {
        self.lane.pending_count = self.count;
    }
}
