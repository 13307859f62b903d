//! Mends what the framework says of parameters. It does not flag choices as enums, and it adds the
//! host's modulation to a value. It also passes stepped values through an `f32`, so that 5 becomes
//! 4.9999999, which a host may truncate.

use std::collections::HashMap;
use std::ffi::c_char;

use clap_sys::ext::params::{CLAP_PARAM_IS_ENUM, clap_param_info};
use clap_sys::id::clap_id;
use clap_sys::plugin::clap_plugin;
use nice_plug::prelude::ParamPtr;

use super::instance::Instance;
use crate::plugin::{HostParam, Shared};
use crate::settings::params::{Kind, SPECS};

/// The ids of the parameters whose values are whole numbers, in order.
pub struct SteppedParams(Vec<clap_id>);

impl SteppedParams {
    pub fn new(shared: &Shared, ids: &HashMap<ParamPtr, clap_id>) -> Self {
        let stepped = shared.params.iter().filter(|param| !matches!(param, HostParam::Smooth(_)));
        let mut ids: Vec<_> =
            stepped.filter_map(|param| ids.get(&param.as_ptr()).copied()).collect();
        ids.sort_unstable();
        Self(ids)
    }

    /// Returns the value, rounded if the parameter is stepped.
    pub fn snap(&self, id: clap_id, value: f64) -> f64 {
        if self.0.binary_search(&id).is_ok() { value.round() } else { value }
    }
}

pub unsafe extern "C" fn get_info(
    plugin: *const clap_plugin,
    index: u32,
    info: *mut clap_param_info,
) -> bool {
    // The framework would panic at the index after the last.
    let Some(spec) = SPECS.get(index as usize) else { return false };
    // SAFETY: CLAP's rules cover the pointers, and the framework has filled `info` if it succeeds.
    let (instance, info) = unsafe {
        let instance = Instance::from_raw(plugin);
        if !call!(instance.framework.params.get_info, plugin, index, info) {
            return false;
        }
        (instance, &mut *info)
    };
    info.default_value = instance.stepped_params.snap(info.id, info.default_value);
    if matches!(spec.kind, Kind::Choice(_)) {
        info.flags |= CLAP_PARAM_IS_ENUM;
    }
    true
}

pub unsafe extern "C" fn get_value(
    plugin: *const clap_plugin,
    id: clap_id,
    value: *mut f64,
) -> bool {
    // SAFETY: CLAP's rules cover the pointers, and the parameters last as long as the plugin.
    unsafe {
        let instance = Instance::from_raw(plugin);
        let found = instance.wrapper().param_ptr_to_hash.iter().find(|(_, each)| **each == id);
        let (Some((param, _)), false) = (found, value.is_null()) else { return false };
        let steps = param.step_count().unwrap_or(1) as f64;
        let unmodulated = f64::from(param.unmodulated_normalized_value()) * steps;
        value.write(instance.stepped_params.snap(id, unmodulated));
    }
    true
}

pub unsafe extern "C" fn text_to_value(
    plugin: *const clap_plugin,
    id: clap_id,
    text: *const c_char,
    value: *mut f64,
) -> bool {
    // SAFETY: CLAP's rules cover the pointers, and the framework has set `value` if it succeeds.
    unsafe {
        let instance = Instance::from_raw(plugin);
        let is_valid = call!(instance.framework.params.text_to_value, plugin, id, text, value);
        if is_valid {
            *value = instance.stepped_params.snap(id, *value);
        }
        is_valid
    }
}
