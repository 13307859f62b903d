//! A parameter as the framework holds it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use nice_plug::prelude::*;

use crate::dsp::set_bits;
use crate::settings::params::{Kind, SPECS, Scale};

/// There is room to mark this many parameters as moved.
pub const MAX_PARAMS: usize = 256;

/// Which parameters have moved, so that `process` reads only those.
#[derive(Default)]
pub struct ChangedParams([AtomicU64; MAX_PARAMS / 64]);

impl ChangedParams {
    fn mark(&self, index: usize) {
        self.0[index / 64].fetch_or(1 << (index % 64), Ordering::Release);
    }

    pub fn any(&self) -> bool {
        self.0.iter().any(|word| word.load(Ordering::Relaxed) != 0)
    }

    /// Calls `visit` with the index of each parameter that has moved, and clears its mark.
    pub fn take(&self, mut visit: impl FnMut(usize)) {
        // A swap is much slower than a load, and most words have no mark.
        let words = self.0.iter().zip((0..).step_by(64));
        for (word, first) in words.filter(|(word, _)| word.load(Ordering::Relaxed) != 0) {
            for bit in set_bits(word.swap(0, Ordering::Acquire)) {
                visit(first + bit as usize);
            }
        }
    }
}

pub enum HostParam {
    Stepped(IntParam),
    Smooth(FloatParam),
    Switch(BoolParam),
}

/// Runs the same code on whichever of the framework's types a [`HostParam`] holds.
macro_rules! with_param {
    ($host_param:expr, |$param:ident| $body:expr) => {
        match $host_param {
            HostParam::Stepped($param) => $body,
            HostParam::Smooth($param) => $body,
            HostParam::Switch($param) => $body,
        }
    };
}

impl HostParam {
    pub fn new(index: usize, changed: Arc<ChangedParams>) -> Self {
        let spec = &SPECS[index];
        let (name, kind, default) = (&spec.name, &spec.kind, spec.default());
        match kind {
            Kind::Switch => {
                let param = BoolParam::new(name, default != 0.0)
                    .with_string_to_value(Arc::new(|text| Some(kind.parse(text)? != 0.0)))
                    .with_callback(Arc::new(move |_| changed.mark(index)));
                Self::Switch(if spec.is_bypass() { param.make_bypass() } else { param })
            }
            Kind::Number(scale) if scale.steps_per_unit > 1.0 => Self::Smooth(
                FloatParam::new(name, default, float_range(scale, kind.skew()))
                    .with_value_to_string(Arc::new(|value| kind.format(value)))
                    .with_string_to_value(Arc::new(|text| kind.parse(text)))
                    .with_callback(Arc::new(move |_| changed.mark(index))),
            ),
            Kind::Number(_) | Kind::Choice(_) => {
                let (min, max) = kind.bounds();
                Self::Stepped(
                    IntParam::new(
                        name,
                        default as i32,
                        IntRange::Linear { min: min as i32, max: max as i32 },
                    )
                    .with_value_to_string(Arc::new(|value| kind.format(value as f32)))
                    .with_string_to_value(Arc::new(|text| Some(kind.parse(text)? as i32)))
                    .with_callback(Arc::new(move |_| changed.mark(index))),
                )
            }
        }
    }

    /// Returns the parameter's value, including any modulation by the host.
    pub fn value(&self) -> f32 {
        match self {
            Self::Stepped(param) => param.value() as f32,
            Self::Smooth(param) => param.value(),
            Self::Switch(param) => param.value().into(),
        }
    }

    pub fn unmodulated_value(&self) -> f32 {
        match self {
            Self::Stepped(param) => param.unmodulated_plain_value() as f32,
            Self::Smooth(param) => param.unmodulated_plain_value(),
            Self::Switch(param) => param.unmodulated_plain_value().into(),
        }
    }

    /// Returns a value's position in the host's range of 0 to 1.
    pub fn normalize(&self, value: f32) -> f32 {
        match self {
            Self::Stepped(param) => param.preview_normalized(value.round() as i32),
            Self::Smooth(param) => param.preview_normalized(value),
            Self::Switch(param) => param.preview_normalized(value != 0.0),
        }
    }

    pub fn begin_gesture(&self, setter: &ParamSetter) {
        with_param!(self, |param| setter.begin_set_parameter(param));
    }

    /// Asks the host for a value, within a gesture. It may take effect only at the next block.
    pub fn request(&self, setter: &ParamSetter, value: f32) {
        with_param!(self, |param| setter.set_parameter_normalized(param, self.normalize(value)));
    }

    pub fn end_gesture(&self, setter: &ParamSetter) {
        with_param!(self, |param| setter.end_set_parameter(param));
    }

    pub fn as_ptr(&self) -> ParamPtr {
        with_param!(self, |param| param.as_ptr())
    }

    pub fn add_to(&self, page: &mut impl RemoteControlsPage) {
        with_param!(self, |param| page.add_param(param));
    }
}

fn float_range(&Scale { min, max, middle, .. }: &Scale, factor: f32) -> FloatRange {
    match middle {
        Some(_) => FloatRange::Skewed { min, max, factor },
        None => FloatRange::Linear { min, max },
    }
}
