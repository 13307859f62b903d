//! What a host, a MIDI file or the editor can ask of the engine.

use super::{MidiChannel, Port};

/// Selects the notes that an event is for. A field that is `None` matches every note.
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

/// A change to single notes, as a host's note expressions make.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expression {
    Semitones(f32),
    /// The semitones by which the note was detuned at its start. `Semitones` adds to them.
    Offset(f32),
    Gain(f32),
    /// The pan runs from −1 (left) to 1 (right).
    Pan(f32),
    /// The share of the full vibrato depth, from 0 to 1. Pressure on a key sets it too.
    Vibrato(f32),
    /// The share of the full narrowing of the pulse, from 0 to 1.
    Brightness(f32),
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
    /// A pitch bend, from 0 to 16,383. The wheel rests at 8,192.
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
    /// Ends every note at once, and returns the pedals and wheels of every channel to rest.
    /// Programs, volumes and tunings stay as they are.
    Panic,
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
