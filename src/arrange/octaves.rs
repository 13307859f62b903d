//! Puts the tune and the bass in octaves that the chip can play, with the bass under the tune.

use std::collections::BTreeMap;

use super::beats::Beats;
use super::line::{Line, mean, median};
use super::note::{MAX_KEY, Note};
use super::path::cheapest_path;
use crate::synth::Patch;

/// A tune that lies mostly below this key is muddy on the chip, and leaves no room under it.
const MIN_USUAL_TUNE_KEY: f32 = 62.0;
/// A part's tune is raised if more than this share of it is too close to the bass or too low.
const MAX_CROWDED_SHARE: f32 = 0.03;
/// The tune is crowded if it is not this many semitones above a bass that has been raised.
const MIN_ROOM: i32 = 3;
const BASS_SHIFTS: [i32; 6] = [0, 12, 24, 36, 48, -12];
/// A rest of this many seconds ends one of the bass's phrases.
const PHRASE_GAP_SECONDS: f64 = 0.7;

/// Returns the tune and the bass.
pub fn place(tune: &Line, bass: &Line, beats: &Beats, player: &Patch) -> (Line, Line) {
    let lowest_key = player.machine.lowest_chip_key().into();
    let tune = raise_tune(tune, &move_bass(bass, &Line::default(), beats, lowest_key), lowest_key);
    let bass = move_bass(bass, &tune, beats, lowest_key);
    (tune, bass)
}

/// Each part's share of the tune moves as a whole, so that no phrase is broken.
fn raise_tune(tune: &Line, bass: &Line, lowest_key: i32) -> Line {
    let mut by_part = BTreeMap::<_, Vec<&Note>>::new();
    for note in tune.notes() {
        by_part.entry(note.part).or_default().push(note);
    }
    let is_crowded = |note: &Note| {
        let mut moved_up =
            bass.during(note.start, note.end).iter().filter(|bass| bass.raised_by > 0);
        note.key < lowest_key || moved_up.any(|bass| note.key < bass.key + MIN_ROOM)
    };
    by_part.retain(|_, notes| {
        let share =
            |wanted: &dyn Fn(&Note) -> bool| mean(notes.iter().map(|note| f32::from(wanted(note))));
        let is_low = median(notes.iter().map(|note| note.key as f32)) < Some(MIN_USUAL_TUNE_KEY);
        let crowded = share(&is_crowded);
        (is_low || crowded > MAX_CROWDED_SHARE)
            && share(&|note| note.key + 12 > MAX_KEY) <= crowded.min(MAX_CROWDED_SHARE)
    });
    Line::as_timed(tune.notes().iter().map(|note| {
        note.raised(if by_part.contains_key(&note.part) { 12 } else { 0 }).raised_to(lowest_key)
    }))
}

/// Chooses an octave for each note of the bass. A change of octave breaks the line, so it is made
/// seldom, and between phrases where it can be. A note that cannot be under the tune is left out.
fn move_bass(bass: &Line, tune: &Line, beats: &Beats, lowest_key: i32) -> Line {
    let notes = bass.notes();
    let ceiling = |note: &Note| {
        tune.during(note.start, note.end).iter().map(|above| above.key).min().unwrap_or(i32::MAX)
    };
    let options = |note: &Note| {
        let in_range = BASS_SHIFTS.into_iter().filter(|shift| note.key + shift >= lowest_key);
        let cost = |shift: i32| {
            let key = note.key + shift;
            // The second term is for a bass that has risen out of the bass's register.
            let height = 0.25 * (shift / 12) as f32 + 0.1 * (key - 66).max(0) as f32;
            let lowering = 1.0 * f32::from(shift < 0);
            height + lowering + 30.0 * f32::from(key >= ceiling(note))
        };
        let options: Vec<_> = in_range.map(|shift| (shift, cost(shift))).collect();
        if options.is_empty() { vec![(0, 0.0)] } else { options }
    };
    let steps: Vec<_> = notes.iter().map(options).collect();
    let shifts = cheapest_path(&steps, |index, from, to| {
        let (last, note) = (&notes[index - 1], &notes[index]);
        let is_new_phrase = note.start - last.end >= PHRASE_GAP_SECONDS || note.part != last.part;
        let is_on_a_beat = beats.at(note.start) != beats.at(last.start);
        let leap = ((note.key + to) - (last.key + from)).abs() as f32;
        if from == to {
            0.0
        } else if is_new_phrase {
            2.0
        } else {
            0.2 * leap + if is_on_a_beat { 8.0 } else { 11.0 }
        }
    });

    let moved = notes.iter().zip(shifts).map(|(note, shift)| note.raised(shift));
    Line::as_timed(moved.filter_map(|note| {
        let mut above = tune.during(note.start, note.end).iter();
        let end = above.find(|above| above.key <= note.key).map_or(note.end, |above| above.start);
        (end > note.start).then_some(Note { end, ..note })
    }))
}
