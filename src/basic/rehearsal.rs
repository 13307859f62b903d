//! A dry run, to learn how long a listing lasts and whether it fails.

use super::{Error, Machine, Program, Status};
use crate::mos::{Driver, TICKS_PER_SECOND};

const MAX_TICKS: u32 = 20 * 60 * TICKS_PER_SECOND;
/// About what loops can run in that time. Calls take no time, so only this bounds their work.
const MAX_OPS: u64 = 10_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rehearsal {
    /// Until the program has stopped and its notes have played. `None` if it goes on and on.
    pub ticks: Option<u32>,
    pub error: Option<Error>,
    /// Whether any SOUND was reached.
    pub makes_sound: bool,
}

impl Program {
    /// Runs up to 20 minutes of machine time at once. Not for the audio thread.
    pub fn rehearse(&self) -> Rehearsal {
        let (mut machine, mut driver) = (Machine::default(), Driver::default());
        let (mut ticks, mut error) = (None, None);
        for tick in 0..=MAX_TICKS {
            let status = machine.run_tick(self, &mut driver);
            if let Status::Failed(failure) = status {
                error = Some(failure);
            }
            if status != Status::Running && !driver.has_notes_to_play() {
                ticks = Some(tick);
            }
            if ticks.is_some() || machine.ops_run() > MAX_OPS {
                break;
            }
            driver.tick();
        }
        let makes_sound = machine.has_reached_sound();
        Rehearsal { ticks, error, makes_sound }
    }
}
