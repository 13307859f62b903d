//! The emulated clock, which advances by the time that each piece of BASIC's work would take.
//!
//! Some statements take no time on their first run, so that a MIDI note starts its listing at once.
//! The interpreter chooses which. Screen and disc operations always take their time.

use super::Work;
use crate::mos::TICKS_PER_SECOND;

const TICK_MICROSECONDS: f32 = 1e6 / TICKS_PER_SECOND as f32;

#[derive(Debug, Default)]
pub struct Clock {
    /// The number of ticks since the program started.
    tick: u32,
    /// The value of TIME minus `tick`.
    time_offset: i32,
    /// The value of the operating system's second clock, its interval timer, minus `tick`.
    interval_offset: i32,
    /// The time used since this tick began. The next tick is due once this reaches a whole tick.
    microseconds: f32,
    /// While this is set, `charge` adds no time.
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

    pub fn interval_timer(&self) -> i32 {
        self.interval_offset.wrapping_add_unsigned(self.tick)
    }

    pub fn set_interval_timer(&mut self, time: i32) {
        self.interval_offset = time.wrapping_sub_unsigned(self.tick);
    }

    pub fn charge(&mut self, work: Work) {
        self.charge_for(work, 1);
    }

    pub fn charge_for(&mut self, work: Work, count: usize) {
        if !self.is_free {
            self.delay(work, count);
        }
    }

    /// Adds the time for some work, even in a statement that is free.
    pub fn delay(&mut self, work: Work, count: usize) {
        self.microseconds += work.microseconds() * count as f32;
    }

    pub fn is_tick_due(&self) -> bool {
        self.microseconds >= TICK_MICROSECONDS
    }

    /// Starts the next tick. If it was not yet due, the rest of the current tick is spent waiting.
    pub fn next_tick(&mut self) {
        self.tick += 1;
        self.microseconds = (self.microseconds - TICK_MICROSECONDS).max(0.0);
    }
}
