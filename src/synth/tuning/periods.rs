//! Turns pitches into the chip's periods, in each of the three tunings.

use crate::chip::Period;
use crate::mos::{Channel, Pitch};
use crate::synth::{Machine, Tuning};

pub const MIDDLE_C: i32 = 60;
pub const A4: f64 = 69.0;
/// Exact periods stop here, so that a low note with a deep bend still fits the counters.
const MAX_EXACT_PERIOD: f64 = 250_000.0;

/// A period up to this one is played as the chip's longest, 1023, which is nearer than an octave up
/// would be. SOUND's pitch 0 asks for 1027.
const MAX_NEAR_PERIOD: f64 = 1028.0;

/// A pitch as a MIDI key with a fraction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Semitones {
    /// The note's own pitch, which is moved by octaves when it is out of range.
    pub note: f64,
    /// The offset from envelopes, detune and vibrato. It stops at the end of the range, since a
    /// vibrato must not leap an octave.
    pub inflection: f64,
}

/// The period that a pitch is played at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tuned {
    Register(Period),
    /// A period with a fraction, which overrides the register. Only `Concert` tuning has these.
    Exact(f64),
}

impl Tuned {
    fn exact(period: f64) -> Self {
        Self::Exact(period.min(MAX_EXACT_PERIOD))
    }

    pub fn exact_period(self) -> Option<f64> {
        if let Self::Exact(period) = self { Some(period) } else { None }
    }

    /// Returns the number of counts in half a cycle.
    pub fn count(self) -> f64 {
        match self {
            Self::Register(period) => period.count().into(),
            Self::Exact(period) => period,
        }
    }

    pub fn is_soft(self) -> bool {
        matches!(self, Self::Register(period) if period.is_soft())
    }
}

/// Returns SOUND's pitch for a key, moved into range by octaves.
pub fn pitch_of_key(key: i32) -> Pitch {
    Pitch::folded(i32::from(Pitch::MIDDLE_C.0) + Pitch::PER_SEMITONE * (key - MIDDLE_C))
}

pub fn semitones_between(from: Pitch, to: Pitch) -> f64 {
    (f64::from(to.0) - f64::from(from.0)) / f64::from(Pitch::PER_SEMITONE)
}

impl Machine {
    /// Returns the pitch that sounds for this one. It is the same, unless the tuning must move it
    /// into range by octaves.
    pub(in crate::synth) fn playable(&self, pitch: f64) -> f64 {
        if self.tuning_in_force() == Tuning::Concert {
            return pitch;
        }
        let key = pitch.round() as i32;
        let playable_key = if self.tuning == Tuning::BbcMicro {
            f64::from(MIDDLE_C) + semitones_between(Pitch::MIDDLE_C, pitch_of_key(key))
        } else {
            self.raised_into_range(key.into(), self.soft_bass)
        };
        playable_key + (pitch - f64::from(key))
    }

    /// Returns the pitch that a drum's tone starts from. A drum never uses soft bass.
    pub(in crate::synth) fn playable_by_drum(&self, pitch: f64) -> f64 {
        if self.tuning_in_force() == Tuning::Chip {
            self.raised_into_range(pitch, false)
        } else {
            pitch
        }
    }

    /// Whether a drum's tone has fallen below the lowest pitch that the tuning has.
    pub(in crate::synth) fn is_too_low_for_drum(&self, start: f64, fall: f64) -> bool {
        match self.tuning_in_force() {
            Tuning::Concert => false,
            Tuning::Chip => {
                self.exact_period(self.playable_by_drum(start) + fall) > MAX_NEAR_PERIOD
            }
            Tuning::BbcMicro => {
                self.playable(start) + fall
                    < f64::from(MIDDLE_C) + semitones_between(Pitch::MIDDLE_C, Pitch(0))
            }
        }
    }

    /// Returns the lowest key that `Chip` tuning plays at its own pitch.
    pub fn lowest_chip_key(&self) -> u8 {
        let is_in_range =
            |key: &u8| self.raised_into_range((*key).into(), self.soft_bass) == f64::from(*key);
        (0..128).find(is_in_range).unwrap_or(0)
    }

    pub fn lowest_key_without_soft_bass(&self) -> u8 {
        Self { soft_bass: false, ..*self }.lowest_chip_key()
    }

    /// Tunes a note for a channel. Tuned noise is tuned as channel 1, whose counter it borrows.
    pub(in crate::synth) fn tune(
        &self,
        Semitones { note, inflection }: Semitones,
        channel: Channel,
    ) -> Tuned {
        match self.tuning_in_force() {
            Tuning::Concert => Tuned::exact(self.exact_period(note + inflection)),
            Tuning::Chip => {
                // Noise is clocked by the tone's counter, which soft bass does not use.
                let may_be_soft = self.soft_bass && channel != Channel::Noise;
                let period =
                    self.exact_period(self.raised_into_range(note, may_be_soft) + inflection);
                let is_soft = may_be_soft && period > MAX_NEAR_PERIOD;
                Tuned::Register(if is_soft { Period::soft(period) } else { nearest(period) })
            }
            Tuning::BbcMicro => {
                let quarters = |key: f64| {
                    let above_middle_c =
                        (key - f64::from(MIDDLE_C)) * f64::from(Pitch::PER_SEMITONE);
                    i32::from(Pitch::MIDDLE_C.0) + above_middle_c.round() as i32
                };
                let moved_in = i32::from(Pitch::folded(quarters(note)).0) - quarters(note);
                let pitch = Pitch((quarters(note + inflection) + moved_in).clamp(0, 255) as u8);
                let channel = if channel == Channel::Noise { Channel::One } else { channel };
                Tuned::Register(pitch.period(channel))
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
            return Tuned::Register(period);
        }
        let moved = f64::from(period.count()) * (-shift / 12.0).exp2();
        if self.tuning_in_force() == Tuning::Concert {
            Tuned::exact(moved)
        } else {
            Tuned::Register(nearest(moved))
        }
    }

    /// Raises a pitch by the fewest octaves that bring it within the chip's range.
    fn raised_into_range(&self, pitch: f64, may_be_soft: bool) -> f64 {
        let max_period = if may_be_soft { Period::MAX_SOFT.into() } else { MAX_NEAR_PERIOD };
        pitch + 12.0 * (self.exact_period(pitch) / max_period).log2().ceil().max(0.0)
    }

    fn exact_period(&self, key: f64) -> f64 {
        self.model.variant().period_or_hz(f64::from(self.a4_hz) * ((key - A4) / 12.0).exp2())
    }
}

fn nearest(period: f64) -> Period {
    Period::new(((period + 0.5) as u16).max(1))
}
