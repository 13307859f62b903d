//! A stereo signal built from band-limited steps, each at its exact time between samples.

use std::ops::{Add, Neg, Sub};

use fearless_simd::{Level as SimdLevel, Simd, dispatch};

use super::Time;
use super::kernel::Kernel;
use super::lane::{EdgeTimes, FULL_SCALE, LENGTH, Lane};

/// A stereo level, or a change of one. Centred sound has no `right_extra`, so costs half as much.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Level {
    both: i32,
    right_extra: i32,
}

impl Level {
    pub const ZERO: Self = Self { both: 0, right_extra: 0 };

    pub fn new([left, right]: [f32; 2]) -> Self {
        let both = (left * FULL_SCALE) as i32;
        Self { both, right_extra: (right * FULL_SCALE) as i32 - both }
    }
}

impl Add for Level {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { both: self.both + other.both, right_extra: self.right_extra + other.right_extra }
    }
}

impl Neg for Level {
    type Output = Self;

    fn neg(self) -> Self {
        Self { both: -self.both, right_extra: -self.right_extra }
    }
}

impl Sub for Level {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

/// A stereo buffer of band-limited steps (BLEPs). Add the steps for a block, and then read it.
#[derive(Clone)]
pub struct Steps {
    both: Box<Lane>,
    right_extra: Box<Lane>,
    /// The next sample to read from the lanes.
    cursor: usize,
    min_cycle: Time,
}

impl Steps {
    pub fn new(sample_rate: f64) -> Self {
        Self::with_simd_level(sample_rate, SimdLevel::new())
    }

    fn with_simd_level(sample_rate: f64, simd_level: SimdLevel) -> Self {
        let kernel = Kernel::for_rate(sample_rate);
        Self {
            both: Box::new(Lane::new(kernel, simd_level)),
            right_extra: Box::new(Lane::new(kernel, simd_level)),
            cursor: 0,
            min_cycle: Time::from_samples(kernel.stopband.recip()),
        }
    }

    pub fn clear(&mut self) {
        self.both.clear();
        self.right_extra.clear();
        self.cursor = 0;
    }

    /// The most frames that the next read can take. Steps must fall within them.
    pub fn room(&self) -> usize {
        LENGTH - self.cursor
    }

    /// Returns the length of the shortest cycle that passes the filter. A faster wave comes out as
    /// its mean, so its edges need not be added.
    pub fn min_cycle(&self) -> Time {
        self.min_cycle
    }

    /// Returns the instruction set to call [`Self::add_edges`] with.
    pub fn simd_level(&self) -> SimdLevel {
        self.both.simd_level()
    }

    /// Adds a step, timed from the next frame to be read.
    pub fn add(&mut self, time: Time, height: Level) {
        if height != Level::ZERO {
            let once = &mut std::iter::once(Time::ZERO);
            dispatch!(self.simd_level(), simd => self.add_edges(simd, time, height, once));
        }
    }

    /// Adds a step at each of the `times`, which count from `start`, alternating between `height`
    /// and its negative. This uses up the `times`.
    #[inline(always)]
    pub fn add_edges(
        &mut self,
        simd: impl Simd,
        start: Time,
        height: Level,
        times: &mut impl EdgeTimes,
    ) {
        let start = Time::from_frames(self.cursor) + start;
        if height.right_extra == 0 {
            Lane::add_edges([&mut self.both], simd, start, [height.both], times);
        } else {
            let lanes = [&mut *self.both, &mut *self.right_extra];
            Lane::add_edges(lanes, simd, start, [height.both, height.right_extra], times);
        }
    }

    /// Whether only zeros are left to read.
    pub fn is_silent(&self) -> bool {
        self.both.is_silent_from(self.cursor) && self.right_extra.is_silent_from(self.cursor)
    }

    pub fn read(&mut self, left: &mut [f32], right: &mut [f32]) {
        if self.both.is_silent_from(self.cursor) {
            left.fill(0.0);
            right.fill(0.0);
        } else {
            self.both.read(self.cursor, [&mut *left, &mut *right]);
        }
        if !self.right_extra.is_silent_from(self.cursor) {
            self.right_extra.read(self.cursor, [&mut *right]);
            for (right, both) in right.iter_mut().zip(&*left) {
                *right += both;
            }
        }
        self.skip(left.len());
    }

    /// Advances without reading. This is valid only while the buffer is silent.
    pub fn skip(&mut self, frames: usize) {
        self.cursor += frames;
        if self.cursor == LENGTH {
            self.cursor = 0;
            self.both.wrap();
            self.right_extra.wrap();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Random steps that return to zero, read in blocks of random sizes.
    fn random_steps(simd_level: SimdLevel, sample_rate: f64, block_seed: u64) -> [Vec<f32>; 2] {
        const FRAMES: usize = 5000;
        let mut random = fastrand::Rng::with_seed(1);
        let (mut edges, mut level) = (Vec::new(), Level::ZERO);
        for frame in 0..FRAMES - 100 {
            let next = Level::new([random.f32() - 0.5, random.f32() - 0.5]);
            edges.push((Time::from_samples(frame as f64 + random.f64()), next - level));
            level = next;
        }
        edges.push((Time::from_frames(FRAMES - 100), -level));

        let mut steps = Steps::with_simd_level(sample_rate, simd_level);
        let [mut left, mut right] = [vec![1.0; FRAMES], vec![1.0; FRAMES]];
        let (mut blocks, mut start) = (fastrand::Rng::with_seed(block_seed), 0);
        while start < FRAMES {
            let end = FRAMES.min(start + blocks.usize(1..400).min(steps.room()));
            let block = Time::from_frames(start)..Time::from_frames(end);
            for (time, height) in edges.iter().filter(|(time, _)| block.contains(time)) {
                steps.add(*time - block.start, *height);
            }
            steps.read(&mut left[start..end], &mut right[start..end]);
            start = end;
        }
        assert!(steps.is_silent());
        [left, right]
    }

    #[test]
    fn every_instruction_set_gives_the_same_bits_as_the_portable_code() {
        let best = SimdLevel::new();
        let sets = [
            Some(best),
            Some(SimdLevel::baseline()),
            #[cfg(target_arch = "x86_64")]
            best.as_avx2().map(SimdLevel::Avx2),
        ];
        for sample_rate in [44_100.0, 48_000.0] {
            let portable = random_steps(SimdLevel::fallback(), sample_rate, 1);
            assert!(portable[0].iter().any(|sample| sample.abs() > 0.1));
            for set in sets.iter().flatten() {
                assert!(random_steps(*set, sample_rate, 1) == portable, "{set:?}");
            }
        }
    }

    #[test]
    fn block_sizes_change_no_sample_and_the_end_is_exact_silence() {
        let output = random_steps(SimdLevel::new(), 44_100.0, 2);
        assert!(output == random_steps(SimdLevel::new(), 44_100.0, 3));
        assert!(output.iter().all(|side| side[side.len() - 40..] == [0.0; 40]));
    }
}
