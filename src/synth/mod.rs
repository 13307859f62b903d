//! The instrument: a patch, MIDI state, voices, and the engine that plays them on the chips.
//!
//! ```text
//! event ─→ controllers
//!       └→ keys ───┬→ voices ───────┬→ writer ─→ mixer ─→ samples
//!          clocks ─┘  drums' sweeps ┤
//!                     echoes ───────┘
//! ```
//!
//! Each of these modules owns its state. The `engine` joins them, and lends each of them the
//! `context` to read: the patch, the controllers and the time.
//!
//! A voice's level and pitch follow an ENVELOPE or a *table* of steps. On top of that, a *sequence*
//! steps through notes or pulse widths, and a *graph* is a smooth curve that moves a *dynamic*, such as
//! the level. A *listing* is a BASIC program, which the engine knows only as a *recording* of SOUND
//! commands. A *drone* is a note whose release never falls.

mod clocks;
mod context;
mod controllers;
mod drums;
mod echo;
mod engine;
mod envelope_clock;
mod event;
mod glide;
mod key_map;
mod keys;
mod losses;
mod midi_channel;
mod mixer;
mod morph;
mod note;
mod note_span;
mod output;
mod part;
mod patch;
mod programs;
mod slew;
mod slots;
mod status;
mod sysex;
#[cfg(test)]
mod tests;
mod transport;
mod tuning;
mod voice;
mod voices;
mod writer;

pub use controllers::numbers::MOD_WHEEL;
pub use controllers::{GENERAL_MIDI_DRUM_CHANNEL, numbers as controller_numbers};
pub use engine::{Engine, Snapshot};
pub use event::{Address, Event, Expression};
pub use key_map::{KeyName, key_names, polyphony};
pub use keys::{LATE_NOTE_OFF_SECONDS, MAX_KEYS};
pub use losses::Losses;
pub use midi_channel::{ByMidiChannel, MidiChannel, Port};
pub use output::OutputStage;
pub use part::Part;
pub use patch::*;
pub use programs::{FAMILIES, PROGRAMS};
pub use status::{Activity, ChannelStatus, KeyStatus, Sounding};
pub use sysex::{Master, Standard, SysEx};
pub use transport::Transport;
pub use tuning::KeyPitches;
