//! The Neo Geo Pocket's T6W28, played on four plain chips.
//!
//! It is one chip with two ports, which a VGM writes as two chips. The first port sets the tones'
//! periods and the left attenuators. The second sets the noise, with a period of its own in tone
//! 3's place, and the right attenuators. This is from the notes in libvgm's `sn76496.c`.

use crate::chip::{Generator, Rack, Registers, Written};

/// The chips that play the tones and the noise. Each pair is the left side and then the right.
const TONE_CHIPS: [usize; 2] = [0, 1];
const NOISE_CHIPS: [usize; 2] = [2, 3];

#[derive(Default)]
pub struct T6w28 {
    ports: [Registers; 2],
}

impl T6w28 {
    pub const CHIPS: usize = 4;

    /// Returns the port that sets this chip's attenuators: 0 for the left side, or 1 for the right.
    pub fn port_of(chip: usize) -> usize {
        chip % 2
    }

    pub fn write(&mut self, rack: &mut Rack, port: usize, byte: u8) {
        let registers = &mut self.ports[port];
        let mut send = |chips: &[usize], bytes: &[u8]| {
            for &chip in chips {
                for &byte in bytes {
                    rack.write(chip, byte);
                }
            }
        };
        match (port, registers.write(byte)) {
            (_, Written::Attenuation(generator)) => {
                let chips = if generator == Generator::Noise { NOISE_CHIPS } else { TONE_CHIPS };
                send(&[chips[port]], &[registers.attenuation(generator).byte(generator)]);
            }
            (0, Written::Period(tone)) => send(&TONE_CHIPS, &registers.period(tone).bytes(tone)),
            (1, Written::Period(tone @ Generator::Tone3)) => {
                send(&NOISE_CHIPS, &registers.period(tone).bytes(tone))
            }
            (1, Written::NoiseControl) => send(&NOISE_CHIPS, &[registers.noise_control().byte()]),
            _ => {}
        }
    }
}
