//! Turns pitches into the chip's periods, in each of the three tunings.

use crate::chip::Period;
use crate::mos::{Channel, Pitch};
use crate::synth::{Patch, Tuning};

pub const MIDDLE_C: i32 = 60;
pub const A4: f64 = 69.0;
/// Exact periods stop here, so that a low note with a deep bend still fits the counters.
const MAX_EXACT_PERIOD: f64 = 250_000.0;

/// A period up to this one is played as the chip's longest, 1023, which is nearer than an octave up
/// would be. SOUND's pitch 0 asks for 1027.
const MAX_NEAR_PERIOD: f64 = 1028.0;

/// A pitch as a MIDI key with a fraction.
#[derive(Clone, Copy, Debug)]
pub struct Semitones {
    /// The note's own pitch, which is moved by octaves when it is out of range.
    pub note: f64,
    /// The offset from envelopes, detune and vibrato. It stops at the end of the range, since a
    /// vibrato must not leap an octave.
    pub inflection: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tuned {
    pub register: Period,
    pub exact: Option<f64>,
}

/// Returns SOUND's pitch for a key, moved into range by octaves.
pub fn pitch_of_key(key: i32) -> Pitch {
    Pitch::folded(i32::from(Pitch::MIDDLE_C.0) + Pitch::PER_SEMITONE * (key - MIDDLE_C))
}

pub fn semitones_between(from: Pitch, to: Pitch) -> f64 {
    (f64::from(to.0) - f64::from(from.0)) / f64::from(Pitch::PER_SEMITONE)
}

impl Patch {
    /// Returns the pitch that sounds for this one. It is the same, unless the tuning must move it
    /// into range by octaves.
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
                let period = self.exact_period(note + inflection).min(MAX_EXACT_PERIOD);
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

    /// Transposes a period that a listing wrote straight to the chip. Middle C plays it unchanged.
    pub(in crate::synth) fn transpose(
        &self,
        period: Period,
        Semitones { note, inflection }: Semitones,
    ) -> Tuned {
        let shift = note + inflection - f64::from(MIDDLE_C);
        if shift == 0.0 || period.count() == 0 {
            return Tuned { register: period, exact: None };
        }
        let moved = (f64::from(period.count()) * (-shift / 12.0).exp2()).min(MAX_EXACT_PERIOD);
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
    (period / MAX_NEAR_PERIOD).log2().ceil().max(0.0)
}
