//! Picks out the melody of one part. In a piano piece that is usually the top note, but the
//! accompaniment fills the melody's rests and sometimes crosses above it.

use super::line::{Line, mean};
use super::song::{LEGATO_SECONDS, Note, Part, Song, chords};

/// A note is compared with those that start this many seconds before and after it.
const NEIGHBOURHOOD_SECONDS: f64 = 2.5;
/// No more than this many notes on each side are compared, which bounds the work for each note.
const MAX_NEIGHBOURS: usize = 40;
/// The melody has no two notes closer together than this many seconds.
const MIN_STEP_SECONDS: f64 = 0.05;
/// After a rest of this many seconds, the melody may start again at any pitch.
const FRESH_START_SECONDS: f64 = 1.5;

pub fn line(part: &Part, song: &Song) -> Line {
    if part.is_polyphonic() {
        // A part that has few chords, in a band, is a melody with some harmony and no accompaniment.
        let is_mostly_melody = song.parts.len() > 1 && part.chord_share < 0.5;
        Line::of(most_salient_series(&part.notes, if is_mostly_melody { 3.0 } else { 1.5 }, song))
    } else {
        Line::of(
            chords(&part.notes)
                .filter_map(|chord| chord.iter().copied().max_by_key(|note| note.key)),
        )
    }
}

/// Returns the series of notes whose salience, less the cost of its leaps, is greatest. Each
/// note's salience starts from `bias`.
fn most_salient_series(notes: &[Note], bias: f32, song: &Song) -> Vec<Note> {
    // For each note, this holds the worth of the best series that ends on it, and the note before.
    let mut series: Vec<(f64, Option<usize>)> = Vec::with_capacity(notes.len());
    // The notes before `settled` are too far back to matter, except for the best of their series.
    let (mut settled, mut best_settled) = (0, (0.0, None));
    for (index, note) in notes.iter().enumerate() {
        let is_early = |other: &Note| other.start <= note.start - MIN_STEP_SECONDS;
        while is_early(&notes[settled])
            && (settled + MAX_NEIGHBOURS < index
                || notes[settled].end + FRESH_START_SECONDS < note.start)
        {
            if series[settled].0 > best_settled.0 {
                best_settled = (series[settled].0, Some(settled));
            }
            settled += 1;
        }
        let recent = (settled..index).take_while(|before| is_early(&notes[*before]));
        let steps = recent.map(|before| {
            (series[before].0 - f64::from(cost_of_step(&notes[before], note)), Some(before))
        });
        let (worth, before) =
            steps.fold(best_settled, |best, step| if step.0 > best.0 { step } else { best });
        series.push((worth + f64::from(bias + salience(notes, index, song)), before));
    }
    let last = (0..notes.len()).max_by(|a, b| series[*a].0.total_cmp(&series[*b].0));
    std::iter::successors(last, |index| series[*index].1).map(|index| notes[index]).collect()
}

/// Returns how much a note stands out from those around it. It is about 0 for a top note, and far less
/// for one of the accompaniment.
fn salience(notes: &[Note], index: usize, song: &Song) -> f32 {
    let note = &notes[index];
    let nearby =
        &notes[index.saturating_sub(MAX_NEIGHBOURS)..notes.len().min(index + MAX_NEIGHBOURS + 1)];
    let nearby =
        nearby.iter().filter(|other| (other.start - note.start).abs() <= NEIGHBOURHOOD_SECONDS);
    let louder_by = note.level_db - mean(nearby.clone().map(|other| other.level_db));

    // A higher note hides this one fully if it is as loud, and not at all if it is much softer.
    let strength = |other: &Note| (1.0 + (other.level_db - note.level_db) / 3.0).clamp(0.0, 1.0);
    let rivals = nearby.filter(|other| other.key > note.key && strength(other) > 0.0);
    let sounds_with_it = |other: &&Note| {
        let is_held_over = other.start < note.start && other.end > note.start + LEGATO_SECONDS;
        is_held_over || (other.start - note.start).abs() < MIN_STEP_SECONDS
    };
    let covered = rivals.clone().filter(sounds_with_it).map(strength).fold(0.0, f32::max);
    let highest = |is_after: bool| {
        let side = rivals.clone().filter(|other| (other.start >= note.start) == is_after);
        side.map(|other| other.key - note.key).max().unwrap_or(0)
    };
    // A note far below both what came before and what follows is accompaniment in a rest.
    let depth = (highest(false).min(highest(true)) - 7).max(0) as f32;
    let lowness = (55 - note.key).max(0) as f32;
    let is_sung = if song.syllables.is_empty() { 0.0 } else { f32::from(song.is_sung(note)) - 0.3 };

    0.375 * louder_by.clamp(-8.0, 4.0) - 1.8 * covered - 0.2 * depth - 0.15 * lowness
        + 2.0 * is_sung
}

fn cost_of_step(from: &Note, to: &Note) -> f32 {
    let leap = ((to.key - from.key).abs() - 5).max(0) as f32;
    let is_cut_short = from.end > to.start + LEGATO_SECONDS && to.key < from.key;
    0.12 * leap + 0.5 * f32::from(is_cut_short)
}
