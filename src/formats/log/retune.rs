//! Moves a log to another variant of the chip, at the same pitch.

use super::{ChipLog, bytes_at, is_pitch_jump};
use crate::chip::{Generator, Period, Registers, Variant, Written};

/// What could not keep its pitch when a log was retuned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mistuning {
    /// The number of notes that were too low for the new variant, and have moved up by octaves.
    pub notes_moved_up: usize,
    /// The furthest that periodic noise is from its old pitch, in cents. It is negative if flat.
    pub noise_cents: i32,
}

impl ChipLog {
    /// Retunes the log's first chip, and drops any other.
    pub fn retuned(&self, variant: Variant) -> (Self, Mistuning) {
        let (mut old, mut new) = (Registers::default(), Registers::default());
        let (mut writes, mut mistuning) = (Vec::new(), Mistuning::default());
        for moment in self.writes.chunk_by(|a, b| a.sample == b.sample) {
            let (before, mut bytes) = (old, Vec::new());
            for write in moment.iter().filter(|write| write.chip == 0) {
                match old.write(write.byte) {
                    Written::Period(_) => {}
                    Written::NoiseControl => bytes.push(old.noise_control().byte()),
                    Written::Attenuation(each) => bytes.push(old.attenuation(each).byte(each)),
                }
            }
            for tone in Generator::TONES {
                let (period, has_moved_up) = period_on(variant, self.variant, &old, tone);
                let is_new_note = !is_heard(&before, tone)
                    || is_pitch_jump(before.period(tone).count(), old.period(tone).count());
                mistuning.notes_moved_up +=
                    usize::from(has_moved_up && is_new_note && is_heard(&old, tone));
                if period != new.period(tone) {
                    bytes.splice(..0, period.bytes(tone));
                }
            }
            let cents = noise_cents(variant, self.variant, &old);
            if cents.abs() > mistuning.noise_cents.abs() {
                mistuning.noise_cents = cents;
            }
            for &byte in &bytes {
                new.write(byte);
            }
            writes.extend(bytes_at(moment[0].sample, 0, bytes));
        }
        (Self { variant, chips: 1, writes, ..*self }, mistuning)
    }
}

/// Whether a tone sets the pitch of periodic noise, which is how the chip plays a bass.
fn drives_bass(registers: &Registers, tone: Generator) -> bool {
    let noise = registers.noise_control();
    tone == Generator::Tone3 && noise.follows_tone() && !noise.is_white()
}

/// Whether a tone's pitch is heard, either from the tone itself or from a bass that it drives.
fn is_heard(registers: &Registers, tone: Generator) -> bool {
    let is_on = |generator| !registers.attenuation(generator).is_off();
    is_on(tone) || (drives_bass(registers, tone) && is_on(Generator::Noise))
}

/// Returns how sharp periodic noise is on the new variant. It can be retuned only through a silent
/// tone: a tone that is heard keeps its own pitch instead, and a fixed rate follows the clock.
fn noise_cents(to: Variant, from: Variant, registers: &Registers) -> i32 {
    let noise = registers.noise_control();
    let is_retuned = noise.follows_tone() && registers.attenuation(Generator::Tone3).is_off();
    if noise.is_white() || registers.attenuation(Generator::Noise).is_off() || is_retuned {
        return 0;
    }
    let mut ratio = f64::from(from.periodic_length()) / f64::from(to.periodic_length());
    if !noise.follows_tone() {
        ratio *= to.counts_per_second() / from.counts_per_second();
    }
    (1200.0 * ratio.log2()).round() as i32
}

fn period_on(to: Variant, from: Variant, registers: &Registers, tone: Generator) -> (Period, bool) {
    let count = match registers.period(tone).count() {
        0 if from.zero_period_is_longest => Period::MAX + 1,
        count => count.max(1),
    };
    let mut period = f64::from(count) * to.counts_per_second() / from.counts_per_second();
    // A silent tone that drives periodic noise plays a bass, whose pitch also depends on the length
    // of the noise register.
    if drives_bass(registers, tone) && registers.attenuation(tone).is_off() {
        period *= f64::from(from.periodic_length()) / f64::from(to.periodic_length());
    }
    let octaves = (period / f64::from(Period::MAX + 2)).log2().ceil().max(0.0);
    (Period::new(((period / octaves.exp2()).round() as u16).max(1)), octaves > 0.0)
}
