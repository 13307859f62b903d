//! Counts the keys that went without a voice, so that the command can say so. It allocates, so it
//! is not for the audio thread.

use std::collections::BTreeMap;

use crate::dsp::Time;

/// A legato line overlaps its notes by less than this, and loses nothing by it.
const MIN_CUT_SECONDS: f64 = 0.05;

/// Of the keys that play tones, while they were down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Losses {
    pub notes: usize,
    pub cut: usize,
    pub unheard: usize,
    pub max_at_once: usize,
    /// Those that were too low for the tuning.
    pub moved_up: usize,
}

impl Losses {
    /// `None` if no note wanted for a voice.
    pub fn summary(&self) -> Option<String> {
        let Self { notes, cut, unheard, .. } = self;
        let were = if *cut == 1 { "was" } else { "were" };
        let what = match (cut, unheard) {
            (0, 0) => return None,
            (_, 0) => format!("{cut} of {notes} notes {were} cut short"),
            (0, _) => format!("{unheard} of {notes} notes never sounded"),
            _ => format!("{cut} of {notes} notes {were} cut short, and {unheard} never sounded"),
        };
        Some(format!("{what}, for want of voices"))
    }
}

/// A key that is down.
pub struct Sighting {
    pub serial: u64,
    /// It may be under a drum, or be waiting for its turn in an arpeggio.
    pub has_voice: bool,
    /// Whether that voice has reached a chip.
    pub is_heard: bool,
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

#[derive(Clone)]
pub struct Tally {
    min_cut: Time,
    /// By serial.
    keys_down: BTreeMap<u64, Fate>,
    closed: Losses,
}

impl Tally {
    pub fn new(sample_rate: f64) -> Self {
        let min_cut = Time::from_samples(MIN_CUT_SECONDS * sample_rate);
        Self { min_cut, keys_down: BTreeMap::new(), closed: Losses::default() }
    }

    pub fn note_press(&mut self, keys_at_once: usize, has_moved_up: bool) {
        self.closed.max_at_once = self.closed.max_at_once.max(keys_at_once);
        self.closed.moved_up += usize::from(has_moved_up);
    }

    pub fn observe(&mut self, keys: impl Iterator<Item = Sighting>, moment: Moment, now: Time) {
        let mut before = std::mem::take(&mut self.keys_down);
        for Sighting { serial, has_voice, is_heard } in keys {
            let mut fate =
                before.remove(&serial).unwrap_or(Fate { has_voice: true, ..Fate::default() });
            fate.is_cut |= fate.lost_at.is_some_and(|lost_at| now - lost_at >= self.min_cut);
            fate.was_heard |= is_heard;
            match (fate.has_voice, has_voice, moment) {
                (_, true, _) => fate.lost_at = None,
                (true, false, Moment::AfterEvents) => fate.lost_at = Some(now),
                (true, false, Moment::AfterTime) => fate.was_heard = true,
                (false, false, _) => {}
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
