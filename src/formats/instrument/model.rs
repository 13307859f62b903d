//! An instrument as its file describes it, whichever the format.

use super::chips::{Chip, Family};
use super::game_boy;
use super::macros::Macros;

#[derive(Clone, Debug)]
pub struct Instrument {
    /// The name that the file holds, or else the file's own name without its extension.
    pub name: String,
    pub(super) chip: &'static Chip,
    pub(super) macros: Macros,
    pub(super) game_boy: game_boy::Envelope,
    /// Whether the instrument plays a sample on a chip that also has tones.
    pub(super) uses_sample: bool,
}

impl Instrument {
    pub(super) fn new(chip: &'static Chip) -> Self {
        Self {
            name: String::new(),
            chip,
            macros: Macros::default(),
            game_boy: game_boy::Envelope::default(),
            uses_sample: false,
        }
    }

    pub(super) fn plays_sample(&self) -> bool {
        self.uses_sample || self.chip.family == Family::Sample
    }
}
