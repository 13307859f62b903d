//! Warnings for an envelope that does something that its numbers do not suggest.

use super::trace::LevelTrace;
use crate::mos::{Envelope, Phase, Pitch};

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
            "The note never leaves the attack: AA cannot bring the level to ALA.",
        ),
        (
            trace.is_stuck_in(Phase::Decay) && !is_steady,
            "The note never leaves the decay: AD cannot bring the level to ALD.",
        ),
        (!trace.ends && drones, "The note never ends: AR does not fall, and Drone is on."),
        (
            !trace.ends && !drones,
            "On a BBC Micro the note never ends (AR = 0). Here key-up stops it, \
             unless Drone is on.",
        ),
        (envelope.r#as > 0, "An AS above 0 ends the sustain at once."),
        (envelope.ar > 0, "An AR above 0 cuts the note off at key-up."),
        (
            wraps(envelope),
            "From middle C the pitch wraps: it passes one end of 0 to 255 and jumps to the other.",
        ),
    ];
    quirks.into_iter().filter_map(|(applies, text)| applies.then_some(text)).collect()
}

fn wraps(envelope: &Envelope) -> bool {
    let mut pitch = i32::from(Pitch::MIDDLE_C.0);
    envelope.pi.into_iter().zip(envelope.pn).any(|(change, steps)| {
        pitch += i32::from(change) * i32::from(steps);
        u8::try_from(pitch).is_err()
    })
}
