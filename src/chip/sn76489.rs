//! One chip: turns its registers into edges.
//!
//! A real channel swings between 0 and its level, and a capacitor takes the mean away with a
//! thump. Here each swings about its own mean, so notes carry no offset.

use enum_map::EnumMap;

use super::counter::Counter;
use super::noise::ShiftRegister;
use super::registers::{Registers, Written};
use super::{Generator, Period, Variant};
use crate::dsp::{Level, Steps, Time, Times};

/// From low to high at full volume. With its overshoot a tone peaks near −15 dBFS.
const FULL_SWING: f32 = 0.25;
/// Keeps the sum of every channel of every chip within the step buffer's range.
const MAX_GAIN: f32 = 8.0;
const TOP_OF_HEARING_HZ: f64 = 20_000.0;

/// What the chip is being asked to play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Playback {
    /// A chip with every channel off stands still, and costs nothing.
    Notes,
    /// A log from a real machine. The counters never stop, and a tone above hearing comes out as
    /// half its level, which is how such machines play samples.
    Log,
}

/// What a generator can do here that it cannot on the real chip.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trim {
    /// Takes the place of the period register, with extra bits at both ends.
    pub exact_period: Option<f64>,
    pub gains: [f32; 2],
    /// The part of a tone's cycle that is high.
    pub pulse_width: f32,
    /// White noise restarts from a well-mixed register. The real one is mostly zeros at first,
    /// which in a short drum is mostly offset.
    pub mixes_noise: bool,
    /// In a log, the tone's attenuator plays samples, whatever its period.
    pub plays_samples: bool,
    /// Where it is heard, if the rack has more than one bus.
    pub bus: u8,
}

impl Trim {
    pub const NONE: Self = Self {
        exact_period: None,
        gains: [1.0; 2],
        pulse_width: 0.5,
        mixes_noise: false,
        plays_samples: false,
        bus: 0,
    };
}

/// A generator's way to the output.
#[derive(Clone, Copy, Debug, Default)]
struct Output {
    /// While the generator is low, and high.
    levels: [Level; 2],
    /// The level that has been added to the steps so far.
    sent: Level,
    bus: usize,
}

impl Output {
    fn is_flat(&self) -> bool {
        self.levels[0] == self.levels[1]
    }

    fn send(&mut self, buses: &mut [Steps], bus: usize, time: Time, high: bool) {
        if bus != self.bus && bus < buses.len() {
            buses[self.bus].add(time, -self.sent);
            (self.bus, self.sent) = (bus, Level::ZERO);
        }
        let level = self.levels[usize::from(high)];
        buses[self.bus].add(time, level - self.sent);
        self.sent = level;
    }

    /// Adds an edge for each flip of a generator that starts high, or low. It must not be flat.
    #[inline]
    fn add_flips(&self, buses: &mut [Steps], start: Time, high: bool, flips: &mut impl Times) {
        let height = self.levels[usize::from(!high)] - self.levels[usize::from(high)];
        buses[self.bus].add_flips(start, height, flips);
    }
}

#[derive(Clone, Debug)]
pub struct Sn76489 {
    variant: Variant,
    playback: Playback,
    samples_per_count: f64,
    registers: Registers,
    trims: EnumMap<Generator, Trim>,
    /// The noise generator's own clocks it, unless tone 3 does.
    counters: EnumMap<Generator, Counter>,
    shift_register: ShiftRegister,
    outputs: EnumMap<Generator, Output>,
    /// Generators whose counter and output do not yet follow their registers.
    stale: EnumMap<Generator, bool>,
    attenuator_moved: EnumMap<Generator, bool>,
    /// The mean that each tone had when its attenuator last moved, if it could play samples.
    sample_levels: EnumMap<Generator, Level>,
}

impl Sn76489 {
    pub fn new(variant: Variant, playback: Playback, sample_rate: f64) -> Self {
        Self {
            variant,
            playback,
            samples_per_count: sample_rate / variant.counts_per_second(),
            registers: Registers::default(),
            trims: EnumMap::from_fn(|_| Trim::NONE),
            counters: Default::default(),
            shift_register: ShiftRegister::new(variant, false),
            outputs: Default::default(),
            stale: EnumMap::from_fn(|_| true),
            attenuator_moved: EnumMap::default(),
            sample_levels: EnumMap::default(),
        }
    }

    pub fn variant(&self) -> Variant {
        self.variant
    }

    pub fn set_variant(&mut self, variant: Variant, sample_rate: f64) {
        self.variant = variant;
        self.samples_per_count = sample_rate / variant.counts_per_second();
        self.restart_shift_register();
        self.stale = EnumMap::from_fn(|_| true);
    }

    pub fn registers(&self) -> &Registers {
        &self.registers
    }

    pub fn write(&mut self, byte: u8) {
        let generator = match self.registers.write(byte) {
            Written::Period(tone) => tone,
            Written::Attenuation(generator) => {
                self.attenuator_moved[generator] = true;
                generator
            }
            Written::NoiseControl => {
                self.restart_shift_register();
                Generator::Noise
            }
        };
        self.stale[generator] = true;
    }

    pub fn trim(&self, generator: Generator) -> Trim {
        self.trims[generator]
    }

    pub fn set_trim(&mut self, generator: Generator, trim: Trim) {
        self.trims[generator] = trim;
        self.stale[generator] = true;
    }

    /// Starts a silent generator's cycle afresh. The real chip would be at any point in it.
    pub fn restart_if_silent(&mut self, generator: Generator) {
        if self.registers.attenuation(generator).is_off() {
            self.counters[generator] = Counter::default();
            if generator == Generator::Noise {
                self.restart_shift_register();
            }
            self.stale[generator] = true;
        }
    }

    /// Gives the change in the level that samples ride on, since it was last asked.
    pub fn take_sample_step(&mut self) -> Level {
        let mut step = Level::ZERO;
        for tone in Generator::TONES {
            // Only the attenuator moves it, so a change of period makes no click.
            if std::mem::take(&mut self.attenuator_moved[tone]) {
                let plays_samples = self.trim(tone).plays_samples
                    || self.period(tone) < self.variant.period_or_hz(TOP_OF_HEARING_HZ);
                let level = self.level(tone, if plays_samples { 0.5 } else { 0.0 });
                step = step + level - std::mem::replace(&mut self.sample_levels[tone], level);
            }
        }
        step
    }

    pub fn is_silent(&self) -> bool {
        *self.stale.as_array() == [false; 4] && self.registers.is_silent()
    }

    /// Whether running would change nothing.
    #[inline]
    pub fn is_standing_still(&self) -> bool {
        self.playback == Playback::Notes && self.is_silent()
    }

    /// Adds the edges from `start` until just before `end`.
    pub fn run(&mut self, buses: &mut [Steps], start: Time, end: Time) {
        for generator in Generator::ALL {
            if std::mem::take(&mut self.stale[generator]) {
                self.follow_period(generator);
                self.follow_level(generator, buses[0].shortest_cycle());
                let (bus, high) = (self.trims[generator].bus.into(), self.is_high(generator));
                self.outputs[generator].send(buses, bus, start, high);
            }
        }
        if self.is_standing_still() {
            return;
        }
        let duration = end - start;
        self.run_noise(buses, start, duration);
        for tone in Generator::TONES {
            let (counter, output) = (&mut self.counters[tone], &mut self.outputs[tone]);
            if counter.until_flip >= duration || output.is_flat() {
                counter.skip(duration);
            } else {
                let high = counter.high;
                counter.run(duration, |flips| output.add_flips(buses, start, high, flips));
                output.sent = output.levels[usize::from(counter.high)];
            }
        }
    }

    fn run_noise(&mut self, buses: &mut [Steps], start: Time, duration: Time) {
        let follows_tone = self.registers.noise_control().follows_tone();
        let clock = self.counters[if follows_tone { Generator::Tone3 } else { Generator::Noise }];
        self.counters[Generator::Noise].skip(duration);
        let (first, interval) = (clock.until_rise(), clock.cycle());
        if first >= duration {
            return;
        }
        let shifts = (duration - first).intervals(interval);
        let output = &mut self.outputs[Generator::Noise];
        if output.is_flat() {
            self.shift_register.skip(shifts);
        } else {
            let high = self.shift_register.is_high();
            self.shift_register
                .run(shifts, interval, |flips| output.add_flips(buses, start + first, high, flips));
            output.sent = output.levels[usize::from(self.shift_register.is_high())];
        }
    }

    fn restart_shift_register(&mut self) {
        let white = self.registers.noise_control().is_white();
        self.shift_register = if white && self.trim(Generator::Noise).mixes_noise {
            ShiftRegister::mixed(self.variant)
        } else {
            ShiftRegister::new(self.variant, white)
        };
    }

    fn is_high(&self, generator: Generator) -> bool {
        match generator {
            Generator::Noise => self.shift_register.is_high(),
            tone => self.counters[tone].high,
        }
    }

    /// Counts in half a cycle of a generator's counter.
    pub fn period(&self, generator: Generator) -> f64 {
        let count = match (generator, self.registers.period(generator).count()) {
            (Generator::Noise, _) => {
                self.registers.noise_control().counts_per_shift().unwrap_or(32) / 2
            }
            (_, 0) if self.variant.zero_period_is_longest => Period::MAX + 1,
            (_, count) => count,
        };
        self.trims[generator].exact_period.unwrap_or(count.into()).max(1.0)
    }

    /// A new period takes effect at the next reload, and the phase is never reset.
    fn follow_period(&mut self, generator: Generator) {
        let cycle = 2.0 * self.period(generator) * self.samples_per_count;
        let trim = self.trims[generator];
        let width = f64::from(trim.pulse_width);
        let counter = &mut self.counters[generator];
        counter.halves =
            [1.0 - width, width].map(|part| Time::from_samples(cycle * part).max(Time::SHORTEST));

        // Extra bits must not keep the next note waiting for longer than the real counter could.
        let longest_real = Time::from_samples(f64::from(Period::MAX + 1) * self.samples_per_count);
        let longest_wait = longest_real.max(counter.halves[usize::from(counter.high)]);
        counter.until_flip = counter.until_flip.min(longest_wait);
    }

    fn follow_level(&mut self, generator: Generator, shortest_cycle: Time) {
        let duty = match generator {
            Generator::Noise if self.registers.noise_control().is_white() => Some(0.5),
            Generator::Noise => Some(f32::from(self.variant.periodic_length()).recip()),
            _ => (self.counters[generator].cycle() >= shortest_cycle)
                .then_some(self.trims[generator].pulse_width),
        };
        self.outputs[generator].levels = duty.map_or([Level::ZERO; 2], |duty| {
            [self.level(generator, -duty), self.level(generator, 1.0 - duty)]
        });
    }

    /// A part of a generator's swing.
    #[inline]
    fn level(&self, generator: Generator, part: f32) -> Level {
        let swing = FULL_SWING * self.registers.attenuation(generator).gain();
        Level::new(self.trims[generator].gains.map(|gain| part * swing * gain.min(MAX_GAIN)))
    }
}
