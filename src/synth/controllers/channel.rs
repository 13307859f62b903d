//! What one MIDI channel has been told: wheels, pedals, volume and tuning.

use enum_map::enum_map;

use super::assignments::{AssignedEffect, Assignments, Control};
use super::drum_part::DrumPart;
use super::input::InputFilter;
use super::numbers::*;
use super::registered::DataEntry;
use crate::synth::note::Controls;
use crate::synth::tuning::TuningProgram;

const NO_PARAMETER: [u8; 2] = [127, 127];
const MAX_PORTAMENTO_MS: f32 = 2000.0;

/// The controls that Reset All Controllers puts back, by the MIDI recommendation RP-015.
#[derive(Clone, Copy, Debug)]
pub struct PerformanceControls {
    pub bend: f32,
    pub mod_wheel: f32,
    pub pressure: f32,
    pub expression: f32,
    pub sustain: bool,
    pub sostenuto: bool,
    pub portamento: Option<bool>,
    pub portamento_from_key: Option<u8>,
    /// The registered parameter that data entry goes to.
    pub parameter: [u8; 2],
    /// The positions of the two assignable controls.
    pub assignable: [f32; 2],
    /// What the assigned controls do. It is worked out when one moves, so that ticks need not.
    pub assigned: AssignedEffect,
}

impl PerformanceControls {
    pub const AT_REST: Self = Self {
        bend: 0.0,
        mod_wheel: 0.0,
        pressure: 0.0,
        expression: 1.0,
        sustain: false,
        sostenuto: false,
        portamento: None,
        portamento_from_key: None,
        parameter: NO_PARAMETER,
        assignable: [0.0; 2],
        assigned: AssignedEffect::NONE,
    };
}

/// A field that is `None` has not been set by MIDI. The MPE zone's master channel or the patch then
/// decides it.
#[derive(Clone, Copy, Debug)]
pub struct ChannelState {
    pub performance: PerformanceControls,
    pub volume: Option<f32>,
    pub pan: f32,
    pub brightness: f32,
    pub bend_range: Option<f32>,
    pub vibrato_semitones: Option<f32>,
    pub fine_tuning: f32,
    pub coarse_tuning: f32,
    pub key_shift: f32,
    pub detune_hz: f32,
    pub portamento_ms: Option<f32>,
    pub program: Option<u8>,
    /// The tuning bank takes effect at the next choice of tuning program.
    pub tuning_bank: u8,
    pub tuning_program: Option<TuningProgram>,
    pub drum_part: DrumPart,
    /// Whether the channel plays one key at a time.
    pub is_mono: bool,
    pub assignments: Assignments,
    pub input: InputFilter,
    pub last_key: Option<u8>,
}

impl ChannelState {
    pub const NEW: Self = Self {
        performance: PerformanceControls::AT_REST,
        volume: None,
        pan: 0.0,
        brightness: 0.0,
        bend_range: None,
        vibrato_semitones: None,
        fine_tuning: 0.0,
        coarse_tuning: 0.0,
        key_shift: 0.0,
        detune_hz: 0.0,
        portamento_ms: None,
        program: None,
        tuning_bank: 0,
        tuning_program: None,
        drum_part: DrumPart::UNSET,
        is_mono: false,
        assignments: Assignments::NONE,
        input: InputFilter::OPEN,
        last_key: None,
    };

    pub fn set_controller(&mut self, number: u8, value: u8) {
        let (fraction, on) = (f32::from(value) / 127.0, value >= 64);
        match number {
            BANK => self.drum_part.select_bank(value),
            MOD_WHEEL => self.performance.mod_wheel = fraction,
            PORTAMENTO_TIME => self.portamento_ms = Some(MAX_PORTAMENTO_MS * fraction * fraction),
            VOLUME => self.volume = Some(volume_gain(fraction)),
            EXPRESSION => self.performance.expression = volume_gain(fraction),
            PAN => self.pan = pan_position(value),
            SUSTAIN => self.performance.sustain = on,
            PORTAMENTO => self.performance.portamento = Some(on),
            SOSTENUTO => self.performance.sostenuto = on,
            BRIGHTNESS => self.brightness = fraction,
            PORTAMENTO_FROM_KEY => self.performance.portamento_from_key = Some(value),
            NRPN_LOW | NRPN_HIGH => self.performance.parameter = NO_PARAMETER,
            RPN_HIGH => self.performance.parameter[0] = value,
            RPN_LOW => self.performance.parameter[1] = value,
            MONO_MODE => self.is_mono = true,
            POLY_MODE => self.is_mono = false,
            _ => {}
        }
    }

    /// Moves any assignable control that has been given this controller's number.
    pub fn move_assignable(&mut self, number: u8, value: u8) {
        let controls = self.performance.assignable.iter_mut().zip(self.assignments.controllers);
        for (position, _) in controls.filter(|(_, assigned)| *assigned == number) {
            *position = f32::from(value) / 127.0;
        }
        self.follow_assignments();
    }

    pub fn follow_assignments(&mut self) {
        let PerformanceControls { mod_wheel, bend, pressure, assignable, .. } = self.performance;
        self.performance.assigned = self.assignments.effect(enum_map! {
            Control::ModWheel => mod_wheel,
            Control::Bend => bend,
            Control::Pressure => pressure,
            Control::FirstAssignable => assignable[0],
            Control::SecondAssignable => assignable[1],
        });
    }

    /// Takes a data entry for RPN 3, which chooses a tuning program.
    pub fn enter_tuning_program(&mut self, entry: DataEntry) {
        if let Some(number) = entry.whole(self.tuning_program.unwrap_or_default().number) {
            self.tuning_program = Some(TuningProgram { bank: self.tuning_bank, number });
        }
    }

    pub fn controls(&self, default_bend_range: f32, default_volume: f32) -> Controls {
        Controls {
            semitones: self.performance.bend * self.bend_range.unwrap_or(default_bend_range)
                + self.fine_tuning
                + self.performance.assigned.semitones,
            gain: self.volume.unwrap_or(default_volume)
                * self.performance.expression
                * self.performance.assigned.gain,
            pan: self.pan,
            vibrato: self.performance.mod_wheel.max(self.performance.pressure),
            brightness: self.brightness,
        }
    }
}

/// Returns the pan for a MIDI value, from −1 (left) to 1 (right).
pub fn pan_position(value: u8) -> f32 {
    ((f32::from(value) - 64.0) / 63.0).max(-1.0)
}

/// Returns the gain for a volume from 0 to 1. General MIDI's curve is 40 log₁₀ of the volume, in
/// dB.
pub fn volume_gain(fraction: f32) -> f32 {
    fraction * fraction
}
