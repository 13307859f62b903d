//! The audio thread's work for each block.

use std::sync::Arc;

use nice_plug::prelude::{Buffer, NoteEvent, PluginApi, ProcessStatus, Transport};

use super::bypass::Bypass;
use super::events::{HostSysEx, Sequencer};
use super::link::{AudioLink, EditorLink, link};
use super::outputs::Outputs;
use super::phrase::PhrasePlayer;
use super::recorder::{Recorder, recorder};
use super::recording_engine::RecordingEngine;
use super::shared::{EngineUpdater, Shared};
use super::wheel::EditorWheel;
use crate::synth::{self, Engine};

pub struct Processor {
    updater: EngineUpdater,
    sequencer: Sequencer,
    link: AudioLink,
    recorder: Recorder,
    wheel: EditorWheel,
    phrase: PhrasePlayer,
    bypass: Bypass,
    /// The engine is made at activation, when the sample rate is known.
    engine: Option<Box<Engine>>,
    sample_rate: f32,
}

impl Processor {
    /// Returns the processor, the state that it shares with the host, and the editor's link to it.
    pub fn new() -> (Self, Arc<Shared>, EditorLink) {
        let (recorder, recorder_link) = recorder();
        let ((shared, updater), (link, editor_link)) = (Shared::new(), link(recorder_link));
        let sequencer = Sequencer::new(PluginApi::Standalone);
        let (wheel, phrase, engine, sample_rate) = Default::default();
        let bypass = Bypass::new(sample_rate);
        (
            Self { updater, sequencer, link, recorder, wheel, phrase, bypass, engine, sample_rate },
            shared,
            editor_link,
        )
    }

    /// Makes the engine. Returns false if the sample rate is not usable.
    pub fn activate(&mut self, api: PluginApi, sample_rate: f32) -> bool {
        self.sequencer.activate(api);
        self.phrase = PhrasePlayer::default();
        self.bypass = Bypass::new(sample_rate);
        let is_usable = sample_rate >= 1.0 && sample_rate.is_finite();
        if let Some(take) = self.recorder.take() {
            take.interrupt();
        }
        let old = self.engine.take();
        self.engine = is_usable.then(|| {
            Box::new(match old {
                Some(old) => self.updater.replace_engine(&old, sample_rate.into()),
                None => self.updater.new_engine(sample_rate.into()),
            })
        });
        self.sample_rate = sample_rate;
        is_usable
    }

    /// Gives each part an output of its own. It must be called straight after activation.
    pub fn separate_parts(&mut self) {
        if let Some(engine) = &mut self.engine {
            engine.separate_parts();
        }
    }

    /// Returns the engine, or `None` before the first activation.
    pub fn engine(&self) -> Option<&Engine> {
        self.engine.as_deref()
    }

    #[cfg(test)]
    pub fn engine_mut(&mut self) -> &mut Engine {
        self.engine.as_mut().unwrap()
    }

    pub fn reset(&mut self) {
        if let Some(engine) = &mut self.engine {
            engine.reset();
            self.bypass.finish_fade();
            self.phrase = PhrasePlayer::default();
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
        if self.updater.take_state_load() {
            self.sequencer.moved_controllers = Default::default();
        }
        // The editor's requests are taken before the update, so that a key or a phrase never
        // overtakes an edit that was made before it.
        let (new_wheel, new_phrase) = (self.link.wheel_request(), self.link.phrase_request());
        let auditions = self.link.auditions();
        let (updater, take, phrase, sample_rate) =
            (&mut self.updater, self.recorder.take(), &mut self.phrase, self.sample_rate);
        let recording = &mut RecordingEngine { engine, updater, take, phrase, sample_rate };
        recording.update();
        self.bypass.follow(recording.engine);
        // A block of no samples only brings events, and knows nothing of the transport.
        if !left.is_empty() {
            recording.set_transport(transport);
        }
        if let Some(new) = new_wheel {
            for event in self.wheel.move_to(new, recording.engine) {
                recording.handle(event);
            }
        }
        for event in auditions {
            recording.handle(event);
        }
        if let Some(phrase) = new_phrase {
            recording.play_phrase(phrase);
        }

        let outputs = &mut Outputs { mix: [left, right], parts };
        let has_sysex = self.sequencer.play(events, recording, outputs);
        if outputs.frames() == 0 {
            // An empty block defers all its events. They are played now, or they could outlive a
            // reset.
            self.sequencer.play(std::iter::empty(), recording, outputs);
        }
        self.bypass.apply(outputs);
        if has_sysex {
            // The SysEx may have been a table, which the editor must show although it makes no
            // sound.
            self.link.wake_editor();
        }
        self.recorder.report();
        self.link.report(engine, self.sample_rate, [left, right]);

        // The status is never `Normal`, which would let the host put the plugin to sleep. It could
        // not hear the editor's keys then, and the framework resets it on waking, which would lose
        // a held bend or pedal.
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
