//! The instrument as a plugin: parameters, state, presets, and the host's process call.

mod events;
pub mod params;
pub mod presets;
mod remote;
mod setup;
mod shared;
mod state;

use std::sync::Arc;

use nice_plug::prelude::*;

pub use setup::{Setup, Text, within_parameter_ranges};
pub use shared::Shared;

use crate::synth::{self, Engine};

/// The plugin, for a host or the framework's standalone wrapper to run.
pub struct Beebtone {
    shared: Arc<Shared>,
    follower: shared::Follower,
    sequencer: events::Sequencer,
    /// From activation, when the sample rate is known.
    engine: Option<Box<Engine>>,
}

impl Default for Beebtone {
    fn default() -> Self {
        let (shared, follower) = Shared::new();
        Self { shared, follower, sequencer: Default::default(), engine: None }
    }
}

impl Plugin for Beebtone {
    const NAME: &str = "Beebtone";
    const VENDOR: &str = "Beebtone";
    const URL: &str = "";
    const EMAIL: &str = "";
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    // One output only: auxiliary ones silence or crash the VST3 in JUCE hosts.
    const AUDIO_IO_LAYOUTS: &[AudioIOLayout] = &[AudioIOLayout {
        main_output_channels: NonZeroU32::new(2),
        ..AudioIOLayout::const_default()
    }];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    // The framework allocates past this, and a host's panic button sends 2,048 note-offs.
    const INPUT_EVENT_CAPACITY: usize = 4096;

    type Editor = ();
    type SysExMessage = events::HostSysEx;
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.shared.clone()
    }

    fn filter_state(state: &mut PluginState) {
        state::mend_params(state);
    }

    fn activate(
        &mut self,
        _: &AudioIOLayout,
        config: &BufferConfig,
        _: &mut impl ActivateContext<Self>,
    ) -> bool {
        let is_usable = config.sample_rate >= 1.0 && config.sample_rate.is_finite();
        self.engine =
            is_usable.then(|| Box::new(self.follower.new_engine(config.sample_rate.into())));
        is_usable
    }

    fn reset(&mut self) {
        if let Some(engine) = &mut self.engine {
            engine.reset();
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let (Some(engine), [left, right]) = (&mut self.engine, buffer.as_slice()) else {
            return ProcessStatus::Error("not activated with a stereo output");
        };
        self.follower.update(engine);
        let transport = context.transport();
        engine.set_transport(synth::Transport {
            playing: transport.playing,
            beats_per_minute: transport
                .tempo
                .unwrap_or(synth::Transport::default().beats_per_minute),
            beats: transport.pos_beats(),
        });

        let events = std::iter::from_fn(|| context.next_event());
        self.sequencer.play(events, engine, &mut self.follower, [left, right]);

        // Never `Normal`: a host would put us to sleep, deaf to the editor's keys, and the
        // framework resets on waking, which would forget a held bend or pedal.
        if engine.is_silent() { ProcessStatus::Tail(0) } else { ProcessStatus::KeepAlive }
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
        remote::add_pages(context, &self.shared.params);
    }
}

impl Vst3Plugin for Beebtone {
    const VST3_CLASS_ID: [u8; 16] = *b"BeebtoneSN76489A";
    const VST3_SUBCATEGORIES: &[Vst3SubCategory] =
        &[Vst3SubCategory::Instrument, Vst3SubCategory::Synth, Vst3SubCategory::Stereo];
}
