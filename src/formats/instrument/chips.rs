//! What the numbers in an instrument mean on the chip that it was made for.

use anyhow::{Result, anyhow, bail};

use crate::chip::Attenuation;

#[derive(Debug, PartialEq)]
pub struct Chip {
    /// Furnace's number for this type of instrument.
    number: u16,
    pub name: &'static str,
    pub family: Family,
    pub max_volume: i32,
    law: Law,
    /// The number of semitones by which a tone sounds above the name that Furnace gives its note.
    pub semitones_above_name: i32,
}

/// Chips whose duty and wave macros mean the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// The duty is the noise mode.
    Sn76489,
    /// The duty picks short or long noise.
    T6w28,
    /// The duty picks one of four pulse widths, or long or short noise.
    Nes,
    /// The duty is as on the NES, and the level comes from a hardware envelope.
    GameBoy,
    /// The duty, plus one, is the high part of a pulse that has this many parts.
    Pulse(u8),
    /// The duty is the rate of the noise, and the wave macro mixes tone and noise.
    Mixer,
    /// The tone is a square wave, and the duty means nothing that a part can play.
    Square,
    /// The tone comes from a wavetable, or from a shape that only this chip has.
    Wave,
    /// The level comes from a hardware envelope, which is not read.
    Sid,
    Sample,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Law {
    Linear,
    DecibelsPerStep(f32),
}

impl Chip {
    pub const SN76489: u16 = 0;
    pub const GAME_BOY: u16 = 2;
    pub const C64: u16 = 3;
    pub const PC_ENGINE: u16 = 5;
    pub const AY: u16 = 6;
    pub const AY8930: u16 = 7;
    pub const FDS: u16 = 15;
    pub const NES: u16 = 34;

    /// Finds a chip by Furnace's number for its type of instrument, and refuses FM.
    pub fn numbered(number: u16) -> Result<&'static Self> {
        let fm_name = match number {
            1 => "OPN",
            13 => "OPLL",
            14 | 32 => "OPL",
            19 => "OPZ",
            33 => "OPM",
            55 => "ESFM",
            67 => bail!("this is a speech instrument (Klattsch), which an SN76489 cannot play"),
            _ => {
                let chip = CHIPS.iter().find(|chip| chip.number == number);
                return chip.ok_or_else(|| anyhow!("the instrument's type, {number}, is unknown"));
            }
        };
        Err(fm_refusal(fm_name))
    }

    pub fn is(&self, number: u16) -> bool {
        self.number == number
    }

    /// Returns the attenuation that is nearest to a volume on this chip.
    pub fn attenuation(&self, volume: i32) -> Attenuation {
        if volume <= 0 {
            return Attenuation::OFF;
        }
        let volume = volume.min(self.max_volume);
        let decibels = match self.law {
            Law::Linear => 20.0 * (self.max_volume as f32 / volume as f32).log10(),
            Law::DecibelsPerStep(step) => step * (self.max_volume - volume) as f32,
        };
        Attenuation::new((decibels / Attenuation::DB_PER_STEP).round().min(15.0) as u8)
    }
}

pub fn fm_refusal(chip_name: &str) -> anyhow::Error {
    anyhow!("this is an FM instrument ({chip_name}), which an SN76489 cannot play")
}

const fn chip(
    number: u16,
    name: &'static str,
    family: Family,
    max_volume: i32,
    law: Law,
    semitones_above_name: i32,
) -> Chip {
    Chip { number, name, family, max_volume, law, semitones_above_name }
}

/// The volume ranges are those of Furnace's instrument editor.
#[rustfmt::skip]
static CHIPS: &[Chip] = {
    use Family::*;
    use Law::{DecibelsPerStep as Db, Linear};
    &[
        chip( 0, "SN76489",        Sn76489,     15, Db(2.0),  24),
        chip( 2, "Game Boy",       GameBoy,     15, Linear,    0),
        chip( 3, "C64",            Sid,         15, Linear,    0),
        chip( 4, "Generic Sample", Sample,      64, Linear,    0),
        chip( 5, "PC Engine",      Wave,        31, Db(1.5),   0),
        chip( 6, "AY-3-8910",      Mixer,       15, Db(3.0),   0),
        chip( 7, "AY8930",         Mixer,       31, Db(1.5),   0),
        chip( 8, "TIA",            Wave,        15, Linear,    0),
        chip( 9, "SAA1099",        Mixer,       15, Linear,    0),
        chip(10, "VIC",            Square,      15, Linear,    0),
        chip(11, "PET",            Square,       1, Linear,    0),
        chip(12, "VRC6",           Pulse(16),   15, Linear,   12),
        chip(15, "FDS",            Wave,        32, Linear,    0),
        chip(16, "Virtual Boy",    Wave,        15, Linear,    0),
        chip(17, "Namco 163",      Wave,        15, Linear,    0),
        chip(18, "SCC",            Wave,        15, Linear,    0),
        chip(20, "POKEY",          Square,      15, Linear,    0),
        chip(21, "Beeper",         Square,       1, Linear,    0),
        chip(22, "WonderSwan",     Wave,        15, Linear,    0),
        chip(23, "Lynx",           Square,     127, Linear,    0),
        chip(24, "VERA",           Pulse(128),  63, Db(0.5),   0),
        chip(25, "X1-010",         Wave,        15, Linear,    0),
        chip(26, "VRC6 saw",       Wave,        63, Linear,   12),
        chip(27, "ES5506",         Sample,    4095, Linear,    0),
        chip(28, "MultiPCM",       Sample,     127, Db(0.375), 0),
        chip(29, "SNES",           Sample,     127, Linear,    0),
        chip(30, "Sound Unit",     Square,     127, Linear,    0),
        chip(31, "Namco WSG",      Wave,        15, Linear,    0),
        chip(34, "NES",            Nes,         15, Linear,   12),
        chip(35, "MSM6258",        Sample,       1, Linear,    0),
        chip(36, "MSM6295",        Sample,       8, Db(3.0),   0),
        chip(37, "ADPCM-A",        Sample,      31, Db(0.75),  0),
        chip(38, "ADPCM-B",        Sample,     255, Linear,    0),
        chip(39, "SegaPCM",        Sample,     127, Linear,    0),
        chip(40, "QSound",         Sample,   16383, Linear,    0),
        chip(41, "YMZ280B",        Sample,     255, Linear,    0),
        chip(42, "RF5C68",         Sample,     255, Linear,    0),
        chip(43, "MSM5232",        Square,     127, Linear,    0),
        chip(44, "T6W28",          T6w28,       15, Db(2.0),   0),
        chip(45, "K007232",        Sample,      15, Linear,    0),
        chip(46, "GA20",           Sample,     255, Linear,    0),
        chip(47, "Pokémon Mini",   Square,       2, Linear,    0),
        chip(48, "SM8521",         Wave,        31, Linear,    0),
        chip(49, "PV-1000",        Square,       1, Linear,    0),
        chip(50, "K053260",        Sample,     127, Linear,    0),
        chip(52, "TED",            Square,       8, Linear,    0),
        chip(53, "C140",           Sample,     255, Linear,    0),
        chip(54, "C219",           Sample,     255, Linear,    0),
        chip(56, "PowerNoise",     Wave,        15, Linear,    0),
        chip(57, "PowerNoise",     Wave,        15, Linear,    0),
        chip(58, "Dave",           Square,      63, Linear,    0),
        chip(59, "Nintendo DS",    Square,     127, Linear,    0),
        chip(60, "GBA DMA",        Sample,       2, Linear,    0),
        chip(61, "GBA MinMod",     Sample,     255, Linear,    0),
        chip(62, "Bifurcator",     Wave,       255, Linear,    0),
        chip(63, "SID2",           Sid,         15, Linear,    0),
        chip(64, "Supervision",    Square,      15, Linear,    0),
        chip(65, "µPD1771C",       Wave,        31, Linear,    0),
        chip(66, "SID3",           Sid,        255, Linear,    0),
    ]
};
