//! The instrument: a patch, MIDI state, voices, and the engine that plays them on the chips.

mod arpeggio;
mod controllers;
mod drums;
mod engine;
mod event;
mod keyboard;
mod listing;
mod midi_channel;
mod output;
mod patch;
mod slew;
mod sysex;
#[cfg(test)]
mod tests;
mod transport;
mod tuning;
mod voice;
mod voices;

pub use engine::{ChannelStatus, Engine};
pub use event::{Address, Event, Expression};
pub use keyboard::LATE_NOTE_OFF_SECONDS;
pub use listing::Listing;
pub use midi_channel::{MidiChannel, Port};
pub use output::OutputStage;
pub use patch::*;
pub use sysex::{Master, Standard, SysEx};
pub use transport::Transport;
