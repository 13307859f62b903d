//! Turns a VGM into a log of chip writes, which can then be put on frames or on a disc.

use anyhow::{Result, ensure};

use super::Vgm;
use super::command::Command;
use crate::chip::Generator;
use crate::formats::log::{ChipLog, Write};

/// A loop that is followed for hours could otherwise fill the memory.
const MAX_WRITES: usize = 32 << 20;

/// What a VGM had that is lost once its log is put on frames.
#[derive(Clone, Copy, Debug)]
pub struct LostFeatures {
    /// The Game Gear's left and right switches.
    pub stereo: bool,
    /// Sampled sound, which moves the attenuators faster than any frame rate.
    pub samples: bool,
    /// A second chip with a different clock from the first.
    pub second_clock: bool,
    /// A second chip with a different volume from the first.
    pub second_volume: bool,
}

impl Vgm {
    /// Given a length in samples, the log follows the VGM's loop for that long. Otherwise it holds
    /// one pass and keeps the loop point.
    pub(crate) fn to_log(&self, length: Option<u32>) -> Result<(ChipLog, LostFeatures)> {
        let (header, chips) = (&self.header, self.header.chips.len());
        ensure!(!header.is_t6w28, "the VGM is for a T6W28, which an SN76489 cannot play");
        let mut log = ChipLog::new(header.chips[0].variant, chips as u8);
        let (mut commands, mut sample, mut has_stereo) =
            (self.commands_from(header.data_start), 0, false);
        log.modifiers = header.modifiers.times(header.chips[0].gain);
        log.samples = length.unwrap_or(self.samples as u32);
        while sample < log.samples {
            match Command::take(&mut commands, header.version) {
                Command::Write { chip, byte } if chip < chips => {
                    ensure!(
                        log.writes.len() < MAX_WRITES,
                        "the VGM has too many writes for that length"
                    );
                    // A log would take bit 6 of a data byte as the mark of soft bass.
                    let byte = if byte < 0x80 { byte & 0x3f } else { byte };
                    log.writes.push(Write { sample, chip: chip as u8, byte });
                }
                Command::Write { .. } => {}
                Command::Stereo { switches, .. } => {
                    has_stereo |= header.has_stereo_switches && switches != 0xff
                }
                Command::Wait(wait) | Command::OtherChip { wait } => sample += u32::from(wait),
                Command::End | Command::CutShort | Command::Unknown(_) => match header.loop_start {
                    Some(start) => commands = self.commands_from(start),
                    None => {
                        log.silence_at(sample);
                        break;
                    }
                },
            }
        }
        log.loop_start =
            self.samples_before_loop.filter(|_| length.is_none()).map(|start| start as u32);

        let plays_samples =
            |chip| Generator::ALL.iter().any(|each| self.sample_finder.plays_samples(chip, *each));
        let lost = LostFeatures {
            stereo: has_stereo,
            samples: (0..chips).any(plays_samples),
            second_clock: header.chips.iter().any(|chip| chip.variant != log.variant),
            second_volume: header.chips.iter().any(|chip| chip.gain != header.chips[0].gain),
        };
        Ok((log, lost))
    }
}
