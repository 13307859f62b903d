//! The sound driver of the BBC Micro's operating system, MOS 1.20, quirks included.

mod driver;
mod envelope;
mod outputs;
mod pitch;
mod recording;
mod sound;
mod stepper;
#[cfg(test)]
mod tests;
#[cfg(test)]
pub mod traces;

pub use driver::{Command, Driver, QueueFull};
pub use envelope::{Envelope, SLOTS, slot_of};
pub use outputs::{ChannelOutput, Poked};
pub use pitch::{Channel, Pitch};
pub use recording::{Playhead, Recording};
pub use sound::{Amplitude, SoundStatement};
pub use stepper::{Phase, Stepper};

/// The driver runs from the machine's 100 Hz interrupt.
pub const TICKS_PER_SECOND: u32 = 100;
