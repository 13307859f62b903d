//! The plugin as hosts see it: its names, its processor and its editor.

use std::sync::Arc;

use nice_plug::prelude::*;

use crate::editor::BeebtoneEditor;
use crate::plugin::{self, EditorLink, HostSysEx, Processor, Shared};

/// The plugin, for a host or the framework's standalone wrapper to run.
pub struct Beebtone {
    shared: Arc<Shared>,
    processor: Processor,
    /// The link is kept here until the host asks for the editor.
    editor_link: Option<EditorLink>,
}

impl Default for Beebtone {
    fn default() -> Self {
        let (processor, shared, editor_link) = Processor::new();
        Self { shared, processor, editor_link: Some(editor_link) }
    }
}

impl Plugin for Beebtone {
    const NAME: &str = "Beebtone";
    const VENDOR: &str = "Beebtone";
    const URL: &str = "";
    const EMAIL: &str = "";
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    const AUDIO_IO_LAYOUTS: &[AudioIOLayout] = &plugin::LAYOUTS;
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    // The framework allocates if a block brings more events than this, and a host's panic button
    // can send 2,048 note-offs.
    const INPUT_EVENT_CAPACITY: usize = 4096;

    type Editor = BeebtoneEditor;
    type SysExMessage = HostSysEx;
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.shared.clone()
    }

    fn editor(&mut self, executor: AsyncExecutor<Self>) -> Option<BeebtoneEditor> {
        // An edit to the framework makes this empty task mark the host's project as changed. See
        // `docs/development/framework-edits.md`.
        let mark_dirty = move || executor.execute_gui(());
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
        let events = std::iter::from_fn(|| context.next_event());
        self.processor.process(buffer.as_slice(), auxiliary.outputs, transport, events)
    }
}

impl ClapPlugin for Beebtone {
    const CLAP_ID: &str = "org.beebtone.beebtone";
    const CLAP_DESCRIPTION: Option<&str> = Some("The BBC Micro's sound system");
    const CLAP_MANUAL_URL: Option<&str> = None;
    const CLAP_SUPPORT_URL: Option<&str> = None;
    const CLAP_FEATURES: &[ClapFeature] =
        &[ClapFeature::Instrument, ClapFeature::Synthesizer, ClapFeature::Stereo];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        plugin::add_remote_pages(context, &self.shared.params);
    }
}

impl Vst3Plugin for Beebtone {
    const VST3_CLASS_ID: [u8; 16] = *b"BeebtoneSN76489A";
    const VST3_SUBCATEGORIES: &[Vst3SubCategory] =
        &[Vst3SubCategory::Instrument, Vst3SubCategory::Synth, Vst3SubCategory::Stereo];
}
