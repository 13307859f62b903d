//! Moves a log to another variant of the chip, at the same pitch.

use super::{ChipLog, bytes_at, is_pitch_jump};
use crate::chip::{Generator, Period, Registers, Variant, Written};

impl ChipLog {
    /// Retunes the log's first chip, and drops any other. Also returns the number of notes that
    /// were too low for the new variant, and have moved up by octaves.
    pub fn retuned(&self, variant: Variant) -> (Self, usize) {
        let (mut old, mut new) = (Registers::default(), Registers::default());
        let (mut writes, mut moved_up) = (Vec::new(), 0);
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
                let is_new_note = before.attenuation(tone).is_off()
                    || is_pitch_jump(before.period(tone).count(), old.period(tone).count());
                moved_up +=
                    usize::from(has_moved_up && is_new_note && !old.attenuation(tone).is_off());
                if period != new.period(tone) {
                    bytes.splice(..0, period.bytes(tone));
                }
            }
            for &byte in &bytes {
                new.write(byte);
            }
            writes.extend(bytes_at(moment[0].sample, 0, bytes));
        }
        (Self { variant, chips: 1, writes, ..*self }, moved_up)
    }
}

fn period_on(to: Variant, from: Variant, registers: &Registers, tone: Generator) -> (Period, bool) {
    let count = match registers.period(tone).count() {
        0 if from.zero_period_is_longest => Period::MAX + 1,
        count => count.max(1),
    };
    let mut period = f64::from(count) * to.counts_per_second() / from.counts_per_second();
    // A silent tone that drives periodic noise plays a bass, whose pitch also depends on the length
    // of the noise register.
    let noise = registers.noise_control();
    let drives_bass = tone == Generator::Tone3 && noise.follows_tone() && !noise.is_white();
    if drives_bass && registers.attenuation(tone).is_off() {
        period *= f64::from(from.periodic_length()) / f64::from(to.periodic_length());
    }
    let octaves = (period / f64::from(Period::MAX + 2)).log2().ceil().max(0.0);
    (Period::new(((period / octaves.exp2()).round() as u16).max(1)), octaves > 0.0)
}
