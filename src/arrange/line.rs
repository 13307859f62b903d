//! A line is a series of notes that never overlap, so one channel of the chip can play it.

use super::note::{CHORD_SECONDS, Note};

/// A note shorter than this many seconds would hardly be heard, so it is made longer if there is
/// room.
const MIN_SECONDS: f64 = 0.12;
/// A note ends this many seconds before another of the same key, so that both are heard.
const ARTICULATION_SECONDS: f64 = 0.03;
/// A shorter note than this could fall between two of a disc's ticks, and never sound.
const TICK_SECONDS: f64 = 0.01;

#[derive(Clone, Debug, Default)]
pub struct Line {
    notes: Vec<Note>,
}

impl Line {
    /// Each note lasts as long as it rings, or until the next one starts.
    pub fn of(notes: impl IntoIterator<Item = Note>) -> Self {
        let lasting =
            |note: Note| Note { end: note.rings_until.max(note.start + MIN_SECONDS), ..note };
        Self::as_timed(notes.into_iter().map(lasting))
    }

    /// Each note keeps its end, unless the next one starts before that.
    pub fn as_timed(notes: impl IntoIterator<Item = Note>) -> Self {
        let mut notes: Vec<_> = notes.into_iter().collect();
        notes.sort_by(|a, b| a.start.total_cmp(&b.start));
        notes.dedup_by_key(|note| note.start);
        let mut next_start = f64::INFINITY;
        for note in notes.iter_mut().rev() {
            note.end = note.end.min(next_start);
            (note.rings_until, next_start) = (note.end, note.start);
        }
        Self { notes }
    }

    /// Returns this line, with the notes of another in its rests.
    pub fn filled_from(&self, other: &Self) -> Self {
        let is_free = |note: &&Note| self.during(note.start, note.start + CHORD_SECONDS).is_empty();
        Self::as_timed(self.notes.iter().chain(other.notes.iter().filter(is_free)).copied())
    }

    /// Returns the line as it will be played, without any note that has been cut to nothing.
    pub fn articulated(&self) -> Self {
        let mut notes = articulated(self.notes.clone());
        notes.retain(|note| note.end - note.start >= TICK_SECONDS);
        Self { notes }
    }

    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Returns the notes that sound at any time between these two.
    pub fn during(&self, start: f64, end: f64) -> &[Note] {
        let first = self.notes.partition_point(|note| note.end <= start);
        let rest = &self.notes[first..];
        &rest[..rest.partition_point(|note| note.start < end)]
    }

    /// Returns the share of the time between these two in which a `wanted` key sounds.
    pub fn share_of(&self, start: f64, end: f64, wanted: impl Fn(i32) -> bool) -> f32 {
        let notes = self.during(start, end).iter().filter(|note| wanted(note.key));
        let seconds: f64 = notes.map(|note| note.end.min(end) - note.start.max(start)).sum();
        (seconds / (end - start).max(f64::MIN_POSITIVE)) as f32
    }

    pub fn median_key(&self) -> Option<i32> {
        median(self.notes.iter().map(|note| note.key as f32)).map(|key| key as i32)
    }
}

/// Leaves a gap between each two notes of one key.
pub fn articulated(mut notes: Vec<Note>) -> Vec<Note> {
    for index in 1..notes.len() {
        let (next, note) = (notes[index], &mut notes[index - 1]);
        if next.key == note.key {
            let gap_start =
                (next.start - ARTICULATION_SECONDS).max(note.start.midpoint(next.start));
            note.end = note.end.min(gap_start);
        }
    }
    notes
}

pub fn median(values: impl Iterator<Item = f32>) -> Option<f32> {
    let mut values: Vec<_> = values.collect();
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f32::total_cmp).1)
}

/// Returns the mean, or 0 if there are no values.
pub fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) =
        values.fold((0.0, 0_u32), |(sum, count), value| (sum + f64::from(value), count + 1));
    (sum / f64::from(count.max(1))) as f32
}
