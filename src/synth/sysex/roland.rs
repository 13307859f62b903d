//! Roland's GS messages, and the addresses of their settings.

use super::parameters::*;
use super::{Master, Standard, SysEx};
use crate::synth::controllers::numbers::VOLUME;
use crate::synth::controllers::{ChannelSetting, Control, Registered, pan_position};

/// Parses the bytes that follow Roland's id. The checksum is not checked, as files often have it
/// wrong.
pub fn parse(body: &[u8]) -> Option<SysEx> {
    match *body.get(1..)? {
        // These are the GS reset, and the SC-88's choice of mode, which also resets.
        [0x42, 0x12, 0x40 | 0x00, 0x00, 0x7f, _, _] => Some(SysEx::Reset(Standard::Gs)),
        [0x42, 0x12, high, middle, low, ref data @ .., _checksum] => {
            Parameters::new(Maker::Roland, [high, middle, low], data).map(SysEx::Parameters)
        }
        _ => None,
    }
}

pub fn setting(address: [u8; 3], bytes: &[u8]) -> Option<Setting> {
    let (channel, value) = (channel_of(address[1]), *bytes.first()?);
    Some(match address {
        [0x40, 0x00, at] => Setting::Master(master(at, value, bytes)?),
        [0x40, 0x10..=0x1f, at @ 0x40..=0x4b] => {
            Setting::ScaleTuning { channel, note: at - 0x40, value }
        }
        [0x40, 0x10..=0x1f, at] => Setting::Channel(channel, part(at, value, bytes)?),
        [0x40, 0x20..=0x2f, at] => Setting::Channel(channel, assignment(at, value)?),
        _ => return None,
    })
}

fn master(at: u8, value: u8, bytes: &[u8]) -> Option<Master> {
    Some(match at {
        0x00 => master_tuning(bytes)?,
        0x04 => Master::Volume { fraction: fraction(value) },
        0x05 => Master::CoarseTuning { semitones: semitones(value) },
        0x06 => Master::Pan { position: pan_position(value) },
        _ => return None,
    })
}

fn part(at: u8, value: u8, bytes: &[u8]) -> Option<ChannelSetting> {
    Some(match at {
        0x03..=0x12 => ChannelSetting::Receives { switch: at - 0x03, is_on: value != 0 },
        0x13 => ChannelSetting::Mono(value == 0),
        0x15 => ChannelSetting::PlaysDrums(value != 0),
        0x16 => ChannelSetting::KeyShift { semitones: semitones(value) },
        0x17 => detune(bytes)?,
        0x19 => ChannelSetting::Controller { number: VOLUME, value },
        0x1a => ChannelSetting::VelocityDepth(value),
        0x1b => ChannelSetting::VelocityOffset(value),
        0x1c => pan(value),
        0x1d => ChannelSetting::LowestKey(value),
        0x1e => ChannelSetting::HighestKey(value),
        0x1f => ChannelSetting::FirstAssignable(value),
        0x20 => ChannelSetting::SecondAssignable(value),
        0x2a => ChannelSetting::FineTuning {
            semitones: Registered::FineTuning.semitones(value, *bytes.get(1)?),
        },
        _ => return None,
    })
}

/// The address's high nibble names a control, and its low nibble names what the control moves.
fn assignment(at: u8, value: u8) -> Option<ChannelSetting> {
    let control = match at >> 4 {
        0 => Control::ModWheel,
        1 => Control::Bend,
        2 => Control::Pressure,
        4 => Control::FirstAssignable,
        5 => Control::SecondAssignable,
        _ => return None,
    };
    match (control, at & 15) {
        (_, 0) => Some(pitch_control(control, value)),
        (_, 2) => Some(level_control(control, value)),
        (Control::ModWheel, 4) => Some(vibrato_depth(value)),
        _ => None,
    }
}

/// GS puts channel 10's block first.
fn channel_of(block: u8) -> u8 {
    match block & 15 {
        0 => 9,
        block @ 1..=9 => block - 1,
        block => block,
    }
}
