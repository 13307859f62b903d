//! Edges that wait to become steps, so that their arithmetic is done a vector at a time.

use fearless_simd::{f32x8, i32x8, prelude::*};

use super::Time;
use super::kernel::{PHASE_BITS, VECTOR};

pub const MOST_EDGES: usize = 128;
const FRACTION_BITS: u32 = 22;
/// The part of a position that lies between two phases of the kernel.
const BETWEEN_BITS: u32 = FRACTION_BITS - PHASE_BITS;

pub struct Edge {
    pub sample: usize,
    pub phase: usize,
    pub height: i32,
    /// The height, shared among three phases.
    pub weights: [f32; 3],
}

#[repr(C, align(64))]
#[derive(Clone)]
pub struct Edges {
    positions: [i32; MOST_EDGES],
    heights: [i32; MOST_EDGES],
    weights: [[f32; MOST_EDGES]; 3],
}

impl Edges {
    pub const NONE: Self = Self { positions: [0; _], heights: [0; _], weights: [[0.0; _]; _] };

    #[inline]
    pub fn set(&mut self, index: usize, time: Time, height: i32) {
        self.positions[index] = (time.bits() >> (Time::FRACTION_BITS - FRACTION_BITS)) as i32;
        self.heights[index] = height;
    }

    /// Gives the first `count`, weighed by a quadratic B-spline. All are weighed first: beside
    /// each step, this chain of sums would take as long as the step itself.
    #[inline(always)]
    pub fn weighed<S: Simd>(&mut self, simd: S, count: usize) -> impl Iterator<Item = Edge> {
        let count = count.min(MOST_EDGES);
        for start in (0..count).step_by(VECTOR) {
            let some = start..start + VECTOR;
            let position = i32x8::from_slice(simd, &self.positions[some.clone()]);
            let height: f32x8<S> = i32x8::from_slice(simd, &self.heights[some.clone()]).to_float();
            let after: f32x8<S> = (position & ((1 << BETWEEN_BITS) - 1)).to_float();
            let after = after * ((1 << BETWEEN_BITS) as f32).recip();
            let (half, before) = (height * 0.5, f32x8::splat(simd, 1.0) - after);
            let (early, late) = (half * before * before, half * after * after);
            for (row, weight) in self.weights.iter_mut().zip([early, height - early - late, late]) {
                weight.store_slice(&mut row[some.clone()]);
            }
        }
        (0..count).map(|index| {
            let position = self.positions[index].cast_unsigned();
            Edge {
                sample: (position >> FRACTION_BITS) as usize,
                phase: (position >> BETWEEN_BITS) as usize % (1 << PHASE_BITS),
                height: self.heights[index],
                weights: self.weights.each_ref().map(|row| row[index]),
            }
        })
    }
}
