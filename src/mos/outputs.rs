//! What the chip holds for each channel. That is usually what the driver last wrote, but the driver
//! can be muted, and a program can write to the chip directly. The latest write wins.

use enum_map::EnumMap;

use super::{Channel, Stepper};
use crate::chip::{Attenuation, NoiseControl, Period, Registers, Written};

/// A pitch that a program wrote directly to the chip, which overrides the driver's pitch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Poked {
    Period(Period),
    Noise(NoiseControl),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChannelOutput {
    pub attenuation: Attenuation,
    pub poked: Option<Poked>,
}

impl Default for ChannelOutput {
    fn default() -> Self {
        Self { attenuation: Attenuation::OFF, poked: None }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Outputs {
    channels: EnumMap<Channel, ChannelOutput>,
    /// The attenuation that the driver last wrote to each channel. It writes again only when its
    /// own value changes, so a direct write lasts until then.
    last_written: EnumMap<Channel, Option<Attenuation>>,
    /// The chip's registers as the program's direct writes have left them.
    registers: Registers,
    pub is_muted: bool,
}

impl Outputs {
    pub fn get(&self, channel: Channel) -> ChannelOutput {
        self.channels[channel]
    }

    pub fn is_silent(&self) -> bool {
        self.channels.values().all(|output| output.attenuation.is_off())
    }

    /// Writes a byte directly to the chip, and returns whether that restarts the noise.
    pub fn poke(&mut self, byte: u8) -> bool {
        let written = self.registers.write(byte);
        for (channel, output) in &mut self.channels {
            let generator = channel.generator();
            if written == Written::Attenuation(generator) {
                output.attenuation = self.registers.attenuation(generator);
            } else if written == Written::Period(generator) {
                output.poked = Some(Poked::Period(self.registers.period(generator)));
            } else if written == Written::NoiseControl && channel == Channel::Noise {
                output.poked = Some(Poked::Noise(self.registers.noise_control()));
            }
        }
        written == Written::NoiseControl
    }

    /// Writes the stepper's attenuation, if it differs from the driver's last write.
    pub fn update_level(&mut self, channel: Channel, stepper: &Stepper) {
        let attenuation = stepper.attenuation();
        if self.last_written[channel].unwrap_or(Attenuation::OFF) != attenuation {
            self.write_level(channel, attenuation);
        }
    }

    pub fn write_level(&mut self, channel: Channel, attenuation: Attenuation) {
        self.last_written[channel] = Some(attenuation);
        self.channels[channel].attenuation =
            if self.is_muted { Attenuation::OFF } else { attenuation };
    }

    /// Notes that the driver has written a pitch, which replaces any from a direct write.
    pub fn write_pitch(&mut self, channel: Channel) {
        self.channels[channel].poked = None;
    }
}
