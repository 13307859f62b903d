//! The settings that GS and XG messages give to one MIDI channel, which those standards call a part.

use super::Control;
use super::channel::ChannelState;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ChannelSetting {
    /// A setting that a controller can also change.
    Controller {
        number: u8,
        value: u8,
    },
    PlaysDrums(bool),
    Mono(bool),
    KeyShift {
        semitones: f32,
    },
    FineTuning {
        semitones: f32,
    },
    /// Moves every key by the same number of hertz.
    Detune {
        hz: f32,
    },
    VibratoDepth {
        semitones: f32,
    },
    /// How far a control moves the pitch, at the end of its travel.
    PitchControl {
        control: Control,
        semitones: f32,
    },
    /// The share of the level that a control adds, from −1 to 1, at the end of its travel.
    LevelControl {
        control: Control,
        share: f32,
    },
    /// The number of the controller that is the first assignable control.
    FirstAssignable(u8),
    SecondAssignable(u8),
    /// Turns one kind of message on or off. GS and XG put the sixteen switches in the same order.
    Receives {
        switch: u8,
        is_on: bool,
    },
    LowestKey(u8),
    HighestKey(u8),
    LowestVelocity(u8),
    HighestVelocity(u8),
    VelocityDepth(u8),
    VelocityOffset(u8),
}

impl ChannelSetting {
    pub(super) fn apply(self, state: &mut ChannelState) {
        let (assignments, input) = (&mut state.assignments, &mut state.input);
        match self {
            Self::Controller { number, value } => state.set_controller(number, value),
            Self::PlaysDrums(plays_drums) => state.drum_part.set_by_sysex(plays_drums),
            Self::Mono(is_mono) => state.is_mono = is_mono,
            Self::KeyShift { semitones } => state.key_shift = semitones,
            Self::FineTuning { semitones } => state.fine_tuning = semitones,
            Self::Detune { hz } => state.detune_hz = hz,
            Self::VibratoDepth { semitones } => state.vibrato_semitones = Some(semitones),
            Self::PitchControl { control: Control::Bend, semitones } => {
                state.bend_range = Some(semitones)
            }
            Self::PitchControl { control, semitones } => assignments.semitones[control] = semitones,
            Self::LevelControl { control, share } => assignments.level_shares[control] = share,
            Self::FirstAssignable(number) => assignments.controllers[0] = number,
            Self::SecondAssignable(number) => assignments.controllers[1] = number,
            Self::Receives { switch, is_on } => input.set_switch(switch, is_on),
            Self::LowestKey(key) => input.keys[0] = key,
            Self::HighestKey(key) => input.keys[1] = key,
            Self::LowestVelocity(velocity) => input.velocities[0] = velocity,
            Self::HighestVelocity(velocity) => input.velocities[1] = velocity,
            Self::VelocityDepth(depth) => input.velocity_depth = depth,
            Self::VelocityOffset(offset) => input.velocity_offset = offset,
        }
        state.follow_assignments();
    }
}
