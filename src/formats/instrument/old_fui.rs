//! Furnace's `.fui` before format version 127. It holds every chip's settings, whatever its own
//! chip is, and each version added its fields at the end.

use std::ops::Range;

use anyhow::{Context, Result, ensure};

use super::bytes::{CUT_SHORT, Reader, Word};
use super::chips::Chip;
use super::game_boy;
use super::macros::Macro;
use super::model::Instrument;

const SIGNATURE: &[u8] = b"-Furnace instr.-";
const OPERATORS: usize = 4;
const MACROS: usize = 20;
const MAX_LENGTH: usize = 255;

pub fn is_in(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE)
}

pub fn read(bytes: &[u8]) -> Result<Instrument> {
    let mut header = Reader(bytes);
    header.skip(SIGNATURE.len())?;
    let version = header.u16()?;
    header.skip(2)?;
    let mut reader = Reader(bytes.get(header.size()?..).context(CUT_SHORT)?);
    ensure!(reader.bytes(4)? == b"INST", "the instrument is damaged: its INST block is missing");
    reader.skip(6)?; // The block's size, and the version again.
    let [number, _] = reader.array()?;
    let mut instrument = Instrument::new(Chip::numbered(number.into())?);
    instrument.name = reader.text()?;
    reader.skip(8 + 32 * OPERATORS)?; // FM.
    instrument.game_boy = game_boy::Envelope::from_bytes(reader.array()?);
    reader.skip(24 + 16)?; // C64 and Amiga.

    let mut body = Body { reader, version, macros: Default::default() };
    let has_fixed_notes = body.first_macros(&mut instrument)?;
    body.fm_macros()?;
    body.later_fields(&mut instrument)?;
    for (code, read) in (0..).zip(body.macros) {
        instrument.macros.set(code, read);
    }

    let macros = &mut instrument.macros;
    if has_fixed_notes && version < 112 {
        macros.arpeggio.fix_notes();
    } else if version < 31 {
        macros.arpeggio.add(-12);
    }
    if version < 63 && instrument.chip.is(Chip::PC_ENGINE) {
        macros.duty = Macro::default();
    }
    macros.upgrade(version, instrument.chip);
    Ok(instrument)
}

/// The part of the file that holds the macros, which are indexed by their codes.
struct Body<'a> {
    reader: Reader<'a>,
    version: u16,
    macros: [Macro; MACROS],
}

impl Body<'_> {
    /// Reads the macros that the first versions had. Returns whether the notes are fixed.
    fn first_macros(&mut self, instrument: &mut Instrument) -> Result<bool> {
        let codes = if self.version >= 17 { 0..8 } else { 0..4 };
        let lengths = self.lengths(codes.len())?;
        self.marks(codes.clone(), |read| &mut read.loop_index)?;
        let [is_fixed, volume_height, duty_height, _] = self.reader.array()?;
        self.values(codes, &lengths)?;
        // These two chips had no type of their own, and show only in the height of a macro's plot.
        if self.version < 17 && instrument.chip.is(Chip::SN76489) {
            if duty_height == 31 {
                instrument.chip = Chip::numbered(Chip::AY)?;
            } else if volume_height == 31 {
                instrument.chip = Chip::numbered(Chip::PC_ENGINE)?;
            }
        }
        Ok(is_fixed != 0)
    }

    /// Reads the macros that came with FM, and the flags and releases that are stored among them.
    fn fm_macros(&mut self) -> Result<()> {
        if self.version >= 29 {
            let lengths = self.lengths(4)?;
            self.marks(8..12, |read| &mut read.loop_index)?;
            self.byte_each(0..12, |read| &mut read.flags)?;
            self.values(8..12, &lengths)?;
            self.skip_operator_macros(12, 5)?;
        }
        if self.version >= 44 {
            self.marks(0..12, |read| &mut read.release_index)?;
            self.reader.skip(OPERATORS * 12 * 4)?;
        }
        if self.version >= 61 {
            self.skip_operator_macros(8, 9)?;
        }
        Ok(())
    }

    fn later_fields(&mut self, instrument: &mut Instrument) -> Result<()> {
        self.skip_from(63, 8)?; // OPL drums.
        if self.version >= 67 && self.reader.u8()? != 0 {
            self.reader.skip(120 * 6)?; // The sample map.
        }
        self.skip_from(73, 8)?; // Namco 163.
        if self.version >= 76 {
            let lengths = self.lengths(8)?;
            self.marks(12..MACROS, |read| &mut read.loop_index)?;
            self.marks(12..MACROS, |read| &mut read.release_index)?;
            self.byte_each(12..MACROS, |read| &mut read.flags)?;
            self.values(12..MACROS, &lengths)?;
        }
        self.skip_from(76, 44)?; // FDS.
        self.skip_from(77, 2)?; // OPZ.
        self.skip_from(79, 17)?; // The wavetable synthesiser.
        self.skip_from(84, 19)?; // The macros' modes.
        self.skip_from(89, 1)?; // C64.
        self.skip_from(93, 32)?; // MultiPCM.
        if self.version >= 104 {
            let [uses_sample, _] = self.reader.array()?;
            instrument.uses_sample = uses_sample != 0;
        }
        if self.version >= 105 {
            let commands = usize::from(self.reader.u8()?);
            self.reader.skip(3 * commands)?;
            instrument.game_boy.has_sequence = commands > 0;
        }
        if self.version >= 106 {
            let [is_software, _] = self.reader.array()?;
            instrument.game_boy.is_replaced_by_macro = is_software != 0;
        }
        self.skip_from(107, 13)?; // ES5506.
        self.skip_from(109, 7)?; // SNES.
        if self.version >= 111 {
            self.byte_each(0..MACROS, |read| &mut read.speed)?;
            self.byte_each(0..MACROS, |read| &mut read.delay)?;
            self.reader.skip(OPERATORS * 40)?;
        }
        Ok(())
    }

    fn skip_from(&mut self, first_version: u16, bytes: usize) -> Result<()> {
        self.reader.skip(if self.version >= first_version { bytes } else { 0 })
    }

    /// Each operator has `count` macros. Each of those has a length, `other_bytes` more in the
    /// header, and a byte for each step.
    fn skip_operator_macros(&mut self, count: usize, other_bytes: usize) -> Result<()> {
        let mut steps = 0;
        for _ in 0..OPERATORS {
            steps += self.lengths(count)?.iter().sum::<usize>();
            self.reader.skip(count * other_bytes)?;
        }
        self.reader.skip(steps)
    }

    fn lengths(&mut self, count: usize) -> Result<Vec<usize>> {
        let mut length = || {
            let length = self.reader.size()?;
            ensure!(length <= MAX_LENGTH, "the instrument is damaged: a macro has {length} steps");
            Ok(length)
        };
        (0..count).map(|_| length()).collect()
    }

    fn marks(
        &mut self,
        codes: Range<usize>,
        field: fn(&mut Macro) -> &mut Option<usize>,
    ) -> Result<()> {
        for read in &mut self.macros[codes] {
            *field(read) = self.reader.i32()?.try_into().ok();
        }
        Ok(())
    }

    fn byte_each(&mut self, codes: Range<usize>, field: fn(&mut Macro) -> &mut u8) -> Result<()> {
        for read in &mut self.macros[codes] {
            *field(read) = self.reader.u8()?;
        }
        Ok(())
    }

    fn values(&mut self, codes: Range<usize>, lengths: &[usize]) -> Result<()> {
        for (read, length) in self.macros[codes].iter_mut().zip(lengths) {
            read.values = self.reader.values(*length, Word::I32)?;
        }
        Ok(())
    }
}
