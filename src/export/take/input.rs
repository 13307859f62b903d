//! The things that the plugin tells its engine, in the form in which a take keeps them.

use std::sync::Arc;

use crate::mos::Recording;
use crate::settings::Setup;
use crate::synth::{Band, Engine, Event, Patch, Transport};

#[derive(Clone, Copy)]
pub enum Input {
    Event(Event),
    /// An index into the take's SysEx messages. Those are large, so they are stored apart.
    SysEx(usize),
    /// An index into the take's changes of texts.
    Texts(usize),
    Transport(Transport),
    Reset,
    /// A parameter's index in `SPECS`, and its new value.
    Param(usize, f32),
}

impl Input {
    pub fn as_param(self) -> Option<(usize, f32)> {
        if let Self::Param(index, value) = self { Some((index, value)) } else { None }
    }
}

/// A change to the settings that are not parameters, from an edit or a preset. The plugin and a
/// take's replay both apply it here, so they cannot differ.
#[derive(Clone, Default)]
pub struct TextsChange {
    /// The whole of the new setup, though its parameters may be stale. It is shared, so that the
    /// audio thread can keep it in a take without allocating.
    pub setup: Arc<Setup>,
    /// Whether the setup's SysEx table replaces the engine's, which may have come by MIDI since.
    pub sets_sysex_table: bool,
    /// Whether a preset or a project was loaded.
    pub is_load: bool,
    /// Whether any tuning that came by MTS ends.
    pub ends_retuning: bool,
}

/// What an engine has given up. The audio thread must not drop it, as that may free it.
pub type Leftovers = (Arc<Recording>, Band);

impl TextsChange {
    /// `patch` is the setup's, with the present parameters.
    #[must_use]
    pub fn apply(&self, engine: &mut Engine, patch: &Patch) -> Leftovers {
        let (mut recording, mut band) =
            (self.setup.listing.recording().clone(), self.setup.band.clone());
        engine.set_patch(patch);
        engine.swap_band(&mut band);
        engine.swap_recording(&mut recording);
        if self.sets_sysex_table {
            engine.set_sysex_table(self.setup.sysex_table);
        }
        if self.is_load {
            engine.forget_last_sounds();
        }
        if self.ends_retuning {
            engine.forget_retuning();
        }
        (recording, band)
    }
}
