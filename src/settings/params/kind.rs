//! The values that a parameter can have, and how they are written and read.

use std::fmt;

use super::measure::{Measure, squeezed, without_thousands_comma};

/// A range of numbers.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub min: f32,
    pub max: f32,
    /// The resolution, which is 1 for whole numbers.
    pub steps_per_unit: f32,
    /// The value half-way along a control, if the scale is not even.
    pub middle: Option<f32>,
    /// The unit includes the space before it, if it takes one.
    pub unit: &'static str,
    /// The word that stands for 0, if 0 is not the end of the same scale.
    pub zero_name: Option<&'static str>,
    pub measure: Measure,
}

impl Scale {
    pub fn with_middle(self, middle: f32) -> Self {
        Self { middle: Some(middle), ..self }
    }

    pub fn measuring(self, measure: Measure) -> Self {
        Self { measure, ..self }
    }

    pub fn with_off(self) -> Self {
        self.with_zero_named("Off")
    }

    pub fn with_zero_named(self, name: &'static str) -> Self {
        Self { zero_name: Some(name), ..self }
    }
}

impl From<Scale> for Kind {
    fn from(scale: Scale) -> Self {
        Self::Number(scale)
    }
}

#[derive(Clone, Debug)]
pub enum Kind {
    Number(Scale),
    Switch,
    Choice(Vec<&'static str>),
}

impl Kind {
    pub fn bounds(&self) -> (f32, f32) {
        match self {
            Self::Number(scale) => (scale.min, scale.max),
            Self::Switch => (0.0, 1.0),
            Self::Choice(names) => (0.0, names.len() as f32 - 1.0),
        }
    }

    pub fn steps_per_unit(&self) -> f32 {
        if let Self::Number(scale) = self { scale.steps_per_unit } else { 1.0 }
    }

    pub fn nearest(&self, value: f32) -> f32 {
        let ((min, max), steps) = (self.bounds(), self.steps_per_unit());
        // `max` also turns a NaN into a number, and adding zero turns −0 into 0.
        ((value * steps).round() / steps).max(min).min(max) + 0.0
    }

    /// Returns how far along its control a value is, from 0 to 1.
    pub fn position(&self, value: f32) -> f32 {
        let (min, max) = self.bounds();
        ((value - min) / (max - min)).clamp(0.0, 1.0).powf(self.skew())
    }

    pub fn value_at(&self, position: f32) -> f32 {
        let (min, max) = self.bounds();
        min + (max - min) * position.powf(self.skew().recip())
    }

    /// Returns the power that puts a scale's `middle` half-way along its control.
    pub fn skew(&self) -> f32 {
        match *self {
            Self::Number(Scale { min, max, middle: Some(middle), .. }) => {
                0.5_f32.log((middle - min) / (max - min))
            }
            _ => 1.0,
        }
    }

    pub fn format(&self, value: f32) -> String {
        let value = self.nearest(value);
        match self {
            Self::Number(Scale { zero_name: Some(name), .. }) if value == 0.0 => (*name).into(),
            Self::Number(scale) => {
                let decimals = (scale.steps_per_unit.log10() - 1e-4).ceil() as usize;
                let unit = scale
                    .unit
                    .strip_suffix('s')
                    .filter(|unit| value == 1.0 && unit.len() > 3 && decimals == 0);
                format!("{value:.decimals$}{}", unit.unwrap_or(scale.unit))
            }
            Self::Switch => if value == 0.0 { "Off" } else { "On" }.into(),
            Self::Choice(names) => names[value as usize].into(),
        }
    }

    /// Reads a value in any letter case, and a number in any way that its [`Measure`] allows.
    /// Returns `None` if the text is not a value, or is out of range.
    pub fn parse(&self, text: &str) -> Option<f32> {
        let text = squeezed(text);
        match self {
            Self::Number(Scale { zero_name: Some(name), .. }) if text == squeezed(name) => {
                Some(0.0)
            }
            Self::Number(scale) => {
                // "1,500 ms" is refused, since it could mean either of two values in the range.
                let as_thousands = without_thousands_comma(&text);
                let is_ambiguous = as_thousands.is_some_and(|text| self.parse(&text).is_some());
                let value = scale.measure.read(&text, scale.unit).filter(|_| !is_ambiguous)? as f32;
                let is_allowed = scale.steps_per_unit > 1.0 || value.fract() == 0.0;
                let in_range = (value - self.nearest(value)).abs() <= 0.51 / scale.steps_per_unit;
                (is_allowed && in_range).then(|| self.nearest(value))
            }
            Self::Switch => match &*text {
                "off" | "false" | "no" | "0" => Some(0.0),
                "on" | "true" | "yes" | "1" => Some(1.0),
                _ => None,
            },
            Self::Choice(names) => {
                let plain = |name: &str| {
                    squeezed(name).replace(['-', '_'], "").trim_end_matches("hz").to_owned()
                };
                names.iter().position(|name| plain(name) == plain(&text)).map(|index| index as f32)
            }
        }
    }
}

/// Writes the range as the manual and error messages give it.
impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(Scale { min, max, unit, zero_name: None, .. }) => {
                write!(f, "{min} to {max}{unit}")
            }
            Self::Number(Scale { max, unit, steps_per_unit, zero_name: Some(name), .. }) => {
                write!(f, "{name}, {} to {max}{unit}", steps_per_unit.recip())
            }
            Self::Switch => write!(f, "Off, On"),
            Self::Choice(names) => write!(f, "{}", names.join(", ")),
        }
    }
}
