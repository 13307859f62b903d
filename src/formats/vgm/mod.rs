//! VGM: a log of the bytes that a machine wrote to its sound chips.

mod command;
mod header;
mod modifiers;
mod player;
mod reader;
mod sample_finder;
mod t6w28;
mod tag;
mod to_log;
mod writer;

pub use modifiers::Modifiers;
pub use player::VgmPlayer;
pub use reader::Vgm;
pub use tag::Tag;
pub use to_log::LostFeatures;
pub use writer::write_vgm;

use super::log::SAMPLE_RATE;

pub const MAX_CHIPS: u8 = 2;

const MAGIC: &[u8] = b"Vgm ";
const SECOND_CHIP: u32 = 1 << 30;

/// The positions of the header's fields. An offset in a field counts from that field's position.
mod field {
    pub const END: usize = 0x04;
    pub const VERSION: usize = 0x08;
    pub const CLOCK: usize = 0x0c;
    pub const TAG: usize = 0x14;
    pub const TOTAL_SAMPLES: usize = 0x18;
    pub const LOOP: usize = 0x1c;
    pub const LOOP_SAMPLES: usize = 0x20;
    pub const RATE: usize = 0x24;
    /// Two bytes of noise taps, then the noise register's width, then the flags.
    pub const NOISE: usize = 0x28;
    pub const DATA: usize = 0x34;
    pub const VOLUME: usize = 0x7c;
    pub const LOOP_BASE: usize = 0x7e;
    pub const LOOP_MODIFIER: usize = 0x7f;
    pub const EXTRA_HEADER: usize = 0xbc;
}

mod flag {
    pub const ZERO_PERIOD_IS_LONGEST: u8 = 1;
    pub const NO_STEREO: u8 = 1 << 2;
    pub const NO_CLOCK_DIVIDER: u8 = 1 << 3;
    pub const XNOR_NOISE: u8 = 1 << 4;
}
