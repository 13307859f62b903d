//! A key that was played, and what has been asked of it since.

use super::tuning::MIDDLE_C;
use super::{Address, Expression, MidiChannel, Sound, SoundId};
use crate::chip::Attenuation;

/// At full velocity sensitivity, this attenuation leaves the softest key one step above silence.
const MAX_VELOCITY_STEPS: f32 = 14.0;
/// This is the range of a tuning expression, in both CLAP and VST3.
const MAX_SEMITONES: f32 = 120.0;

/// What one MIDI channel's controllers do to a note.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Controls {
    pub semitones: f32,
    pub gain: f32,
    pub pan: f32,
    /// The share of the full vibrato depth, from 0 to 1.
    pub vibrato: f32,
    /// The share of the full narrowing of the pulse, from 0 to 1.
    pub brightness: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Note {
    /// Each note gets the next number, so serials identify notes and also give their order.
    pub serial: u64,
    pub channel: MidiChannel,
    /// The master channel of the MPE zone that the note's channel belongs to, if there is one.
    pub zone_master: Option<MidiChannel>,
    /// A note keeps the sound that it started with, even if its channel is given another.
    pub sound: SoundId,
    pub key: u8,
    /// The number of octaves that the arpeggio has added to the key.
    pub octave: u8,
    /// Whether the note-off has yet to come. A pedal may hold the note for longer.
    pub finger_down: bool,
    /// Whether the note may sound on after key-up. Stopping the host's transport clears it.
    pub may_drone: bool,
    /// The pitch that the key is ranked by, in cents above key 0. It has no bend.
    pub cents: i32,
    /// An MPE note keeps its channel's controls as they were at note-off, because the channel then
    /// passes to another note. An echo keeps them too.
    pub last_controls: Option<Controls>,
    pub id: Option<i32>,
    pub velocity: f32,
    /// The semitones that the channel's detune in hertz comes to on this key.
    pub detune: f32,
    /// The semitones that the host gave with the note-on.
    pub offset: f32,
    /// The semitones that the note's tuning expression adds.
    pub bend: f32,
    pub gain: f32,
    pub pan: f32,
    pub vibrato: f32,
    pub brightness: f32,
}

impl Note {
    pub fn new(serial: u64, channel: MidiChannel, key: u8, id: Option<i32>, velocity: f32) -> Self {
        let velocity = if velocity.is_nan() { 1.0 } else { velocity.clamp(0.0, 1.0) };
        Self {
            serial,
            channel,
            zone_master: None,
            sound: SoundId::MAIN,
            key,
            octave: 0,
            id,
            velocity,
            finger_down: true,
            may_drone: true,
            last_controls: None,
            cents: 100 * i32::from(key),
            detune: 0.0,
            offset: 0.0,
            bend: 0.0,
            gain: 1.0,
            pan: 0.0,
            vibrato: 0.0,
            brightness: 0.0,
        }
    }

    /// Returns the semitones that are added to this note alone.
    pub fn semitones(&self) -> f32 {
        (self.bend + self.offset + self.detune).clamp(-MAX_SEMITONES, MAX_SEMITONES)
    }

    /// Returns the attenuation that the note's velocity adds.
    pub fn velocity_attenuation(&self, sound: &Sound) -> Attenuation {
        let softness = (1.0 - self.velocity) * sound.velocity_percent / 100.0;
        Attenuation::new((softness * MAX_VELOCITY_STEPS + 0.5) as u8)
    }

    /// Whether both are copies of one note. A key and each of its voices hold their own copy.
    pub fn is(&self, other: &Self) -> bool {
        self.serial == other.serial
    }

    pub fn is_same_key(&self, other: &Self) -> bool {
        (self.channel, self.key) == (other.channel, other.key)
    }

    /// Returns the channel of the musician who played the note. In MPE, one musician's notes come on
    /// all the channels of a zone.
    pub fn player(&self) -> MidiChannel {
        self.zone_master.unwrap_or(self.channel)
    }

    /// Whether a message for the whole of this MIDI channel reaches the note.
    pub fn listens_to(&self, channel: MidiChannel) -> bool {
        self.channel == channel || self.zone_master == Some(channel)
    }

    /// Returns the key's frequency divided by middle C's.
    pub fn pitch_factor(&self) -> f32 {
        ((i32::from(self.key) - MIDDLE_C) as f32 / 12.0).exp2() * f32::from(1_u8 << self.octave)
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
        let (field, value, min, max) = match expression {
            Expression::Semitones(value) => (&mut self.bend, value, -MAX_SEMITONES, MAX_SEMITONES),
            Expression::Offset(value) => (&mut self.offset, value, -MAX_SEMITONES, MAX_SEMITONES),
            Expression::Gain(value) => (&mut self.gain, value, 0.0, 4.0),
            Expression::Pan(value) => (&mut self.pan, value, -1.0, 1.0),
            Expression::Vibrato(value) => (&mut self.vibrato, value, 0.0, 1.0),
            Expression::Brightness(value) => (&mut self.brightness, value, 0.0, 1.0),
        };
        if !value.is_nan() {
            *field = value.clamp(min, max);
        }
    }
}
