//! The drum kit, how its drums share a noise channel, and how they borrow a tone channel.

mod body;
mod group;
mod hit;
mod kit;
mod names;
mod sweeps;

pub use body::Body;
pub use hit::Hit;
pub use kit::Drum;
pub use names::drum_name;
pub use sweeps::Sweeps;
