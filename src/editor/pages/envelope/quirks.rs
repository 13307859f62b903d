//! Warnings for an envelope that does something that its numbers do not suggest.

use super::trace::LevelTrace;
use crate::mos::{Envelope, Phase};

/// Below this envelope level, the chip's channel is silent.
const MIN_AUDIBLE_LEVEL: u8 = 8;

pub fn of(envelope: &Envelope, drones: bool) -> Vec<&'static str> {
    let trace = LevelTrace::new(envelope, true);
    // A steady note is usually written so that it stays in its decay, which needs no warning.
    let is_steady = (envelope.ad, envelope.r#as, envelope.ald) == (0, 0, envelope.ala);
    let quirks = [
        (
            trace.steps.iter().all(|(_, level)| *level < MIN_AUDIBLE_LEVEL),
            "The envelope is silent: its level never reaches 8.",
        ),
        (
            trace.is_stuck_in(Phase::Attack),
            "The note never leaves the attack: AA cannot reach ALA.",
        ),
        (
            trace.is_stuck_in(Phase::Decay) && !is_steady,
            "The note never leaves the decay: AD cannot reach ALD.",
        ),
        (!trace.ends && drones, "The note never ends: AR does not fall, and Drone is on."),
        (
            !trace.ends && !drones,
            "With AR at 0 the note never ends on a BBC Micro, or with Drone on.",
        ),
        (envelope.r#as > 0, "An AS above 0 ends the sustain at once."),
        (envelope.ar > 0, "An AR above 0 cuts the note off at key-up."),
    ];
    quirks.into_iter().filter_map(|(applies, text)| applies.then_some(text)).collect()
}
