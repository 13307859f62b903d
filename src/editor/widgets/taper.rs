//! The mapping between a knob's position and its parameter's value.

use crate::settings::params::Kind;

#[derive(Clone, Copy)]
pub enum Taper {
    /// The same mapping as the host's own control for the parameter.
    Host,
    /// Gives small values more travel, since an envelope's useful rates are the first few of 128.
    SquareRoot,
}

fn root(value: f32) -> f32 {
    value.abs().sqrt().copysign(value)
}

fn roots(kind: &Kind) -> egui::Rangef {
    let (min, max) = kind.bounds();
    (root(min)..=root(max)).into()
}

impl Taper {
    /// Returns the knob's position for a value, from 0 to 1.
    pub fn position(self, kind: &Kind, value: f32) -> f32 {
        match self {
            Self::Host => kind.position(value),
            Self::SquareRoot => egui::remap(root(value), roots(kind), 0.0..=1.0),
        }
    }

    pub fn value(self, kind: &Kind, position: f32) -> f32 {
        match self {
            Self::Host => kind.value_at(position),
            Self::SquareRoot => {
                let root = egui::lerp(roots(kind), position);
                root * root.abs()
            }
        }
    }
}
