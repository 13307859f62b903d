//! Band-limited steps and filters. Nothing here knows of chips or notes.

mod arithmetic;
mod biquad;
mod block;
mod kernel;
mod lane;
#[cfg(test)]
pub mod measure;
mod ramp;
mod steps;
mod time;

pub use arithmetic::{fraction, set_bits};
pub use biquad::{Cascade, Response};
pub use block::Block;
pub use lane::EdgeTimes;
pub use ramp::Ramp;
pub use steps::{Level, Steps};
pub use time::Time;
