//! Sampled speech and drums. A machine plays them by changing the attenuation of a tone, usually an
//! ultrasonic one, whose mean is half its level.
//!
//! That mean has its own buffer and DC blocker. The filter then affects no other sound, and costs
//! nothing while there are no samples.

use fearless_simd::dispatch;

use crate::dsp::{Cascade, Response, Steps};

const DC_BLOCKER_HZ: f64 = 10.0;

#[derive(Clone)]
pub struct SampledSound {
    pub steps: Steps,
    dc_blocker: Cascade<1>,
    block: [Vec<f32>; 2],
}

impl SampledSound {
    pub fn new(sample_rate: f64) -> Self {
        let steps = Steps::new(sample_rate);
        let dc_blocker = Cascade::new([Response::high_pass(DC_BLOCKER_HZ, 0.5)], sample_rate);
        Self { block: [(); 2].map(|()| vec![0.0; steps.room()]), steps, dc_blocker }
    }

    pub fn is_silent(&self) -> bool {
        self.steps.is_silent() && self.dc_blocker.is_at_rest()
    }

    pub fn add_to(&mut self, left: &mut [f32], right: &mut [f32]) {
        if self.is_silent() {
            return self.steps.skip(left.len());
        }
        let [own_left, own_right] = self.block.each_mut().map(|side| &mut side[..left.len()]);
        self.steps.read(own_left, own_right);
        dispatch!(self.steps.simd_level(), simd => {
            for (index, (left, right)) in left.iter_mut().zip(right).enumerate() {
                let frame = self.dc_blocker.process(simd, [own_left[index], own_right[index]]);
                (*left, *right) = (*left + frame[0], *right + frame[1]);
            }
        });
    }
}
