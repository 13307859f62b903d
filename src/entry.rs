//! The plugin as hosts see it: its names, its processor and its editor.

use std::sync::Arc;

use nice_plug::prelude::*;

use crate::editor::BeebtoneEditor;
use crate::plugin::{self, EditorLink, HostSysEx, Processor, Shared};
use crate::synth::Engine;

/// The framework allocates if a block brings more events than this, and a host's panic button can
/// send 2,048 note-offs.
pub const MAX_EVENTS: usize = 4096;

/// The plugin, for a host or the framework's standalone wrapper to run.
pub type Beebtone = Instrument<AnyFormat>;

pub type Vst3Beebtone = Instrument<Vst3>;

/// What differs between the formats that the plugin is exported in.
pub trait Format: Default + Send + 'static {
    const LAYOUTS: &'static [AudioIOLayout];

    /// A task that the framework runs on the main thread.
    type Task: Send;
    /// The task that tells the host that the project has changed.
    const MARK_DIRTY: Self::Task;

    fn task_executor(_shared: Arc<Shared>) -> Box<dyn Fn(Self::Task) + Send> {
        Box::new(|_| ())
    }

    /// Sees each event of a block that has this many frames, before the engine does.
    fn before_event(&mut self, _event: &NoteEvent<HostSysEx>, _frames: usize) {}

    /// May send events to the host. `send` returns whether the host took the event.
    fn after_block(
        &mut self,
        _engine: &Engine,
        _frames: usize,
        _send: impl FnMut(NoteEvent<HostSysEx>) -> bool,
    ) {
    }
}

/// The format of the public type, which any of the framework's wrappers can run.
#[derive(Default)]
pub struct AnyFormat;

impl Format for AnyFormat {
    const LAYOUTS: &'static [AudioIOLayout] = &plugin::LAYOUTS;

    type Task = ();
    const MARK_DIRTY: () = ();
}

#[derive(Default)]
pub struct Vst3;

impl Format for Vst3 {
    // The framework would crash if a VST3 host took the separate outputs and switched one off. Extra
    // outputs would also change saved projects, even if they were off: in Ardour 7.3 a track without
    // strict I/O reopens silent, and a new track plays 8 dB too loud.
    const LAYOUTS: &'static [AudioIOLayout] = &[plugin::MIX_LAYOUT];

    // An edit to the framework makes this empty task mark the host's project as changed. See
    // `docs/development/framework-edits.md`.
    type Task = ();
    const MARK_DIRTY: () = ();
}

/// The plugin in one format.
pub struct Instrument<F> {
    format: F,
    shared: Arc<Shared>,
    processor: Processor,
    /// The link is kept here until the host asks for the editor.
    editor_link: Option<EditorLink>,
}

impl<F: Format> Default for Instrument<F> {
    fn default() -> Self {
        let (processor, shared, editor_link) = Processor::new();
        Self { format: F::default(), shared, processor, editor_link: Some(editor_link) }
    }
}

impl<F: Format> Plugin for Instrument<F> {
    const NAME: &'static str = "Beebtone";
    const VENDOR: &'static str = "Beebtone";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");

    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = F::LAYOUTS;
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    const INPUT_EVENT_CAPACITY: usize = MAX_EVENTS;

    type Editor = BeebtoneEditor;
    type SysExMessage = HostSysEx;
    type BackgroundTask = F::Task;

    fn task_executor(&mut self) -> TaskExecutor<Self> {
        F::task_executor(self.shared.clone())
    }

    fn params(&self) -> Arc<dyn Params> {
        self.shared.clone()
    }

    fn editor(&mut self, executor: AsyncExecutor<Self>) -> Option<BeebtoneEditor> {
        // baseview opens its window with a call that older systems lack, which would crash the host.
        #[cfg(target_os = "macos")]
        if !objc2::available!(macos = 14.0) {
            return None;
        }
        let mark_dirty = move || executor.execute_gui(F::MARK_DIRTY);
        Some(BeebtoneEditor::new(self.shared.clone(), self.editor_link.take()?, mark_dirty))
    }

    fn filter_state(state: &mut PluginState) {
        plugin::sanitize_params(state);
    }

    fn activate(
        &mut self,
        layout: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        let is_active = self.processor.activate(context.plugin_api(), config.sample_rate);
        if !layout.aux_output_ports.is_empty() {
            self.processor.separate_parts();
        }
        is_active
    }

    fn reset(&mut self) {
        self.processor.reset();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        auxiliary: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let transport = plugin::translate_transport(context.transport());
        let frames = buffer.samples();
        // `Iterator::inspect` would copy each event again, and an event is large.
        let events = std::iter::from_fn(|| {
            let event = context.next_event();
            if let Some(event) = &event {
                self.format.before_event(event, frames);
            }
            event
        });
        let status =
            self.processor.process(buffer.as_slice(), auxiliary.outputs, transport, events);
        if let Some(engine) = self.processor.engine() {
            self.format.after_block(engine, frames, |event| context.try_send_event(event).is_ok());
        }
        status
    }
}

impl<F: Format> ClapPlugin for Instrument<F> {
    const CLAP_ID: &'static str = "org.beebtone.beebtone";
    const CLAP_DESCRIPTION: Option<&'static str> = Some("The BBC Micro's sound system");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] =
        &[ClapFeature::Instrument, ClapFeature::Synthesizer, ClapFeature::Stereo];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        plugin::add_remote_pages(context, &self.shared.params);
    }
}

impl<F: Format> Vst3Plugin for Instrument<F> {
    const VST3_CLASS_ID: [u8; 16] = *b"BeebtoneSN76489A";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[Vst3SubCategory::Instrument, Vst3SubCategory::Synth, Vst3SubCategory::Stereo];
}
