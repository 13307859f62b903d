//! Everything that can be set, for the plugin and the command alike: each parameter's one
//! declaration, the texts, and presets. Nothing here knows the framework.

mod band;
mod instrument;
pub mod params;
mod parsed;
pub mod presets;
pub mod relevance;
mod setting;
mod setup;
mod suggestion;

pub use band::{LEVEL, machine_remark};
pub use instrument::OPEN_AS_NOISE;
pub use setting::Setting;
pub use setup::{Setup, Text, within_parameter_ranges};

/// The format version of saved states and presets. Raise it, with a migration, when a saved value
/// changes its meaning.
pub const FORMAT_VERSION: i64 = 1;
