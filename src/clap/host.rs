//! The calls that the plugin makes to its host. Each does nothing if the host lacks its extension.

use std::ffi::CStr;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_host_gui};
use clap_sys::ext::note_name::{CLAP_EXT_NOTE_NAME, clap_host_note_name};
use clap_sys::ext::preset_load::{
    CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT, clap_host_preset_load,
};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_host_tail};
use clap_sys::ext::voice_info::{CLAP_EXT_VOICE_INFO, clap_host_voice_info};
use clap_sys::host::clap_host;

use super::preset_load::Request;
use super::strings;

pub struct Host {
    /// The host lasts only as long as the plugin, but the plugin is all that holds this.
    raw: &'static clap_host,
    extensions: OnceLock<Extensions>,
    is_review_due: AtomicBool,
}

struct Extensions {
    gui: Option<clap_host_gui>,
    note_name: Option<clap_host_note_name>,
    preset_load: Option<clap_host_preset_load>,
    state: Option<clap_host_state>,
    tail: Option<clap_host_tail>,
    voice_info: Option<clap_host_voice_info>,
}

impl Host {
    /// # Safety
    /// The host must keep CLAP's rules, and outlive the result.
    pub unsafe fn new(raw: &'static clap_host) -> Self {
        Self { raw, extensions: OnceLock::new(), is_review_due: AtomicBool::new(false) }
    }

    /// Asks the host for its extensions, which CLAP does not allow before the plugin's `init`.
    pub fn find_extensions(&self) {
        // SAFETY: each id is that of the field's type.
        self.extensions.get_or_init(|| unsafe {
            Extensions {
                gui: self.extension(CLAP_EXT_GUI),
                note_name: self.extension(CLAP_EXT_NOTE_NAME),
                preset_load: (self.extension(CLAP_EXT_PRESET_LOAD))
                    .or_else(|| self.extension(CLAP_EXT_PRESET_LOAD_COMPAT)),
                state: self.extension(CLAP_EXT_STATE),
                tail: self.extension(CLAP_EXT_TAIL),
                voice_info: self.extension(CLAP_EXT_VOICE_INFO),
            }
        });
    }

    /// # Safety
    /// `T` must be the host's table for the extension with this id.
    unsafe fn extension<T: Copy>(&self, id: &CStr) -> Option<T> {
        // SAFETY: the host returns null, or the table that the caller expects.
        unsafe { self.raw.get_extension?(self.raw, id.as_ptr()).cast::<T>().as_ref().copied() }
    }

    pub fn has_gui(&self) -> bool {
        self.extensions.get().is_some_and(|extensions| extensions.gui.is_some())
    }

    /// Asks for a call on the main thread, to see whether the preset, the note names or the voice
    /// count have changed. Any thread may ask.
    pub fn request_review(&self) {
        if !self.is_review_due.swap(true, Ordering::AcqRel) {
            self.notify(|_| self.raw.request_callback);
        }
    }

    /// Returns whether a review has been requested since the last call.
    pub fn take_review_request(&self) -> bool {
        self.is_review_due.swap(false, Ordering::AcqRel)
    }

    /// It must be called on the main thread.
    pub fn mark_dirty(&self) {
        self.notify(|extensions| extensions.state?.mark_dirty);
    }

    /// It must be called on the main thread.
    pub fn note_names_changed(&self) {
        self.notify(|extensions| extensions.note_name?.changed);
    }

    /// It must be called on the main thread.
    pub fn voice_info_changed(&self) {
        self.notify(|extensions| extensions.voice_info?.changed);
    }

    /// It must be called on the audio thread.
    pub fn tail_changed(&self) {
        self.notify(|extensions| extensions.tail?.changed);
    }

    /// Says that a preset has been loaded, or why it has not. It must be called on the main thread.
    pub fn report_preset(&self, request: Request, result: &anyhow::Result<()>) {
        let Some(extension) = self.extensions.get().and_then(|all| all.preset_load) else { return };
        let (kind, location, key) = request.as_raw();
        match result {
            // SAFETY: the host is alive, and the strings outlive the call.
            Ok(()) => unsafe { call!(extension.loaded, self.raw, kind, location, key) },
            Err(error) => {
                let (code, message) = strings::of_error(error);
                let message = message.as_ptr();
                // SAFETY: the host is alive, and the strings outlive the call.
                unsafe { call!(extension.on_error, self.raw, kind, location, key, code, message) }
            }
        }
    }

    fn notify(
        &self,
        pick: impl FnOnce(&Extensions) -> Option<unsafe extern "C" fn(*const clap_host)>,
    ) {
        if let Some(function) = self.extensions.get().and_then(pick) {
            // SAFETY: the function is the host's own, and the host is alive.
            unsafe { function(self.raw) };
        }
    }
}
