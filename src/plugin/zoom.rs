//! How much the editor is magnified, on top of the display's own scale.

use std::fmt;

/// A zoom in percent, from 75 to 200.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Zoom(u16);

impl Zoom {
    pub const MIN: Self = Self(75);
    pub const NORMAL: Self = Self(100);
    pub const MAX: Self = Self(200);
    /// The zooms that the editor's menu offers.
    pub const STEPS: [Self; 7] =
        [Self::MIN, Self(90), Self::NORMAL, Self(125), Self(150), Self(175), Self::MAX];

    /// Returns `None` if `percent` is out of range.
    pub fn from_percent(percent: i64) -> Option<Self> {
        let percent = u16::try_from(percent).ok()?;
        (Self::MIN.0..=Self::MAX.0).contains(&percent).then_some(Self(percent))
    }

    pub fn percent(self) -> u16 {
        self.0
    }

    pub fn factor(self) -> f32 {
        f32::from(self.0) / 100.0
    }
}

impl fmt::Display for Zoom {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}%", self.0)
    }
}
