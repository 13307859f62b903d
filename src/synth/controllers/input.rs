//! In GS and XG, a channel can be told to ignore some messages and keys, and to scale velocities.

use super::numbers::*;
use crate::synth::Event;

/// The receive switches, numbered in the order of their addresses.
#[derive(Clone, Copy)]
enum Switch {
    Bend = 0,
    Pressure = 1,
    Program = 2,
    Controllers = 3,
    Notes = 5,
    Rpn = 6,
    ModWheel = 8,
    Volume = 9,
    Pan = 10,
    Expression = 11,
    Sustain = 12,
    Portamento = 13,
    Sostenuto = 14,
}

/// A velocity depth or offset of this value changes nothing.
const NEUTRAL: u8 = 64;

#[derive(Clone, Copy, Debug)]
pub struct InputFilter {
    /// Each receive switch has a bit, which is set while it is on.
    switches: u16,
    /// The lowest and the highest key that is played.
    pub keys: [u8; 2],
    /// The lowest and the highest velocity that is played.
    pub velocities: [u8; 2],
    pub velocity_depth: u8,
    pub velocity_offset: u8,
}

impl InputFilter {
    pub const OPEN: Self = Self {
        switches: u16::MAX,
        keys: [0, u8::MAX],
        velocities: [0, u8::MAX],
        velocity_depth: NEUTRAL,
        velocity_offset: NEUTRAL,
    };

    pub fn set_switch(&mut self, switch: u8, is_on: bool) {
        self.switches = self.switches & !(1 << switch) | u16::from(is_on) << switch;
    }

    /// Returns the event as the channel plays it, or `None` if the channel ignores it. Note-offs and
    /// channel mode messages always pass.
    pub fn pass(&self, mut event: Event) -> Option<Event> {
        let is_received = match &mut event {
            Event::NoteOn { key, velocity, .. } => {
                let is_within = |[low, high]: [u8; 2], value| (low..=high).contains(&value);
                let struck = (*velocity * 127.0 + 0.5) as u8;
                *velocity = self.scaled(*velocity);
                self.is_on(Switch::Notes)
                    && is_within(self.keys, *key)
                    && is_within(self.velocities, struck)
            }
            Event::Controller { number, .. } => self.receives_controller(*number),
            Event::Bend { .. } => self.is_on(Switch::Bend),
            Event::Pressure { .. } => self.is_on(Switch::Pressure),
            Event::Program { .. } => self.is_on(Switch::Program),
            _ => true,
        };
        is_received.then_some(event)
    }

    /// Each step of the offset adds two steps of velocity, as in the SpessaSynth player.
    fn scaled(&self, velocity: f32) -> f32 {
        if [self.velocity_depth, self.velocity_offset] == [NEUTRAL; 2] {
            return velocity;
        }
        let offset = 2.0 * (f32::from(self.velocity_offset) - f32::from(NEUTRAL)) / 127.0;
        velocity * f32::from(self.velocity_depth) / f32::from(NEUTRAL) + offset
    }

    fn receives_controller(&self, number: u8) -> bool {
        let switch = match number {
            ALL_SOUND_OFF.. => return true,
            RPN_LOW | RPN_HIGH => Switch::Rpn,
            MOD_WHEEL => Switch::ModWheel,
            VOLUME => Switch::Volume,
            PAN => Switch::Pan,
            EXPRESSION => Switch::Expression,
            SUSTAIN => Switch::Sustain,
            PORTAMENTO => Switch::Portamento,
            SOSTENUTO => Switch::Sostenuto,
            _ => Switch::Controllers,
        };
        self.is_on(switch) && self.is_on(Switch::Controllers)
    }

    fn is_on(&self, switch: Switch) -> bool {
        self.switches >> switch as u8 & 1 != 0
    }
}
