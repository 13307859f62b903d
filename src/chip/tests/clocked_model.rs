//! A plain model that does one count at a time, and the test that the fast chip agrees with it.

use super::*;
use crate::dsp::{Level, Steps};

struct Model {
    variant: Variant,
    registers: [u16; 8],
    latched: usize,
    counters: [u16; 4],
    flip_flops: [bool; 4],
    shifter: u16,
}

impl Model {
    fn new(variant: Variant) -> Self {
        let (registers, shifter) = ([0, 15, 0, 15, 0, 15, 0, 15], 1 << (variant.noise_width - 1));
        Self { variant, registers, latched: 0, counters: [1; 4], flip_flops: [false; 4], shifter }
    }

    fn write(&mut self, byte: u8) {
        let byte = u16::from(byte);
        if byte >= 128 {
            self.latched = usize::from(byte / 16 % 8);
        }
        let register = &mut self.registers[self.latched];
        *register = match self.latched {
            0 | 2 | 4 if byte >= 128 => *register / 16 * 16 + byte % 16,
            0 | 2 | 4 => byte % 64 * 16 + *register % 16,
            _ => byte % 16,
        };
        if self.latched == 6 {
            self.shifter = 1 << (self.variant.noise_width - 1);
        }
    }

    fn period(&self, index: usize) -> u16 {
        match (index, self.registers[2 * index]) {
            (3, control) => [16, 32, 64, 16][usize::from(control % 4)],
            (_, 0) if self.variant.zero_period_is_longest => 1024,
            (_, period) => period.max(1),
        }
    }

    fn is_white(&self) -> bool {
        self.registers[6] & 4 != 0
    }

    fn count(&mut self) {
        let noise_clock = if self.registers[6] % 4 == 3 { 2 } else { 3 };
        for index in 0..4 {
            self.counters[index] -= 1;
            if self.counters[index] == 0 {
                self.counters[index] = self.period(index);
                self.flip_flops[index] ^= true;
                if index == noise_clock && self.flip_flops[index] {
                    let taps = if self.is_white() { self.variant.noise_taps } else { 1 };
                    let feedback = (self.shifter & taps).count_ones() as u16 % 2;
                    self.shifter = self.shifter >> 1 | feedback << (self.variant.noise_width - 1);
                }
            }
        }
    }

    /// The sum of the channels, each about its mean.
    fn output(&self) -> f32 {
        let channel = |index: usize| {
            let level = match self.registers[2 * index + 1] {
                15 => 0.0,
                steps => 0.25 * 10_f32.powf(-f32::from(steps) / 10.0),
            };
            let high = if index == 3 { self.shifter % 2 == 1 } else { self.flip_flops[index] };
            let periodic = index == 3 && !self.is_white();
            level
                * (f32::from(high)
                    - if periodic { 1.0 / f32::from(self.variant.noise_width) } else { 0.5 })
        };
        (0..4).map(channel).sum()
    }
}

/// Returns random writes at random counts, leaving out any that would make a tone ultrasonic.
fn random_writes(variant: Variant, seed: u64, counts: usize) -> Vec<(usize, u8)> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut writes: Vec<_> = [0x80, 1, 0xa0, 2, 0xc0, 1].map(|byte| (0, byte)).to_vec();
    let mut model = Model::new(variant);
    for (_, byte) in writes.iter() {
        model.write(*byte);
    }
    for count in (0..counts).filter(|count| count % 97 == 0) {
        let byte = if random.bool() { random.u8(..) } else { random.u8(..8) };
        let mut next = Model { ..model };
        next.write(byte);
        if random.u8(..4) == 0 && (0..3).all(|tone| next.period(tone) > 6) {
            writes.push((count, byte));
            model = next;
        }
    }
    writes
}

#[test]
fn random_bytes_sound_as_they_do_on_a_model_that_counts_every_clock() {
    const COUNTS_PER_SAMPLE: usize = 4;
    const FRAMES: usize = 40 * 1024;
    let variants = [Variant::BBC_MICRO, Variant::TI, Variant::SEGA_NTSC, Variant::SEGA_PAL];
    for (seed, variant) in (0..24).zip(variants.into_iter().cycle()) {
        let sample_rate = variant.counts_per_second() / COUNTS_PER_SAMPLE as f64;
        let samples = |count: usize| count as f64 / COUNTS_PER_SAMPLE as f64;
        let writes = random_writes(variant, seed, FRAMES * COUNTS_PER_SAMPLE);
        let timed: Vec<_> = writes.iter().map(|(count, byte)| (samples(*count), *byte)).collect();
        let played = play(variant, sample_rate, &timed, FRAMES);

        let (mut model, mut steps) = (Model::new(variant), Steps::new(sample_rate));
        let (mut writes, mut level) = (writes.iter().peekable(), Level::ZERO);
        for (frame, played) in played.iter().enumerate() {
            for count in 0..COUNTS_PER_SAMPLE {
                let now = frame * COUNTS_PER_SAMPLE + count;
                while let Some((_, byte)) = writes.next_if(|(time, _)| *time == now) {
                    model.write(*byte);
                }
                model.count();
                let next = Level::new([model.output(); 2]);
                steps.add(Time::from_samples(samples(count)), next - level);
                level = next;
            }
            let mut modelled = [0.0];
            steps.read(&mut modelled, &mut [0.0]);
            assert!((played - modelled[0]).abs() < 1e-5, "seed {seed}, frame {frame}");
        }
    }
}
