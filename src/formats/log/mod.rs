//! A log of every register write in a piece. VGMs and discs are made from it.

mod frames;
mod retune;
mod soft_bass;
#[cfg(test)]
mod tests;

pub use retune::Mistuning;

use super::vgm::Modifiers;
use crate::chip::{Attenuation, Generator, LoggedWrite, Registers, Variant, Written};

/// A log counts time at this rate, as a VGM does, so a tick of 10 ms is 441 samples.
pub const SAMPLE_RATE: u32 = 44_100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Write {
    pub sample: u32,
    pub chip: u8,
    pub byte: u8,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChipLog {
    pub variant: Variant,
    pub chips: u8,
    /// The writes, in order of time.
    pub writes: Vec<Write>,
    pub samples: u32,
    /// The sample that playback returns to from the end, if the piece loops.
    pub loop_start: Option<u32>,
    /// The number of frames a second, if every write is on a frame.
    pub frame_rate: Option<u32>,
    /// What the VGM that the log came from asked of its player.
    pub modifiers: Modifiers,
}

impl ChipLog {
    pub fn new(variant: Variant, chips: u8) -> Self {
        Self {
            variant,
            chips,
            writes: Vec::new(),
            samples: 0,
            loop_start: None,
            frame_rate: None,
            modifiers: Modifiers::default(),
        }
    }

    pub fn push(&mut self, LoggedWrite { frame, chip, byte }: LoggedWrite) {
        self.writes.push(Write { sample: frame as u32, chip: chip as u8, byte });
    }

    pub fn silence_at(&mut self, sample: u32) {
        for chip in 0..self.chips {
            self.writes.extend(bytes_at(
                sample,
                chip,
                Generator::ALL.map(|each| Attenuation::OFF.byte(each)),
            ));
        }
    }

    /// Returns the sample at which the chip first makes a sound.
    pub fn first_sound(&self, chip: u8) -> Option<u32> {
        let mut registers = Registers::with_soft_bass();
        let mut writes = self.writes.iter().filter(|write| write.chip == chip);
        let sounding = writes.find(|write| {
            registers.write(write.byte);
            !registers.is_silent()
        });
        sounding.map(|write| write.sample)
    }

    pub fn has_sound(&self) -> bool {
        (0..self.chips).any(|chip| self.first_sound(chip).is_some())
    }

    /// Raises every level by the same number of steps, so that the loudest is at full level.
    pub fn normalize(&mut self) {
        let mut chips = vec![Registers::default(); self.chips.into()];
        let mut levels = Vec::new();
        for write in &mut self.writes {
            let registers = &mut chips[usize::from(write.chip)];
            if let Written::Attenuation(generator) = registers.write(write.byte) {
                levels.push((&mut write.byte, generator, registers.attenuation(generator)));
            }
        }
        let headroom = levels.iter().map(|(.., level)| level.steps()).min().unwrap_or(0);
        for (byte, generator, level) in levels {
            *byte = level.raised(headroom).byte(generator);
        }
    }

    /// Returns the first `samples` of the log, with no loop.
    pub fn cut_at(&self, samples: u32) -> Self {
        let writes =
            self.writes.iter().copied().take_while(|write| write.sample < samples).collect();
        Self { writes, samples, loop_start: None, ..*self }
    }

    /// Returns the first `seconds` of the log as a loop. A note that starts just before its end belongs
    /// to the next pass, and is left out.
    pub fn looped(&self, seconds: f64) -> Self {
        const EARLY_SAMPLES: u32 = SAMPLE_RATE / 200;
        let samples = (seconds * f64::from(SAMPLE_RATE)).round() as u32;
        Self { samples, loop_start: Some(0), ..self.cut_at(samples.saturating_sub(EARLY_SAMPLES)) }
    }

    /// Adds the writes that real chips need. They are silenced at the start, since they power up
    /// sounding. A piece with no loop is silenced at its end, and a loop starts by restoring the
    /// registers that differ at its end.
    pub fn with_start_and_end_writes(&self) -> Self {
        let mut start = self.cut_at(0);
        start.silence_at(0);
        let mut writes = start.writes;
        let mut chips = vec![(Registers::with_soft_bass(), false); self.chips.into()];
        for &write in &self.writes {
            let (registers, noise_is_known) = &mut chips[usize::from(write.chip)];
            let written = registers.write(write.byte);
            let sounds_noise = written == Written::Attenuation(Generator::Noise)
                && !registers.attenuation(Generator::Noise).is_off();
            // The engine assumes that the noise control starts as 0, but a real chip's may not.
            if sounds_noise && !*noise_is_known {
                writes.push(Write { byte: registers.noise_control().byte(), ..write });
            }
            *noise_is_known |= sounds_noise || written == Written::NoiseControl;
            writes.push(write);
        }

        let sample = self.loop_start.unwrap_or(self.samples);
        for (chip, (at_end, _)) in (0..).zip(chips) {
            let wanted = match self.loop_start {
                Some(start) => self.registers_at(start, chip),
                None => at_end.silenced(),
            };
            let place = writes.partition_point(|write| write.sample <= sample);
            writes.splice(place..place, bytes_at(sample, chip, at_end.bytes_to_become(&wanted)));
        }
        Self { writes, ..*self }
    }

    /// Returns a chip's registers after all the writes up to and including that sample.
    pub fn registers_at(&self, sample: u32, chip: u8) -> Registers {
        let mut registers = Registers::with_soft_bass();
        let so_far = self.writes.iter().take_while(|write| write.sample <= sample);
        for write in so_far.filter(|write| write.chip == chip) {
            registers.write(write.byte);
        }
        registers
    }
}

fn bytes_at(
    sample: u32,
    chip: u8,
    bytes: impl IntoIterator<Item = u8>,
) -> impl Iterator<Item = Write> {
    bytes.into_iter().map(move |byte| Write { sample, chip, byte })
}

/// Whether a change of period is a new note, and not a vibrato or a slide.
fn is_pitch_jump(from: u16, to: u16) -> bool {
    const THREE_QUARTERS_OF_A_SEMITONE: f32 = 1.044;
    f32::from(from.max(to)) > f32::from(from.min(to)) * THREE_QUARTERS_OF_A_SEMITONE
}
