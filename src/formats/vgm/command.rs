//! The commands of a VGM's body.

/// The commands that write a byte to the first chip and to the second.
pub const WRITE: [u8; 2] = [0x50, 0x30];
pub const WAIT: u8 = 0x61;
pub const END: u8 = 0x66;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Write {
        chip: usize,
        byte: u8,
    },
    /// The Game Gear's switches: bits 0–3 for each generator on the right, and 4–7 on the left.
    Stereo {
        chip: usize,
        switches: u8,
    },
    Wait(u16),
    /// A command for another kind of chip. Some of those also wait for a number of samples.
    OtherChip {
        wait: u16,
    },
    End,
    CutShort,
    Unknown(u8),
}

impl Command {
    /// Removes one command from the front of `bytes`, and returns it.
    #[inline(always)]
    pub fn take(bytes: &mut &[u8], version: u32) -> Self {
        // Most commands are writes to the first chip, so those have a fast path.
        if let [0x50, byte, ref rest @ ..] = **bytes {
            *bytes = rest;
            return Self::Write { chip: 0, byte };
        }
        let (command, length) = Self::any_other(bytes, version);
        bytes.split_off(..length).map_or(Self::CutShort, |_| command)
    }

    /// Decodes any command but a write to the first chip, and returns it with its length in bytes.
    #[inline(always)]
    fn any_other(bytes: &[u8], version: u32) -> (Self, usize) {
        let other = |length: usize| (Self::OtherChip { wait: 0 }, length);
        match *bytes {
            [0x30, byte, ..] => (Self::Write { chip: 1, byte }, 2),
            [0x4f, switches, ..] => (Self::Stereo { chip: 0, switches }, 2),
            [0x3f, switches, ..] => (Self::Stereo { chip: 1, switches }, 2),
            [WAIT, low, high, ..] => (Self::Wait(u16::from_le_bytes([low, high])), 3),
            [0x62, ..] => (Self::Wait(735), 1),
            [0x63, ..] => (Self::Wait(882), 1),
            [code @ 0x70..=0x7f, ..] => (Self::Wait(u16::from(code & 15) + 1), 1),
            [0x00, ..] => (Self::Wait(0), 1),
            [END, ..] => (Self::End, 1),
            [code @ 0x80..=0x8f, ..] => (Self::OtherChip { wait: u16::from(code & 15) }, 1),
            [0x67, _, _, a, b, c, d, ..] => {
                other(7 + u32::from_le_bytes([a, b, c, d & 0x7f]) as usize)
            }
            [0x40..=0x4e, ..] if version < 0x160 => other(2),
            [0x31..=0x3e | 0x94, ..] => other(2),
            [0x40..=0x4e | 0x51..=0x5f | 0xa0..=0xbf, ..] => other(3),
            [0xc0..=0xdf, ..] => other(4),
            [0x90 | 0x91 | 0x95 | 0xe0.., ..] => other(5),
            [0x92, ..] => other(6),
            [0x93, ..] => other(11),
            [0x68, ..] => other(12),
            [] | [0x30 | 0x3f | 0x4f | 0x50 | WAIT | 0x67, ..] => (Self::CutShort, 0),
            [code, ..] => (Self::Unknown(code), 0),
        }
    }
}
