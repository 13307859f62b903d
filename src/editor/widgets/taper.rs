//! The mapping between a knob's position and its parameter's value.

use crate::settings::params::Kind;

/// A rate's knob gives this share of its travel to the rates that run the usual way.
const USUAL_SHARE: f32 = 0.85;

#[derive(Clone, Copy)]
pub enum Taper {
    /// The same mapping as the host's own control for the parameter.
    Host,
    /// Gives small values more travel, since the useful counts and changes are the first few of many.
    SquareRoot,
    /// Gives each doubling of an envelope's rate the same travel, so that the slow rates have room.
    Rate { usually_rises: bool },
}

impl Taper {
    /// Returns the knob's position for a value, from 0 to 1.
    pub fn position(self, kind: &Kind, value: f32) -> f32 {
        match self {
            Self::Host => kind.position(value),
            _ => egui::remap(self.squeeze(value), self.ends(kind), 0.0..=1.0),
        }
    }

    pub fn value(self, kind: &Kind, position: f32) -> f32 {
        let squeezed = egui::lerp(self.ends(kind), position);
        match self {
            Self::Host => kind.value_at(position),
            Self::SquareRoot => squeezed * squeezed.abs(),
            Self::Rate { .. } => {
                (squeezed.abs() / self.share(squeezed)).exp_m1().copysign(squeezed)
            }
        }
    }

    fn squeeze(self, value: f32) -> f32 {
        match self {
            Self::Host => value,
            Self::SquareRoot => value.abs().sqrt().copysign(value),
            Self::Rate { .. } => (value.abs().ln_1p() * self.share(value)).copysign(value),
        }
    }

    /// Returns the share of the travel that rates of this sign have.
    fn share(self, rate: f32) -> f32 {
        let is_usual =
            matches!(self, Self::Rate { usually_rises } if usually_rises == (rate > 0.0));
        if is_usual { USUAL_SHARE } else { 1.0 - USUAL_SHARE }
    }

    fn ends(self, kind: &Kind) -> egui::Rangef {
        let (min, max) = kind.bounds();
        (self.squeeze(min)..=self.squeeze(max)).into()
    }
}
