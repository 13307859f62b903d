//! Finds the tones that play sampled sound, whose attenuators change faster than in any music.

use enum_map::EnumMap;

use super::MAX_CHIPS;
use crate::chip::{Generator, Registers, Written};

/// A change within this many VGM samples of the last one is quick. That is 300 Hz, a rate that no
/// music driver keeps up.
const MAX_QUICK_WAIT: u64 = 147;
/// This many quick changes in a row mean samples. A fade has fewer, as there are only 16 levels.
const MIN_QUICK_MOVES: u32 = 32;

#[derive(Clone, Copy, Debug, Default)]
struct Attenuator {
    last_move: u64,
    quick_moves: u32,
}

#[derive(Debug, Default)]
pub struct SampleFinder {
    registers: [Registers; MAX_CHIPS as usize],
    attenuators: [EnumMap<Generator, Attenuator>; MAX_CHIPS as usize],
}

impl SampleFinder {
    pub fn write(&mut self, time: u64, chip: usize, byte: u8) {
        let (before, registers) = (self.registers[chip], &mut self.registers[chip]);
        let Written::Attenuation(generator) = registers.write(byte) else { return };
        let attenuator = &mut self.attenuators[chip][generator];
        let has_moved = registers.attenuation(generator) != before.attenuation(generator);
        if has_moved && time > attenuator.last_move && attenuator.quick_moves < MIN_QUICK_MOVES {
            let is_quick = time - attenuator.last_move <= MAX_QUICK_WAIT;
            attenuator.quick_moves = if is_quick { attenuator.quick_moves + 1 } else { 0 };
            attenuator.last_move = time;
        }
    }

    pub fn plays_samples(&self, chip: usize, generator: Generator) -> bool {
        self.attenuators[chip][generator].quick_moves == MIN_QUICK_MOVES
    }
}
