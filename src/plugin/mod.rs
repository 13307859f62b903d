//! The instrument as a plugin: parameters, state, presets, and the host's process call.

mod events;
mod link;
pub mod params;
pub mod presets;
mod processor;
mod remote;
mod setup;
mod shared;
mod state;

pub use events::HostSysEx;
pub use link::{EditorLink, Report};
pub use processor::{Processor, translate_transport};
pub use remote::add_pages as add_remote_pages;
pub use setup::{Setup, Text, within_parameter_ranges};
pub use shared::Shared;
pub use state::mend_params;
