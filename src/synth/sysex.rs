//! The system-exclusive messages that the instrument answers to.

use crate::envelope::table::Table;

#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "the audio thread cannot box a table")]
pub enum SysEx {
    /// General MIDI's, or the GS or XG one.
    Reset,
    FineTuning {
        semitones: f32,
    },
    CoarseTuning {
        semitones: f32,
    },
    Table(Table),
}

impl SysEx {
    /// Takes the message with or without its F0 and F7. `None` if it is faulty or not for us.
    pub fn parse(message: &[u8]) -> Option<Self> {
        let body = message.strip_prefix(&[0xf0]).unwrap_or(message);
        match *body.strip_suffix(&[0xf7]).unwrap_or(body) {
            [0x7e, _, 0x09, 0x01 | 0x03]
            | [0x41, _, 0x42, 0x12, 0x40, 0x00, 0x7f, 0x00, 0x41]
            | [0x43, 0x10..=0x1f, 0x4c, 0x00, 0x00, 0x7e, 0x00] => Some(Self::Reset),
            [0x7f, _, 0x04, 0x03, low @ ..128, high @ ..128] => {
                Some(Self::FineTuning { semitones: fine_semitones(high, low) })
            }
            [0x7f, _, 0x04, 0x04, _, high @ ..128] => {
                Some(Self::CoarseTuning { semitones: coarse_semitones(high) })
            }
            _ => Table::from_sysex(message).ok().map(Self::Table),
        }
    }
}

pub fn fine_semitones(high: u8, low: u8) -> f32 {
    (f32::from(high) * 128.0 + f32::from(low)) / 8192.0 - 1.0
}

pub fn coarse_semitones(high: u8) -> f32 {
    f32::from(high) - 64.0
}
