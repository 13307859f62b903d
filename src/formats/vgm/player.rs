//! Plays a VGM on the chips.

use super::command::Command;
use super::t6w28::T6w28;
use super::{SAMPLE_RATE, Vgm};
use crate::chip::{Attenuation, Generator, Playback, Rack, Trim};
use crate::dsp::{Block, Time};
use crate::score::Player;
use crate::synth::{Machine, OutputStage};

/// The bits of the Game Gear's stereo byte that belong to each side.
const LEFT: u8 = 0xf0;
const RIGHT: u8 = 0x0f;

pub struct VgmPlayer<'a> {
    vgm: &'a Vgm,
    /// The commands that have yet to be run, or `None` once the file has ended.
    commands: Option<&'a [u8]>,
    until_next_command: Time,
    vgm_sample: Time,
    follows_loop: bool,
    solo: Option<Generator>,
    t6w28: Option<T6w28>,
    rack: Rack,
    output: OutputStage,
}

impl<'a> VgmPlayer<'a> {
    /// Only the machine's output stage and gain are used.
    pub fn new(
        vgm: &'a Vgm,
        machine: &Machine,
        sample_rate: f64,
        follows_loop: bool,
        solo: Option<Generator>,
    ) -> Self {
        let header = &vgm.header;
        let (t6w28, variants) = if header.is_t6w28 {
            (Some(T6w28::default()), vec![header.chips[0].variant; T6w28::CHIPS])
        } else {
            (None, header.chips.iter().map(|chip| chip.variant).collect())
        };
        let machine = Machine { gain_db: machine.gain_db + header.modifiers.gain_db(), ..*machine };
        let mut player = Self {
            vgm,
            commands: Some(vgm.commands_from(header.data_start)),
            until_next_command: Time::ZERO,
            vgm_sample: Time::from_samples(sample_rate / f64::from(SAMPLE_RATE)),
            follows_loop,
            solo,
            t6w28,
            rack: Rack::new(variants, Playback::Log, sample_rate),
            output: OutputStage::new(&machine, sample_rate),
        };
        if header.is_t6w28 {
            for chip in 0..T6w28::CHIPS {
                let port = T6w28::port_of(chip);
                player.connect(chip, port, [LEFT, RIGHT][port]);
            }
        } else {
            for chip in 0..header.chips.len() {
                player.connect(chip, chip, LEFT | RIGHT);
            }
        }
        player
    }

    /// Routes the rack's `chip` to the sides that `switches` turns on, at the volume that the
    /// header gives to `chip_in_file`.
    fn connect(&mut self, chip: usize, chip_in_file: usize, switches: u8) {
        let gain = self.vgm.header.chips[chip_in_file].gain;
        for generator in Generator::ALL {
            let is_heard = self.solo.is_none_or(|solo| solo == generator);
            let is_on = |side: u8| is_heard && (switches & side) & (0x11 << generator as u8) != 0;
            let trim = Trim {
                gains: [LEFT, RIGHT].map(|side| if is_on(side) { gain } else { 0.0 }),
                plays_samples: self.vgm.sample_finder.plays_samples(chip_in_file, generator),
                ..Trim::NONE
            };
            self.rack.set_trim(chip, generator, trim);
        }
    }

    fn write(&mut self, chip: usize, byte: u8) {
        match &mut self.t6w28 {
            Some(t6w28) => t6w28.write(&mut self.rack, chip, byte),
            None => self.rack.write(chip, byte),
        }
    }

    fn run_commands(&mut self, duration: Time) {
        let Some(mut commands) = self.commands else { return };
        let header = &self.vgm.header;
        let (chips, has_switches) =
            (header.chips.len(), header.has_stereo_switches && !header.is_t6w28);
        let mut time = self.until_next_command;
        while time < duration {
            self.rack.seek(time);
            match Command::take(&mut commands, header.version) {
                Command::Write { chip, byte } if chip < chips => self.write(chip, byte),
                Command::Stereo { chip, switches } if chip < chips && has_switches => {
                    self.connect(chip, chip, switches)
                }
                Command::Write { .. } | Command::Stereo { .. } => {}
                Command::Wait(wait) | Command::OtherChip { wait } => {
                    time += self.vgm_sample * wait.into()
                }
                Command::End | Command::CutShort | Command::Unknown(_) => match header.loop_start {
                    Some(start) if self.follows_loop => commands = self.vgm.commands_from(start),
                    _ => return self.end(),
                },
            }
        }
        (self.commands, self.until_next_command) = (Some(commands), time - duration);
    }

    fn end(&mut self) {
        self.commands = None;
        for chip in 0..self.vgm.header.chips.len() {
            for generator in Generator::ALL {
                self.write(chip, Attenuation::OFF.byte(generator));
            }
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
        let mut player = VgmPlayer::new(self, &Machine::default(), sample_rate.into(), false, None);
        let Block { left, right } = &mut Block::default();
        while !player.is_over() {
            player.render(left, right);
            output(left, right);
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
