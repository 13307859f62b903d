//! A clock that runs while any voice is moving between ticks, as in a glide, and says when to write
//! those voices to their chips again.

use crate::dsp::Time;
use crate::synth::slots::{Slot, Slots};

#[derive(Clone)]
pub struct RefreshClock {
    moving: Slots,
    next: Option<Time>,
    interval: Time,
}

impl RefreshClock {
    pub fn every(interval: Time) -> Self {
        Self { moving: Slots::NONE, next: None, interval }
    }

    pub fn set_moving(&mut self, slot: Slot, is_moving: bool) {
        self.moving.set(slot, is_moving);
    }

    /// Starts the clock if a voice is moving, and stops it if none is.
    pub fn schedule(&mut self, now: Time) {
        let next = self.next.unwrap_or(now + self.interval);
        self.next = if self.moving == Slots::NONE { None } else { Some(next) };
    }

    pub fn deadline(&self) -> Option<Time> {
        self.next
    }

    /// Returns the voices that are due to be written again.
    pub fn take_due(&mut self, now: Time) -> Slots {
        if self.next != Some(now) {
            return Slots::NONE;
        }
        self.next = None;
        self.moving
    }

    pub fn stop(&mut self) {
        *self = Self::every(self.interval);
    }
}
