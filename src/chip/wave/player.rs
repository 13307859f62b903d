//! Plays a wave from a tone's own counter. Each half of the counter's cycle is cut into 16 steps, so
//! the pitch, the phase and the pulse width all act on a wave as they do on a pulse.

use fearless_simd::Simd;

use super::{Wave, WaveMix};
use crate::chip::counter::Counter;
use crate::dsp::{Level, Steps, Time};

const HALF: usize = Wave::STEPS / 2;

#[derive(Clone, Debug)]
pub struct WavePlayer {
    mix: WaveMix,
    /// The steps of the counter's low half and of its high half. Each is listed backwards, so its
    /// index is the number of steps that are still to come in its half.
    halves: [[f32; HALF]; 2],
    half_means: [f32; 2],
    /// The wave's mean at the present width.
    mean: f32,
    /// The left and right levels that a step of 1 stands for.
    swings: [f32; 2],
}

impl WavePlayer {
    /// The player is silent until it is given a [swing](Self::set_swing).
    pub fn new(mix: WaveMix) -> Self {
        let [from, to] = [mix.from, mix.to].map(|wave| wave.levelled());
        let step = |index: usize| from[index] + (to[index] - from[index]) * mix.share;
        let halves: [[f32; HALF]; 2] =
            [Wave::STEPS, HALF].map(|end| std::array::from_fn(|left| step(end - 1 - left)));
        let half_means = halves.map(|half| half.iter().sum::<f32>() / HALF as f32);
        Self { mix, halves, half_means, mean: 0.0, swings: [0.0; 2] }
    }

    pub fn mix(&self) -> &WaveMix {
        &self.mix
    }

    pub fn set_swing(&mut self, swings: [f32; 2], width: f32) {
        let [low, high] = self.half_means;
        (self.swings, self.mean) = (swings, low + (high - low) * width);
    }

    pub fn is_silent(&self) -> bool {
        self.swings == [0.0; 2]
    }

    /// Returns the level of the step that the counter is on.
    pub fn level_at(&self, counter: &Counter) -> Level {
        self.level(counter.high, steps_left(counter))
    }

    /// Runs the counter for `duration`, and adds an edge wherever the level changes. It takes the level
    /// that the bus has been given so far, and returns the new one.
    #[inline(always)]
    pub fn run(
        &self,
        simd: impl Simd,
        bus: &mut Steps,
        [start, duration]: [Time; 2],
        counter: &mut Counter,
        mut sent: Level,
    ) -> Level {
        let (mut end_of_half, mut left) = (counter.until_edge, steps_left(counter));
        loop {
            let time = end_of_half - step_length(counter) * left as u64;
            if time >= duration {
                counter.until_edge = end_of_half - duration;
                return sent;
            }
            if left == 0 {
                counter.high = !counter.high;
                (end_of_half, left) = (end_of_half + counter.half(), HALF);
            }
            left -= 1;
            let level = self.level(counter.high, left);
            if level != sent {
                bus.add_edges(simd, start + time, level - sent, &mut std::iter::once(Time::ZERO));
                sent = level;
            }
        }
    }

    #[inline(always)]
    fn level(&self, high: bool, steps_left: usize) -> Level {
        let step = self.halves[usize::from(high)][steps_left % HALF] - self.mean;
        Level::new(self.swings.map(|swing| swing * step))
    }
}

#[inline(always)]
fn step_length(counter: &Counter) -> Time {
    counter.half().divided(HALF as u64)
}

/// Returns the number of steps that are still to come in the counter's present half.
#[inline(always)]
fn steps_left(counter: &Counter) -> usize {
    let whole_steps = counter.until_edge.bits().checked_div(step_length(counter).bits());
    whole_steps.unwrap_or(0).min(HALF as u64 - 1) as usize
}
