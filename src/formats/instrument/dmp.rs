//! DefleMask's `.dmp`, up to version 11.

use anyhow::{Result, bail, ensure};

use super::bytes::{CUT_SHORT, Reader, Word};
use super::chips::{Chip, fm_refusal};
use super::game_boy;
use super::macros::Macro;
use super::model::Instrument;

/// This is also the first version that names its system.
const NEWEST_VERSION: u8 = 11;
/// An FM instrument has two or four operators, each of a fixed size.
const FM_BYTES: std::ops::RangeInclusive<usize> = 25..=128;
/// DefleMask adds this to each note that follows the key. A fixed note is stored as it is.
const STORED_UNISON: i32 = 12;
const C64_SETTINGS_BYTES: usize = 20;

/// The format has no signature, so this accepts only a file that reads to exactly its last byte.
pub fn is_in(bytes: &[u8]) -> bool {
    let mut reader = Reader(bytes);
    bytes.first() == Some(&NEWEST_VERSION) && read_from(&mut reader).is_ok() && reader.0.is_empty()
}

pub fn read(bytes: &[u8]) -> Result<Instrument> {
    read_from(&mut Reader(bytes))
}

fn read_from(reader: &mut Reader) -> Result<Instrument> {
    let file_bytes = reader.0.len();
    let version = reader.u8()?;
    ensure!(
        version <= NEWEST_VERSION,
        "not a DefleMask instrument of a known version: it starts with {version}, and the newest \
         is {NEWEST_VERSION}"
    );
    let system = (version == NEWEST_VERSION).then(|| reader.u8()).transpose()?;
    if version <= 1 || reader.u8()? != 0 {
        ensure!(FM_BYTES.contains(&file_bytes), CUT_SHORT);
        return Err(fm_refusal(match system {
            Some(1) => "OPL",
            Some(3 | 6 | 0x13) => "OPLL",
            Some(8) => "OPM",
            _ => "OPN",
        }));
    }
    let mut instrument = Instrument::new(Chip::numbered(match system {
        None | Some(1..=3 | 8) => Chip::SN76489,
        Some(4) => Chip::GAME_BOY,
        Some(5) => Chip::PC_ENGINE,
        Some(6) => Chip::NES,
        Some(7 | 0x17) => Chip::C64,
        Some(9) => Chip::AY,
        Some(other) => bail!("the instrument's system, {other}, is unknown"),
    })?);

    let Instrument { chip, macros, .. } = &mut instrument;
    let word = if version > 5 { Word::I32 } else { Word::I8 };
    if !chip.is(Chip::GAME_BOY) {
        macros.volume = read_macro(reader, word)?;
    }
    macros.arpeggio = read_macro(reader, word)?;
    if version > 8 && reader.u8()? != 0 {
        macros.arpeggio.fix_notes();
    } else {
        macros.arpeggio.add(-STORED_UNISON);
    }
    macros.duty = read_macro(reader, word)?;
    macros.wave = read_macro(reader, word)?;

    // Only a volume above 15 tells these two chips from those that share their system's number.
    let has_wide_volume = macros.volume.values.iter().any(|volume| *volume > 15);
    if has_wide_volume && system.is_none() {
        *chip = Chip::numbered(Chip::PC_ENGINE)?;
    } else if has_wide_volume && chip.is(Chip::NES) {
        *chip = Chip::numbered(Chip::FDS)?;
    } else if chip.is(Chip::AY) {
        macros.wave.add(1);
    } else if chip.is(Chip::C64) {
        reader.skip(C64_SETTINGS_BYTES)?;
    } else if chip.is(Chip::GAME_BOY) {
        instrument.game_boy = game_boy::Envelope::from_bytes(reader.array()?);
    }
    Ok(instrument)
}

fn read_macro(reader: &mut Reader, word: Word) -> Result<Macro> {
    let length = reader.u8()?.into();
    let values = reader.values(length, word)?;
    let loop_index = (length > 0).then(|| reader.u8()).transpose()?.map(usize::from);
    Ok(Macro { values, loop_index, ..Macro::default() })
}
