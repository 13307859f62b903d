//! Remembers when the next of a group of voices is due to tick. A host can cut a block into pieces
//! of a few samples, and it would be slow to ask every voice in every piece.

use super::voice::Voice;
use crate::dsp::Time;

#[derive(Clone, Copy, Default)]
pub enum NextTick {
    /// The group has changed, so its voices must be asked again.
    #[default]
    Unknown,
    /// The time is `None` if no voice has a tick to come.
    Known(Option<Time>),
}

impl NextTick {
    pub fn may_be_due(self, now: Time) -> bool {
        match self {
            Self::Unknown => true,
            Self::Known(time) => time == Some(now),
        }
    }

    /// Returns the time of the next tick. It asks the `voices` only if that is unknown.
    pub fn of<'a>(&mut self, voices: impl Iterator<Item = &'a Voice>, now: Time) -> Option<Time> {
        let time = match *self {
            Self::Known(time) => time,
            Self::Unknown => {
                let waits = voices.filter_map(|voice| Some(voice.next_tick? - now));
                waits.min().map(|wait| now + wait)
            }
        };
        *self = Self::Known(time);
        time
    }
}
