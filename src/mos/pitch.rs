//! Channels, pitch values and the table that turns them into periods.

use enum_map::Enum;

use crate::chip::{Generator, NoiseControl, Period};

/// One of a chip's channels, as SOUND numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Enum)]
pub enum Channel {
    Noise,
    One,
    Two,
    Three,
}

impl Channel {
    pub const ALL: [Self; 4] = [Self::Noise, Self::One, Self::Two, Self::Three];

    /// The machine numbers its channels the opposite way to the chip.
    pub fn generator(self) -> Generator {
        match self {
            Self::Noise => Generator::Noise,
            Self::One => Generator::Tone3,
            Self::Two => Generator::Tone2,
            Self::Three => Generator::Tone1,
        }
    }
}

/// The pitch argument of SOUND, in quarter-semitones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pitch(pub u8);

// The ROM's lowest octave: each semitone's period, and how far a quarter-semitone lowers it. These
// come from the ROM's register writes, and the `every-pitch-on-every-tone-channel` trace checks
// them all.
const BASE: [u16; 12] = [1008, 951, 898, 847, 800, 755, 712, 672, 635, 599, 565, 534];
const SLOPE: [u16; 12] = [14, 13, 12, 12, 11, 10, 10, 9, 9, 8, 8, 7];

impl Pitch {
    pub const MIDDLE_C: Self = Self(53);
    pub const PER_SEMITONE: i32 = 4;
    pub const PER_OCTAVE: i32 = 48;

    /// Converts a number of quarter-semitones to semitones.
    pub fn semitones(quarters: i32) -> f64 {
        f64::from(quarters) / f64::from(Self::PER_SEMITONE)
    }

    /// Brings any number of quarter-semitones into range by whole octaves.
    pub fn folded(quarters: i32) -> Self {
        let top = i32::from(u8::MAX);
        Self(match quarters {
            ..0 => quarters.rem_euclid(Self::PER_OCTAVE),
            0..=255 => quarters,
            _ => top - (top - quarters).rem_euclid(Self::PER_OCTAVE),
        } as u8)
    }

    /// Returns the period that the machine writes. It adds one count on channel 2 and two on
    /// channel 3, which detunes them slightly.
    pub fn period(self, channel: Channel) -> Period {
        let (semitones, quarters) = (usize::from(self.0 / 4), u16::from(self.0 % 4));
        let (octave, semitone) = (semitones / 12, semitones % 12);
        let detune = (channel as u16).saturating_sub(1);
        Period::new(((BASE[semitone] - SLOPE[semitone] * quarters) >> octave) + detune)
    }

    /// Returns the noise control that this pitch selects on the noise channel.
    pub fn noise_control(self) -> NoiseControl {
        NoiseControl::new(self.0)
    }
}
