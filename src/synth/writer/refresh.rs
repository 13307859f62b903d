//! A clock that runs while voices are moving between ticks, as in a glide, and says when to write
//! those voices to their chips again. It runs apart for each sound, so that a sound plays the same
//! whatever the others do.

use arrayvec::ArrayVec;

use crate::dsp::Time;
use crate::synth::slots::{Slot, Slots};
use crate::synth::{MAX_SOUNDS, SoundId};

/// The moving voices of one sound, and when they are next due.
#[derive(Clone)]
struct Moving {
    sound: SoundId,
    slots: Slots,
    next: Option<Time>,
}

#[derive(Clone)]
pub struct RefreshClock {
    moving: ArrayVec<Moving, MAX_SOUNDS>,
    interval: Time,
}

impl RefreshClock {
    pub fn every(interval: Time) -> Self {
        Self { moving: ArrayVec::new(), interval }
    }

    /// Takes the sound of the slot's voice if that is moving, and otherwise `None`.
    pub fn set_moving(&mut self, slot: Slot, sound: Option<SoundId>) {
        if let Some(sound) = sound
            && self.moving.iter().all(|moving| moving.sound != sound)
        {
            self.moving.push(Moving { sound, slots: Slots::NONE, next: None });
        }
        for moving in &mut self.moving {
            moving.slots.set(slot, Some(moving.sound) == sound);
        }
    }

    /// Starts the clock for each sound that has a moving voice, and stops it for the others.
    pub fn schedule(&mut self, now: Time) {
        self.moving.retain(|moving| {
            moving.next.get_or_insert(now + self.interval);
            moving.slots != Slots::NONE
        });
    }

    pub fn deadlines(&self) -> impl Iterator<Item = Time> {
        self.moving.iter().filter_map(|moving| moving.next)
    }

    /// Returns the voices that are due to be written again.
    pub fn take_due(&mut self, now: Time) -> Slots {
        let due = self.moving.iter_mut().filter(|moving| moving.next == Some(now));
        due.fold(Slots::NONE, |slots, moving| {
            moving.next = None;
            slots | moving.slots
        })
    }

    pub fn stop(&mut self) {
        self.moving.clear();
    }
}
