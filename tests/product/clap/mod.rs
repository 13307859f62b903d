//! What the CLAP's own entry adds to the framework's, and what it mends.

mod description;
mod discovery;
mod mended;
mod note_ends;
mod preset_load;

use clack_host::extensions::{Extension, PluginExtensionSide};

use crate::support::host::{Host, Input, address, clap_id};
use crate::support::listener::Notice;

fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(host: &Host) -> E {
    host.instance.plugin_shared_handle().get_extension().unwrap()
}

/// Returns what the plugin has told the host since the last call.
fn notices(host: &Host) -> Vec<Notice> {
    host.instance.access_shared_handler(|log| log.take_notices())
}
