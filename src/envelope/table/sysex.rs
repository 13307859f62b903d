//! A table as a system-exclusive message: a prefix, then each byte as two nibbles, high first.

use arrayvec::ArrayVec;

use super::{END, MAX_STEPS, Table, TableError};

const PREFIX: [u8; 4] = [0x00, 0x22, 0x77, 0x06];
/// The longest table has every step, and the marks FE, FE again, FD and FF.
const MAX_BYTES: usize = MAX_STEPS + 4;
/// The example in the format's documentation lacks a nibble. It is the first thing that people
/// send, so it is accepted.
const PUBLISHED_EXAMPLE: [u8; 5] = [0x0f, 0x0e, 0x00, 0x01, 0x02];
const PUBLISHED_EXAMPLE_MEANS: [u8; 3] = [0xfe, 0x00, 0x12];

impl Table {
    /// Takes the message with or without its F0 and F7. It does not allocate.
    pub fn from_sysex(message: &[u8]) -> Result<Self, TableError> {
        let message = message.strip_prefix(&[0xf0]).unwrap_or(message);
        let message = message.strip_suffix(&[0xf7]).unwrap_or(message);
        let nibbles = message.strip_prefix(&PREFIX).ok_or(TableError::OtherSysEx)?;
        if nibbles == PUBLISHED_EXAMPLE {
            return Self::from_bytes(&PUBLISHED_EXAMPLE_MEANS);
        }
        if let Some(nibble) = nibbles.iter().find(|nibble| **nibble > 15) {
            return Err(TableError::NibbleTooLarge(*nibble));
        }
        let (pairs, []) = nibbles.as_chunks() else {
            return Err(TableError::OddNibbleCount);
        };
        let mut bytes = ArrayVec::<u8, MAX_BYTES>::new();
        for [high, low] in pairs {
            bytes.try_push(high << 4 | low).map_err(|_| TableError::TooLong)?;
            if bytes.last() == Some(&END) {
                break;
            }
        }
        Self::from_bytes(&bytes)
    }

    /// Returns the table as the contents of a `.syx` file.
    pub fn to_sysex(self) -> Vec<u8> {
        let nibbles = self.bytes().flat_map(|byte| [byte >> 4, byte & 15]);
        [0xf0].into_iter().chain(PREFIX).chain(nibbles).chain([0xf7]).collect()
    }
}
