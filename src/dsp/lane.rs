//! A mono buffer that band-limited steps are added into. These are the instrument's inner loops.
//!
//! Samples are integers, so their sum does not depend on the order of the edges, a level cannot
//! drift, and silence is exactly zero.

use fearless_simd::{Level as SimdLevel, dispatch, f32x8, i32x8, prelude::*};

use super::Time;
use super::kernel::{Kernel, LONG_TAPS, SHORT_TAPS, VECTOR};

/// The number of samples in the buffer, after which it wraps round to its start.
pub const LENGTH: usize = 1024;
/// The integer that stands for 1.0.
pub const FULL_SCALE: f32 = (1 << 24) as f32;

/// The number of vectors past the buffer's end that a step can reach, including the one in which it
/// has settled.
const OVERHANG: usize = LONG_TAPS / VECTOR + 2;
const VECTORS: usize = LENGTH / VECTOR;

/// The times of some edges, in order.
pub trait EdgeTimes: Iterator<Item = Time> + Clone {}
impl<T: Iterator<Item = Time> + Clone> EdgeTimes for T {}

#[repr(C, align(64))]
#[derive(Clone)]
pub struct Lane {
    /// The steps that are still settling.
    cells: [[i32; VECTOR]; VECTORS + OVERHANG],
    /// The heights of the steps that have settled just before each vector.
    settled: [i32; VECTORS + OVERHANG],
    /// The sum of all the steps that have settled.
    level: i32,
    /// The first sample from which `cells` and `settled` hold only zeros.
    clear_from: usize,
    kernel: &'static Kernel,
    simd_level: SimdLevel,
}

impl Lane {
    pub fn new(kernel: &'static Kernel, simd_level: SimdLevel) -> Self {
        Self {
            cells: [[0; VECTOR]; _],
            settled: [0; _],
            level: 0,
            clear_from: 0,
            kernel,
            simd_level,
        }
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.kernel, self.simd_level);
    }

    /// Adds a step to each lane at each of the `times`, alternating between the lane's height and its
    /// negative. The `times` count from `start`, which counts from the start of the buffer. The lanes
    /// must have the same kernel.
    #[inline(always)]
    pub fn add_edges<const N: usize>(
        lanes: [&mut Self; N],
        simd: impl Simd,
        start: Time,
        heights: [i32; N],
        times: &mut impl EdgeTimes,
    ) {
        match lanes[0].kernel.taps {
            SHORT_TAPS => Self::add_steps::<SHORT_TAPS, N, _>(lanes, simd, start, heights, times),
            _ => Self::add_steps::<LONG_TAPS, N, _>(lanes, simd, start, heights, times),
        }
    }

    pub fn simd_level(&self) -> SimdLevel {
        self.simd_level
    }

    pub fn is_silent_from(&self, start: usize) -> bool {
        self.level == 0 && self.clear_from <= start
    }

    /// Copies the samples from `start` into each of the outputs, and clears them from the buffer.
    pub fn read<const N: usize>(&mut self, start: usize, mut outputs: [&mut [f32]; N]) {
        let frames = outputs[0].len();
        let head = (start.next_multiple_of(VECTOR) - start).min(frames);
        let tail = frames - (frames - head) % VECTOR;
        self.read_singly(start, outputs.each_mut().map(|output| &mut output[..head]));
        let vectors = outputs.each_mut().map(|output| output[head..tail].as_chunks_mut().0);
        let first = (start + head) / VECTOR;
        dispatch!(self.simd_level, simd => self.read_vectors(simd, first, vectors));
        self.read_singly(start + tail, outputs.map(|output| &mut output[tail..]));
    }

    /// Moves the steps that overhang the buffer's end to its start. Call it once the whole buffer
    /// has been read.
    pub fn wrap(&mut self) {
        if self.clear_from > LENGTH {
            self.cells.copy_within(VECTORS.., 0);
            self.cells[VECTORS..].fill([0; VECTOR]);
            self.settled.copy_within(VECTORS.., 0);
            self.settled[VECTORS..].fill(0);
        }
        self.clear_from = self.clear_from.saturating_sub(LENGTH);
    }

    /// Multiplies and adds are kept apart, not fused, so that every processor gives the same bits.
    #[inline(always)]
    fn add_steps<const TAPS: usize, const N: usize, S: Simd>(
        lanes: [&mut Self; N],
        simd: S,
        start: Time,
        mut heights: [i32; N],
        times: &mut impl EdgeTimes,
    ) {
        let (kernel, span) = (lanes[0].kernel, TAPS / VECTOR + 1);
        let mut wholes = heights.map(|height| f32x8::splat(simd, height as f32));
        // Iterating over a local copy lets the compiler keep it in registers.
        let (mut own_times, mut first) = (times.clone(), 0);
        for time in &mut own_times {
            let (steps, between) = kernel.steps_around(start + time);
            // The `% LENGTH` never changes the value, but lets the compiler drop the bounds checks.
            first = (start + time).frames() % LENGTH / VECTOR;
            let lates = wholes.map(|whole| whole * between);
            for index in 0..span {
                let [before, after] =
                    steps.map(|step| f32x8::from_slice(simd, &step[index * VECTOR..][..VECTOR]));
                for at in 0..N {
                    let step = before * (wholes[at] - lates[at]) + after * lates[at];
                    let cell = &mut lanes[at].cells[first + index];
                    (i32x8::load_array_ref(simd, cell) + step.to_int::<i32x8<_>>())
                        .store_array(cell);
                }
            }
            for at in 0..N {
                let settled = &mut lanes[at].settled[first + span];
                *settled = settled.wrapping_add(heights[at]);
                (heights[at], wholes[at]) = (-heights[at], -wholes[at]);
            }
        }
        for lane in lanes {
            lane.clear_from = lane.clear_from.max((first + span + 1) * VECTOR);
        }
        *times = own_times;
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
