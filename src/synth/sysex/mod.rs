//! The system-exclusive messages that the instrument answers to.

mod parameters;
mod roland;
mod yamaha;

pub use parameters::{Parameters, Setting};

use super::controllers::{Registered, pan_position};
use super::tuning::TuningMessage;
use crate::envelope::table::Table;

/// The standard whose reset message came last. The standards disagree on what some banks hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    /// No reset has named a standard, or General MIDI has been turned off.
    Unknown,
    GeneralMidi1,
    GeneralMidi2,
    Gs,
    Xg,
}

/// A setting for the whole instrument.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Master {
    Volume {
        fraction: f32,
    },
    /// XG's attenuator, which is a second volume. At a `fraction` of 1 it takes nothing away.
    Attenuator {
        fraction: f32,
    },
    Pan {
        position: f32,
    },
    FineTuning {
        semitones: f32,
    },
    CoarseTuning {
        semitones: f32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SysEx {
    Reset(Standard),
    GeneralMidiOff,
    Master(Master),
    Parameters(Parameters),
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
            [0x7e, _, 0x09, 0x01] => Some(Self::Reset(Standard::GeneralMidi1)),
            [0x7e, _, 0x09, 0x02] => Some(Self::GeneralMidiOff),
            [0x7e, _, 0x09, 0x03] => Some(Self::Reset(Standard::GeneralMidi2)),
            [0x7f, _, 0x04, setting, low, high] => universal(setting, high, low).map(Self::Master),
            [0x7e | 0x7f, _, 0x08, ref rest @ ..] => TuningMessage::parse(rest).map(Self::Tuning),
            [0x41, ref rest @ ..] => roland::parse(rest),
            [0x43, ref rest @ ..] => yamaha::parse(rest),
            _ => Table::from_sysex(message).ok().map(Self::Table),
        }
    }

    /// Whether the message sets the volume of the instrument or of one MIDI channel.
    pub fn sets_a_volume(&self) -> bool {
        match self {
            Self::Master(setting) => Setting::Master(*setting).is_a_volume(),
            Self::Parameters(parameters) => parameters.settings().any(Setting::is_a_volume),
            _ => false,
        }
    }
}

fn universal(setting: u8, high: u8, low: u8) -> Option<Master> {
    Some(match setting {
        1 => Master::Volume { fraction: (f32::from(high) * 128.0 + f32::from(low)) / 16_383.0 },
        2 => Master::Pan { position: pan_position(high) },
        3 => Master::FineTuning { semitones: Registered::FineTuning.semitones(high, low) },
        4 => Master::CoarseTuning { semitones: Registered::CoarseTuning.semitones(high, low) },
        _ => return None,
    })
}
