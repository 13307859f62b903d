//! What the MIDI Tuning Standard's messages have set.

use arrayvec::ArrayVec;

use super::TuningMessage;
use super::message::KeyTuning;
use super::scale::KEYS;
use crate::synth::midi_channel::ByPortAndChannel;
use crate::synth::{MidiChannel, Port};

/// This many tuning programs are kept, so that each MIDI channel can have its own.
const MAX_PROGRAMS: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TuningProgram {
    pub bank: u8,
    pub number: u8,
}

#[derive(Clone)]
pub struct Retuning {
    /// The stored tuning programs, with the most recently changed at the end.
    programs: ArrayVec<(TuningProgram, [KeyTuning; KEYS]), MAX_PROGRAMS>,
    /// Each channel's offset in semitones for each note of the octave.
    octaves: ByPortAndChannel<[f32; 12]>,
}

impl Default for Retuning {
    fn default() -> Self {
        Self { programs: ArrayVec::new(), octaves: ByPortAndChannel::all([0.0; 12]) }
    }
}

impl Retuning {
    pub fn apply(&mut self, port: Port, message: &TuningMessage) {
        match message {
            TuningMessage::Keys { program, keys } => self.retune_keys(*program, keys),
            TuningMessage::Octave { channels, semitones } => {
                for channel in port.channels().filter(|each| channels >> each.number() & 1 != 0) {
                    for (old, new) in self.octaves[channel].iter_mut().zip(semitones) {
                        *old = new.unwrap_or(*old);
                    }
                }
            }
        }
    }

    pub fn reset(&mut self, port: Port) {
        self.programs.clear();
        self.octaves.fill_port(port, [0.0; 12]);
    }

    pub fn reset_all(&mut self) {
        for number in 0..Port::MAX_COUNT {
            self.reset(Port::new(number));
        }
    }

    /// Returns the keys of a tuning program. Most senders never select a program, so a channel
    /// without one uses program 0, or else the one that changed last.
    pub fn keys(&self, selected: Option<TuningProgram>) -> Option<&[KeyTuning; KEYS]> {
        let wanted = selected.unwrap_or_default();
        let found = self.programs.iter().find(|(program, _)| *program == wanted);
        found.or(self.programs.last().filter(|_| selected.is_none())).map(|(_, keys)| keys)
    }

    /// Returns a channel's offset in semitones for each note of the octave.
    pub fn octave(&self, channel: MidiChannel) -> &[f32; 12] {
        &self.octaves[channel]
    }

    fn retune_keys(&mut self, program: TuningProgram, changes: &[KeyTuning; KEYS]) {
        let place = self.programs.iter().position(|(stored, _)| *stored == program);
        let mut keys = place.map_or([KeyTuning::NONE; KEYS], |place| self.programs.remove(place).1);
        for (key, change) in keys.iter_mut().zip(changes) {
            if *change != KeyTuning::NONE {
                *key = *change;
            }
        }
        if self.programs.is_full() {
            self.programs.remove(0);
        }
        self.programs.push((program, keys));
    }
}
