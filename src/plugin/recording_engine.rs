//! A wrapper that passes everything to the engine, and also to the take while the editor is
//! recording. It also plays the notes of the preview phrase, each on its sample.

use std::ops::Range;

use super::outputs::Outputs;
use super::phrase::{Phrase, PhrasePlayer};
use super::shared::EngineUpdater;
use crate::export::Take;
use crate::synth::{Engine, Event, Port, SysEx, Transport};

pub struct RecordingEngine<'a> {
    pub engine: &'a mut Engine,
    pub updater: &'a mut EngineUpdater,
    pub take: Option<&'a mut Take>,
    pub phrase: &'a mut PhrasePlayer,
    pub sample_rate: f32,
}

impl RecordingEngine<'_> {
    /// Takes up the parameters and texts that have changed.
    pub fn update(&mut self) {
        self.updater.update(self.engine, self.take.as_deref_mut());
        // A phrase that was playing when the recorder was armed must not begin the take.
        if self.take.is_some() {
            self.play_phrase(None);
        }
    }

    pub fn set_transport(&mut self, transport: Transport) {
        if let Some(take) = &mut self.take {
            take.transport(transport);
        }
        self.engine.set_transport(transport);
    }

    /// Plays an event from the host or the editor. The phrase gives way to any new note.
    pub fn handle(&mut self, event: Event) {
        if matches!(event, Event::NoteOn { .. }) {
            self.play_phrase(None);
        }
        self.play(event);
    }

    /// Stops the phrase that is playing, and starts this one. No phrase starts over held keys, or
    /// while the recorder is armed, where it would begin the take.
    pub fn play_phrase(&mut self, phrase: Option<Phrase>) {
        if let Some(cut_off) = self.phrase.stop() {
            self.play(cut_off);
        }
        if let Some(phrase) = phrase.filter(|_| !self.engine.has_held_keys() && self.take.is_none())
        {
            self.phrase.start(phrase, self.sample_rate);
        }
    }

    fn play(&mut self, event: Event) {
        if let Some(take) = &mut self.take {
            take.event(event, self.engine);
        }
        self.engine.handle(event);
    }

    pub fn handle_sysex(&mut self, message: &SysEx) {
        if let Some(take) = &mut self.take {
            take.sysex(message);
        }
        self.engine.handle_sysex(Port::FIRST, message);
        self.updater.report_sysex_table(self.engine);
    }

    pub fn render(&mut self, outputs: &mut Outputs, mut frames: Range<usize>) {
        while !frames.is_empty() {
            if let Some(events) = self.phrase.take_due_events() {
                events.for_each(|event| self.play(event));
            }
            let end = frames.start + self.phrase.advance(frames.len());
            self.render_without_events(outputs, frames.start..end);
            frames.start = end;
        }
    }

    fn render_without_events(&mut self, outputs: &mut Outputs, frames: Range<usize>) {
        let Some(take) = &mut self.take else { return outputs.fill(frames, self.engine) };
        if self.engine.has_held_keys() && self.engine.is_playing() {
            take.begin(self.engine);
        }
        let was_silent = self.engine.is_silent();
        outputs.fill(frames.clone(), self.engine);
        take.advance(frames.len(), self.sample_rate.into(), was_silent && self.engine.is_silent());
    }
}
