//! The machine's time, and how much of a tick BASIC has used.
//!
//! The first run of each statement is free, so that a key sounds its listing at once and
//! straight-line code keeps exact time. The screen and the disc always take their time.

use super::Work;
use crate::mos::TICKS_PER_SECOND;

const TICK_MICROSECONDS: f32 = 1e6 / TICKS_PER_SECOND as f32;

#[derive(Debug, Default)]
pub struct Clock {
    /// Since RUN.
    tick: u32,
    /// TIME, less the tick.
    time_offset: i32,
    /// Since the start of this tick. Once it is a whole one, the tick is due.
    microseconds: f32,
    pub is_free: bool,
}

impl Clock {
    pub fn tick(&self) -> u32 {
        self.tick
    }

    pub fn time(&self) -> i32 {
        self.time_offset.wrapping_add_unsigned(self.tick)
    }

    pub fn set_time(&mut self, time: i32) {
        self.time_offset = time.wrapping_sub_unsigned(self.tick);
    }

    #[inline]
    pub fn charge(&mut self, work: Work) {
        self.charge_for(work, 1);
    }

    #[inline]
    pub fn charge_for(&mut self, work: Work, count: usize) {
        if !self.is_free {
            self.delay(work, count);
        }
    }

    /// A charge that even a statement's first run pays.
    #[inline]
    pub fn delay(&mut self, work: Work, count: usize) {
        self.microseconds += work.microseconds() * count as f32;
    }

    pub fn is_tick_due(&self) -> bool {
        self.microseconds >= TICK_MICROSECONDS
    }

    /// If it is not due, the rest of this one goes by in waiting.
    pub fn next_tick(&mut self) {
        self.tick += 1;
        self.microseconds = (self.microseconds - TICK_MICROSECONDS).max(0.0);
    }
}
