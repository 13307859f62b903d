//! A wrapper that passes everything to the engine, and also to the take while the editor is
//! recording.

use std::ops::Range;

use super::outputs::Outputs;
use super::shared::EngineUpdater;
use crate::export::Take;
use crate::synth::{Engine, Event, Port, SysEx, Transport};

pub struct RecordingEngine<'a> {
    pub engine: &'a mut Engine,
    pub updater: &'a mut EngineUpdater,
    pub take: Option<&'a mut Take>,
    pub sample_rate: f32,
}

impl RecordingEngine<'_> {
    /// Takes up the parameters and texts that have changed.
    pub fn update(&mut self) {
        self.updater.update(self.engine, |index, value| {
            if let Some(take) = &mut self.take {
                take.param(index, value);
            }
        });
    }

    pub fn set_transport(&mut self, transport: Transport) {
        if let Some(take) = &mut self.take {
            take.transport(transport);
        }
        self.engine.set_transport(transport);
    }

    pub fn handle(&mut self, event: Event) {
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

    pub fn render(&mut self, outputs: &mut Outputs, frames: Range<usize>) {
        let Some(take) = &mut self.take else { return outputs.fill(frames, self.engine) };
        let was_silent = self.engine.is_silent();
        let seconds = frames.len() as f64 / f64::from(self.sample_rate);
        outputs.fill(frames, self.engine);
        take.advance(seconds, was_silent && self.engine.is_silent());
    }
}
