//! From pitches to periods, in the three tunings.

use crate::chip::Period;
use crate::mos::{Channel, Pitch};
use crate::synth::{Patch, Tuning};

pub const MIDDLE_C: i32 = 60;
const A4: f64 = 69.0;
/// A low note with a deep bend still has a period that the counters can hold.
const LONGEST_EXACT_PERIOD: f64 = 250_000.0;

/// Just past the top period, which is nearer than an octave up. P = 0 asks for 1027.
const LONGEST_NEAR_PERIOD: f64 = 1028.0;

/// A pitch as a MIDI key with a fraction.
#[derive(Clone, Copy, Debug)]
pub struct Semitones {
    /// Moves in by octaves when it is out of range.
    pub note: f64,
    /// Stops at the end of the range, since a vibrato must not leap an octave.
    pub inflection: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tuned {
    pub register: Period,
    pub exact: Option<f64>,
}

/// SOUND's P for a key, moved in by octaves.
pub fn pitch_of_key(key: i32) -> Pitch {
    Pitch::folded(i32::from(Pitch::MIDDLE_C.0) + Pitch::PER_SEMITONE * (key - MIDDLE_C))
}

pub fn semitones_between(from: Pitch, to: Pitch) -> f64 {
    (f64::from(to.0) - f64::from(from.0)) / f64::from(Pitch::PER_SEMITONE)
}

impl Patch {
    /// The pitch that sounds for this one: itself, unless it has to move in by octaves.
    pub(in crate::synth) fn playable(&self, pitch: f64) -> f64 {
        let key = pitch.round() as i32;
        let playable_key = match self.tuning {
            Tuning::Concert => key.into(),
            Tuning::Chip => f64::from(key) + 12.0 * octaves_too_low(self.exact_period(key.into())),
            Tuning::BbcMicro => {
                f64::from(MIDDLE_C) + semitones_between(Pitch::MIDDLE_C, pitch_of_key(key))
            }
        };
        playable_key + (pitch - f64::from(key))
    }

    pub(in crate::synth) fn tune(
        &self,
        Semitones { note, inflection }: Semitones,
        channel: Channel,
    ) -> Tuned {
        match self.tuning {
            Tuning::Concert => {
                let period = self.exact_period(note + inflection).min(LONGEST_EXACT_PERIOD);
                Tuned { register: nearest(period), exact: Some(period) }
            }
            Tuning::Chip => {
                let note = note + 12.0 * octaves_too_low(self.exact_period(note));
                Tuned { register: nearest(self.exact_period(note + inflection)), exact: None }
            }
            Tuning::BbcMicro => {
                let quarters = |key: f64| {
                    let above_middle_c =
                        (key - f64::from(MIDDLE_C)) * f64::from(Pitch::PER_SEMITONE);
                    i32::from(Pitch::MIDDLE_C.0) + above_middle_c.round() as i32
                };
                let moved_in = i32::from(Pitch::folded(quarters(note)).0) - quarters(note);
                let pitch = Pitch((quarters(note + inflection) + moved_in).clamp(0, 255) as u8);
                Tuned { register: pitch.period(channel), exact: None }
            }
        }
    }

    /// For a period that a listing wrote itself, which stands for middle C.
    pub(in crate::synth) fn transpose(
        &self,
        period: Period,
        Semitones { note, inflection }: Semitones,
    ) -> Tuned {
        let shift = note + inflection - f64::from(MIDDLE_C);
        if shift == 0.0 || period.count() == 0 {
            return Tuned { register: period, exact: None };
        }
        let moved = (f64::from(period.count()) * (-shift / 12.0).exp2()).min(LONGEST_EXACT_PERIOD);
        Tuned { register: nearest(moved), exact: (self.tuning == Tuning::Concert).then_some(moved) }
    }

    fn exact_period(&self, key: f64) -> f64 {
        self.model
            .variant()
            .period_or_hz(f64::from(self.a4_hz) * ((key - A4) * 12_f64.recip()).exp2())
    }
}

fn nearest(period: f64) -> Period {
    Period::new(((period + 0.5) as u16).max(1))
}

fn octaves_too_low(period: f64) -> f64 {
    (period / LONGEST_NEAR_PERIOD).log2().ceil().max(0.0)
}
