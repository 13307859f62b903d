//! The CLAP's entry point. It wraps the framework's plugin, to add what that does not offer and to
//! mend what it gets wrong.
//!
//! All the `unsafe` here rests on CLAP's rules for a host: the pointers that it passes are valid
//! for the call, its strings end in a zero, and it calls a plugin only between `create_plugin` and
//! `destroy`. A `SAFETY` comment that says "CLAP's rules" means these.

/// Calls a function in one of CLAP's tables. If the table lacks it, the result is 0, false or null.
macro_rules! call {
    ($function:expr, $($argument:expr),*) => {
        match $function {
            Some(function) => function($($argument),*),
            None => Default::default(),
        }
    };
}

mod description;
mod discovery;
mod format;
mod host;
mod input_events;
mod instance;
mod note_ends;
mod output_events;
mod params;
mod preset_folders;
mod preset_load;
mod process;
mod strings;

use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::LazyLock;

use clap_sys::entry::clap_plugin_entry;
use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::factory::preset_discovery::{
    CLAP_PRESET_DISCOVERY_FACTORY_ID, CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT,
};
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use clap_sys::version::CLAP_VERSION;
use nice_plug::wrapper::clap::PluginDescriptor;

use format::ClapBeebtone;
use instance::Instance;

static DESCRIPTOR: LazyLock<PluginDescriptor> =
    LazyLock::new(PluginDescriptor::for_plugin::<ClapBeebtone>);

// SAFETY: nothing else in the library has this name, which is the one that hosts look for.
#[unsafe(export_name = "clap_entry")]
#[used]
pub static ENTRY: clap_plugin_entry = clap_plugin_entry {
    clap_version: CLAP_VERSION,
    init: Some(init),
    deinit: Some(deinit),
    get_factory: Some(get_factory),
};

static PLUGIN_FACTORY: clap_plugin_factory = clap_plugin_factory {
    get_plugin_count: Some(plugin_count),
    get_plugin_descriptor: Some(plugin_descriptor),
    create_plugin: Some(create_plugin),
};

extern "C" fn init(_: *const c_char) -> bool {
    nice_plug::wrapper::setup_logger::<ClapBeebtone>();
    true
}

extern "C" fn deinit() {}

unsafe extern "C" fn get_factory(id: *const c_char) -> *const c_void {
    const DISCOVERY_IDS: [&CStr; 2] =
        [CLAP_PRESET_DISCOVERY_FACTORY_ID, CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT];
    // SAFETY: CLAP's rules cover the id.
    match unsafe { strings::borrow(id) } {
        Some(id) if id == CLAP_PLUGIN_FACTORY_ID => erased(&PLUGIN_FACTORY),
        Some(id) if DISCOVERY_IDS.contains(&id) => erased(&discovery::FACTORY),
        _ => ptr::null(),
    }
}

extern "C" fn plugin_count(_: *const clap_plugin_factory) -> u32 {
    1
}

extern "C" fn plugin_descriptor(
    _: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    if index == 0 { DESCRIPTOR.clap_plugin_descriptor() } else { ptr::null() }
}

unsafe extern "C" fn create_plugin(
    _: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    // SAFETY: CLAP's rules cover the id, and a host must outlive the plugins that it creates.
    unsafe {
        match host.as_ref() {
            Some(host) if strings::borrow(id) == Some(DESCRIPTOR.clap_id()) => {
                Instance::create(host)
            }
            _ => ptr::null(),
        }
    }
}

/// Returns a table of functions as the untyped pointer that CLAP passes it by.
fn erased<T>(table: &T) -> *const c_void {
    ptr::from_ref(table).cast()
}
