//! The instrument: a patch, MIDI state, voices, and the engine that plays them on the chips.

mod arpeggio;
mod controllers;
mod drums;
mod engine;
mod event;
mod keyboard;
mod listing;
mod output;
mod patch;
mod sysex;
#[cfg(test)]
mod tests;
mod transport;
mod tuning;
mod voice;
mod voices;

pub use controllers::{ALL_SOUND_OFF, NOISE_PADS};
pub use engine::{ChannelStatus, Engine};
pub use event::{Address, Event, Expression};
pub use listing::Listing;
pub use output::OutputStage;
pub use patch::*;
pub use sysex::SysEx;
pub use transport::Transport;
