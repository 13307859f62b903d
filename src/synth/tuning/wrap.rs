//! What a pitch envelope does at the ends of SOUND's range.
//!
//! The BBC Micro keeps a pitch in one byte, so an envelope that steps below 0 comes back at 255,
//! five octaves up. Sound effects rely on that wrap, but it turns a vibrato into a squeal.

use super::{Semitones, pitch_of_key, semitones_between};
use crate::mos::{Channel, Envelope, Pitch};
use crate::synth::{Machine, Part, PitchWrap, Sound, Tuning};

/// A note is not moved by an octave to make room for an envelope that goes this many
/// quarter-semitones or fewer from it. Such an envelope stops at the end of the range instead.
const MAX_VIBRATO_REACH: i32 = Pitch::PER_SEMITONE;

impl Sound {
    /// Whether this envelope wraps, on the keys where it passes an end of SOUND's range.
    pub fn wraps(&self, machine: &Machine, envelope: &Envelope) -> bool {
        match self.pitch_wrap {
            PitchWrap::Auto => machine.tuning == Tuning::BbcMicro || !is_within_an_octave(envelope),
            PitchWrap::On => true,
            PitchWrap::Off => false,
        }
    }

    /// Returns the semitones that an envelope adds to a key, when its steps add up to `offset`
    /// quarter-semitones. The key includes any transposition.
    pub fn envelope_semitones(
        &self,
        machine: &Machine,
        envelope: &Envelope,
        key: i32,
        offset: i32,
    ) -> f64 {
        if offset != 0 && self.wraps(machine, envelope) {
            let base = pitch_of_key(key);
            semitones_between(base, Pitch(base.0.wrapping_add(offset as u8)))
        } else {
            Pitch::semitones(offset)
        }
    }

    /// Returns the pitch that a part's envelope starts from on a key, or `None` if the keymap
    /// leaves the key silent. Tuned noise runs its tone once for each bit of the shift register.
    pub fn starting_pitch(&self, machine: &Machine, part: Part, key: u8) -> Option<f64> {
        let cycles = if part == Part::Noise { machine.model.variant().noise_width } else { 1 };
        let lift = (12.0 * f64::from(cycles).log2()).round();
        Some(machine.key_pitches.get(key)? + f64::from(self.parts[part].transpose) + lift)
    }

    /// Returns the semitones that a note really moves from its starting pitch. That is
    /// [`Self::envelope_semitones`], held to the range and the steps that the tuning has.
    pub fn heard_semitones(
        &self,
        machine: &Machine,
        envelope: &Envelope,
        pitch: f64,
        offset: i32,
    ) -> f64 {
        let inflection = self.envelope_semitones(machine, envelope, pitch.round() as i32, offset);
        if machine.tuning_in_force() == Tuning::Concert {
            return inflection;
        }
        let note = self.playable_with(machine, envelope, pitch);
        let period =
            |inflection| machine.tune(Semitones { note, inflection }, Channel::One).count();
        12.0 * (period(0.0) / period(inflection)).log2()
    }

    /// Returns the pitch at which a note with this envelope starts. That is its
    /// [playable](Machine::playable) pitch, moved by an octave if the envelope would otherwise settle or
    /// loop outside the tuning's range, where it would be out of tune.
    pub(in crate::synth) fn playable_with(
        &self,
        machine: &Machine,
        envelope: &Envelope,
        pitch: f64,
    ) -> f64 {
        let pitch = machine.playable(pitch);
        if machine.tuning_in_force() == Tuning::Concert
            || self.wraps(machine, envelope)
            || !is_within_an_octave(envelope)
        {
            return pitch;
        }
        let [.., last] = envelope.section_ends();
        let lasting = if envelope.repeat { envelope.pitch_range() } else { [last; 2] };
        let ends = lasting.into_iter().filter(|offset| offset.abs() > MAX_VIBRATO_REACH);
        let mut shifts = ends.map(|offset| {
            let end = pitch + Pitch::semitones(offset);
            (machine.playable(end) - end).round()
        });
        pitch + shifts.find(|shift| *shift != 0.0).unwrap_or(0.0)
    }
}

fn is_within_an_octave(envelope: &Envelope) -> bool {
    envelope.pitch_range().iter().all(|offset| offset.abs() <= Pitch::PER_OCTAVE)
}
