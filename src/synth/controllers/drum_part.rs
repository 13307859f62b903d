//! Whether a channel has been told to play drums, in the ways of GM2, GS and XG.

use crate::synth::Standard;

const GM2_DRUM_BANK: u8 = 120;
const GM2_MELODY_BANK: u8 = 121;
const XG_EFFECT_KIT_BANK: u8 = 126;
const XG_DRUM_BANK: u8 = 127;

#[derive(Clone, Copy, Debug)]
pub struct DrumPart {
    /// The bank takes effect at the next program change.
    bank: u8,
    by_bank: Option<bool>,
    by_sysex: Option<bool>,
}

impl DrumPart {
    pub const UNSET: Self = Self { bank: 0, by_bank: None, by_sysex: None };

    pub fn select_bank(&mut self, bank: u8) {
        self.bank = bank;
    }

    /// Bank 0 says nothing either way, since many files send it on their drum channel.
    pub fn change_program(&mut self, standard: Standard) {
        self.by_bank = match (self.bank, standard) {
            // General MIDI 1 has no banks.
            (_, Standard::GeneralMidi1) => None,
            (GM2_DRUM_BANK, _) | (XG_EFFECT_KIT_BANK, Standard::Xg) => Some(true),
            // In GS this bank holds the MT-32's instruments.
            (XG_DRUM_BANK, Standard::Unknown | Standard::GeneralMidi2 | Standard::Xg) => Some(true),
            (GM2_MELODY_BANK, _) => Some(false),
            _ => None,
        };
    }

    pub fn set_by_sysex(&mut self, plays_drums: bool) {
        (self.by_sysex, self.by_bank) = (Some(plays_drums), None);
    }

    pub fn plays_drums(self) -> Option<bool> {
        self.by_bank.or(self.by_sysex)
    }
}
