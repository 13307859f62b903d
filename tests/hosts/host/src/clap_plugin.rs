//! Hosting the CLAP.

use std::cell::{Cell, RefCell};
use std::ffi::CStr;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::thread::{self, ThreadId};

use clack_extensions::gui::*;
use clack_extensions::params::*;
use clack_extensions::preset_discovery::preset_data::Location;
use clack_extensions::preset_discovery::{HostPresetLoad, HostPresetLoadImpl};
use clack_extensions::state::{HostState, HostStateImpl, PluginState};
use clack_host::events::event_types::{MidiEvent, ParamModEvent, ParamValueEvent};
use clack_host::prelude::*;

use crate::plugin::{self, BLOCK_FRAMES, Input, Module, Plugin, Processor, Size};

const EMBEDDED: GuiConfiguration =
    GuiConfiguration { api_type: GuiApiType::X11, is_floating: false };

pub struct Library(PluginEntry);

impl Library {
    pub fn load(bundle: &Path) -> Self {
        // SAFETY: the bundle is this project's own plugin.
        Self(unsafe { PluginEntry::load(bundle) }.unwrap())
    }
}

impl Module for Library {
    fn add(&self) -> Box<dyn Plugin> {
        let info = HostInfo::new("Beebtone tests", "", "", "1").unwrap();
        let main = MainThread {
            id: thread::current().id(),
            times_marked_dirty: Cell::new(0),
            loaded_presets: RefCell::default(),
        };
        let id = c"org.beebtone.beebtone";
        let instance = PluginInstance::new(|_| Requests::default(), |_| main, &self.0, id, &info);
        Box::new(Instance(instance.unwrap()))
    }
}

struct Instance(PluginInstance<Host>);

impl Instance {
    fn gui(&self) -> PluginGui {
        self.0.plugin_shared_handle().get_extension().unwrap()
    }

    fn state(&self) -> PluginState {
        self.0.plugin_shared_handle().get_extension().unwrap()
    }
}

impl Plugin for Instance {
    fn activate(&mut self, sample_rate: f64) -> Box<dyn Processor> {
        let max_frames_count = BLOCK_FRAMES as u32;
        let config =
            PluginAudioConfiguration { sample_rate, min_frames_count: 1, max_frames_count };
        let stopped = self.0.activate(|_, _| (), config).unwrap();
        Box::new(stopped.start_processing().unwrap())
    }

    fn deactivate(&mut self) {
        self.0.try_deactivate().unwrap();
    }

    /// The CLAP's state starts with a length, which comes before the JSON.
    fn save(&mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.state().save(&self.0.plugin_handle(), &mut bytes).unwrap();
        bytes.split_off(size_of::<u64>())
    }

    fn load(&mut self, json: &[u8]) {
        let bytes = [&(json.len() as u64).to_le_bytes(), json].concat();
        self.state().load(&self.0.plugin_handle(), &mut &bytes[..]).unwrap();
    }

    fn open_editor(&mut self, parent: u32) {
        let (gui, plugin) = (self.gui(), self.0.plugin_handle());
        gui.create(&plugin, EMBEDDED).unwrap();
        // SAFETY: an X window is only a number, and the server refuses one that has gone.
        unsafe { gui.set_parent(&plugin, Window::from_x11_handle(parent.into())) }.unwrap();
        gui.show(&plugin).unwrap();
    }

    fn probe_editor(&mut self) -> Size {
        let (gui, plugin) = (self.gui(), self.0.plugin_handle());
        gui.create(&plugin, EMBEDDED).unwrap();
        let size = gui.get_size(&plugin).unwrap();
        gui.destroy(&plugin);
        [size.width, size.height]
    }

    fn resize_editor(&mut self, [width, height]: Size) -> bool {
        let (gui, plugin) = (self.gui(), self.0.plugin_handle());
        let size = gui.adjust_size(&plugin, GuiSize { width, height });
        size.is_some_and(|size| gui.set_size(&plugin, size).is_ok())
    }

    fn close_editor(&mut self) {
        self.gui().destroy(&self.0.plugin_handle());
    }

    fn idle(&mut self) {
        if self.0.access_shared_handler(|requests| requests.callback.swap(false, SeqCst)) {
            self.0.call_on_main_thread_callback();
        }
    }

    fn times_marked_dirty(&self) -> usize {
        self.0.access_handler(|main| main.times_marked_dirty.get())
    }

    fn loaded_presets(&self) -> Vec<String> {
        self.0.access_handler(|main| main.loaded_presets.borrow().clone())
    }
}

impl Processor for StartedPluginAudioProcessor<Host> {
    fn process(&mut self, inputs: &[Input]) -> f32 {
        let mut events = EventBuffer::new();
        for input in inputs {
            match *input {
                Input::Press(key) => events.push(&MidiEvent::new(0, 0, [0x90, key, 127])),
                Input::Automate(id, value) => {
                    let id = ClapId::new(plugin::hash(id));
                    events.push(&ParamValueEvent::new(0, id, Pckn::match_all(), value));
                }
                Input::Modulate(id, amount) => {
                    let id = ClapId::new(plugin::hash(id));
                    events.push(&ParamModEvent::new(0, id, Pckn::match_all(), amount));
                }
            }
        }
        let (mut block, mut ports) = (plugin::unwritten_block(), AudioPorts::with_capacity(2, 1));
        let channels = AudioPortBufferType::f32_output_only(block.iter_mut().map(|it| &mut it[..]));
        let mut outputs = ports.with_output_buffers([AudioPortBuffer { latency: 0, channels }]);
        let (silence, mut replies) = (InputAudioBuffers::empty(), EventBuffer::new());
        let (events, mut replies) = (events.as_input(), replies.as_output());
        self.process(&silence, &mut outputs, &events, &mut replies, None, None).unwrap();
        plugin::peak(&block)
    }
}

struct Host;

impl HostHandlers for Host {
    type Shared<'a> = Requests;
    type MainThread<'a> = MainThread;
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Requests) {
        builder.register::<HostGui>().register::<HostParams>().register::<HostState>();
        builder.register::<HostPresetLoad>();
    }
}

#[derive(Default)]
struct Requests {
    callback: AtomicBool,
}

impl SharedHandler<'_> for Requests {
    fn request_restart(&self) {}
    fn request_process(&self) {}
    fn request_callback(&self) {
        self.callback.store(true, SeqCst);
    }
}

impl HostGuiImpl for Requests {
    fn resize_hints_changed(&self) {}
    fn request_resize(&self, _: GuiSize) -> Result<(), HostError> {
        Ok(())
    }
    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }
    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }
    fn closed(&self, _: bool) {}
}

impl HostParamsImplShared for Requests {
    fn request_flush(&self) {}
}

struct MainThread {
    id: ThreadId,
    times_marked_dirty: Cell<usize>,
    loaded_presets: RefCell<Vec<String>>,
}

impl MainThreadHandler<'_> for MainThread {}

impl HostParamsImplMainThread for MainThread {
    fn rescan(&self, _: ParamRescanFlags) {}
    fn clear(&self, _: ClapId, _: ParamClearFlags) {}
}

impl HostStateImpl for MainThread {
    fn mark_dirty(&self) {
        assert_eq!(thread::current().id(), self.id, "mark_dirty is for the main thread");
        self.times_marked_dirty.update(|times| times + 1);
    }
}

impl HostPresetLoadImpl for MainThread {
    fn on_error(&self, _: Location, _: Option<&CStr>, _: i32, message: Option<&CStr>) {
        panic!("a preset failed to load: {message:?}");
    }

    fn loaded(&self, location: Location, key: Option<&CStr>) {
        assert_eq!(thread::current().id(), self.id, "loaded is for the main thread");
        let name = if let Location::File { path } = location { path } else { key.unwrap() };
        self.loaded_presets.borrow_mut().push(name.to_str().unwrap().into());
    }
}
