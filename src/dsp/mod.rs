//! Band-limited steps and filters. Nothing here knows of chips or notes.

mod biquad;
mod bits;
mod kernel;
mod lane;
#[cfg(test)]
pub mod measure;
mod ramp;
mod steps;
mod time;

pub use biquad::{Cascade, Response};
pub use bits::set_bits;
pub use ramp::Ramp;
pub use steps::{Level, Steps};
pub use time::Time;
