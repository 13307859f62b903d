//! Reads the little-endian numbers that instrument files are made of.

use anyhow::{Context, Result};

pub const CUT_SHORT: &str = "the instrument is cut short or damaged";

pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).context(CUT_SHORT)
    }

    pub fn skip(&mut self, count: usize) -> Result<()> {
        self.bytes(count).map(drop)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        Ok(self.bytes(N)?.try_into()?)
    }

    pub fn u8(&mut self) -> Result<u8> {
        self.array().map(u8::from_le_bytes)
    }

    pub fn u16(&mut self) -> Result<u16> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn i32(&mut self) -> Result<i32> {
        self.array().map(i32::from_le_bytes)
    }

    /// Reads a size or a position in the file, which takes four bytes.
    pub fn size(&mut self) -> Result<usize> {
        Ok(u32::from_le_bytes(self.array()?) as usize)
    }

    pub fn values(&mut self, count: usize, word: Word) -> Result<Vec<i32>> {
        let mut value = || match word {
            Word::U8 => self.u8().map(i32::from),
            Word::I8 => self.u8().map(|byte| byte.cast_signed().into()),
            Word::I16 => self.u16().map(|word| word.cast_signed().into()),
            Word::I32 => self.i32(),
        };
        (0..count).map(|_| value()).collect()
    }

    /// Reads UTF-8 text that ends with a zero byte.
    pub fn text(&mut self) -> Result<String> {
        let length = self.0.iter().position(|byte| *byte == 0).context(CUT_SHORT)?;
        let text = String::from_utf8_lossy(self.bytes(length)?).into();
        self.skip(1)?;
        Ok(text)
    }
}

/// The type that a macro's values are stored as.
#[derive(Clone, Copy)]
pub enum Word {
    U8,
    I8,
    I16,
    I32,
}
