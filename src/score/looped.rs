//! Plays a score's loop again and again. Each pass starts from a copy of the engine as it was at
//! the start of the loop, so it has the same held notes and controllers, as a looping VGM would.

use std::ops::Range;

use super::{Performance, Player};
use crate::synth::Losses;

pub struct LoopedPerformance<'a> {
    performance: Performance<'a>,
    frames: Range<u64>,
    at_loop_start: Option<Performance<'a>>,
    /// The number of times that the loop has yet to go back to its start. `None` is for ever.
    repeats_left: Option<u32>,
    /// The notes lost in the first pass, kept when the loop first goes back to its start.
    losses: Option<Losses>,
}

impl<'a> LoopedPerformance<'a> {
    pub fn new(performance: Performance<'a>, seconds: &Range<f64>, passes: Option<u32>) -> Self {
        let frames = performance.frame_at(seconds.start)..performance.frame_at(seconds.end);
        let repeats_left = passes.map(|passes| passes.saturating_sub(1));
        Self { performance, frames, at_loop_start: None, repeats_left, losses: None }
    }
}

impl Player for LoopedPerformance<'_> {
    fn render(&mut self, mut left: &mut [f32], mut right: &mut [f32]) {
        while !left.is_empty() {
            let frame = self.performance.frame();
            let next_stop = match &self.at_loop_start {
                _ if self.repeats_left == Some(0) => u64::MAX,
                None if frame == self.frames.start => {
                    self.at_loop_start = Some(self.performance.clone());
                    continue;
                }
                Some(start) if frame == self.frames.end => {
                    self.losses.get_or_insert(self.performance.losses());
                    self.performance = start.clone();
                    self.repeats_left = self.repeats_left.map(|repeats| repeats - 1);
                    continue;
                }
                None => self.frames.start,
                Some(_) => self.frames.end,
            };
            let frames = (next_stop - frame).min(left.len() as u64) as usize;
            let (block_left, block_right);
            (block_left, left) = left.split_at_mut(frames);
            (block_right, right) = right.split_at_mut(frames);
            self.performance.render(block_left, block_right);
        }
    }

    fn is_over(&self) -> bool {
        self.repeats_left == Some(0) && self.performance.is_over()
    }

    fn losses(&self) -> Losses {
        self.losses.unwrap_or_else(|| self.performance.losses())
    }
}
