//! The random choices that make an effect. They come from PCG32, which is a fixed algorithm.

use std::ops::RangeInclusive;

use oorandom::Rand32;

use crate::mos::Pitch;

pub struct Dice(Rand32);

impl Dice {
    /// Each stream gives other numbers for the same seed.
    pub fn new(seed: u32, stream: u8) -> Self {
        Self(Rand32::new_inc(seed.into(), stream.into()))
    }

    pub fn roll(&mut self, range: RangeInclusive<i32>) -> i32 {
        let faces = (range.end() - range.start() + 1) as u32;
        range.start() + (self.0.rand_u32() % faces) as i32
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.roll(0..=choices.len() as i32 - 1) as usize]
    }

    /// Returns a pitch that is a whole number of semitones above the start of the range.
    pub fn note(&mut self, range: RangeInclusive<i32>) -> i32 {
        let semitones = (range.end() - range.start()) / Pitch::PER_SEMITONE;
        range.start() + Pitch::PER_SEMITONE * self.roll(0..=semitones)
    }
}
