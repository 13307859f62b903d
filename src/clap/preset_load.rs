//! Loads the preset that the user has picked in the host's browser, and tells that browser of one
//! that was picked in the editor.

use std::ffi::{CStr, c_char};
use std::path::Path;
use std::ptr;

use anyhow::{Context, Result, bail, ensure};
use clap_sys::ext::preset_load::clap_plugin_preset_load;
use clap_sys::factory::preset_discovery::{
    CLAP_PRESET_DISCOVERY_LOCATION_FILE, CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN,
    clap_preset_discovery_location_kind as LocationKind,
};
use clap_sys::plugin::clap_plugin;
use nice_plug::plugin::{ParamValue, PluginState};

use super::host::Host;
use super::instance::Instance;
use super::{preset_folders, strings};
use crate::plugin::{KEEP_RETUNING_FIELD, PRESET_NAME_FIELD, Shared};
use crate::settings::params::SPECS;
use crate::settings::presets::{Preset, PresetFile};
use crate::settings::{Setup, Text};

pub static PRESET_LOAD: clap_plugin_preset_load =
    clap_plugin_preset_load { from_location: Some(from_location) };

/// A preset as a host names it: by its file, or by a key if it is inside the plugin.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    kind: LocationKind,
    location: Option<&'a CStr>,
    key: Option<&'a CStr>,
}

impl Request<'_> {
    pub fn as_raw(self) -> (LocationKind, *const c_char, *const c_char) {
        let raw = |text: Option<&CStr>| text.map_or(ptr::null(), CStr::as_ptr);
        (self.kind, raw(self.location), raw(self.key))
    }

    fn find(self) -> Result<PresetFile> {
        let mut presets = presets_at(self.kind, self.location)?.into_iter();
        let key = self.key.unwrap_or_default().to_string_lossy();
        let is_file = self.kind == CLAP_PRESET_DISCOVERY_LOCATION_FILE;
        (presets.find(|preset| is_file || preset.name == key))
            .with_context(|| format!("there is no factory preset {key:?}"))
    }
}

/// Lists the presets at a location: all the factory's in the plugin, or the one in a file.
pub fn presets_at(kind: LocationKind, location: Option<&CStr>) -> Result<Vec<PresetFile>> {
    match kind {
        CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN => Ok(preset_folders::factory_presets()),
        CLAP_PRESET_DISCOVERY_LOCATION_FILE => {
            let path = location.context("the host named no preset file")?;
            let path = Path::new(path.to_str().context("the preset's path is not UTF-8")?);
            Ok(vec![preset_folders::preset_in(path)])
        }
        _ => bail!("the host named an unknown kind of preset location, {kind}"),
    }
}

/// Tells the host that the editor has loaded a preset. It must be called on the main thread.
pub fn report(preset: &PresetFile, host: &Host) {
    let path = preset_folders::file_of(preset).and_then(|path| path.to_str().map(strings::owned));
    let name = strings::owned(&preset.name);
    let (kind, key) = match path {
        Some(_) => (CLAP_PRESET_DISCOVERY_LOCATION_FILE, None),
        None if preset.is_users() => return,
        None => (CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN, Some(&*name)),
    };
    host.report_preset(Request { kind, location: path.as_deref(), key }, &Ok(()));
}

unsafe extern "C" fn from_location(
    plugin: *const clap_plugin,
    kind: LocationKind,
    location: *const c_char,
    key: *const c_char,
) -> bool {
    // SAFETY: CLAP's rules cover the plugin and the strings.
    let (instance, location, key) =
        unsafe { (Instance::from_raw(plugin), strings::borrow(location), strings::borrow(key)) };
    let request = Request { kind, location, key };
    let result = load(instance, request);
    instance.host.report_preset(request, &result);
    result.is_ok()
}

fn load(instance: &Instance, request: Request) -> Result<()> {
    let file = request.find()?;
    let Preset { setup, warnings, .. } = file.load()?;
    let mut state = instance.wrapper().get_state_object();
    replace_sound(&mut state, file.name, setup, &instance.shared);
    ensure!(instance.wrapper().set_state_inner(&mut state), "the framework refused the preset");
    *instance.shared.load_warnings.lock() = warnings;
    instance.review();
    Ok(())
}

/// Puts a preset into the project's state. What is no part of a preset stays as it is: the bypass,
/// the editor's own fields and, under the tuning lock, the tuning.
fn replace_sound(state: &mut PluginState, name: String, mut setup: Setup, shared: &Shared) {
    if shared.preset_switches.lock().locks_tuning {
        state.fields.insert(KEEP_RETUNING_FIELD.into(), String::new());
        let mut current = shared.setup();
        for (spec, param) in SPECS.iter().zip(&shared.params) {
            spec.set(&mut current.patch, param.unmodulated_value());
        }
        setup = setup.with_tuning_of(&current);
    }
    for spec in SPECS.iter().filter(|spec| !spec.is_bypass()) {
        state.params.insert(spec.id.clone(), ParamValue::F32(spec.get(&setup.patch)));
    }
    state.fields.extend(Text::all().map(|text| (text.id(), text.get(&setup))));
    state.fields.insert(PRESET_NAME_FIELD.into(), name);
}
