//! What a host, a MIDI file or the editor can ask of the engine.

use super::controllers::Controls;
use super::tuning::MIDDLE_C;
use super::{MidiChannel, Patch, Port};
use crate::chip::Attenuation;
use crate::envelope::graph::Factors;

/// The softest key, at full sensitivity, is one step above silence.
const MOST_VELOCITY_STEPS: f32 = 14.0;

/// Picks out notes. `None` is a wildcard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address {
    pub channel: Option<MidiChannel>,
    pub key: Option<u8>,
    pub id: Option<i32>,
}

impl Address {
    pub fn key(channel: MidiChannel, key: u8) -> Self {
        Self { channel: Some(channel), key: Some(key), id: None }
    }
}

/// A change to single notes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expression {
    Semitones(f32),
    Gain(f32),
    /// From −1 (left) to 1.
    Pan(f32),
    /// From 0 to 1. Pressure on a key is this too.
    Vibrato(f32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    NoteOn {
        channel: MidiChannel,
        key: u8,
        id: Option<i32>,
        velocity: f32,
    },
    NoteOff(Address),
    /// Ends notes at once, with no release.
    Choke(Address),
    Expression(Address, Expression),
    Controller {
        channel: MidiChannel,
        number: u8,
        value: u8,
    },
    /// From 0 to 16,383, at rest on 8,192.
    Bend {
        channel: MidiChannel,
        value: u16,
    },
    Pressure {
        channel: MidiChannel,
        value: u8,
    },
    Program {
        channel: MidiChannel,
        number: u8,
    },
}

impl Event {
    /// Decodes a MIDI channel message. A message with one data byte ignores the second.
    pub fn from_midi(port: Port, [status, first, second]: [u8; 3]) -> Option<Self> {
        let channel = port.channel(status);
        let address = Address::key(channel, first);
        let fraction = f32::from(second) / 127.0;
        Some(match status >> 4 {
            0x9 if second > 0 => Self::NoteOn { channel, key: first, id: None, velocity: fraction },
            0x8 | 0x9 => Self::NoteOff(address),
            0xa => Self::Expression(address, Expression::Vibrato(fraction)),
            0xb => Self::Controller { channel, number: first, value: second },
            0xc => Self::Program { channel, number: first },
            0xd => Self::Pressure { channel, value: first },
            0xe => Self::Bend { channel, value: u16::from(second) << 7 | u16::from(first) },
            _ => return None,
        })
    }
}

/// A key that was played, and what has been asked of it since.
#[derive(Clone, Copy, Debug)]
pub struct Note {
    /// Counts up with each note, so it also tells their order.
    pub serial: u64,
    pub channel: MidiChannel,
    /// If its channel is a member of an MPE zone.
    pub zone_master: Option<MidiChannel>,
    pub key: u8,
    pub id: Option<i32>,
    pub velocity: f32,
    /// A pedal may hold it for longer.
    pub finger_down: bool,
    /// A member channel's controls stop at note-off, as the channel then goes to another note.
    pub last_controls: Option<Controls>,
    /// The key's frequency over middle C's.
    pitch_factor: f32,
    pub semitones: f32,
    pub gain: f32,
    pub pan: f32,
    pub vibrato: f32,
}

impl Note {
    pub fn new(serial: u64, channel: MidiChannel, key: u8, id: Option<i32>, velocity: f32) -> Self {
        let velocity = if velocity.is_nan() { 1.0 } else { velocity.clamp(0.0, 1.0) };
        let pitch_factor = ((i32::from(key) - MIDDLE_C) as f32 / 12.0).exp2();
        Self {
            serial,
            channel,
            zone_master: None,
            key,
            id,
            velocity,
            finger_down: true,
            last_controls: None,
            pitch_factor,
            semitones: 0.0,
            gain: 1.0,
            pan: 0.0,
            vibrato: 0.0,
        }
    }

    /// What its velocity takes off.
    pub fn softness(&self, patch: &Patch) -> Attenuation {
        let softness = (1.0 - self.velocity) * patch.velocity_percent / 100.0;
        Attenuation::new((softness * MOST_VELOCITY_STEPS + 0.5) as u8)
    }

    pub fn is_same_key(&self, other: &Self) -> bool {
        (self.channel, self.key) == (other.channel, other.key)
    }

    /// Whether a message for a whole channel reaches it.
    pub fn obeys(&self, channel: MidiChannel) -> bool {
        self.channel == channel || self.zone_master == Some(channel)
    }

    pub fn factors(&self) -> Factors {
        Factors { pitch: self.pitch_factor, modulation: self.velocity }
    }

    pub fn is_at(&self, address: Address) -> bool {
        let id_matches = match (address.id, self.id) {
            (Some(wanted), Some(id)) => wanted == id,
            // Some hosts give an id only at note-off; the key must then decide.
            (Some(_), None) => address.key.is_some(),
            (None, _) => true,
        };
        id_matches
            && address.channel.is_none_or(|channel| channel == self.channel)
            && address.key.is_none_or(|key| key == self.key)
    }

    pub fn express(&mut self, expression: Expression) {
        let (field, value, least, most) = match expression {
            Expression::Semitones(value) => (&mut self.semitones, value, -120.0, 120.0),
            Expression::Gain(value) => (&mut self.gain, value, 0.0, 4.0),
            Expression::Pan(value) => (&mut self.pan, value, -1.0, 1.0),
            Expression::Vibrato(value) => (&mut self.vibrato, value, 0.0, 1.0),
        };
        if !value.is_nan() {
            *field = value.clamp(least, most);
        }
    }
}
