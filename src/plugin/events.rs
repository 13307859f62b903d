//! The framework's events, as the engine's.

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::{NoteEvent, SysExMessage};

use crate::synth::{Address, Event, Expression, SysEx};

/// A system-exclusive message that the instrument understood.
#[derive(Clone, Debug, PartialEq)]
pub struct HostSysEx(pub(super) SysEx);

impl SysExMessage for HostSysEx {
    type Buffer = [u8; 0];

    fn from_buffer(buffer: &[u8]) -> Option<Self> {
        SysEx::parse(buffer).map(Self)
    }

    /// The instrument has no MIDI output.
    fn as_buffer(&self) -> (Self::Buffer, usize) {
        ([], 0)
    }
}

pub fn translate(event: &NoteEvent<HostSysEx>) -> Option<Event> {
    let address = |id: VoiceID, channel: Channel, key: Key| Address {
        channel: channel.number(),
        key: key.number(),
        id: id.id(),
    };
    let express =
        |id, channel, key, expression| Event::Expression(address(id, channel, key), expression);
    // Back to MIDI's own numbers, which also puts a bend at rest exactly in the centre.
    let whole = |fraction: f32, top: f32| (fraction.clamp(0.0, 1.0) * top + 0.5) as u16;
    let seven_bits = |fraction| whole(fraction, 127.0) as u8;
    Some(match *event {
        // VST3 hosts pass on MIDI's note-on at velocity 0 as it is.
        NoteEvent::NoteOn { voice_id, channel, key, velocity: ..=0.0, .. }
        | NoteEvent::NoteOff { voice_id, channel, key, .. } => {
            Event::NoteOff(address(voice_id, channel, key))
        }
        NoteEvent::NoteOn { voice_id, channel, key, velocity, .. } => Event::NoteOn {
            channel: channel.number().unwrap_or(0),
            key: key.number()?,
            id: voice_id.id(),
            velocity,
        },
        NoteEvent::Choke { voice_id, channel, key, .. } => {
            Event::Choke(address(voice_id, channel, key))
        }
        NoteEvent::PolyTuning { voice_id, channel, key, tuning, .. } => {
            express(voice_id, channel, key, Expression::Semitones(tuning))
        }
        NoteEvent::PolyVolume { voice_id, channel, key, gain, .. } => {
            express(voice_id, channel, key, Expression::Gain(gain))
        }
        NoteEvent::PolyPan { voice_id, channel, key, pan, .. } => {
            express(voice_id, channel, key, Expression::Pan(pan))
        }
        NoteEvent::PolyVibrato { voice_id, channel, key, vibrato: amount, .. }
        | NoteEvent::PolyPressure { voice_id, channel, key, pressure: amount, .. } => {
            express(voice_id, channel, key, Expression::Vibrato(amount))
        }
        NoteEvent::MidiCC { channel, cc, value, .. } => {
            Event::Controller { channel, number: cc, value: seven_bits(value) }
        }
        NoteEvent::MidiPitchBend { channel, value, .. } => {
            Event::Bend { channel, value: whole(value, 16_383.0) }
        }
        NoteEvent::MidiChannelPressure { channel, pressure, .. } => {
            Event::Pressure { channel, value: seven_bits(pressure) }
        }
        NoteEvent::MidiProgramChange { channel, program, .. } => {
            Event::Program { channel, number: program }
        }
        _ => return None,
    })
}
