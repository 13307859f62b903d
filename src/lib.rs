//! The BBC Micro's sound system as a CLAP and VST3 instrument, with an offline renderer.
//!
//! This library is the plugin and the body of the `beebtone` command, and exports little else.
//! `docs/architecture.md` is the guide to it.

// Each module uses only those above it.

mod dsp;

mod chip;

mod mos;

mod envelope;

mod basic;

mod synth;

mod formats;

mod plugin;

mod editor;

mod entry;

mod cli;

#[cfg(fuzzing)]
pub mod fuzzing;

pub use cli::run;
pub use entry::Beebtone;
pub use formats::vgm::Vgm;

nice_plug::nice_export_clap!(Beebtone);
nice_plug::nice_export_vst3!(Beebtone);
