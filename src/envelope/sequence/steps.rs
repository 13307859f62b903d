//! The values that the steps of a sequence can hold.

use std::fmt;
use std::str::FromStr;

use super::{Sequence, SequenceError};
use crate::chip::NoiseControl;

/// A step of a `notes` sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoteStep {
    /// This many semitones above the key.
    Relative(i8),
    /// This many semitones above C0, whatever the key is. Middle C is 48.
    Fixed(i8),
}

impl NoteStep {
    /// The MIDI key of C0, which fixed notes are counted from.
    pub const C0_KEY: i32 = 12;
}

impl Default for NoteStep {
    fn default() -> Self {
        Self::Relative(0)
    }
}

impl fmt::Display for NoteStep {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Relative(semitones) => write!(f, "{semitones}"),
            Self::Fixed(semitones) => write!(f, "@{semitones}"),
        }
    }
}

impl FromStr for NoteStep {
    type Err = SequenceError;

    fn from_str(word: &str) -> Result<Self, SequenceError> {
        match word.strip_prefix('@') {
            Some(number) => number.parse().map(Self::Fixed),
            None => word.parse().map(Self::Relative),
        }
        .map_err(|_| {
            bad_step(word, "a whole number of semitones from -128 to 127, or a note such as @48")
        })
    }
}

/// A step of a `wave` sequence: a pulse width in percent for a tone, or a kind from 0 to 7 for
/// noise. It is kept in halves, so that it can hold the usual width of 12.5%.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WaveStep(u8);

impl WaveStep {
    pub const MAX_NOISE_KIND: u8 = 7;

    /// Returns the nearest step to a number from 0 to 100.
    pub fn new(number: f32) -> Self {
        Self((number.clamp(0.0, 100.0) * 2.0).round() as u8)
    }

    /// Returns the step as it is written.
    pub fn number(self) -> f32 {
        f32::from(self.0) / 2.0
    }

    /// Returns the share of a tone's cycle that is high, from 0 to 1.
    pub fn pulse_width(self) -> f32 {
        self.number() / 100.0
    }

    pub fn noise_kind(self) -> NoiseControl {
        NoiseControl::new(self.0 / 2)
    }
}

/// The default is the chip's own square wave.
impl Default for WaveStep {
    fn default() -> Self {
        Self(100)
    }
}

impl fmt::Display for WaveStep {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.number())
    }
}

impl FromStr for WaveStep {
    type Err = SequenceError;

    fn from_str(word: &str) -> Result<Self, SequenceError> {
        let number = word.trim_end_matches('%').parse().ok();
        let number = number.filter(|number| (0.0..=100.0).contains(number));
        number.map(Self::new).ok_or_else(|| {
            bad_step(word, "a pulse width from 0 to 100, or a kind of noise from 0 to 7")
        })
    }
}

impl Sequence<WaveStep> {
    /// Returns the sequence if each of its steps is a kind of noise.
    pub fn checked_for_noise(self) -> Result<Self, SequenceError> {
        let is_kind =
            |step: &&WaveStep| step.0.is_multiple_of(2) && step.0 / 2 <= WaveStep::MAX_NOISE_KIND;
        match self.steps().iter().find(|step| !is_kind(step)) {
            Some(step) => Err(bad_step(&step.to_string(), "a kind of noise from 0 to 7")),
            None => Ok(self),
        }
    }
}

fn bad_step(word: &str, expected: &'static str) -> SequenceError {
    SequenceError::BadStep(word.chars().take(24).collect(), expected)
}
