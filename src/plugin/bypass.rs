//! The host's bypass. It fades the outputs, and the engine plays on behind it, so that no note off
//! or controller is missed.

use super::outputs::Outputs;
use crate::dsp::Ramp;
use crate::synth::Engine;

pub struct Bypass {
    is_on: bool,
    gain: Ramp,
}

impl Bypass {
    pub fn new(sample_rate: f32) -> Self {
        Self { is_on: false, gain: Ramp::new(1.0, sample_rate.into()) }
    }

    /// Takes up the engine's `bypass` parameter. A change fades if a note is playing, and is
    /// otherwise made at once, so that the next note is not caught in the fade.
    pub fn follow(&mut self, engine: &Engine) {
        if self.is_on != engine.patch().machine.bypass {
            self.is_on = !self.is_on;
            self.gain.move_to(f32::from(!self.is_on));
            if !engine.is_playing() {
                self.finish_fade();
            }
        }
    }

    pub fn finish_fade(&mut self) {
        self.gain.finish();
    }

    /// Fades or silences a block of the mix, and of each part's own output.
    pub fn apply(&mut self, outputs: &mut Outputs) {
        if !self.is_on && !self.gain.is_moving() {
            return;
        }
        let at_start = self.gain;
        let of_parts = outputs.parts.iter_mut().flat_map(|part| part.as_slice().iter_mut());
        let of_parts = of_parts.map(|side| &mut **side);
        // The mix goes last, because it always has the whole block, and so ends the ramp's move.
        for side in of_parts.chain(outputs.mix.iter_mut().map(|side| &mut **side)) {
            self.gain = at_start;
            for sample in side {
                *sample *= self.gain.advance();
            }
        }
    }
}
