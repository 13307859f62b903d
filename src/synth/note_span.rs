//! The times at which a note, or a phrase of notes, started and was released.

use super::Sound;
use super::context::EngineContext;
use crate::dsp::Time;
use crate::envelope::graph::NoteAge;

#[derive(Clone, Copy, Debug, Default)]
pub struct NoteSpan {
    pub started: Time,
    pub key_up: Option<Time>,
    /// The same two moments on the envelope clock, which graphs are read by.
    on_envelope_clock: (Time, Option<Time>),
}

impl NoteSpan {
    pub fn starting(context: &EngineContext) -> Self {
        let on_envelope_clock = (context.envelope_time(), None);
        Self { started: context.now, key_up: None, on_envelope_clock }
    }

    /// Notes the key-up. Calling it again changes nothing.
    pub fn release(&mut self, context: &EngineContext) {
        if self.key_up.is_none() {
            self.key_up = Some(context.now);
            self.on_envelope_clock.1 = Some(context.envelope_time());
        }
    }

    /// Forgets the key-up, as when a new key carries a phrase on.
    pub fn hold(&mut self) {
        (self.key_up, self.on_envelope_clock.1) = (None, None);
    }

    /// Returns the age by the envelope clock.
    pub fn age(self, sound: &Sound, context: &EngineContext) -> NoteAge {
        let ((started, key_up), now) = (self.on_envelope_clock, context.envelope_time());
        let seconds = |time: Time| time.samples() * context.sample_rate.recip();
        let lag = seconds(context.envelope_lag(sound));
        let held = seconds(key_up.unwrap_or(now) - started) - lag * context.envelope_clock.speed();
        NoteAge { held: held.max(0.0), since_key_up: key_up.map(|key_up| seconds(now - key_up)) }
    }
}
