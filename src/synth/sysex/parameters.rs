//! What Roland's GS and Yamaha's XG have in common. Each keeps its settings at addresses, and one
//! message can fill several addresses in a row. The two have the same units, at different addresses.

use super::{Master, roland, yamaha};
use crate::synth::controllers::numbers::{PAN, VOLUME};
use crate::synth::controllers::{ChannelSetting, Control};

/// The last byte of an address has this many values, so no message sets more of them.
const MAX_BYTES: usize = 128;
const CENTRE: u8 = 64;
const MAX_SHIFT_SEMITONES: f32 = 24.0;
const MAX_VIBRATO_SEMITONES: f32 = 6.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Maker {
    Roland,
    Yamaha,
}

/// One thing that a GS or XG message sets. A channel counts from 0, on the port that the message
/// came by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setting {
    Master(Master),
    Channel(u8, ChannelSetting),
    /// Moves one note of the octave, counted from C.
    ScaleTuning {
        channel: u8,
        note: u8,
        value: u8,
    },
}

impl Setting {
    pub(super) fn is_a_volume(self) -> bool {
        matches!(
            self,
            Self::Master(Master::Volume { .. } | Master::Attenuator { .. })
                | Self::Channel(_, ChannelSetting::Controller { number: VOLUME, .. })
        )
    }
}

/// The bytes that one message writes, from an address upwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    maker: Maker,
    address: [u8; 3],
    bytes: [u8; MAX_BYTES],
    length: usize,
}

impl Parameters {
    /// Returns `None` if the bytes set nothing that this instrument has.
    pub(super) fn new(maker: Maker, address: [u8; 3], data: &[u8]) -> Option<Self> {
        let (mut bytes, length) = ([0; MAX_BYTES], data.len());
        bytes.get_mut(..length)?.copy_from_slice(data);
        Some(Self { maker, address, bytes, length }).filter(|new| new.settings().next().is_some())
    }

    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        let [high, middle, first] = self.address;
        (first..MAX_BYTES as u8).zip(0..self.length).filter_map(move |(low, index)| {
            // A setting can take several bytes, so it is given all those from its address on.
            let (address, bytes) = ([high, middle, low], &self.bytes[index..self.length]);
            match self.maker {
                Maker::Roland => roland::setting(address, bytes),
                Maker::Yamaha => yamaha::setting(address, bytes),
            }
        })
    }
}

/// Reads four nibbles, which count tenths of a cent from 0400 hex.
pub(super) fn master_tuning(bytes: &[u8]) -> Option<Master> {
    let semitones = (nibbles(bytes.get(..4)?) - 1024.0) / 1000.0;
    Some(Master::FineTuning { semitones: semitones.clamp(-1.0, 1.0) })
}

/// Reads two nibbles, which count tenths of a hertz from 80 hex.
pub(super) fn detune(bytes: &[u8]) -> Option<ChannelSetting> {
    Some(ChannelSetting::Detune { hz: (nibbles(bytes.get(..2)?) - 128.0) / 10.0 })
}

pub(super) fn semitones(value: u8) -> f32 {
    (f32::from(value) - f32::from(CENTRE)).clamp(-MAX_SHIFT_SEMITONES, MAX_SHIFT_SEMITONES)
}

pub(super) fn fraction(value: u8) -> f32 {
    f32::from(value) / 127.0
}

/// A value of 0 asks for a random pan. It is played in the centre, so that every playback is the same.
pub(super) fn pan(value: u8) -> ChannelSetting {
    ChannelSetting::Controller { number: PAN, value: if value == 0 { CENTRE } else { value } }
}

pub(super) fn pitch_control(control: Control, value: u8) -> ChannelSetting {
    ChannelSetting::PitchControl { control, semitones: semitones(value) }
}

pub(super) fn level_control(control: Control, value: u8) -> ChannelSetting {
    ChannelSetting::LevelControl { control, share: f32::from(value) / f32::from(CENTRE) - 1.0 }
}

pub(super) fn vibrato_depth(value: u8) -> ChannelSetting {
    ChannelSetting::VibratoDepth { semitones: MAX_VIBRATO_SEMITONES * fraction(value) }
}

fn nibbles(bytes: &[u8]) -> f32 {
    bytes.iter().fold(0.0, |number, byte| number * 16.0 + f32::from(byte & 15))
}
