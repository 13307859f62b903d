//! Lists the presets for a host's browser. A host does this without making a plugin.

use std::ffi::{CStr, c_char, c_void};
use std::ptr;

use anyhow::Result;
use clap_sys::factory::preset_discovery::{
    CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT as IS_FACTORY,
    CLAP_PRESET_DISCOVERY_IS_USER_CONTENT as IS_USERS,
    CLAP_PRESET_DISCOVERY_LOCATION_FILE as IN_FILES,
    CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN as IN_PLUGIN, clap_preset_discovery_factory as Factory,
    clap_preset_discovery_filetype as FileType, clap_preset_discovery_indexer as Indexer,
    clap_preset_discovery_location as Location,
    clap_preset_discovery_location_kind as LocationKind,
    clap_preset_discovery_metadata_receiver as Receiver,
    clap_preset_discovery_provider as Provider,
    clap_preset_discovery_provider_descriptor as Descriptor,
};
use clap_sys::universal_plugin_id::clap_universal_plugin_id;
use clap_sys::version::CLAP_VERSION;

use super::preset_load::presets_at;
use super::{preset_folders, strings};
use crate::settings::presets::PresetFile;

const PROVIDER_ID: &CStr = c"org.beebtone.presets";
const VENDOR: &CStr = c"Beebtone";

pub static FACTORY: Factory =
    Factory { count: Some(count), get_descriptor: Some(get_descriptor), create: Some(create) };

static DESCRIPTOR: Descriptor = Descriptor {
    clap_version: CLAP_VERSION,
    id: PROVIDER_ID.as_ptr(),
    name: c"Beebtone presets".as_ptr(),
    vendor: VENDOR.as_ptr(),
};

extern "C" fn count(_: *const Factory) -> u32 {
    1
}

extern "C" fn get_descriptor(_: *const Factory, index: u32) -> *const Descriptor {
    if index == 0 { &DESCRIPTOR } else { ptr::null() }
}

unsafe extern "C" fn create(
    _: *const Factory,
    indexer: *const Indexer,
    id: *const c_char,
) -> *const Provider {
    // SAFETY: CLAP's rules cover the id.
    if indexer.is_null() || unsafe { strings::borrow(id) } != Some(PROVIDER_ID) {
        return ptr::null();
    }
    Box::into_raw(Box::new(Provider {
        desc: &DESCRIPTOR,
        provider_data: indexer.cast_mut().cast(),
        init: Some(init),
        destroy: Some(destroy),
        get_metadata: Some(get_metadata),
        get_extension: Some(get_extension),
    }))
}

unsafe extern "C" fn destroy(provider: *const Provider) {
    // SAFETY: `create` made the pointer from a box, and this is the host's last use of it.
    drop(unsafe { Box::from_raw(provider.cast_mut()) });
}

extern "C" fn get_extension(_: *const Provider, _: *const c_char) -> *const c_void {
    ptr::null()
}

/// Tells the host where the presets are.
unsafe extern "C" fn init(provider: *const Provider) -> bool {
    let file_type = FileType {
        name: c"Beebtone preset".as_ptr(),
        description: c"A sound for Beebtone, as text".as_ptr(),
        file_extension: c"toml".as_ptr(),
    };
    let location = |name: &CStr, flags, kind, location| Location {
        flags,
        name: name.as_ptr(),
        kind,
        location,
    };
    let [factory, users] = [preset_folders::factory_folder(), preset_folders::user_folder()]
        .map(|folder| folder?.to_str().map(strings::owned));
    let factory = match &factory {
        Some(path) => location(c"Factory", IS_FACTORY, IN_FILES, path.as_ptr()),
        None => location(c"Factory", IS_FACTORY, IN_PLUGIN, ptr::null()),
    };
    let users = users.as_ref().map(|path| location(c"User", IS_USERS, IN_FILES, path.as_ptr()));
    // SAFETY: `provider_data` is the indexer, which outlives its provider. The strings outlive the
    // calls.
    unsafe {
        let indexer = (*provider).provider_data.cast::<Indexer>().cast_const();
        call!((*indexer).declare_filetype, indexer, &file_type);
        for location in [factory].into_iter().chain(users) {
            call!((*indexer).declare_location, indexer, &location);
        }
    }
    true
}

unsafe extern "C" fn get_metadata(
    _: *const Provider,
    kind: LocationKind,
    location: *const c_char,
    receiver: *const Receiver,
) -> bool {
    // SAFETY: CLAP's rules cover the location and the receiver.
    let (location, receiver) = unsafe { (strings::borrow(location), receiver.as_ref()) };
    let Some(receiver) = receiver else { return false };
    let Err(error) = describe_all(kind, location, receiver) else { return true };
    let (code, message) = strings::of_error(&error);
    // SAFETY: the function is the receiver's own, and the message outlives the call.
    unsafe { call!(receiver.on_error, receiver, code, message.as_ptr()) };
    false
}

fn describe_all(kind: LocationKind, location: Option<&CStr>, receiver: &Receiver) -> Result<()> {
    for preset in presets_at(kind, location)? {
        if !describe(&preset, &preset.about()?, kind, receiver) {
            break;
        }
    }
    Ok(())
}

/// Describes a preset to the host, and returns whether the host wants any more.
fn describe(preset: &PresetFile, about: &str, kind: LocationKind, receiver: &Receiver) -> bool {
    let [name, category, about] = [&preset.name, &preset.category, about].map(strings::owned);
    // Hosts save the key, so it is the name alone, which stays the same if the category changes.
    let key = if kind == IN_PLUGIN { name.as_ptr() } else { ptr::null() };
    let flags = if preset.is_users() { IS_USERS } else { IS_FACTORY };
    let plugin = clap_universal_plugin_id {
        abi: c"clap".as_ptr(),
        id: super::DESCRIPTOR.clap_id().as_ptr(),
    };
    // SAFETY: the functions are the receiver's own, and the strings outlive the calls.
    unsafe {
        if !call!(receiver.begin_preset, receiver, name.as_ptr(), key) {
            return false;
        }
        call!(receiver.add_plugin_id, receiver, &plugin);
        call!(receiver.set_flags, receiver, flags);
        call!(receiver.add_feature, receiver, category.as_ptr());
        if !about.is_empty() {
            call!(receiver.set_description, receiver, about.as_ptr());
        }
        if !preset.is_users() {
            call!(receiver.add_creator, receiver, VENDOR.as_ptr());
        }
    }
    true
}
