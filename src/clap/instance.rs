//! One plugin in a host: the framework's plugin, with some of its functions replaced by ours.

use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, mpsc};

use atomic_float::AtomicF32;
use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_plugin_gui};
use clap_sys::ext::note_name::CLAP_EXT_NOTE_NAME;
use clap_sys::ext::note_ports::{
    CLAP_EXT_NOTE_PORTS, CLAP_NOTE_DIALECT_MIDI_MPE, clap_note_port_info, clap_plugin_note_ports,
};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_plugin_params};
use clap_sys::ext::preset_load::{CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_plugin_state};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_plugin_tail};
use clap_sys::ext::voice_info::CLAP_EXT_VOICE_INFO;
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use clap_sys::stream::clap_istream;
use nice_plug::wrapper::clap::Wrapper;
use parking_lot::Mutex;

use super::description::{self, Description};
use super::format::{ClapBeebtone, Task};
use super::host::Host;
use super::params::{self, SteppedParams};
use super::{erased, preset_load, process, strings};
use crate::plugin::Shared;
use crate::synth::KeyName;

/// The tables of functions of which we replace a part.
#[repr(C)]
pub struct Tables {
    pub plugin: clap_plugin,
    pub params: clap_plugin_params,
    /// There is no table where the plugin has no editor.
    gui: Option<clap_plugin_gui>,
    note_ports: clap_plugin_note_ports,
    state: clap_plugin_state,
    pub tail: clap_plugin_tail,
}

/// The host's pointer to the plugin is also a pointer to this, because `ours.plugin` comes first.
/// That leaves `plugin_data` to the framework, so its functions accept the same pointer.
#[repr(C)]
pub struct Instance {
    ours: Tables,
    pub framework: Tables,
    pub host: Arc<Host>,
    pub shared: Arc<Shared>,
    pub stepped_params: SteppedParams,
    pub sample_rate: AtomicF32,
    /// The tail, in samples, as it was after the last block.
    pub tail: AtomicU32,
    /// The sound as it was at the last review. Only the main thread uses it.
    described: Mutex<Description>,
    /// The note names that the host last counted. It then asks for each, and a band can have thousands.
    pub counted_names: Mutex<Vec<KeyName>>,
}

impl Instance {
    /// Makes a plugin, which lasts until the host destroys it.
    ///
    /// # Safety
    /// The host must keep CLAP's rules, and outlive the plugin.
    pub unsafe fn create(host: &'static clap_host) -> *const clap_plugin {
        // SAFETY: the caller vouches for the host.
        let (wrapper, host) = unsafe { (Wrapper::<ClapBeebtone>::new(host), Host::new(host)) };
        let (host, (reply, replies)) = (Arc::new(host), mpsc::channel());
        wrapper.task_executor.lock()(Task::Connect(host.clone(), reply));
        let (Ok(shared), Some(framework)) = (replies.try_recv(), Tables::of(&wrapper)) else {
            return ptr::null();
        };
        let instance = Self {
            ours: framework.with_our_functions(),
            framework,
            host,
            stepped_params: SteppedParams::new(&shared, &wrapper.param_ptr_to_hash),
            sample_rate: AtomicF32::new(0.0),
            tail: AtomicU32::new(0),
            described: Mutex::new(Description::of(&shared)),
            counted_names: Mutex::default(),
            shared,
        };
        // The framework's `destroy` takes this reference back from `plugin_data`.
        let _ = Arc::into_raw(wrapper);
        Box::into_raw(Box::new(instance)).cast()
    }

    /// # Safety
    /// The pointer must have come from [`Self::create`], and must not be destroyed during `'a`.
    pub unsafe fn from_raw<'a>(plugin: *const clap_plugin) -> &'a Self {
        // SAFETY: `create` made the pointer from a boxed instance.
        unsafe { &*plugin.cast() }
    }

    pub fn wrapper(&self) -> &Wrapper<ClapBeebtone> {
        // SAFETY: `plugin_data` is the framework's wrapper, which is destroyed with the instance.
        unsafe { &*self.framework.plugin.plugin_data.cast() }
    }

    /// Tells the host if the note names or the voice count have changed. It must be called on the
    /// main thread.
    pub fn review(&self) {
        let new = Description::of(&self.shared);
        // The lock is let go first, because the host may call the plugin when it is told.
        let old = std::mem::replace(&mut *self.described.lock(), new.clone());
        new.report_changes(&old, &self.host);
    }
}

impl Tables {
    fn of(wrapper: &Wrapper<ClapBeebtone>) -> Option<Self> {
        let plugin = *wrapper.clap_plugin.borrow();
        // SAFETY: the wrapper is alive, and each id is that of the field's type.
        unsafe {
            let table = |id: &CStr| call!(plugin.get_extension, &plugin, id.as_ptr());
            Some(Self {
                plugin,
                params: *table(CLAP_EXT_PARAMS).cast::<clap_plugin_params>().as_ref()?,
                gui: table(CLAP_EXT_GUI).cast::<clap_plugin_gui>().as_ref().copied(),
                note_ports: *table(CLAP_EXT_NOTE_PORTS)
                    .cast::<clap_plugin_note_ports>()
                    .as_ref()?,
                state: *table(CLAP_EXT_STATE).cast::<clap_plugin_state>().as_ref()?,
                tail: *table(CLAP_EXT_TAIL).cast::<clap_plugin_tail>().as_ref()?,
            })
        }
    }

    fn with_our_functions(&self) -> Self {
        Self {
            plugin: clap_plugin {
                init: Some(init),
                destroy: Some(destroy),
                activate: Some(activate),
                process: Some(process::process),
                get_extension: Some(get_extension),
                on_main_thread: Some(on_main_thread),
                ..self.plugin
            },
            params: clap_plugin_params {
                get_info: Some(params::get_info),
                get_value: Some(params::get_value),
                text_to_value: Some(params::text_to_value),
                flush: Some(process::flush),
                ..self.params
            },
            gui: self.gui.map(|gui| clap_plugin_gui { create: Some(create_gui), ..gui }),
            note_ports: clap_plugin_note_ports { get: Some(get_note_port), ..self.note_ports },
            state: clap_plugin_state { load: Some(load_state), ..self.state },
            tail: clap_plugin_tail { get: Some(process::get_tail) },
        }
    }
}

unsafe extern "C" fn init(plugin: *const clap_plugin) -> bool {
    // SAFETY: CLAP's rules cover the plugin.
    unsafe {
        let instance = Instance::from_raw(plugin);
        instance.host.find_extensions();
        call!(instance.framework.plugin.init, plugin)
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: `create` made the pointer from a box, and this is the host's last use of it.
    unsafe {
        call!(Instance::from_raw(plugin).framework.plugin.destroy, plugin);
        drop(Box::from_raw(plugin.cast::<Instance>().cast_mut()));
    }
}

unsafe extern "C" fn activate(
    plugin: *const clap_plugin,
    sample_rate: f64,
    min_frames: u32,
    max_frames: u32,
) -> bool {
    // SAFETY: CLAP's rules cover the plugin.
    unsafe {
        let instance = Instance::from_raw(plugin);
        instance.sample_rate.store(sample_rate as f32, Relaxed);
        call!(instance.framework.plugin.activate, plugin, sample_rate, min_frames, max_frames)
    }
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    // SAFETY: CLAP's rules cover the plugin and the id.
    let (instance, name) = unsafe { (Instance::from_raw(plugin), strings::borrow(id)) };
    let extensions = [
        (CLAP_EXT_GUI, instance.ours.gui.as_ref().map_or(ptr::null(), erased)),
        (CLAP_EXT_NOTE_NAME, erased(&description::NOTE_NAME)),
        (CLAP_EXT_NOTE_PORTS, erased(&instance.ours.note_ports)),
        (CLAP_EXT_PARAMS, erased(&instance.ours.params)),
        (CLAP_EXT_PRESET_LOAD, erased(&preset_load::PRESET_LOAD)),
        (CLAP_EXT_PRESET_LOAD_COMPAT, erased(&preset_load::PRESET_LOAD)),
        (CLAP_EXT_STATE, erased(&instance.ours.state)),
        (CLAP_EXT_TAIL, erased(&instance.ours.tail)),
        (CLAP_EXT_VOICE_INFO, erased(&description::VOICE_INFO)),
    ];
    match extensions.into_iter().find(|(known, _)| name == Some(known)) {
        Some((_, table)) => table,
        // SAFETY: the host's arguments are passed on as they came.
        None => unsafe { call!(instance.framework.plugin.get_extension, plugin, id) },
    }
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    // SAFETY: CLAP's rules cover the plugin.
    unsafe {
        let instance = Instance::from_raw(plugin);
        call!(instance.framework.plugin.on_main_thread, plugin);
        if instance.host.take_review_request() {
            instance.review();
            // The lock is let go first, because the host may call the plugin when it is told.
            let preset = instance.shared.unreported_preset.lock().take();
            if let Some(preset) = preset {
                preset_load::report(&preset, &instance.host);
            }
        }
    }
}

/// Refuses to make an editor in a host that has no `clap.gui`, where the framework would abort.
unsafe extern "C" fn create_gui(
    plugin: *const clap_plugin,
    api: *const c_char,
    is_floating: bool,
) -> bool {
    // SAFETY: CLAP's rules cover the plugin, and the other arguments are passed on as they came.
    unsafe {
        let instance = Instance::from_raw(plugin);
        let create = instance.framework.gui.and_then(|gui| gui.create);
        instance.host.has_gui() && call!(create, plugin, api, is_floating)
    }
}

/// Adds MPE to the dialects that the framework offers.
unsafe extern "C" fn get_note_port(
    plugin: *const clap_plugin,
    index: u32,
    is_input: bool,
    info: *mut clap_note_port_info,
) -> bool {
    // SAFETY: CLAP's rules cover the pointers, and the framework has filled `info` if it succeeds.
    unsafe {
        let get = Instance::from_raw(plugin).framework.note_ports.get;
        let exists = call!(get, plugin, index, is_input, info);
        if exists {
            (*info).supported_dialects |= CLAP_NOTE_DIALECT_MIDI_MPE;
        }
        exists
    }
}

unsafe extern "C" fn load_state(plugin: *const clap_plugin, stream: *const clap_istream) -> bool {
    // SAFETY: CLAP's rules cover the plugin, and the stream is passed on as it came.
    unsafe {
        let instance = Instance::from_raw(plugin);
        let has_loaded = call!(instance.framework.state.load, plugin, stream);
        instance.review();
        has_loaded
    }
}
