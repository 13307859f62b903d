//! Plays a VGM on the chips.

use super::command::Command;
use super::{SAMPLE_RATE, Vgm};
use crate::chip::{Attenuation, Generator, Playback, Rack, Trim};
use crate::dsp::Time;
use crate::formats::Player;
use crate::synth::{OutputStage, Patch};

pub struct VgmPlayer<'a> {
    vgm: &'a Vgm,
    /// `None` after the end.
    commands: Option<&'a [u8]>,
    until_next_command: Time,
    vgm_sample: Time,
    follows_loop: bool,
    solo: Option<Generator>,
    rack: Rack,

    output: OutputStage,
}

impl<'a> VgmPlayer<'a> {
    /// Of the patch, only the output stage and the gain count.
    pub fn new(
        vgm: &'a Vgm,
        patch: &Patch,
        sample_rate: f64,
        follows_loop: bool,
        solo: Option<Generator>,
    ) -> Self {
        let mut player = Self {
            vgm,
            commands: vgm.bytes.get(vgm.data_start..),
            until_next_command: Time::ZERO,
            vgm_sample: Time::from_samples(sample_rate / f64::from(SAMPLE_RATE)),
            follows_loop,
            solo,
            rack: Rack::new(vgm.chips, vgm.variant, Playback::Log, sample_rate),

            output: OutputStage::new(patch, sample_rate),
        };
        (0..vgm.chips).for_each(|chip| player.set_stereo(chip, u8::MAX));
        player
    }

    fn set_stereo(&mut self, chip: usize, switches: u8) {
        for generator in Generator::ALL {
            let is_heard = self.solo.is_none_or(|solo| solo == generator);
            let gains = [4, 0]
                .map(|side| f32::from(is_heard && switches >> (side + generator as u8) & 1 != 0));
            self.rack.set_trim(chip, generator, Trim { gains, ..Trim::NONE });
        }
    }

    fn run_commands(&mut self, duration: Time) {
        let Some(mut commands) = self.commands else { return };
        let mut time = self.until_next_command;
        while time < duration {
            self.rack.seek(time);
            match Command::take(&mut commands, self.vgm.version) {
                Command::Write { chip, byte } if chip < self.vgm.chips => {
                    self.rack.write(chip, byte)
                }
                Command::Stereo { chip, switches } if chip < self.vgm.chips => {
                    self.set_stereo(chip, switches)
                }
                Command::Write { .. } | Command::Stereo { .. } => {}
                Command::Wait(wait) | Command::OtherChip { wait } => {
                    time += self.vgm_sample * wait.into()
                }
                Command::End | Command::CutShort | Command::Unknown(_) => match self.vgm.loop_start
                {
                    Some(start) if self.follows_loop => commands = &self.vgm.bytes[start..],
                    _ => return self.end(),
                },
            }
        }
        (self.commands, self.until_next_command) = (Some(commands), time - duration);
    }

    fn end(&mut self) {
        self.commands = None;
        for chip in 0..self.vgm.chips {
            Generator::ALL
                .into_iter()
                .for_each(|generator| self.rack.write(chip, Attenuation::OFF.byte(generator)));
        }
    }
}

impl Vgm {
    /// Plays one pass, handing the left and right samples to `output` a block at a time.
    ///
    /// # Panics
    /// If the sample rate is zero.
    pub fn play(&self, sample_rate: u32, mut output: impl FnMut(&[f32], &[f32])) {
        assert!(sample_rate > 0, "the sample rate is zero");
        let mut player = VgmPlayer::new(self, &Patch::default(), sample_rate.into(), false, None);
        let (mut left, mut right) = ([0.0; 1024], [0.0; 1024]);
        while !player.is_over() {
            player.render(&mut left, &mut right);
            output(&left, &right);
        }
    }
}

impl Player for VgmPlayer<'_> {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let mut done = 0;
        while done < left.len() {
            let block = done..left.len().min(done + self.rack.room());
            done = block.end;
            let (left, right) = (&mut left[block.clone()], &mut right[block]);
            self.run_commands(Time::from_frames(left.len()));
            self.rack.read(left, right);
            self.output.process(left, right);
        }
    }

    fn is_over(&self) -> bool {
        self.commands.is_none() && self.rack.is_silent() && self.output.is_at_rest()
    }
}
