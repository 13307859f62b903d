//! Picks out the melody of one part. In a piano piece that is usually the top note, but the
//! accompaniment fills the melody's rests and sometimes crosses above it.

use super::line::{Line, mean};
use super::note::{LEGATO_SECONDS, Note, chords};
use super::song::{Song, SongPart};

/// A note is compared with those that start this many seconds before and after it.
const NEIGHBOURHOOD_SECONDS: f64 = 2.5;
/// No more than this many notes on each side are compared, which bounds the work for each note.
const MAX_NEIGHBOURS: usize = 40;
/// The melody has no two notes closer together than this many seconds.
const MIN_STEP_SECONDS: f64 = 0.05;
/// After a rest of this many seconds, the melody may start again at any pitch.
const FRESH_START_SECONDS: f64 = 1.5;

pub fn line(part: &SongPart, song: &Song) -> Line {
    if part.is_polyphonic() {
        // A part that has few chords, in a band, is a melody with some harmony and no accompaniment.
        let is_mostly_melody = song.parts.len() > 1 && part.chord_share < 0.5;
        Line::of(most_salient_series(&part.notes, if is_mostly_melody { 4.0 } else { 2.5 }, song))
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
    let covers: Vec<_> = (0..notes.len()).map(|index| cover(notes, index)).collect();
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
        series.push((worth + f64::from(bias + salience(notes, &covers, index, song)), before));
    }
    let last = (0..notes.len()).max_by(|a, b| series[*a].0.total_cmp(&series[*b].0));
    std::iter::successors(last, |index| series[*index].1).map(|index| notes[index]).collect()
}

/// Returns the indexes of the notes that one is compared with, including its own.
fn neighbours(notes: &[Note], index: usize) -> impl Iterator<Item = usize> + Clone {
    let nearest = index.saturating_sub(MAX_NEIGHBOURS)..notes.len().min(index + MAX_NEIGHBOURS + 1);
    nearest.filter(move |at| (notes[*at].start - notes[index].start).abs() <= NEIGHBOURHOOD_SECONDS)
}

/// Another note can hide this one fully if it is higher and as loud, and not at all if it is much
/// softer. The result runs from 0 to 1.
fn masking(note: &Note, other: &Note) -> f32 {
    f32::from(other.key > note.key) * (1.0 + (other.level_db - note.level_db) / 3.0).clamp(0.0, 1.0)
}

fn sounds_at_start(note: &Note, other: &Note) -> bool {
    let is_held_over = other.start < note.start && other.end > note.start + LEGATO_SECONDS;
    is_held_over || (other.start - note.start).abs() < MIN_STEP_SECONDS
}

/// Returns how fully a note is hidden by those that sound as it starts, from 0 to 1.
fn cover(notes: &[Note], index: usize) -> f32 {
    let note = &notes[index];
    let others =
        neighbours(notes, index).map(|at| &notes[at]).filter(|other| sounds_at_start(note, other));
    others.map(|other| masking(note, other)).fold(0.0, f32::max)
}

/// Returns how much a note stands out from those around it. It is about 0 for a top note, and far less
/// for one of the accompaniment. `covers` has each note's [`cover`].
fn salience(notes: &[Note], covers: &[f32], index: usize, song: &Song) -> f32 {
    let note = &notes[index];
    let nearby = neighbours(notes, index).map(|at| &notes[at]);
    let louder_by = note.level_db - mean(nearby.clone().map(|other| other.level_db));
    // A soft note may belong to a quiet phrase, unless it is played against a higher or a louder one.
    let is_louder =
        |other: &Note| sounds_at_start(note, other) && other.level_db > note.level_db + 3.0;
    let is_behind = covers[index] > 0.0 || nearby.clone().any(is_louder);
    let louder_by = louder_by.clamp(if is_behind { -8.0 } else { -2.0 }, 4.0);
    // A note that is held while several higher ones pass over it belongs to a lower voice.
    let held = note.start + MIN_STEP_SECONDS..note.end - LEGATO_SECONDS;
    let passing = nearby.clone().filter(|other| held.contains(&other.start));
    let passed_over = passing.map(|other| masking(note, other)).sum::<f32>().min(4.0);

    let rivals = nearby.filter(|other| masking(note, other) > 0.0);
    let highest = |is_after: bool| {
        let side = rivals.clone().filter(|other| (other.start >= note.start) == is_after);
        side.map(|other| other.key - note.key).max().unwrap_or(0)
    };
    // A note far below both what came before and what follows is either a low phrase of the melody,
    // or accompaniment in a rest. The accompaniment plays the same key under the melody too.
    let accompanies =
        neighbours(notes, index).any(|at| notes[at].key == note.key && covers[at] > 0.0);
    let depth =
        if accompanies { (highest(false).min(highest(true)) - 7).max(0) as f32 } else { 0.0 };
    let lowness = (55 - note.key).max(0) as f32;
    let is_sung = if song.syllables.is_empty() { 0.0 } else { f32::from(song.is_sung(note)) - 0.3 };

    0.375 * louder_by - 2.6 * covers[index] - passed_over - 0.2 * depth - 0.15 * lowness
        + 2.0 * is_sung
}

fn cost_of_step(from: &Note, to: &Note) -> f32 {
    let leap = ((to.key - from.key).abs() - 5).max(0) as f32;
    let is_cut_short = from.end > to.start + LEGATO_SECONDS && to.key < from.key;
    0.12 * leap + 0.5 * f32::from(is_cut_short)
}
