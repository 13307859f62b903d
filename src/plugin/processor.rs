//! The audio thread's work for each block.

use std::sync::Arc;

use nice_plug::prelude::{Buffer, NoteEvent, PluginApi, ProcessStatus, Transport};

use super::events::{HostSysEx, Sequencer};
use super::link::{AudioLink, EditorLink, link};
use super::outputs::Outputs;
use super::recorder::{Recorder, recorder};
use super::recording_engine::RecordingEngine;
use super::shared::{Follower, Shared};
use crate::synth::{self, Engine};

pub struct Processor {
    follower: Follower,
    sequencer: Sequencer,
    link: AudioLink,
    recorder: Recorder,
    /// From activation, when the sample rate is known.
    engine: Option<Box<Engine>>,
    sample_rate: f32,
}

impl Processor {
    /// With the ends that the host and the editor hold.
    pub fn new() -> (Self, Arc<Shared>, EditorLink) {
        let (recorder, recorder_link) = recorder();
        let ((shared, follower), (link, editor_link)) = (Shared::new(), link(recorder_link));
        let sequencer = Sequencer::new(PluginApi::Standalone);
        (
            Self { follower, sequencer, link, recorder, engine: None, sample_rate: 0.0 },
            shared,
            editor_link,
        )
    }

    /// False if the rate is not usable.
    pub fn activate(&mut self, api: PluginApi, sample_rate: f32) -> bool {
        self.sequencer = Sequencer::new(api);
        let is_usable = sample_rate >= 1.0 && sample_rate.is_finite();
        self.engine = is_usable.then(|| Box::new(self.follower.new_engine(sample_rate.into())));
        self.sample_rate = sample_rate;
        is_usable
    }

    /// Straight after activation, for a host that wants each part's output.
    pub fn separate_parts(&mut self) {
        if let Some(engine) = &mut self.engine {
            engine.separate_parts();
        }
    }

    pub fn reset(&mut self) {
        if let Some(engine) = &mut self.engine {
            engine.reset();
            if let Some(take) = self.recorder.take() {
                take.reset();
            }
        }
    }

    pub fn process(
        &mut self,
        mix: &mut [&mut [f32]],
        parts: &mut [Buffer],
        transport: synth::Transport,
        events: impl Iterator<Item = NoteEvent<HostSysEx>>,
    ) -> ProcessStatus {
        let (Some(engine), [left, right]) = (&mut self.engine, mix) else {
            return ProcessStatus::Error("not activated with a stereo output");
        };
        // Counted before the update, so that a key never overtakes the edit that came before it.
        let auditions = self.link.auditions();
        let (follower, take, sample_rate) =
            (&mut self.follower, self.recorder.take(), self.sample_rate);
        let recording = &mut RecordingEngine { engine, follower, take, sample_rate };
        recording.update();
        // A block of no samples only brings events, and knows nothing of the transport.
        if !left.is_empty() {
            recording.set_transport(transport);
        }
        for event in auditions {
            recording.handle(event);
        }

        let outputs = &mut Outputs { mix: [left, right], parts };
        let has_sysex = self.sequencer.play(events, recording, outputs);
        if outputs.frames() == 0 {
            // They were all held over, and must not outlive a reset.
            self.sequencer.play(std::iter::empty(), recording, outputs);
        }
        if has_sysex {
            // It may have been a table, which makes no sound.
            self.link.wake_editor();
        }
        self.recorder.report();
        self.link.report(engine, self.sample_rate, [left, right]);

        // Never `Normal`: a host would put us to sleep, deaf to the editor's keys, and the
        // framework resets on waking, which would forget a held bend or pedal.
        if engine.is_silent() { ProcessStatus::Tail(0) } else { ProcessStatus::KeepAlive }
    }
}

pub fn translate_transport(transport: &Transport) -> synth::Transport {
    synth::Transport {
        playing: transport.playing,
        beats_per_minute: transport.tempo.unwrap_or(synth::Transport::default().beats_per_minute),
        beats: transport.pos_beats(),
    }
}
