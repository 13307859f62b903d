//! The controllers that the instrument answers to.

pub const BANK: u8 = 0;
pub const MOD_WHEEL: u8 = 1;
pub const PORTAMENTO_TIME: u8 = 5;
pub const DATA_ENTRY_HIGH: u8 = 6;
pub const VOLUME: u8 = 7;
pub const PAN: u8 = 10;
pub const EXPRESSION: u8 = 11;
pub const DATA_ENTRY_LOW: u8 = 38;
pub const SUSTAIN: u8 = 64;
pub const PORTAMENTO: u8 = 65;
pub const SOSTENUTO: u8 = 66;
pub const BRIGHTNESS: u8 = 74;
pub const PORTAMENTO_FROM_KEY: u8 = 84;
pub const DATA_INCREMENT: u8 = 96;
pub const DATA_DECREMENT: u8 = 97;
pub const NRPN_LOW: u8 = 98;
pub const NRPN_HIGH: u8 = 99;
pub const RPN_LOW: u8 = 100;
pub const RPN_HIGH: u8 = 101;
pub const ALL_SOUND_OFF: u8 = 120;
pub const RESET_CONTROLLERS: u8 = 121;
/// The mode messages, which have the numbers above this, also mean All Notes Off.
pub const ALL_NOTES_OFF: u8 = 123;
pub const MONO_MODE: u8 = 126;
pub const POLY_MODE: u8 = 127;

/// Whether the controller changes a registered parameter, and so may retune a channel.
pub fn is_data_entry(number: u8) -> bool {
    matches!(number, DATA_ENTRY_HIGH | DATA_ENTRY_LOW | DATA_INCREMENT | DATA_DECREMENT)
}
