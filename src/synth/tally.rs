//! Counts the keys that went without a voice, so that the command can say so. It allocates, so it
//! is not for the audio thread.

use std::collections::BTreeMap;

use crate::dsp::Time;

/// A legato line overlaps its notes by less than this, and loses nothing by it.
const LEAST_CUT_SECONDS: f64 = 0.05;

/// Of the keys that play tones, while they were down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Losses {
    pub notes: usize,
    pub cut: usize,
    pub unheard: usize,
    pub most_at_once: usize,
}

#[derive(Clone, Copy, Default)]
struct Fate {
    has_voice: bool,
    was_heard: bool,
    lost_at: Option<Time>,
    is_cut: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moment {
    /// A voice that has gone was taken.
    AfterEvents,
    /// A voice that has gone came to its own end.
    AfterTime,
}

pub struct Tally {
    least_cut: Time,
    /// By serial.
    keys_down: BTreeMap<u64, Fate>,
    closed: Losses,
}

impl Tally {
    pub fn new(sample_rate: f64) -> Self {
        let least_cut = Time::from_samples(LEAST_CUT_SECONDS * sample_rate);
        Self { least_cut, keys_down: BTreeMap::new(), closed: Losses::default() }
    }

    pub fn note_keys_at_once(&mut self, count: usize) {
        self.closed.most_at_once = self.closed.most_at_once.max(count);
    }

    /// Takes the serial of each key that is down, and whether it has a voice.
    pub fn observe(&mut self, keys: impl Iterator<Item = (u64, bool)>, moment: Moment, now: Time) {
        let mut before = std::mem::take(&mut self.keys_down);
        for (serial, has_voice) in keys {
            let mut fate =
                before.remove(&serial).unwrap_or(Fate { has_voice: true, ..Fate::default() });
            fate.is_cut |= fate.lost_at.is_some_and(|lost_at| now - lost_at >= self.least_cut);
            if has_voice {
                (fate.was_heard, fate.lost_at) = (true, None);
            } else if fate.has_voice && moment == Moment::AfterEvents {
                fate.lost_at = Some(now);
            }
            self.keys_down.insert(serial, Fate { has_voice, ..fate });
        }
        self.closed = before.values().fold(self.closed, counted);
    }

    pub fn losses(&self) -> Losses {
        self.keys_down.values().fold(self.closed, counted)
    }
}

fn counted(losses: Losses, fate: &Fate) -> Losses {
    Losses {
        notes: losses.notes + 1,
        cut: losses.cut + usize::from(fate.was_heard && fate.is_cut),
        unheard: losses.unheard + usize::from(!fate.was_heard),
        ..losses
    }
}
