//! The host's side of CLAP's extensions, which logs what the plugin tells it. It has no `clap.gui`.

use std::ffi::CStr;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use clack_extensions::note_name::{HostNoteName, HostNoteNameImpl};
use clack_extensions::preset_discovery::preset_data::Location;
use clack_extensions::preset_discovery::{HostPresetLoad, HostPresetLoadImpl};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_extensions::voice_info::{HostVoiceInfo, HostVoiceInfoImpl};
use clack_host::prelude::*;

#[derive(Debug, PartialEq)]
pub enum Notice {
    NoteNames,
    VoiceInfo,
    Tail,
    PresetLoaded,
    PresetError(String),
    /// The tail's notice came outside a `process` call, or any other came inside one.
    OnTheWrongThread(Box<Notice>),
}

#[derive(Default)]
pub struct Log {
    notices: Mutex<Vec<Notice>>,
    is_processing: AtomicBool,
    wants_callback: AtomicBool,
}

impl Log {
    pub fn take_notices(&self) -> Vec<Notice> {
        std::mem::take(&mut self.notices.lock().unwrap())
    }

    pub fn take_callback_request(&self) -> bool {
        self.wants_callback.swap(false, Relaxed)
    }

    pub fn set_processing(&self, is_processing: bool) {
        self.is_processing.store(is_processing, Relaxed);
    }

    fn add(&self, notice: Notice) {
        let is_right = self.is_processing.load(Relaxed) == (notice == Notice::Tail);
        let notice = if is_right { notice } else { Notice::OnTheWrongThread(notice.into()) };
        self.notices.lock().unwrap().push(notice);
    }
}

pub struct Listener;

impl HostHandlers for Listener {
    type Shared<'a> = Log;
    type MainThread<'a> = &'a Log;
    type AudioProcessor<'a> = &'a Log;

    fn declare_extensions(extensions: &mut HostExtensions<Self>, _: &Log) {
        extensions.register::<HostNoteName>().register::<HostVoiceInfo>();
        extensions.register::<HostTail>().register::<HostPresetLoad>();
    }
}

impl SharedHandler<'_> for Log {
    fn request_restart(&self) {}

    fn request_process(&self) {}

    fn request_callback(&self) {
        self.wants_callback.store(true, Relaxed);
    }
}

impl<'a> MainThreadHandler<'a> for &'a Log {}

impl<'a> AudioProcessorHandler<'a> for &'a Log {}

impl HostNoteNameImpl for &Log {
    fn changed(&self) {
        self.add(Notice::NoteNames);
    }
}

impl HostVoiceInfoImpl for &Log {
    fn changed(&self) {
        self.add(Notice::VoiceInfo);
    }
}

impl HostTailImpl for &Log {
    fn changed(&mut self) {
        self.add(Notice::Tail);
    }
}

impl HostPresetLoadImpl for &Log {
    fn on_error(&self, _: Location, _: Option<&CStr>, _: i32, message: Option<&CStr>) {
        self.add(Notice::PresetError(message.unwrap_or_default().to_string_lossy().into()));
    }

    fn loaded(&self, _: Location, _: Option<&CStr>) {
        self.add(Notice::PresetLoaded);
    }
}
