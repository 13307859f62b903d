//! The 64 KB address space that `?`, `!` and `$` access, and BASIC's layout of it.

use std::ops::Range;

use super::system::{END_OF_ROM, VECTORED_ROUTINES, VECTORS};
use crate::basic::error::Reason;
use crate::basic::number::Format;

/// The address of the resident integer variables: `@%`, and then `A%` to `Z%`, four bytes each.
pub const RESIDENT_VARIABLES: u16 = 0x400;
/// The base of the operating system's variables. `*FX n` sets the byte at this address plus n.
pub const SYSTEM_VARIABLES: u16 = 0x190;
pub const MUTE: u16 = SYSTEM_VARIABLES + 210;
/// The address of the bell's four bytes: channel, amplitude, pitch and duration.
pub const BELL: u16 = SYSTEM_VARIABLES + 211;
/// Unless this byte is zero, ESCAPE leaves the buffers and the sound alone.
pub const ESCAPE_KEEPS_BUFFERS: u16 = SYSTEM_VARIABLES + 230;
pub const SCREEN_MODE: u16 = 0x355;
/// Where the operating system keeps the envelopes, in 16 bytes each.
pub const ENVELOPES: Range<u16> = 0x8c0..0x9c0;
/// Above this are the ROMs, which read as zero except for their last four bytes.
pub const END_OF_RAM: u16 = 0x8000;
/// The address at which programs load on a Model B with a disc drive.
const DEFAULT_PAGE: u16 = 0x1900;

/// Returns the address of the resident integer variable with this letter.
pub const fn resident(letter: u8) -> u16 {
    RESIDENT_VARIABLES + 4 * (letter - b'@') as u16
}

pub struct Memory {
    ram: Box<[u8]>,
    pub page: u16,
    pub top: u16,
    pub lomem: u16,
    pub himem: u16,
    /// The address of the next block that DIM reserves.
    heap_end: u16,
}

impl Default for Memory {
    fn default() -> Self {
        let (page, ram) = (DEFAULT_PAGE, vec![0; END_OF_RAM.into()].into());
        let mut memory = Self { ram, page, top: page, lomem: page, himem: 0x7c00, heap_end: page };
        memory.store(RESIDENT_VARIABLES, &Format::AT_POWER_ON.to_le_bytes());
        memory.store(BELL, &[3, 0x90, 100, 6]);
        memory.store(SCREEN_MODE, &[7]);
        memory.store(VECTORS, VECTORED_ROUTINES.map(|(at, _)| at.to_le_bytes()).as_flattened());
        memory
    }
}

impl Memory {
    pub fn byte(&self, address: u16) -> u8 {
        let in_rom = || END_OF_ROM.iter().nth_back(usize::from(u16::MAX - address));
        self.ram.get(usize::from(address)).or_else(in_rom).copied().unwrap_or(0)
    }

    pub fn bytes<const COUNT: usize>(&self, address: u16) -> [u8; COUNT] {
        std::array::from_fn(|offset| self.byte(address.wrapping_add(offset as u16)))
    }

    pub fn word(&self, address: u16) -> i32 {
        i32::from_le_bytes(self.bytes(address))
    }

    /// Returns the string that ends at the next carriage return. It is empty if there is none
    /// within 256 bytes.
    pub fn text(&self, address: u16) -> Vec<u8> {
        let bytes = self.bytes::<256>(address);
        bytes[..bytes.iter().position(|byte| *byte == b'\r').unwrap_or(0)].into()
    }

    pub fn at_page(&self) -> &[u8] {
        self.ram.get(self.page.into()..).unwrap_or_default()
    }

    /// Stores bytes, dropping any that fall beyond the end of RAM.
    pub fn store(&mut self, address: u16, bytes: &[u8]) {
        for (place, byte) in self.ram.iter_mut().skip(address.into()).zip(bytes) {
            *place = *byte;
        }
    }

    /// Sets TOP for a program of `length` bytes at PAGE. A typed listing that is too large for the
    /// machine counts as taking no memory.
    pub fn set_top(&mut self, length: usize) {
        let top = usize::from(self.page) + length;
        self.top = if top < END_OF_RAM.into() { top as u16 } else { self.page };
    }

    pub fn start_heap_at(&mut self, address: u16) {
        (self.lomem, self.heap_end) = (address, address);
    }

    /// Reserves a block on the heap, and returns its address.
    pub fn reserve(&mut self, length: usize) -> Result<u16, Reason> {
        let end = usize::from(self.heap_end) + length;
        let end =
            u16::try_from(end).ok().filter(|end| *end <= END_OF_RAM).ok_or(Reason::DimSpace)?;
        Ok(std::mem::replace(&mut self.heap_end, end))
    }
}
