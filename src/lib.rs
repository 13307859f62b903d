//! The BBC Micro's sound system as a CLAP and VST3 instrument, with an offline renderer.
//!
//! This library is the plugin and the body of the `beebtone` command, and exports little else.
//! `docs/development/architecture.md` is the guide to it.

// The command has no use for all that the lower modules offer to the plugin and the editor.
#![cfg_attr(not(feature = "plugin"), allow(dead_code, unused_imports))]

// Each module uses only those above it.

mod dsp;

mod chip;

mod mos;

mod envelope;

mod synth;

mod text;

mod basic;

mod score;

mod formats;

mod settings;

mod arrange;

mod effect;

mod export;

mod cli;

#[cfg(feature = "plugin")]
mod plugin;

#[cfg(feature = "plugin")]
mod editor;

#[cfg(feature = "plugin")]
mod entry;

#[cfg(feature = "plugin")]
mod clap;

#[cfg(any(fuzzing, clippy))]
pub mod fuzzing;

pub use cli::run;
#[cfg(feature = "plugin")]
pub use entry::Beebtone;
pub use formats::vgm::Vgm;

#[cfg(feature = "plugin")]
nice_plug::nice_export_vst3!(entry::Vst3Beebtone);
