//! The times at which a note, or a phrase of notes, started and was released.

use super::SoundId;
use super::context::EngineContext;
use crate::dsp::Time;
use crate::envelope::graph::NoteAge;

#[derive(Clone, Copy, Debug, Default)]
pub struct NoteSpan {
    pub started: Time,
    pub released: Option<Time>,
    sound: SoundId,
    /// The same two moments on the sound's envelope clock, which graphs are read by.
    on_envelope_clock: (Time, Option<Time>),
}

impl NoteSpan {
    pub fn starting(sound: SoundId, context: &EngineContext) -> Self {
        let on_envelope_clock = (context.envelope_time(sound), None);
        Self { started: context.now, released: None, sound, on_envelope_clock }
    }

    /// Notes the release. Calling it again changes nothing. If the ADSR has a release, the graphs play on
    /// as if the key were down.
    pub fn release(&mut self, context: &EngineContext) {
        if self.released.is_none() {
            self.released = Some(context.now);
            let releases_graphs = !context.sound(self.sound).adsr.has_release();
            self.on_envelope_clock.1 = releases_graphs.then(|| context.envelope_time(self.sound));
        }
    }

    pub fn delay(&mut self, by: Time, by_envelope_clock: Time) {
        let later = |(started, released): (Time, Option<Time>), by: Time| {
            (started + by, released.map(|released| released + by))
        };
        (self.started, self.released) = later((self.started, self.released), by);
        self.on_envelope_clock = later(self.on_envelope_clock, by_envelope_clock);
    }

    /// Forgets the release, as when a new key carries a phrase on.
    pub fn hold(&mut self) {
        (self.released, self.on_envelope_clock.1) = (None, None);
    }

    /// Returns the age by the engine's own clock.
    pub fn real_age(self, context: &EngineContext) -> NoteAge {
        let seconds = |time: Time| time.samples() / context.sample_rate;
        let held = seconds(self.released.unwrap_or(context.now) - self.started);
        NoteAge {
            held,
            since_key_up: self.released.map(|released| seconds(context.now - released)),
        }
    }

    /// Returns the age by the envelope clock.
    pub fn age(self, context: &EngineContext) -> NoteAge {
        let ((started, released), now) =
            (self.on_envelope_clock, context.envelope_time(self.sound));
        let seconds = |time: Time| time.samples() * context.sample_rate.recip();
        let speed = context.envelope_clocks[self.sound].speed();
        let lag = seconds(context.envelope_lag(self.sound)) * speed;
        let held = seconds(released.unwrap_or(now) - started) - lag;
        NoteAge {
            held: held.max(0.0),
            since_key_up: released.map(|released| seconds(now - released)),
        }
    }
}
