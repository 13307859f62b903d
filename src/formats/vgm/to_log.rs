//! Takes a VGM apart, to be put on frames or on a disc.

use anyhow::{Result, ensure};

use super::Vgm;
use super::command::Command;
use crate::chip::Generator;
use crate::formats::log::{ChipLog, Write};

/// A loop that is followed for hours could otherwise fill the memory.
const MAX_WRITES: usize = 32 << 20;

impl Vgm {
    /// With a length, it follows the loop that far. Without, it is one pass, and keeps its loop.
    pub(crate) fn to_log(
        &self,
        length: Option<u32>,
        warnings: &mut Vec<String>,
    ) -> Result<ChipLog> {
        let (header, chips) = (&self.header, self.header.chips.len());
        ensure!(!header.is_t6w28, "the VGM is for a T6W28, whose two halves no SN76489 can play");
        let mut log = ChipLog::new(header.chips[0].variant, chips as u8);
        let (mut commands, mut sample, mut has_stereo) =
            (&self.bytes[header.data_start..], 0, false);
        log.samples = length.unwrap_or(self.samples as u32);
        while sample < log.samples {
            match Command::take(&mut commands, header.version) {
                Command::Write { chip, byte } if chip < chips => {
                    ensure!(
                        log.writes.len() < MAX_WRITES,
                        "the VGM has too many writes for that length"
                    );
                    log.writes.push(Write { sample, chip: chip as u8, byte });
                }
                Command::Write { .. } => {}
                Command::Stereo { switches, .. } => {
                    has_stereo |= header.has_stereo_switches && switches != 0xff
                }
                Command::Wait(wait) | Command::OtherChip { wait } => sample += u32::from(wait),
                Command::End | Command::CutShort | Command::Unknown(_) => match header.loop_start {
                    Some(start) => commands = &self.bytes[start..],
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
        for (is_lost, what) in [
            (has_stereo, "Game Gear stereo"),
            (
                (0..chips).any(plays_samples),
                "sampled sound, which moves faster than any frame rate",
            ),
            (header.chips.iter().any(|chip| chip.variant != log.variant), "second clock"),
        ] {
            warnings.extend(is_lost.then(|| format!("the VGM's {what} is lost")));
        }
        Ok(log)
    }
}
