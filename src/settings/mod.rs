//! Everything that can be set, for the plugin and the command alike: each parameter's one
//! declaration, the texts, and presets. Nothing here knows the framework.

pub mod params;
pub mod presets;
mod setup;
mod written;

pub use setup::{Setup, Text, within_parameter_ranges};

/// Of states and presets. Raise it, with a migration, when a saved value changes its meaning.
pub const FORMAT_VERSION: i64 = 1;
