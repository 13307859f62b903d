//! Furnace's `.fui` from format version 127, which is a list of named blocks called features.

use anyhow::{Context, Result};

use super::bytes::{CUT_SHORT, Reader, Word};
use super::chips::Chip;
use super::game_boy;
use super::macros::{Macro, Macros};
use super::model::Instrument;

const END_OF_MACROS: u8 = 255;

pub fn is_in(bytes: &[u8]) -> bool {
    bytes.starts_with(b"FINS") || bytes.starts_with(b"FINB")
}

pub fn read(bytes: &[u8]) -> Result<Instrument> {
    let mut reader = Reader(bytes);
    reader.skip(4)?;
    let version = reader.u16()?;
    let mut instrument = Instrument::new(Chip::numbered(reader.u16()?)?);
    while !reader.0.is_empty() {
        let code = reader.array()?;
        if &code == b"EN" {
            break;
        }
        let length = reader.u16()?.into();
        let mut feature = Reader(reader.bytes(length)?);
        match &code {
            b"NA" => instrument.name = feature.text()?,
            b"MA" => read_macros(&mut feature, &mut instrument.macros)?,
            b"GB" => instrument.game_boy = read_game_boy(&mut feature)?,
            b"SM" => {
                let [_, _, flags] = feature.array()?;
                instrument.uses_sample = flags & 2 != 0;
            }
            _ => {}
        }
    }
    instrument.macros.upgrade(version, instrument.chip);
    Ok(instrument)
}

fn read_macros(reader: &mut Reader, macros: &mut Macros) -> Result<()> {
    let header_bytes = reader.u16()?.into();
    while reader.0.first().is_some_and(|code| *code != END_OF_MACROS) {
        let header = reader.bytes(header_bytes)?.first_chunk().context(CUT_SHORT)?;
        let [code, length, loop_index, release_index, _, flags, delay, speed] = *header;
        let word = [Word::U8, Word::I8, Word::I16, Word::I32][usize::from(flags >> 6)];
        let read = Macro {
            values: reader.values(length.into(), word)?,
            loop_index: Some(loop_index.into()),
            release_index: Some(release_index.into()),
            flags,
            delay,
            speed,
        };
        macros.set(code, read);
    }
    Ok(())
}

fn read_game_boy(reader: &mut Reader) -> Result<game_boy::Envelope> {
    let [envelope, sound_length, flags, sequence_length] = reader.array()?;
    Ok(game_boy::Envelope {
        volume: envelope & 15,
        rises: envelope & 16 != 0,
        pace: envelope >> 5,
        sound_length,
        is_replaced_by_macro: flags & 1 != 0,
        has_sequence: sequence_length > 0,
    })
}
