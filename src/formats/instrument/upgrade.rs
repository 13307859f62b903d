//! Brings the macros of an older version of Furnace up to date.

use super::chips::Chip;
use super::generators::{
    ATTACK_RATE, BOTTOM, DECAY_RATE, LFO_RATE, LFO_SHAPE, RELEASE_RATE, SAW, SUSTAIN_LEVEL,
    SUSTAIN_RATE, TOP, TRIANGLE, saturated, settings,
};
use super::macros::{Kind, Macro, Macros};

impl Macros {
    /// Gives the values of an older version of Furnace the meaning that they have now.
    pub fn upgrade(&mut self, version: u16, chip: &Chip) {
        if version < 193 && (chip.is(Chip::AY) || chip.is(Chip::AY8930)) {
            self.wave.add(1);
        }
        for read in [&mut self.volume, &mut self.arpeggio, &mut self.duty, &mut self.wave] {
            // Before this version the flags said only whether the editor showed the macro.
            if version < 120 {
                read.flags = 0;
            }
            if version < 245 {
                upgrade_generator(read);
            }
        }
    }
}

/// Converts the settings from before version 245, when they were shares of the macro's range.
fn upgrade_generator(old: &mut Macro) {
    if old.kind() == Kind::List || old.is_empty() {
        return;
    }
    let mut values = settings(old);
    let top = values[TOP];
    if values[BOTTOM] > top {
        values[BOTTOM] = top + (values[BOTTOM] - top + 1) * 255 / 256;
    }
    let bottom = values[BOTTOM];
    let range = (top - bottom).abs();
    if old.kind() == Kind::Adsr {
        for rate in [ATTACK_RATE, DECAY_RATE, SUSTAIN_RATE, RELEASE_RATE] {
            values[rate] = values[rate].saturating_mul(range << 8) / 255;
        }
        values[SUSTAIN_LEVEL] = bottom + (top - bottom).saturating_mul(values[SUSTAIN_LEVEL]) / 255;
    } else {
        values[LFO_RATE] = match values[LFO_SHAPE] & 3 {
            TRIANGLE => values[LFO_RATE].saturating_mul(range) / 2,
            SAW => values[LFO_RATE].saturating_mul(range) / 4,
            _ => values[LFO_RATE] * 64,
        };
    }
    old.values = values.map(saturated).into();
}
