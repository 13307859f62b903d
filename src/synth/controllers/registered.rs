//! The registered parameters that set a pitch, and what data entry does to them.

use super::numbers::{DATA_DECREMENT, DATA_ENTRY_HIGH, DATA_ENTRY_LOW, DATA_INCREMENT};

/// A registered parameter (RPN) whose value is a number of semitones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Registered {
    BendRange,
    FineTuning,
    CoarseTuning,
    VibratoDepth,
}

/// A message that changes the selected registered parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataEntry {
    /// Sets the high byte, and clears the low one.
    High(u8),
    Low(u8),
    /// Moves the value up or down by its smallest step, as the MIDI recommendation RP-018 says.
    Step(i8),
}

impl DataEntry {
    pub fn from_controller(number: u8, value: u8) -> Option<Self> {
        match number {
            DATA_ENTRY_HIGH => Some(Self::High(value)),
            DATA_ENTRY_LOW => Some(Self::Low(value)),
            DATA_INCREMENT => Some(Self::Step(1)),
            DATA_DECREMENT => Some(Self::Step(-1)),
            _ => None,
        }
    }

    /// Returns the new value of a parameter that has only a high byte, or `None` if this entry does
    /// not set it.
    pub fn whole(self, old: u8) -> Option<u8> {
        match self {
            Self::High(new) => Some(new),
            Self::Low(_) => None,
            Self::Step(by) => Some(old.saturating_add_signed(by).min(127)),
        }
    }
}

impl Registered {
    pub fn from_number(number: [u8; 2]) -> Option<Self> {
        match number {
            [0, 0] => Some(Self::BendRange),
            [0, 1] => Some(Self::FineTuning),
            [0, 2] => Some(Self::CoarseTuning),
            [0, 5] => Some(Self::VibratoDepth),
            _ => None,
        }
    }

    pub fn semitones(self, high: u8, low: u8) -> f32 {
        let (high, low) = (f32::from(high), f32::from(low));
        match self {
            Self::BendRange => high + low / 100.0,
            Self::FineTuning => (high * 128.0 + low) / 8192.0 - 1.0,
            Self::CoarseTuning => high - 64.0,
            Self::VibratoDepth => high + low / 128.0,
        }
    }

    /// Returns the parameter's value in semitones after a data entry message.
    pub fn enter(self, semitones: f32, entry: DataEntry) -> f32 {
        let steps_per_high = self.steps_per_high_byte();
        let bottom = self.semitones(0, 0);
        let step = (self.semitones(1, 0) - bottom) / steps_per_high as f32;
        let steps = ((semitones - bottom) / step).round() as i32;
        let within = |steps: i32| steps.clamp(0, 128 * steps_per_high - 1);
        let (high, low) = match entry {
            DataEntry::High(high) => (high.into(), 0),
            DataEntry::Low(low) => (within(steps) / steps_per_high, low.into()),
            DataEntry::Step(by) => {
                let steps = within(steps + i32::from(by));
                (steps / steps_per_high, steps % steps_per_high)
            }
        };
        match self {
            // Cents stop at 99, so that a second low byte cannot carry into the semitones.
            Self::BendRange => self.semitones(high as u8, low.min(99) as u8),
            _ => self.semitones(high as u8, low as u8),
        }
    }

    fn steps_per_high_byte(self) -> i32 {
        match self {
            Self::BendRange => 100,
            Self::FineTuning | Self::VibratoDepth => 128,
            Self::CoarseTuning => 1,
        }
    }
}
