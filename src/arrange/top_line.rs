//! The top line is the highest note that sounds at each moment. In piano, choral and chamber music
//! the ear follows it, whichever hand or player has it. In a band it is as likely to be a pad.

use super::line::{Line, mean};
use super::note::{CHORD_SECONDS, LEGATO_SECONDS, Note, chords};
use super::song::Song;

/// A string player's double stops give a part a chord share that is less than this.
const MAX_PLAYER_CHORD_SHARE: f32 = 0.4;
/// A top line that is this many dB softer than the bottom line only decorates it.
const DESCANT_DB: f32 = 6.0;

/// Returns each part's share of the top line, less its share of the bottom line. Height tells only
/// among equals, which are a piano's two hands or players who each have a line, so in other songs
/// every part's is 0.
pub fn heights(song: &Song) -> Vec<f32> {
    let are_hands = matches!(&*song.parts, [one, other] if one.program() == other.program());
    let are_players = song.parts.iter().all(|part| part.chord_share < MAX_PLAYER_CHORD_SHARE);
    let [top, bottom] = [outer_notes(song, |key| key), outer_notes(song, |key| 127 - key)];
    let level = |notes: &[Note]| mean(notes.iter().map(|note| note.level_db));
    let is_descant = level(&top) < level(&bottom) - DESCANT_DB;
    let weight = f32::from((are_hands || are_players) && !is_descant);
    let share = |notes: &[Note], part| mean(notes.iter().map(|note| f32::from(note.part == part)));
    (0..song.parts.len()).map(|part| weight * (share(&top, part) - share(&bottom, part))).collect()
}

/// Returns the notes of the top line that neither the tune nor the bass plays. They move up with the
/// tune, so that they stay above it.
pub fn remainder(song: &Song, tune: &Line, bass: &Line, lowest_key: i32) -> Line {
    let others =
        |start, end| [tune, bass].into_iter().flat_map(move |line| line.during(start, end));
    let is_played = |note: &Note| {
        let (start, end) = (note.start - CHORD_SECONDS, note.start + CHORD_SECONDS);
        others(start, end).any(|other| other.written_key() == note.key && other.start >= start)
    };
    let place = |note: &Note| {
        let started = tune.notes().partition_point(|it| it.start <= note.start + CHORD_SECONDS);
        let latest = tune.notes().get(started.saturating_sub(1));
        let note = note.raised(latest.map_or(0, |it| it.raised_by.min(12))).raised_to(lowest_key);
        let doubled = others(note.start, note.end).filter(|other| other.key == note.key);
        let end = doubled.map(|other| other.start).fold(note.end, f64::min);
        (end > note.start && note.key <= 127).then_some(Note { end, ..note })
    };
    let unplayed = Line::of(outer_notes(song, |key| key).into_iter().filter(|it| !is_played(it)));
    Line::as_timed(unplayed.notes().iter().filter_map(place))
}

/// Returns each note that is struck while no key of a higher `rank` is down. Ranks run from 0 to
/// 127. A song whose drums keep the beat is a band's, and has no such notes.
fn outer_notes(song: &Song, rank: fn(i32) -> i32) -> Vec<Note> {
    if song.drums.len() > song.beats.count() / 2 {
        return Vec::new();
    }
    let rank = |note: &Note| rank(note.key) as usize;
    let all = song.parts.iter().flat_map(|part| &part.notes);
    let mut notes: Vec<_> = all.copied().filter(Note::is_audible).collect();
    notes.sort_by(|a, b| a.start.total_cmp(&b.start));
    let (mut held_until, mut outer) = ([f64::MIN; 128], Vec::new());
    for chord in chords(&notes) {
        for note in chord {
            held_until[rank(note)] = note.end.max(held_until[rank(note)]);
        }
        let is_exposed = |note: &&Note| {
            held_until[rank(note) + 1..].iter().all(|end| *end <= note.start + LEGATO_SECONDS)
        };
        outer.extend(chord.iter().max_by_key(|note| rank(note)).filter(is_exposed));
    }
    outer
}
