//! Turns an instrument's macros into a table and two sequences, and notes what cannot be kept.

use std::collections::BTreeSet;
use std::fmt;

use super::chips::Family;
use super::macros::{Kind, Macro, Note};
use super::model::Instrument;
use super::noise;
use super::steps::Steps;
use crate::chip::{Attenuation, NoiseControl};
use crate::envelope::sequence::{MAX_STEPS, NoteStep, Sequence, WaveStep};
use crate::envelope::table::{Step, Table};

/// An instrument as one part plays it, at one step a frame.
#[derive(Clone, Debug)]
pub struct PartSound {
    pub table: Table,
    pub notes: Sequence<NoteStep>,
    pub wave: Sequence<WaveStep>,
    pub left_out: BTreeSet<LeftOut>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LeftOut {
    Sample,
    Waveform,
    HardwareEnvelope,
    HardwareSequence,
    Duty,
    Pitch,
    Panning,
    PhaseReset,
    OtherMacros,
    LateSteps,
    LfoRate,
    EarlyRelease,
    JumpToRelease,
    LoopAfterRelease,
    NoisePitches,
    RateByKey,
    NoiseMode,
}

impl fmt::Display for LeftOut {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Sample => "the sample",
            Self::Waveform => "the waveform or wavetables",
            Self::HardwareEnvelope => "the hardware envelope",
            Self::HardwareSequence => "the hardware sequence",
            Self::Duty => "the duty or noise macro",
            Self::Pitch => "the pitch macro",
            Self::Panning => "the panning",
            Self::PhaseReset => "the phase reset macro",
            Self::OtherMacros => "the macros for the chip's own features",
            Self::LateSteps => return write!(f, "the steps past {MAX_STEPS}"),
            Self::LfoRate => "the exact rate of an LFO",
            Self::EarlyRelease => "the release of a key that comes up during the attack or decay",
            Self::JumpToRelease => "the jump to the release at key-up",
            Self::LoopAfterRelease => "the volume's loop after key-up",
            Self::NoisePitches => "the chip's own pitches of noise",
            Self::RateByKey => {
                "the key's choice of noise rate (the wave sequence has C's, the low)"
            }
            Self::NoiseMode => "the noise mode",
        })
    }
}

impl Instrument {
    /// Returns the instrument as a tone part plays it, or as the noise part does.
    pub fn sound(&self, is_noise: bool) -> PartSound {
        let mut conversion = Conversion {
            instrument: self,
            is_noise,
            outlasts_key: false,
            left_out: BTreeSet::new(),
        };
        conversion.note_unplayable_features();
        let table = conversion.table();
        let arpeggio = conversion.steps_of(&self.macros.arpeggio);
        let mut notes = arpeggio.map(|value| conversion.note_step(value)).sequence();
        let wave = if is_noise {
            let kinds = conversion.noise_kinds(&arpeggio);
            if !kinds.values.is_empty() && !kinds.values.iter().any(|kind| kind.follows_tone()) {
                notes = Sequence::default();
            }
            kinds.map(|kind| WaveStep::new(kind.bits().into())).sequence()
        } else {
            conversion.pulse_widths()
        };
        PartSound { table, notes, wave, left_out: conversion.left_out }
    }
}

struct Conversion<'a> {
    instrument: &'a Instrument,
    is_noise: bool,
    /// Whether the table has steps after key-up. It is false until the table has been made.
    outlasts_key: bool,
    left_out: BTreeSet<LeftOut>,
}

impl Conversion<'_> {
    fn leave_out_if(&mut self, is_lost: bool, what: LeftOut) {
        if is_lost {
            self.left_out.insert(what);
        }
    }

    /// A macro that the instrument's own chip ignores is no loss, and is not noted.
    fn note_unplayable_features(&mut self) {
        let Instrument { chip, macros, game_boy, .. } = self.instrument;
        let (family, waves) = (chip.family, &macros.wave.values);
        let has_waveform = match family {
            Family::Sn76489 | Family::T6w28 | Family::Nes => false,
            Family::Wave | Family::Sid => true,
            // The mixer's bit 0 is the tone, and its bit 1 is the noise.
            Family::Mixer => waves.iter().any(|mix| *mix != if self.is_noise { 2 } else { 1 }),
            Family::Pulse(_) => waves.iter().any(|shape| *shape != 0),
            Family::GameBoy | Family::Square | Family::Sample => !waves.is_empty(),
        };
        let is_sn76489 = family == Family::Sn76489;
        for (is_lost, what) in [
            (self.instrument.plays_sample(), LeftOut::Sample),
            (has_waveform, LeftOut::Waveform),
            (family == Family::Sid, LeftOut::HardwareEnvelope),
            (family == Family::GameBoy && game_boy.has_sequence, LeftOut::HardwareSequence),
            (macros.has_pitch, LeftOut::Pitch),
            (macros.has_panning, LeftOut::Panning),
            (macros.has_phase_reset && (self.is_noise || !is_sn76489), LeftOut::PhaseReset),
            (macros.has_others && !is_sn76489, LeftOut::OtherMacros),
        ] {
            self.leave_out_if(is_lost, what);
        }
    }

    fn steps_of(&mut self, source: &Macro) -> Steps<i32> {
        self.leave_out_if(source.jumps_to_release(), LeftOut::JumpToRelease);
        let steps = source.steps();
        // A sequence plays on to its release, where an ADSR would start to release at once.
        let is_late = source.kind() == Kind::Adsr && steps.release > Some(1);
        self.leave_out_if(is_late && self.outlasts_key, LeftOut::EarlyRelease);
        self.fitted(steps)
    }

    fn fitted<T: Copy + PartialEq>(&mut self, mut steps: Steps<T>) -> Steps<T> {
        self.leave_out_if(steps.fit(), LeftOut::LateSteps);
        self.leave_out_if(steps.is_approximate, LeftOut::LfoRate);
        steps
    }

    fn table(&mut self) -> Table {
        let Instrument { chip, macros, game_boy, .. } = self.instrument;
        let (volumes, after_key_up) = match chip.family {
            Family::GameBoy if !game_boy.is_replaced_by_macro => (game_boy.steps(), Vec::new()),
            family if family == Family::Sid || macros.volume.is_empty() => {
                (Steps::once(vec![chip.max_volume]), Vec::new())
            }
            _ => (self.steps_of(&macros.volume), macros.volume.values_after_key_up()),
        };
        let levels = volumes.map(|volume| Step::new(0, chip.attenuation(volume)));

        // A table holds a level only by looping on it, and ends the note when it runs out.
        let length = levels.values.len();
        let ends_silent = levels.values[length - 1].attenuation() == Attenuation::OFF;
        let held = match (levels.loop_range(), levels.release) {
            (Some(range), Some(release)) if range.start >= release => {
                self.leave_out_if(range.len() > 1, LeftOut::LoopAfterRelease);
                Some(release - 1..release)
            }
            (Some(range), _) => Some(range),
            (None, Some(release)) => Some(release - 1..release),
            (None, None) => (!ends_silent).then_some(length - 1..length),
        };
        // A table stops at once if the key comes up before its loop.
        let mut cut_off = after_key_up.iter().take(held.as_ref().map_or(length, |held| held.start));
        let is_heard = cut_off.any(|volume| !chip.attenuation(*volume).is_off());
        self.leave_out_if(is_heard, LeftOut::EarlyRelease);
        self.outlasts_key = held.as_ref().is_some_and(|held| held.end < length);
        Table::from_steps(&levels.values, held).expect("the steps were cut to fit a table")
    }

    fn note_step(&self, value: i32) -> NoteStep {
        let narrowed = |semitones: i32| semitones.clamp(i8::MIN.into(), i8::MAX.into()) as i8;
        let chip = self.instrument.chip;
        match Note::of(value) {
            Note::FromKey(semitones) => NoteStep::Relative(narrowed(semitones)),
            Note::Fixed(note) if chip.family == Family::Sn76489 => {
                // Tuned noise is given the period that a tone would have, and its shift register
                // of 16 bits brings that down by four octaves.
                let drop = if self.is_noise { 48 } else { 0 };
                NoteStep::Fixed(narrowed(sn76489_note(note) + chip.semitones_above_name - drop))
            }
            Note::Fixed(note) => NoteStep::Fixed(narrowed(note + chip.semitones_above_name)),
        }
    }

    fn pulse_widths(&mut self) -> Sequence<WaveStep> {
        let duty = &self.instrument.macros.duty;
        let widths = match self.instrument.chip.family {
            Family::Nes | Family::GameBoy => {
                self.steps_of(duty).map(|duty| [12.5, 25.0, 50.0, 75.0][(duty & 3) as usize])
            }
            Family::Pulse(parts) => self.steps_of(duty).map(|duty| {
                100.0 * (duty.rem_euclid(i32::from(parts / 2)) + 1) as f32 / f32::from(parts)
            }),
            family => {
                let is_noise_mode = matches!(family, Family::Sn76489 | Family::T6w28);
                let what = if is_noise_mode { LeftOut::NoiseMode } else { LeftOut::Duty };
                self.leave_out_if(!duty.is_empty(), what);
                return Sequence::default();
            }
        };
        widths.map(WaveStep::new).sequence()
    }

    fn noise_kinds(&mut self, arpeggio: &Steps<i32>) -> Steps<NoiseControl> {
        let (family, duty) = (self.instrument.chip.family, &self.instrument.macros.duty);
        let has_notes = !arpeggio.values.is_empty();
        self.leave_out_if(has_notes && family != Family::Sn76489, LeftOut::NoisePitches);
        let tuned = |is_white| if is_white { noise::WHITE_TUNED } else { noise::PERIODIC_TUNED };
        match family {
            Family::Sn76489 => {
                let modes = self.steps_of(duty);
                let follows_key = !has_notes
                    || arpeggio.values.iter().any(|note| Note::of(*note) == Note::FromKey(*note));
                let has_presets = modes.values.iter().copied().any(noise::uses_preset_rate);
                self.leave_out_if(has_presets && follows_key, LeftOut::RateByKey);
                self.fitted(noise::kinds(&modes, arpeggio))
            }
            Family::T6w28 => self.steps_of(duty).map(|duty| tuned(duty & 1 != 0)),
            Family::Nes => self.steps_of(duty).map(|duty| tuned(duty & 1 == 0)),
            Family::GameBoy => self.steps_of(duty).map(|duty| tuned(duty == 0)),
            _ => {
                self.leave_out_if(!duty.is_empty(), LeftOut::Duty);
                Steps::once(Vec::new())
            }
        }
    }
}

/// Returns the note whose pitch Furnace plays for a note on the SN76489. Below A-0 the period stops
/// at its longest. Above A-6, whose period is 16, each semitone takes one from the period.
fn sn76489_note(note: i32) -> i32 {
    const A0: i32 = 9;
    const A6: i32 = 81;
    const A6_PERIOD: i32 = 16;
    if note <= A6 {
        return note.max(A0);
    }
    let period = (A6_PERIOD - (note - A6)).max(1);
    A6 + (12.0 * (f64::from(A6_PERIOD) / f64::from(period)).log2()).round() as i32
}
