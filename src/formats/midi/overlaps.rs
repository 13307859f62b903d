//! A key that is struck again before its note-off. Note-offs pair with note-ons, oldest first, and
//! each strike ends the one before it, so the engine is never left to guess.

use std::collections::{HashMap, HashSet};

use crate::score::Cue;
use crate::synth::{Address, Event, LATE_NOTE_OFF_SECONDS, MidiChannel};

type Key = (MidiChannel, u8);

enum Stroke {
    Down(Key),
    Up(Key),
}

fn stroke(cue: &Cue) -> Option<Stroke> {
    match *cue {
        Cue::Event(Event::NoteOn { channel, key, .. }) => Some(Stroke::Down((channel, key))),
        Cue::Event(Event::NoteOff(address)) => Some(Stroke::Up((address.channel?, address.key?))),
        _ => None,
    }
}

#[derive(Default)]
struct KeyState {
    is_down: bool,
    /// Whether the last strike has a note-off of its own to come.
    will_end: bool,
    /// For the last strike, and all before it.
    note_offs_due: usize,
}

pub fn without_overlaps(cues: Vec<(f64, Cue)>) -> Vec<(f64, Cue)> {
    let endless = strikes_with_no_note_off(&cues);
    let mut keys: HashMap<Key, KeyState> = HashMap::new();
    let mut kept = Vec::with_capacity(cues.len());
    for (index, (seconds, cue)) in cues.into_iter().enumerate() {
        match stroke(&cue) {
            Some(Stroke::Down((channel, key))) => {
                let state = keys.entry((channel, key)).or_default();
                if state.is_down {
                    kept.push((seconds, Cue::Event(Event::NoteOff(Address::key(channel, key)))));
                }
                (state.is_down, state.will_end) = (true, !endless.contains(&index));
                state.note_offs_due += usize::from(state.will_end);
            }
            Some(Stroke::Up(key)) => {
                let state = keys.entry(key).or_default();
                state.note_offs_due = state.note_offs_due.saturating_sub(1);
                if state.note_offs_due > 0 || !state.will_end {
                    continue;
                }
                state.is_down = false;
            }
            None => {}
        }
        kept.push((seconds, cue));
    }
    kept
}

/// Their places among the cues. Left in the pairing, one such strike would pass each later
/// note-off to the note before its own, and hold the key to the end of the piece.
fn strikes_with_no_note_off(cues: &[(f64, Cue)]) -> HashSet<usize> {
    let mut open: HashMap<Key, Vec<usize>> = HashMap::new();
    for (index, (seconds, cue)) in cues.iter().enumerate() {
        match stroke(cue) {
            Some(Stroke::Down(key)) => open.entry(key).or_default().push(index),
            Some(Stroke::Up(key)) => {
                let strikes = open.entry(key).or_default();
                // It ends the last strike, unless it is plainly the late end of the one before.
                if let Some(last) = strikes.pop()
                    && seconds - cues[last].0 <= LATE_NOTE_OFF_SECONDS
                    && let Some(before) = strikes.last_mut()
                {
                    *before = last;
                }
            }
            None => {}
        }
    }
    open.into_values().flatten().collect()
}
