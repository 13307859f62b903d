//! Plays a score's loop again and again. Each time round starts from the very state that the first
//! did, with the same notes held and the same controllers, just as a VGM of it would.

use std::ops::Range;

use super::{Performance, Player};
use crate::synth::Losses;

pub struct Looped<'a> {
    performance: Performance<'a>,
    frames: Range<u64>,
    at_loop_start: Option<Performance<'a>>,
    /// Of the first time through.
    losses: Option<Losses>,
}

impl<'a> Looped<'a> {
    pub fn new(performance: Performance<'a>, seconds: &Range<f64>) -> Self {
        let frames = performance.frame_at(seconds.start)..performance.frame_at(seconds.end);
        Self { performance, frames, at_loop_start: None, losses: None }
    }
}

impl Player for Looped<'_> {
    fn render(&mut self, mut left: &mut [f32], mut right: &mut [f32]) {
        while !left.is_empty() {
            let frame = self.performance.frame();
            let next_stop = match &self.at_loop_start {
                None if frame == self.frames.start => {
                    self.at_loop_start = Some(self.performance.clone());
                    continue;
                }
                Some(start) if frame == self.frames.end => {
                    self.losses.get_or_insert(self.performance.losses());
                    self.performance = start.clone();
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
        false
    }

    fn losses(&self) -> Losses {
        self.losses.unwrap_or_else(|| self.performance.losses())
    }
}
