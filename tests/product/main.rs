//! Tests of what is built: the plugin in a CLAP host, and the `beebtone` command.
//!
//! The plugin is built with the framework's allocation guard, so every test that plays it would
//! abort if `process` allocated or freed.

mod clap;
mod command;
#[cfg(feature = "plugin")]
mod plugin;
mod support;
