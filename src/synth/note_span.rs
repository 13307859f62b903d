//! The times at which a note, or a phrase of notes, started and was released.

use super::context::EngineContext;
use crate::dsp::Time;
use crate::envelope::graph::NoteAge;

#[derive(Clone, Copy, Debug, Default)]
pub struct NoteSpan {
    pub started: Time,
    pub key_up: Option<Time>,
}

impl NoteSpan {
    pub fn starting(now: Time) -> Self {
        Self { started: now, key_up: None }
    }

    pub fn age(self, context: &EngineContext) -> NoteAge {
        let seconds = |time: Time| time.samples() * context.sample_rate.recip();
        NoteAge {
            held: seconds(self.key_up.unwrap_or(context.now) - self.started),
            since_key_up: self.key_up.map(|key_up| seconds(context.now - key_up)),
        }
    }
}
