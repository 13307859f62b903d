//! The instrument as a plugin: the host's parameters, state and process call.

mod bypass;
mod events;
mod host_param;
mod link;
mod outputs;
mod phrase;
mod processor;
mod recorder;
mod recording_engine;
mod remote;
mod shared;
mod state;
mod wheel;
mod zoom;

pub use events::HostSysEx;
pub use host_param::HostParam;
pub use link::{EditorLink, Report};
pub use outputs::{LAYOUTS, MIX_LAYOUT};
pub use phrase::{Notes, Phrase, Track};
pub use processor::{Processor, translate_transport};
pub use recorder::Progress;
pub use remote::add_pages as add_remote_pages;
pub use shared::Shared;
pub use state::{KEEP_RETUNING_FIELD, PRESET_NAME_FIELD, PresetSwitches, sanitize_params};
pub use wheel::WheelPosition;
pub use zoom::Zoom;
