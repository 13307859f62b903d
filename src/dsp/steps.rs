//! A stereo signal built from band-limited steps, each at its exact time between samples.

use std::ops::{Add, Neg, Sub};

use fearless_simd::Level as Instructions;

use super::Time;
use super::kernel::Kernel;
use super::lane::{FULL_SCALE, LENGTH, Lane, Times};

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

#[derive(Clone)]
pub struct Steps {
    both: Box<Lane>,
    right_extra: Box<Lane>,
    /// The next sample to read from the lanes.
    cursor: usize,
    shortest_cycle: Time,
}

impl Steps {
    pub fn new(sample_rate: f64) -> Self {
        Self::with_instructions(sample_rate, Instructions::new())
    }

    fn with_instructions(sample_rate: f64, instructions: Instructions) -> Self {
        let kernel = Kernel::for_rate(sample_rate);
        Self {
            both: Box::new(Lane::new(kernel, instructions)),
            right_extra: Box::new(Lane::new(kernel, instructions)),
            cursor: 0,
            shortest_cycle: Time::from_samples(kernel.stopband.recip()),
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

    /// A wave with a shorter cycle comes out as its mean, so its edges need not be added.
    pub fn shortest_cycle(&self) -> Time {
        self.shortest_cycle
    }

    /// Adds a step, timed from the next frame to be read.
    #[inline]
    pub fn add(&mut self, time: Time, height: Level) {
        self.add_flips(time, height, &mut std::iter::once(Time::ZERO));
    }

    /// Adds steps of this height and of its opposite by turns, timed from `start`. This uses up
    /// the `times`, unless the height is zero.
    #[inline]
    pub fn add_flips(&mut self, start: Time, height: Level, times: &mut impl Times) {
        let start = Time::from_frames(self.cursor) + start;
        match (height.both, height.right_extra) {
            (0, 0) => {}
            (both, 0) => self.both.add_flips(start, both, times),
            (0, extra) => self.right_extra.add_flips(start, extra, times),
            (both, extra) => {
                self.both.add_flips(start, both, &mut times.clone());
                self.right_extra.add_flips(start, extra, times);
            }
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

    /// Moves on without reading, which is right only while it is silent.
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
    fn random_steps(
        instructions: Instructions,
        sample_rate: f64,
        block_seed: u64,
    ) -> [Vec<f32>; 2] {
        const FRAMES: usize = 5000;
        let mut random = fastrand::Rng::with_seed(1);
        let (mut edges, mut level) = (Vec::new(), Level::ZERO);
        for frame in 0..FRAMES - 100 {
            let next = Level::new([random.f32() - 0.5, random.f32() - 0.5]);
            edges.push((Time::from_samples(frame as f64 + random.f64()), next - level));
            level = next;
        }
        edges.push((Time::from_frames(FRAMES - 100), -level));

        let mut steps = Steps::with_instructions(sample_rate, instructions);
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
        let best = Instructions::new();
        let sets = [
            Some(best),
            Some(Instructions::baseline()),
            #[cfg(target_arch = "x86_64")]
            best.as_avx2().map(Instructions::Avx2),
        ];
        for sample_rate in [44_100.0, 48_000.0] {
            let portable = random_steps(Instructions::fallback(), sample_rate, 1);
            assert!(portable[0].iter().any(|sample| sample.abs() > 0.1));
            for set in sets.iter().flatten() {
                assert!(random_steps(*set, sample_rate, 1) == portable, "{set:?}");
            }
        }
    }

    #[test]
    fn block_sizes_change_no_sample_and_the_end_is_exact_silence() {
        let output = random_steps(Instructions::new(), 44_100.0, 2);
        assert!(output == random_steps(Instructions::new(), 44_100.0, 3));
        assert!(output.iter().all(|side| side[side.len() - 40..] == [0.0; 40]));
    }
}
