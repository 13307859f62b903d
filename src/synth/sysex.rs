//! The system-exclusive messages that the instrument answers to.

use super::controllers::Registered;
use super::tuning::TuningMessage;
use crate::envelope::table::Table;

/// The standard whose reset message came last. The standards disagree on what some banks hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    GeneralMidi,
    Gs,
    Xg,
}

/// A setting for the whole instrument.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Master {
    Volume { fraction: f32 },
    FineTuning { semitones: f32 },
    CoarseTuning { semitones: f32 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SysEx {
    Reset(Standard),
    Master(Master),
    /// Makes a channel play drums, or stop. The channel counts from 0, on the port that the message
    /// came by.
    DrumPart {
        channel: u8,
        plays_drums: bool,
    },
    Table(Table),
    Tuning(TuningMessage),
}

impl SysEx {
    /// Parses a message, with or without its F0 and F7. Returns `None` if it is faulty, or means
    /// nothing to this instrument.
    pub fn parse(message: &[u8]) -> Option<Self> {
        let body = message.strip_prefix(&[0xf0]).unwrap_or(message);
        let body = body.strip_suffix(&[0xf7]).unwrap_or(body);
        if !body.is_ascii() {
            return None;
        }
        // The second byte is a device id, and this instrument answers to any id.
        match *body {
            [0x7e, _, 0x09, 0x01 | 0x03] => Some(Self::Reset(Standard::GeneralMidi)),
            [0x7f, _, 0x04, setting, low, high] => universal(setting, high, low).map(Self::Master),
            [0x7e | 0x7f, _, 0x08, ref rest @ ..] => TuningMessage::parse(rest).map(Self::Tuning),
            [
                0x41,
                _,
                0x42,
                0x12,
                0x40,
                block @ 0x10..=0x1f,
                at @ 0x40..=0x4b,
                ref cents @ ..,
                _checksum,
            ] => Some(Self::Tuning(TuningMessage::for_channel(
                roland_channel(block),
                at - 0x40,
                cents,
            ))),
            [0x43, 0x10..=0x1f, 0x4c, 0x08, channel @ ..16, at @ 0x41..=0x4c, cents] => {
                Some(Self::Tuning(TuningMessage::for_channel(channel, at - 0x41, &[cents])))
            }
            [0x41, _, 0x42, 0x12, a, b, c, value, _checksum] => roland([a, b, c], value),
            [0x43, 0x10..=0x1f, 0x4c, a, b, c, value] => yamaha([a, b, c], value),
            _ => Table::from_sysex(message).ok().map(Self::Table),
        }
    }
}

fn universal(setting: u8, high: u8, low: u8) -> Option<Master> {
    match setting {
        1 => {
            Some(Master::Volume { fraction: (f32::from(high) * 128.0 + f32::from(low)) / 16_383.0 })
        }
        3 => Some(Master::FineTuning { semitones: Registered::FineTuning.semitones(high, low) }),
        4 => Some(key_shift(high)),
        _ => None,
    }
}

fn roland(address: [u8; 3], value: u8) -> Option<SysEx> {
    Some(match address {
        // These are the GS reset, and the SC-88's choice of mode, which also resets.
        [0x40 | 0x00, 0x00, 0x7f] => SysEx::Reset(Standard::Gs),
        [0x40, 0x00, 0x04] => SysEx::Master(volume(value)),
        [0x40, 0x00, 0x05] => SysEx::Master(key_shift(value)),
        [0x40, block @ 0x10..=0x1f, 0x15] => {
            SysEx::DrumPart { channel: roland_channel(block), plays_drums: value != 0 }
        }
        _ => return None,
    })
}

/// GS puts channel 10's block first.
fn roland_channel(block: u8) -> u8 {
    match block & 15 {
        0 => 9,
        block @ 1..=9 => block - 1,
        block => block,
    }
}

fn yamaha(address: [u8; 3], value: u8) -> Option<SysEx> {
    Some(match address {
        // These are XG System On and All Parameter Reset.
        [0x00, 0x00, 0x7e | 0x7f] => SysEx::Reset(Standard::Xg),
        [0x00, 0x00, 0x04] => SysEx::Master(volume(value)),
        [0x00, 0x00, 0x06] => SysEx::Master(key_shift(value)),
        [0x08, channel @ ..16, 0x07] => SysEx::DrumPart { channel, plays_drums: value != 0 },
        _ => return None,
    })
}

fn volume(value: u8) -> Master {
    Master::Volume { fraction: f32::from(value) / 127.0 }
}

fn key_shift(value: u8) -> Master {
    Master::CoarseTuning { semitones: Registered::CoarseTuning.semitones(value, 0) }
}
