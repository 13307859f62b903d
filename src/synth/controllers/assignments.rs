//! In GS and XG, a wheel, pressure or a controller can be assigned to move a channel's pitch or level.

use enum_map::{Enum, EnumMap};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Enum)]
pub enum Control {
    ModWheel,
    Bend,
    Pressure,
    FirstAssignable,
    SecondAssignable,
}

/// What each control does at the end of its travel.
#[derive(Clone, Copy, Debug)]
pub struct Assignments {
    /// The bend's entry stays at 0, since the channel's bend range does its job.
    pub semitones: EnumMap<Control, f32>,
    pub level_shares: EnumMap<Control, f32>,
    /// The controller numbers of the two assignable controls.
    pub controllers: [u8; 2],
}

/// What all of a channel's controls add up to, where they stand now.
#[derive(Clone, Copy, Debug)]
pub struct AssignedEffect {
    pub semitones: f32,
    pub gain: f32,
}

impl AssignedEffect {
    pub const NONE: Self = Self { semitones: 0.0, gain: 1.0 };
}

impl Assignments {
    pub const NONE: Self = Self {
        semitones: EnumMap::from_array([0.0; _]),
        level_shares: EnumMap::from_array([0.0; _]),
        controllers: [16, 17],
    };

    /// A position runs from 0 to 1, or from −1 for the bend.
    pub fn effect(&self, positions: EnumMap<Control, f32>) -> AssignedEffect {
        let total = |amounts: &EnumMap<Control, f32>| -> f32 {
            amounts.iter().map(|(control, amount)| amount * positions[control]).sum()
        };
        let gain = 1.0 + total(&self.level_shares).clamp(-1.0, 1.0);
        AssignedEffect { semitones: total(&self.semitones), gain }
    }
}
