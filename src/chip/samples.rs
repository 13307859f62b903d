//! Sampled speech and drums. A machine plays them by moving the attenuator of a tone, as a rule
//! one far above hearing, whose mean is half its level.
//!
//! That level has a buffer of its own, so that the capacitor which takes its offset away touches
//! no other sound, and costs nothing while there are no samples.

use crate::dsp::{Cascade, Response, Steps};

const CAPACITOR_HZ: f64 = 10.0;

#[derive(Clone)]
pub struct Samples {
    pub steps: Steps,
    capacitor: Cascade<1>,
    block: [Vec<f32>; 2],
}

impl Samples {
    pub fn new(sample_rate: f64) -> Self {
        let steps = Steps::new(sample_rate);
        let capacitor = Cascade::new([Response::high_pass(CAPACITOR_HZ, 0.5)], sample_rate);
        Self { block: [(); 2].map(|()| vec![0.0; steps.room()]), steps, capacitor }
    }

    pub fn is_silent(&self) -> bool {
        self.steps.is_silent() && self.capacitor.is_at_rest()
    }

    pub fn add_to(&mut self, left: &mut [f32], right: &mut [f32]) {
        if self.is_silent() {
            return self.steps.skip(left.len());
        }
        let [own_left, own_right] = self.block.each_mut().map(|side| &mut side[..left.len()]);
        self.steps.read(own_left, own_right);
        for (index, (left, right)) in left.iter_mut().zip(right).enumerate() {
            let frame = self.capacitor.process([own_left[index], own_right[index]]);
            (*left, *right) = (*left + frame[0], *right + frame[1]);
        }
    }
}
