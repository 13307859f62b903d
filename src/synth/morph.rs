//! Fades a voice from one wave to the next, since a sudden change would click.

use super::context::EngineContext;
use crate::chip::{Wave, WaveMix};
use crate::dsp::Time;

const SECONDS: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
pub struct Morph {
    from: Wave,
    to: Wave,
    /// It is `None` once the voice has only its new wave.
    started: Option<Time>,
}

impl Morph {
    pub fn at(wave: Wave) -> Self {
        Self { from: wave, to: wave, started: None }
    }

    /// Returns what the voice plays on its way to `wanted`, or `None` for the chip's own pulse. A fade
    /// ends before the next one starts.
    pub fn follow(&mut self, wanted: &Wave, context: &EngineContext) -> Option<WaveMix> {
        let share = |started| (context.now - started).samples() / (SECONDS * context.sample_rate);
        self.started.take_if(|started| share(*started) >= 1.0);
        if self.started.is_none() && *wanted != self.to {
            *self = Self { from: self.to, to: *wanted, started: Some(context.now) };
        }
        match self.started {
            Some(at) => Some(WaveMix { from: self.from, to: self.to, share: share(at) as f32 }),
            None => (self.to != Wave::SQUARE).then(|| WaveMix::only(self.to)),
        }
    }

    pub fn is_moving(&self) -> bool {
        self.started.is_some()
    }
}
