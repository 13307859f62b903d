//! One chip: turns its registers into edges.
//!
//! A real channel swings between 0 and its level, and the coupling capacitor removes that DC offset
//! with a thump. Here each channel swings about its own mean, so notes have no offset.

use enum_map::EnumMap;
use fearless_simd::Simd;

use super::counter::Counter;
use super::noise::ShiftRegister;
use super::registers::{Registers, Written};
use super::wave::{WaveMix, WavePlayer};
use super::wire::{Band, Wire};
use super::{Generator, Period, Trim, Variant};
use crate::dsp::{Level, Steps, Time};

/// The peak-to-peak size of a wave at full volume. With its overshoot, a tone peaks near −15 dBFS.
const FULL_SWING: f32 = 0.25;
/// Keeps the sum of every channel of every chip within the step buffer's range.
const MAX_GAIN: f32 = 8.0;
const MAX_AUDIBLE_HZ: f64 = 20_000.0;

/// What the chip is being asked to play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Playback {
    /// Notes from the synthesiser, which may be soft bass. A chip with every channel off stops
    /// running, and costs nothing.
    Notes,
    /// A log of register writes from a real machine. The counters never stop, and an ultrasonic
    /// tone comes out as half its level, which is how such machines play samples.
    Log,
}

/// How much of a generator must be worked out again from its registers and its trim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Stale {
    Nothing,
    /// Only its period has moved, which leaves its levels alone unless it changes the [`Band`].
    Period,
    Everything,
}

#[derive(Clone, Debug)]
pub struct Sn76489 {
    variant: Variant,
    playback: Playback,
    samples_per_count: f64,
    /// The longest that a real chip's counter can take to run out.
    max_real_wait: Time,
    registers: Registers,
    trims: EnumMap<Generator, Trim>,
    /// The noise generator's counter clocks the shift register, unless tone 3 does.
    counters: EnumMap<Generator, Counter>,
    shift_register: ShiftRegister,
    /// A tone that has no wave plays its pulse.
    waves: EnumMap<Generator, Option<WavePlayer>>,
    wires: EnumMap<Generator, Wire>,
    stale: EnumMap<Generator, Stale>,
    attenuator_moved: EnumMap<Generator, bool>,
    /// The mean level of each tone when its attenuator last moved, or zero if it was not playing
    /// samples.
    sample_levels: EnumMap<Generator, Level>,
}

impl Sn76489 {
    pub fn new(variant: Variant, playback: Playback, sample_rate: f64) -> Self {
        let (samples_per_count, max_real_wait) = timing(variant, sample_rate);
        Self {
            variant,
            playback,
            samples_per_count,
            max_real_wait,
            registers: match playback {
                Playback::Notes => Registers::with_soft_bass(),
                Playback::Log => Registers::default(),
            },
            trims: EnumMap::from_fn(|_| Trim::NONE),
            counters: Default::default(),
            shift_register: ShiftRegister::new(variant, false),
            waves: Default::default(),
            wires: Default::default(),
            stale: EnumMap::from_fn(|_| Stale::Everything),
            attenuator_moved: EnumMap::default(),
            sample_levels: EnumMap::default(),
        }
    }

    pub fn variant(&self) -> Variant {
        self.variant
    }

    pub fn set_variant(&mut self, variant: Variant, sample_rate: f64) {
        self.variant = variant;
        (self.samples_per_count, self.max_real_wait) = timing(variant, sample_rate);
        self.restart_shift_register();
        self.stale = EnumMap::from_fn(|_| Stale::Everything);
    }

    pub fn registers(&self) -> &Registers {
        &self.registers
    }

    pub fn write(&mut self, byte: u8) {
        let generator = match self.registers.write(byte) {
            Written::Period(tone) => return self.mark_period_stale(tone),
            Written::Attenuation(generator) => {
                self.attenuator_moved[generator] = true;
                generator
            }
            Written::NoiseControl => {
                self.restart_shift_register();
                Generator::Noise
            }
        };
        self.stale[generator] = Stale::Everything;
    }

    pub fn trim(&self, generator: Generator) -> Trim {
        self.trims[generator]
    }

    pub fn set_trim(&mut self, generator: Generator, trim: Trim) {
        if trim.steps_width && trim.pulse_width != self.trims[generator].pulse_width {
            self.counters[generator].set_width_in_phase(trim.pulse_width.into());
        }
        self.trims[generator] = trim;
        self.stale[generator] = Stale::Everything;
    }

    pub fn wave(&self, tone: Generator) -> Option<&WaveMix> {
        self.waves[tone].as_ref().map(WavePlayer::mix)
    }

    pub fn set_wave(&mut self, tone: Generator, wave: Option<&WaveMix>) {
        self.waves[tone] = wave.copied().map(WavePlayer::new);
        self.stale[tone] = Stale::Everything;
    }

    /// Starts a silent generator's cycle afresh. The real chip would be at any point in it.
    pub fn restart_if_silent(&mut self, generator: Generator) {
        if self.registers.attenuation(generator).is_off() {
            self.counters[generator] = Counter::default();
            if generator == Generator::Noise {
                self.restart_shift_register();
            }
            self.stale[generator] = Stale::Everything;
        }
    }

    /// Returns a tone's counter, with the period that has last been written.
    pub fn counter(&mut self, tone: Generator) -> Counter {
        self.update_period(tone);
        self.counters[tone]
    }

    /// Makes a tone rise together with another counter. The real chip cannot do this.
    pub fn take_phase(&mut self, tone: Generator, other: Counter) {
        self.counters[tone] = other;
        self.counters[tone].set_width_in_phase(self.trims[tone].pulse_width.into());
        self.stale[tone] = Stale::Everything;
    }

    /// Returns the change in the level of sampled sound since the last call.
    pub fn take_sample_step(&mut self) -> Level {
        let mut step = Level::ZERO;
        for tone in Generator::TONES {
            // Only an attenuator write changes the level, so a change of period makes no click.
            if std::mem::take(&mut self.attenuator_moved[tone]) {
                let plays_samples = self.trim(tone).plays_samples
                    || self.period(tone) < self.variant.period_or_hz(MAX_AUDIBLE_HZ);
                let level = self.level(tone, if plays_samples { 0.5 } else { 0.0 });
                step = step + level - std::mem::replace(&mut self.sample_levels[tone], level);
            }
        }
        step
    }

    /// Whether anything has been written or set since the last [`Self::apply_writes`].
    pub fn has_new_writes(&self) -> bool {
        *self.stale.as_array() != [Stale::Nothing; 4]
    }

    pub fn is_silent(&self) -> bool {
        self.registers.is_silent() && !self.has_new_writes()
    }

    /// Whether every generator is off, and has already sent its last step to the buses.
    pub fn has_settled_at_zero(&self) -> bool {
        self.registers.is_silent() && self.wires.values().all(Wire::is_at_zero)
    }

    /// Whether running would change nothing.
    pub fn is_idle(&self) -> bool {
        self.playback == Playback::Notes && self.registers.is_silent()
    }

    /// Works out the periods and levels that the latest writes have changed. `jumps` has each bus's
    /// change of level, and is added to. `min_cycle` is the shortest cycle that the buses pass.
    pub fn apply_writes(&mut self, jumps: &mut [Level], min_cycle: Time) {
        for generator in Generator::ALL {
            if self.stale[generator] == Stale::Nothing {
                continue;
            }
            self.update_period(generator);
            let band = self.band(generator, min_cycle);
            if self.stale[generator] == Stale::Everything || band != self.wires[generator].band() {
                self.update_levels(generator, band, jumps);
            }
        }
        self.stale = EnumMap::from_fn(|_| Stale::Nothing);
    }

    /// Adds the edges from `start` until just before `end`. Any writes must have been
    /// [applied](Self::apply_writes).
    #[inline(always)]
    pub fn run(&mut self, simd: impl Simd, buses: &mut [Steps], start: Time, end: Time) {
        let duration = end - start;
        self.run_noise(simd, buses, start, duration);
        for tone in Generator::TONES {
            let (counter, wire) = (&mut self.counters[tone], &mut self.wires[tone]);
            if let Some(wave) = self.waves[tone].as_ref().filter(|wave| !wave.is_silent()) {
                wire.add_wave(simd, buses, [start, duration], wave, counter);
            } else if counter.until_edge >= duration || wire.is_flat() {
                counter.skip(duration);
            } else {
                let mut edges = counter.edges(duration);
                wire.add_edges(simd, buses, start, counter.high, &mut edges);
                counter.advance_past(edges);
                wire.end_edges(counter.high);
            }
        }
    }

    #[inline(always)]
    fn run_noise(&mut self, simd: impl Simd, buses: &mut [Steps], start: Time, duration: Time) {
        let follows_tone = self.registers.noise_control().follows_tone();
        let mut clock =
            self.counters[if follows_tone { Generator::Tone3 } else { Generator::Noise }];
        let (first, interval) = (clock.until_rise(), clock.cycle());
        let own_rises = self.counters[Generator::Noise].skip(duration);
        if first >= duration {
            return;
        }
        let shifts = if follows_tone { clock.skip(duration) } else { own_rises };
        let (register, wire) = (&mut self.shift_register, &mut self.wires[Generator::Noise]);
        if wire.is_flat() {
            register.skip(shifts);
        } else {
            let mut edges = register.edges(shifts, interval);
            wire.add_edges(simd, buses, start + first, register.is_high(), &mut edges);
            register.advance_past(edges);
            wire.end_edges(register.is_high());
        }
    }

    fn mark_period_stale(&mut self, tone: Generator) {
        self.stale[tone] = self.stale[tone].max(Stale::Period);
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

    /// Returns the number of counts in half a cycle of a generator's counter.
    pub fn period(&self, generator: Generator) -> f64 {
        let count = || match (generator, self.registers.period(generator).count()) {
            (Generator::Noise, _) => {
                self.registers.noise_control().counts_per_shift().unwrap_or(32) / 2
            }
            (_, 0) if self.variant.zero_period_is_longest => Period::MAX + 1,
            (_, count) => count,
        };
        match self.trims[generator].exact_period {
            Some(exact) if exact > 1.0 => exact,
            Some(_) => 1.0,
            None => count().max(1).into(),
        }
    }

    /// A new period takes effect at the next reload, and the phase is never reset.
    fn update_period(&mut self, generator: Generator) {
        let cycle = 2.0 * self.period(generator) * self.samples_per_count;
        let trim = self.trims[generator];
        let width = f64::from(trim.pulse_width);
        let counter = &mut self.counters[generator];
        if self.waves[generator].is_some() {
            return counter.stretch_to(Counter::halves_of(cycle, width));
        }
        counter.halves = Counter::halves_of(cycle, width);

        // After a very long `exact_period`, the next note must not wait for the reload any longer
        // than it could on the real chip. A width that has stepped can leave a wait of a whole cycle.
        if counter.until_edge > self.max_real_wait {
            let own_wait = if trim.steps_width { counter.cycle() } else { counter.half() };
            counter.until_edge = counter.until_edge.min(self.max_real_wait.max(own_wait));
        }
    }

    fn band(&self, generator: Generator, min_cycle: Time) -> Band {
        if self.counters[generator].cycle() < min_cycle {
            Band::Ultrasonic
        } else if self.registers.period(generator).is_soft() {
            Band::SoftBass
        } else {
            Band::Audible
        }
    }

    fn update_levels(&mut self, generator: Generator, band: Band, jumps: &mut [Level]) {
        let duty = match generator {
            Generator::Noise if self.registers.noise_control().is_white() => Some(0.5),
            Generator::Noise => Some(f32::from(self.variant.periodic_length()).recip()),
            _ => (band != Band::Ultrasonic).then_some(self.trims[generator].pulse_width),
        };
        let levels = self.wave_level(generator, duty).map(|level| [level; 2]).or_else(|| {
            duty.map(|duty| [self.level(generator, -duty), self.level(generator, 1.0 - duty)])
        });
        let levels = levels.unwrap_or_default();
        let (high, wire) = (self.is_high(generator), &mut self.wires[generator]);
        wire.move_to(self.trims[generator].bus.into(), jumps);
        wire.set_levels(levels, band, high, jumps);
    }

    /// Brings a tone's wave up to date, and returns its present level. `width` is `None` for a tone that
    /// is too high to hear.
    fn wave_level(&mut self, tone: Generator, width: Option<f32>) -> Option<Level> {
        self.waves[tone].as_ref()?;
        let swings = self.swings(tone, if width.is_some() { 1.0 } else { 0.0 });
        let wave = self.waves[tone].as_mut()?;
        wave.set_swing(swings, width.unwrap_or_default());
        Some(wave.level_at(&self.counters[tone]))
    }

    fn level(&self, generator: Generator, part: f32) -> Level {
        Level::new(self.swings(generator, part))
    }

    /// Returns a fraction, `part`, of a generator's peak-to-peak swing on each side.
    fn swings(&self, generator: Generator, part: f32) -> [f32; 2] {
        let full = if self.registers.period(generator).is_soft() { 0.5 } else { 1.0 } * FULL_SWING;
        let swing = full * self.registers.attenuation(generator).gain();
        self.trims[generator].gains.map(|gain| part * swing * gain.min(MAX_GAIN))
    }
}

/// Returns the samples that one count takes, and the time that the longest period takes.
fn timing(variant: Variant, sample_rate: f64) -> (f64, Time) {
    let samples_per_count = sample_rate / variant.counts_per_second();
    (samples_per_count, Time::from_samples(f64::from(Period::MAX + 1) * samples_per_count))
}
