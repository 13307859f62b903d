//! Resolves notes that overlap on one key. Note-offs pair with note-ons, oldest first, and each
//! note-on ends the note before it, so the engine never has to guess which note a note-off is for.

use std::collections::{HashMap, HashSet};

use crate::score::Cue;
use crate::synth::{Address, Event, LATE_NOTE_OFF_SECONDS, MidiChannel};

type Key = (MidiChannel, u8);

enum KeyEvent {
    Down(Key),
    Up(Key),
}

fn key_event(cue: &Cue) -> Option<KeyEvent> {
    match *cue {
        Cue::Event(Event::NoteOn { channel, key, .. }) => Some(KeyEvent::Down((channel, key))),
        Cue::Event(Event::NoteOff(address)) => Some(KeyEvent::Up((address.channel?, address.key?))),
        _ => None,
    }
}

#[derive(Default)]
struct KeyState {
    is_down: bool,
    /// Whether the latest note-on has a note-off of its own to come.
    will_end: bool,
    /// The number of note-offs still to come for the latest note-on and those before it.
    note_offs_due: usize,
}

pub fn without_overlaps(cues: Vec<(f64, Cue)>) -> Vec<(f64, Cue)> {
    let endless = note_ons_with_no_note_off(&cues);
    let mut keys: HashMap<Key, KeyState> = HashMap::new();
    let mut kept = Vec::with_capacity(cues.len());
    for (index, (seconds, cue)) in cues.into_iter().enumerate() {
        match key_event(&cue) {
            Some(KeyEvent::Down((channel, key))) => {
                let state = keys.entry((channel, key)).or_default();
                if state.is_down {
                    kept.push((seconds, Cue::Event(Event::NoteOff(Address::key(channel, key)))));
                }
                (state.is_down, state.will_end) = (true, !endless.contains(&index));
                state.note_offs_due += usize::from(state.will_end);
            }
            Some(KeyEvent::Up(key)) => {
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

/// Returns the indices of the note-ons that never get a note-off. If such a note-on took part in
/// the pairing, each later note-off would end the note before its own, and the key would stay down
/// to the end of the piece.
fn note_ons_with_no_note_off(cues: &[(f64, Cue)]) -> HashSet<usize> {
    let mut open: HashMap<Key, Vec<usize>> = HashMap::new();
    for (index, (seconds, cue)) in cues.iter().enumerate() {
        match key_event(cue) {
            Some(KeyEvent::Down(key)) => open.entry(key).or_default().push(index),
            Some(KeyEvent::Up(key)) => {
                let note_ons = open.entry(key).or_default();
                // A note-off ends the latest note. But if it comes just after that note's start, it
                // is a late note-off for the note before.
                if let Some(last) = note_ons.pop()
                    && seconds - cues[last].0 <= LATE_NOTE_OFF_SECONDS
                    && let Some(before) = note_ons.last_mut()
                {
                    *before = last;
                }
            }
            None => {}
        }
    }
    open.into_values().flatten().collect()
}
