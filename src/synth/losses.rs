//! Counts the keys that went without a voice, so that the command can say so. It allocates, so it
//! is not for the audio thread.

use std::collections::BTreeMap;

use super::context::EngineContext;
use super::keys::{Key, Keyboard, routing};
use super::voice::Voice;
use super::{Mode, Part};
use crate::dsp::Time;

/// A legato line overlaps its notes by less than this, and loses nothing by it.
const MIN_CUT_SECONDS: f64 = 0.05;

/// What happened to the keys that play tones, while they were down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Losses {
    pub notes: usize,
    pub cut: usize,
    pub unheard: usize,
    /// The largest number of keys that were down together on one part.
    pub max_at_once: usize,
    /// The number of notes on MIDI channels that Multi mode gives to no part.
    pub without_part: usize,
    /// The number of notes that were too low for the tuning, and so were played octaves higher.
    pub moved_up: usize,
}

impl Losses {
    /// Describes the losses for a warning, or returns `None` if every note had a voice.
    pub fn summary(&self) -> Option<String> {
        let Self { notes, cut, unheard, .. } = self;
        let were = if *cut == 1 { "was" } else { "were" };
        let what = match (cut, unheard) {
            (0, 0) => return None,
            (_, 0) => format!("{cut} of {notes} notes {were} cut short"),
            (0, _) => format!("{unheard} of {notes} notes never sounded"),
            _ => format!("{cut} of {notes} notes {were} cut short, and {unheard} never sounded"),
        };
        Some(format!("{what}, because there were too few voices"))
    }
}

/// The state of a key that is down, at one checkpoint.
pub struct HeldKey {
    pub serial: u64,
    /// A key still has a voice while a drum covers it, or while it waits for its turn in an
    /// arpeggio.
    pub has_voice: bool,
    /// Whether that voice has reached a chip.
    pub is_heard: bool,
}

#[derive(Clone, Copy, Default)]
struct KeyHistory {
    has_voice: bool,
    was_heard: bool,
    lost_at: Option<Time>,
    is_cut: bool,
    /// Whether the key has been seen at this checkpoint.
    is_still_down: bool,
}

/// The point at which the keys are looked at, which tells why a voice has gone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Checkpoint {
    /// Events have just been handled, so a voice that has gone was stolen.
    AfterEvents,
    /// Time has just passed, so a voice that has gone came to its own end.
    AfterTime,
}

#[derive(Clone)]
pub struct LossCounter {
    min_cut: Time,
    /// The history of each key that is down, by its note's serial.
    keys_down: BTreeMap<u64, KeyHistory>,
    closed: Losses,
}

impl LossCounter {
    pub fn new(sample_rate: f64) -> Self {
        let min_cut = Time::from_samples(MIN_CUT_SECONDS * sample_rate);
        Self { min_cut, keys_down: BTreeMap::new(), closed: Losses::default() }
    }

    /// Takes a key that has just been put on the keyboard.
    pub fn note_press(&mut self, key: &Key, keyboard: &Keyboard, context: &EngineContext) {
        for part in Part::TONES.into_iter().filter(|part| key.parts[*part]) {
            let keys = keyboard.tones().filter(|key| key.parts[part] && key.note.finger_down);
            self.closed.max_at_once = self.closed.max_at_once.max(keys.count());
        }
        self.closed.moved_up += usize::from(moves_up(key, context));
        self.closed.without_part += usize::from(has_no_part(key, context));
    }

    pub fn observe(&mut self, keys: impl Iterator<Item = HeldKey>, moment: Checkpoint, now: Time) {
        for HeldKey { serial, has_voice, is_heard } in keys {
            let new = KeyHistory { has_voice: true, ..KeyHistory::default() };
            let history = self.keys_down.entry(serial).or_insert(new);
            history.is_cut |= history.lost_at.is_some_and(|lost_at| now - lost_at >= self.min_cut);
            history.was_heard |= is_heard;
            match (history.has_voice, has_voice, moment) {
                (_, true, _) => history.lost_at = None,
                (true, false, Checkpoint::AfterEvents) => history.lost_at = Some(now),
                (true, false, Checkpoint::AfterTime) => history.was_heard = true,
                (false, false, _) => {}
            }
            (history.has_voice, history.is_still_down) = (has_voice, true);
        }
        self.keys_down.retain(|_, history| {
            if !history.is_still_down {
                self.closed = counted(self.closed, history);
            }
            std::mem::take(&mut history.is_still_down)
        });
    }

    pub fn losses(&self) -> Losses {
        self.keys_down.values().fold(self.closed, counted)
    }
}

fn counted(losses: Losses, history: &KeyHistory) -> Losses {
    Losses {
        notes: losses.notes + 1,
        cut: losses.cut + usize::from(history.was_heard && history.is_cut),
        unheard: losses.unheard + usize::from(!history.was_heard),
        ..losses
    }
}

/// Whether the key is silent because Multi mode gives its MIDI channel to no part.
fn has_no_part(key: &Key, context: &EngineContext) -> bool {
    context.mode(key.note.sound) == Mode::Multi
        && routing::part_in_multi_mode(key.note.channel).is_none()
        && !key.parts[Part::Noise]
}

/// Whether any of the key's tones is too low for the tuning, and so is played octaves higher.
fn moves_up(key: &Key, context: &EngineContext) -> bool {
    let Some(pitch) = context.pitch_of(key.note.key, &key.note) else { return false };
    let sound = key.note.sound;
    let is_tone = |part: &Part| {
        key.parts[*part] && *part != Part::Noise && !routing::runs_listing(sound, *part, context)
    };
    Part::ALL.into_iter().filter(is_tone).any(|part| {
        let pitch = pitch + f64::from(context.sound(sound).parts[part].transpose);
        Voice::for_key(&key.note, part, context).playable(pitch, context) > pitch + 1.0
    })
}
