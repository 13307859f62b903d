//! The register file, written a byte at a time.
//!
//! ```text
//!  7 6 5 4 3 2 1 0
//!  1 G G A d d d d   latch: generator G; A picks its attenuator; d is the register's low bits
//!  0 - d d d d d d   data for the latched register: a period's top six bits, or all of any other
//!
//!  G  A=0                           A=1
//!  0  tone 1 period (10 bits)       tone 1 attenuation (4 bits)
//!  1  tone 2 period                 tone 2 attenuation
//!  2  tone 3 period                 tone 3 attenuation
//!  3  noise control: white, rate    noise attenuation
//! ```
//!
//! A real chip ignores bit 6 of a data byte. Beebtone's engine and its disc player use that bit to
//! mark a period as [soft bass](Period::is_soft), as simondotm's ym2149f converter does.

use enum_map::{Enum, EnumMap};

const LATCH: u8 = 0x80;
const ATTENUATOR: u8 = 0x10;
/// The bit of a period that marks it as soft bass.
const SOFT: u16 = 0x400;

/// One of the chip's four sources of sound, in register order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Enum)]
pub enum Generator {
    Tone1,
    Tone2,
    Tone3,
    Noise,
}

impl Generator {
    pub const ALL: [Self; 4] = [Self::Tone1, Self::Tone2, Self::Tone3, Self::Noise];
    pub const TONES: [Self; 3] = [Self::Tone1, Self::Tone2, Self::Tone3];

    const fn latch(self) -> u8 {
        LATCH | (self as u8) << 5
    }
}

/// A tone's half cycle, in counts of 16 clocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Period(u16);

impl Period {
    pub const MAX: u16 = 1023;
    /// Each unit of a soft period's register is this many counts.
    const SOFT_SCALE: u16 = 4;
    pub const MAX_SOFT: u16 = Self::MAX * Self::SOFT_SCALE;

    pub fn new(count: u16) -> Self {
        Self(count.min(Self::MAX))
    }

    /// Returns the nearest soft period to a count that is too long for the register.
    pub fn soft(count: f64) -> Self {
        Self(SOFT | ((count / f64::from(Self::SOFT_SCALE) + 0.5) as u16).min(Self::MAX))
    }

    /// Returns the period that has this [count](Self::count), which is soft if it has to be.
    pub fn of_count(count: u16) -> Self {
        if count > Self::MAX { Self::soft(count.into()) } else { Self(count) }
    }

    /// Whether the note is soft bass. A program plays that by holding the tone at an ultrasonic
    /// period, and switching its attenuator on and off from a timer.
    pub fn is_soft(self) -> bool {
        self.0 & SOFT != 0
    }

    pub fn count(self) -> u16 {
        if self.is_soft() { (self.0 & Self::MAX) * Self::SOFT_SCALE } else { self.0 }
    }

    pub fn bytes(self, tone: Generator) -> [u8; 2] {
        [tone.latch() | (self.0 & 15) as u8, (self.0 >> 4) as u8]
    }
}

/// An attenuator's setting, in steps of 2 dB from 0 (loudest) to 15 (off).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Attenuation(u8);

impl Attenuation {
    pub const NONE: Self = Self(0);
    pub const OFF: Self = Self(15);
    pub const DB_PER_STEP: f32 = 2.0;
    /// Soft bass is this many steps quieter than a tone, since an ultrasonic tone is high for only
    /// half of the time.
    pub const SOFT_BASS_LOSS: u8 = 3;

    /// The gain of each step, which is 10^(−step / 10) except for the last.
    const GAINS: [f32; 16] = [
        1.0,
        0.794_328_2,
        0.630_957_4,
        0.501_187_2,
        0.398_107_2,
        0.316_227_8,
        0.251_188_6,
        0.199_526_2,
        0.158_489_3,
        0.125_892_5,
        0.1,
        0.079_432_82,
        0.063_095_73,
        0.050_118_72,
        0.039_810_72,
        0.0,
    ];

    /// Anything past 15 steps is off.
    pub const fn new(steps: u8) -> Self {
        if steps < Self::OFF.0 { Self(steps) } else { Self::OFF }
    }

    /// A volume counts the other way, so 0 is off and 15 is the loudest.
    pub(crate) const fn of_volume(volume: u8) -> Self {
        Self(Self::OFF.0.saturating_sub(volume))
    }

    pub(crate) const fn volume(self) -> u8 {
        Self::OFF.0 - self.0
    }

    pub const fn steps(self) -> u8 {
        self.0
    }

    /// Returns a setting that is louder by up to `steps`. One that is off stays off.
    pub fn raised(self, steps: u8) -> Self {
        if self.is_off() { self } else { Self(self.0.saturating_sub(steps)) }
    }

    pub fn is_off(self) -> bool {
        self == Self::OFF
    }

    pub fn gain(self) -> f32 {
        Self::GAINS[usize::from(self.0)]
    }

    pub const fn byte(self, generator: Generator) -> u8 {
        generator.latch() | ATTENUATOR | self.0
    }
}

impl std::ops::Add for Attenuation {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.0 + other.0)
    }
}

/// Bit 2 picks white noise over periodic; bits 1 and 0 pick the shift rate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NoiseControl(u8);

impl NoiseControl {
    pub const fn new(bits: u8) -> Self {
        Self(bits & 7)
    }

    pub fn bits(self) -> u8 {
        self.0
    }

    pub fn is_white(self) -> bool {
        self.0 & 4 != 0
    }

    /// Whether tone 3 clocks the noise, with one shift for each of its cycles.
    pub fn follows_tone(self) -> bool {
        self.0 & 3 == 3
    }

    /// Returns the number of counts between shifts, or `None` if tone 3 clocks the noise.
    pub fn counts_per_shift(self) -> Option<u16> {
        (!self.follows_tone()).then_some(32 << (self.0 & 3))
    }

    pub fn byte(self) -> u8 {
        Generator::Noise.latch() | self.0
    }
}

/// The register that a byte went to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Written {
    Period(Generator),
    NoiseControl,
    Attenuation(Generator),
}

#[derive(Clone, Copy, Debug)]
pub struct Registers {
    /// The noise generator has no period register, so its entry stays at zero.
    periods: EnumMap<Generator, Period>,
    noise_control: NoiseControl,
    attenuations: EnumMap<Generator, Attenuation>,
    latch: u8,
    /// The bits of a data byte that a period takes.
    period_bits: u8,
}

impl Default for Registers {
    fn default() -> Self {
        Self {
            periods: Default::default(),
            noise_control: NoiseControl::default(),
            attenuations: EnumMap::from_fn(|_| Attenuation::OFF),
            latch: LATCH,
            period_bits: 0x3f,
        }
    }
}

impl Registers {
    /// Returns registers that keep the mark of soft bass, which a real chip's ignore.
    pub fn with_soft_bass() -> Self {
        Self { period_bits: 0x7f, ..Self::default() }
    }

    pub fn write(&mut self, byte: u8) -> Written {
        let latches = byte & LATCH != 0;
        if latches {
            self.latch = byte;
        }
        let generator = Generator::ALL[usize::from(self.latch >> 5 & 3)];
        if self.latch & ATTENUATOR != 0 {
            self.attenuations[generator] = Attenuation(byte & 15);
            return Written::Attenuation(generator);
        }
        if generator == Generator::Noise {
            self.noise_control = NoiseControl::new(byte);
            return Written::NoiseControl;
        }
        let Period(count) = &mut self.periods[generator];
        *count = if latches {
            *count & !15 | u16::from(byte & 15)
        } else {
            *count & 15 | u16::from(byte & self.period_bits) << 4
        };
        Written::Period(generator)
    }

    pub fn silenced(self) -> Self {
        Self { attenuations: Self::default().attenuations, ..self }
    }

    /// Returns the bytes that write each register in which `other` differs from this.
    pub fn bytes_to_become(&self, other: &Self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for generator in Generator::ALL {
            if self.period(generator) != other.period(generator) {
                bytes.extend(other.period(generator).bytes(generator));
            }
            if generator == Generator::Noise && self.noise_control != other.noise_control {
                bytes.push(other.noise_control.byte());
            }
            if self.attenuation(generator) != other.attenuation(generator) {
                bytes.push(other.attenuation(generator).byte(generator));
            }
        }
        bytes
    }

    pub fn period(&self, tone: Generator) -> Period {
        self.periods[tone]
    }

    pub fn is_silent(&self) -> bool {
        *self.attenuations.as_array() == [Attenuation::OFF; 4]
    }

    pub fn noise_control(&self) -> NoiseControl {
        self.noise_control
    }

    pub fn attenuation(&self, generator: Generator) -> Attenuation {
        self.attenuations[generator]
    }
}
