//! The drum kit, and how its drums share a noise channel.

mod hit;
mod kit;

pub use hit::Hit;
pub use kit::Drum;
