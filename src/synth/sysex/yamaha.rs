//! Yamaha's XG messages, and the addresses of their settings.

use super::parameters::*;
use super::{Master, Standard, SysEx};
use crate::synth::controllers::numbers::{PORTAMENTO, PORTAMENTO_TIME, VOLUME};
use crate::synth::controllers::{ChannelSetting, Control};

/// Parses the bytes that follow Yamaha's id.
pub fn parse(body: &[u8]) -> Option<SysEx> {
    match *body {
        // These are XG System On and All Parameter Reset.
        [0x10..=0x1f, 0x4c, 0x00, 0x00, 0x7e | 0x7f, _] => Some(SysEx::Reset(Standard::Xg)),
        // These are a parameter change, and a bulk dump, which adds a count and a checksum.
        [0x10..=0x1f, 0x4c, high, middle, low, ref data @ ..]
        | [0x00..=0x0f, 0x4c, _, _, high, middle, low, ref data @ .., _] => {
            Parameters::new(Maker::Yamaha, [high, middle, low], data).map(SysEx::Parameters)
        }
        _ => None,
    }
}

pub fn setting(address: [u8; 3], bytes: &[u8]) -> Option<Setting> {
    let value = *bytes.first()?;
    Some(match address {
        [0x00, 0x00, at] => Setting::Master(master(at, value, bytes)?),
        [0x08, channel @ ..16, at @ 0x41..=0x4c] => {
            Setting::ScaleTuning { channel, note: at - 0x41, value }
        }
        [0x08, channel @ ..16, at] => Setting::Channel(channel, part(at, value, bytes)?),
        _ => return None,
    })
}

fn master(at: u8, value: u8, bytes: &[u8]) -> Option<Master> {
    Some(match at {
        0x00 => master_tuning(bytes)?,
        0x04 => Master::Volume { fraction: fraction(value) },
        0x05 => Master::Attenuator { fraction: 1.0 - fraction(value) },
        0x06 => Master::CoarseTuning { semitones: semitones(value) },
        _ => return None,
    })
}

fn part(at: u8, value: u8, bytes: &[u8]) -> Option<ChannelSetting> {
    Some(match at {
        0x05 => ChannelSetting::Mono(value == 0),
        0x07 => ChannelSetting::PlaysDrums(value != 0),
        0x08 => ChannelSetting::KeyShift { semitones: semitones(value) },
        0x09 => detune(bytes)?,
        0x0b => ChannelSetting::Controller { number: VOLUME, value },
        0x0c => ChannelSetting::VelocityDepth(value),
        0x0d => ChannelSetting::VelocityOffset(value),
        0x0e => pan(value),
        0x0f => ChannelSetting::LowestKey(value),
        0x10 => ChannelSetting::HighestKey(value),
        0x1d => pitch_control(Control::ModWheel, value),
        0x1f => level_control(Control::ModWheel, value),
        0x20 => vibrato_depth(value),
        0x23 => pitch_control(Control::Bend, value),
        0x25 => level_control(Control::Bend, value),
        0x30..=0x3f => ChannelSetting::Receives { switch: at - 0x30, is_on: value != 0 },
        0x4d => pitch_control(Control::Pressure, value),
        0x4f => level_control(Control::Pressure, value),
        0x59 => ChannelSetting::FirstAssignable(value),
        0x5a => pitch_control(Control::FirstAssignable, value),
        0x5c => level_control(Control::FirstAssignable, value),
        0x60 => ChannelSetting::SecondAssignable(value),
        0x61 => pitch_control(Control::SecondAssignable, value),
        0x63 => level_control(Control::SecondAssignable, value),
        0x67 => ChannelSetting::Controller { number: PORTAMENTO, value: value.min(1) * 127 },
        0x68 => ChannelSetting::Controller { number: PORTAMENTO_TIME, value },
        0x6d => ChannelSetting::LowestVelocity(value),
        0x6e => ChannelSetting::HighestVelocity(value),
        _ => return None,
    })
}
