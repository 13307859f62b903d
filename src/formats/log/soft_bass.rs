//! Turns a log's soft bass into the writes that a timer's interrupt would make, for a VGM that is
//! not on frames. A disc keeps the marked periods instead, since its player has real timers.

use enum_map::EnumMap;

use super::{ChipLog, SAMPLE_RATE, Write, bytes_at};
use crate::chip::{Attenuation, Generator, Period, Registers, Written};

/// A tone of this period is far above hearing.
const CARRIER_PERIOD: u16 = 1;

/// The timer of a tone that is playing soft bass.
#[derive(Clone, Copy)]
struct Timer {
    /// The time of the next switch, in samples.
    due: f64,
    is_high: bool,
}

struct SwitchedChip {
    number: u8,
    samples_per_count: f64,
    /// The registers as the log has set them, and as the real chip has been set.
    wanted: Registers,
    written: Registers,
    timers: EnumMap<Generator, Option<Timer>>,
}

impl SwitchedChip {
    /// Makes the switches that are due before `sample`.
    fn run_until(&mut self, sample: u32, writes: &mut Vec<Write>) {
        for tone in Generator::TONES {
            let half_cycle = f64::from(self.wanted.period(tone).count()) * self.samples_per_count;
            while let Some(timer) = self.timers[tone].filter(|timer| timer.due < sample.into()) {
                self.timers[tone] =
                    Some(Timer { due: timer.due + half_cycle, is_high: !timer.is_high });
                self.write_tone(tone, timer.due as u32, writes);
            }
        }
    }

    /// Takes all of the log's writes for one sample.
    fn take(&mut self, moment: &[Write], writes: &mut Vec<Write>) {
        let sample = moment[0].sample;
        self.run_until(sample, writes);
        for write in moment {
            match self.wanted.write(write.byte) {
                Written::NoiseControl | Written::Attenuation(Generator::Noise) => {
                    writes.push(*write)
                }
                Written::Period(_) | Written::Attenuation(_) => {}
            }
        }
        for tone in Generator::TONES {
            let period = self.wanted.period(tone);
            let due = f64::from(sample) + f64::from(period.count()) * self.samples_per_count;
            let is_switched = period.is_soft() && !self.wanted.attenuation(tone).is_off();
            self.timers[tone] =
                is_switched.then(|| self.timers[tone].unwrap_or(Timer { due, is_high: true }));
            self.write_tone(tone, sample, writes);
        }
    }

    fn write_tone(&mut self, tone: Generator, sample: u32, writes: &mut Vec<Write>) {
        let wanted = self.wanted.period(tone);
        let period = if wanted.is_soft() { Period::new(CARRIER_PERIOD) } else { wanted };
        let is_low = self.timers[tone].is_some_and(|timer| !timer.is_high);
        let level = if is_low { Attenuation::OFF } else { self.wanted.attenuation(tone) };
        let period_bytes = (period != self.written.period(tone)).then(|| period.bytes(tone));
        let level_byte = (level != self.written.attenuation(tone)).then(|| level.byte(tone));
        for write in
            bytes_at(sample, self.number, period_bytes.into_iter().flatten().chain(level_byte))
        {
            self.written.write(write.byte);
            writes.push(write);
        }
    }
}

impl ChipLog {
    pub fn has_soft_bass(&self) -> bool {
        let mut chips = vec![Registers::with_soft_bass(); self.chips.into()];
        self.writes.iter().any(|write| {
            let registers = &mut chips[usize::from(write.chip)];
            matches!(registers.write(write.byte), Written::Period(tone) if registers.period(tone).is_soft())
        })
    }

    /// Returns a log that any chip can play, in which soft bass is switched by plain writes.
    pub fn with_soft_bass_switched(&self) -> Self {
        let mut writes = Vec::new();
        for number in 0..self.chips {
            let mut chip = SwitchedChip {
                number,
                samples_per_count: f64::from(SAMPLE_RATE) / self.variant.counts_per_second(),
                wanted: Registers::with_soft_bass(),
                written: Registers::default(),
                timers: EnumMap::default(),
            };
            let own: Vec<_> =
                self.writes.iter().copied().filter(|write| write.chip == number).collect();
            for moment in own.chunk_by(|a, b| a.sample == b.sample) {
                chip.take(moment, &mut writes);
            }
            chip.run_until(self.samples, &mut writes);
        }
        writes.sort_by_key(|write| write.sample);
        Self { writes, ..*self }
    }
}
