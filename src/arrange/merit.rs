//! Measures how much a part is like a tune.
//!
//! The features follow Jiang and Dannenberg's *Melody Identification in Standard MIDI Files* (2019).
//! `docs/development/measurements.md` says which songs the weights were fitted to.

use std::collections::BTreeMap;

use super::line::{Line, mean};
use super::song::{Song, SongPart};

/// A longer gap than this many seconds between two notes is a rest between phrases.
const PHRASE_GAP_SECONDS: f64 = 1.5;
/// Fewer syllables than this are more likely to be remarks than lyrics.
const MIN_SYLLABLES: usize = 8;
const SURE_NAMES: &[&str] = &["melod", "mélod", "vocal", "singer", "canto", "gesang"];
const LIKELY_NAMES: &[&str] = &["voice", "vox", "lead", "tune", "theme"];
const BACKING_NAMES: &[&str] = &["back", "bk", "harm", "counter", "echo", "sub", "chorus"];

/// Each field is the natural logarithm of the odds that the part is the tune.
pub struct Merit {
    pub from_notes: f32,
    /// The merit of the notes, leaving out how much of the song they cover.
    pub while_playing: f32,
    pub from_height: f32,
    pub from_lyrics: f32,
    pub from_name: f32,
}

impl Merit {
    /// `height` is 1 for a part that is always on top, and −1 for one that is always at the bottom.
    pub fn of(part: &SongPart, melody: &Line, height: f32, song: &Song) -> Self {
        let features = features(part, melody, song);
        let [coverage, others @ ..] = features.map(|(weight, value)| weight * value);
        let while_playing: f32 = others.iter().sum();
        Self {
            from_notes: coverage + while_playing,
            while_playing,
            from_height: 10.0 * height,
            from_lyrics: 16.0 * agreement_with_lyrics(melody, song).powi(3),
            from_name: if part.is_named(BACKING_NAMES) {
                0.0
            } else if part.is_named(SURE_NAMES) {
                4.0
            } else {
                1.5 * f32::from(part.is_named(LIKELY_NAMES))
            },
        }
    }

    pub fn is_sung(&self) -> bool {
        self.from_lyrics > 3.0
    }

    pub fn total(&self) -> f32 {
        self.from_notes + self.from_height + self.from_lyrics + self.from_name
    }
}

/// Returns each feature's weight and its value. The first is how much of the song the part covers.
fn features(part: &SongPart, melody: &Line, song: &Song) -> [(f32, f32); 15] {
    let notes = melody.notes();
    let steps =
        || notes.array_windows().filter(|[one, next]| next.start - one.end < PHRASE_GAP_SECONDS);
    let share_of_steps = |wanted: &dyn Fn(i32) -> bool| {
        mean(steps().map(|[one, next]| f32::from(wanted((next.key - one.key).abs()))))
    };
    let gaps = || steps().map(|[one, next]| (next.start - one.start) as f32);
    let notes_per_second = if gaps().next().is_some() { mean(gaps()).recip() } else { 0.25 };
    let key = mean(notes.iter().map(|note| note.key as f32));

    let mut is_playing = vec![false; song.beats.count()];
    for note in notes {
        is_playing[song.beats.during(note.start, note.end)].fill(true);
    }
    let coverage = mean(is_playing.iter().map(|is_playing| f32::from(*is_playing)));
    let song_start = song.parts.iter().map(|part| part.notes[0].start).fold(f64::MAX, f64::min);
    let waits = (part.notes[0].start - song_start) as f32;

    [
        (2.3, coverage.max(0.02).ln()),
        (-4.8, part.chord_share),
        (0.34, mean(notes.iter().map(|note| note.level_db)).clamp(-12.0, 12.0)),
        (-2.0, (coverage - 0.8).max(0.0)),
        (-0.3, (58.0 - key).max(0.0)),
        (-0.08, (key - 76.0).max(0.0)),
        (-1.4, (notes_per_second / 2.3).log2().abs()),
        (3.4, share_of_steps(&|step| (1..=2).contains(&step))),
        (-2.7, share_of_steps(&|step| step >= 6)),
        (-3.7, (share_of_steps(&|step| step == 0) - 0.4).max(0.0)),
        (0.45, entropy(notes.iter().map(|note| note.key)).min(3.2)),
        (0.2, entropy(gaps().map(|gap| (3.0 * gap.log2()).round() as i32))),
        (0.5, f32::from((3.0..45.0).contains(&waits))),
        (-5.0, f32::from(part.has_a_bass_program())),
        // Songs that are sold for singers and keyboards usually have the tune on one of these.
        (0.5, f32::from(matches!(part.channel.ordinal(), 1 | 4))),
    ]
}

/// Returns how well the melody's notes and the syllables pair up, from 0 to 1.
fn agreement_with_lyrics(melody: &Line, song: &Song) -> f32 {
    if song.syllables.len() < MIN_SYLLABLES {
        return 0.0;
    }
    let sung = melody.notes().iter().filter(|note| song.is_sung(note)).count();
    2.0 * sung.min(song.syllables.len()) as f32
        / (melody.notes().len() + song.syllables.len()) as f32
}

/// Returns how varied the values are, in bits.
fn entropy(values: impl Iterator<Item = i32>) -> f32 {
    let mut counts = BTreeMap::<_, f32>::new();
    for value in values {
        *counts.entry(value).or_default() += 1.0;
    }
    let total: f32 = counts.values().sum();
    counts.values().map(|count| -(count / total) * (count / total).log2()).sum()
}
