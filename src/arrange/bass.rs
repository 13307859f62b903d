//! Finds the bass. The part that is most like one leads, and others take over while it rests.

use anyhow::Result;

use super::choices::Choices;
use super::line::{Line, mean};
use super::note::{LEGATO_SECONDS, Note, chords};
use super::relay::{StandIn, fill_rests};
use super::song::{Song, unused};

/// A part's lowest notes are a bass only if most are no higher than this key.
const MAX_USUAL_KEY: i32 = 66;
/// A part may take over the bass only with notes up to this key.
const MAX_STAND_IN_KEY: i32 = 55;
const MAX_STAND_INS: usize = 4;
/// Among chords, a note that is this many semitones above a recent bass note is part of the
/// harmony, as the chords of a waltz's left hand are.
const CHORD_LEAP: i32 = 10;
const RECENT_SECONDS: f64 = 1.3;

/// Returns the index of the part that leads the bass. `melody` is that of the part that leads the
/// tune.
pub fn choose_part(song: &Song, melody: &Line, choices: Choices) -> Result<Option<usize>> {
    if let Some(channel) = choices.bass {
        return song.part_on(channel, "bass").map(Some);
    }
    let merits = (0..song.parts.len()).filter_map(|index| {
        let (part, line) = (&song.parts[index], lowest_notes(song, index, melody));
        let key = line.median_key().filter(|key| *key <= MAX_USUAL_KEY)?;
        let beats = 0..song.beats.count();
        let coverage = mean(beats.map(|beat| {
            let beat = song.beats.seconds(beat);
            f32::from(!line.during(beat.start, beat.end).is_empty())
        }));
        let is_a_bass = part.has_a_bass_program() || part.is_named(&["bass"]);
        let merit = 3.0 * f32::from(is_a_bass) + 6.0 * coverage.sqrt()
            - 0.25 * (key - 38).max(0) as f32
            - part.chord_share;
        Some((index, merit))
    });
    Ok(merits.max_by(|(_, a), (_, b)| a.total_cmp(b)).map(|(index, _)| index))
}

/// Returns the bass at its written pitch.
pub fn line(song: &Song, lead: Option<usize>, tune: &Line) -> Line {
    let Some(lead) = lead else { return Line::default() };
    let low_notes = |index| {
        let line = lowest_notes(song, index, tune);
        Line::as_timed(line.notes().iter().copied().filter(|note| note.key <= MAX_STAND_IN_KEY))
    };
    let mut others: Vec<_> =
        (0..song.parts.len()).filter(|index| *index != lead).map(low_notes).collect();
    others.retain(|line| !line.notes().is_empty());
    others.sort_by_cached_key(Line::median_key);
    let stand_ins: Vec<_> = (others.iter().take(MAX_STAND_INS).zip(0_u8..))
        .map(|(line, rank)| StandIn { line, worth: 1.5 - 0.2 * f32::from(rank) })
        .collect();
    fill_rests(&lowest_notes(song, lead, tune), &stand_ins, &song.beats)
}

/// Returns the bottom line of a part, from those of its notes that the tune has left.
fn lowest_notes(song: &Song, part: usize, tune: &Line) -> Line {
    let notes = unused(part, song, [tune.notes()]);
    let lowest =
        chords(&notes).filter_map(|chord| chord.iter().copied().min_by_key(|note| note.key));
    let is_pedalled = |note: &Note| note.rings_until > note.end;
    if !song.parts[part].is_polyphonic() {
        return Line::of(lowest);
    }
    let mut line: Vec<Note> = Vec::new();
    for note in lowest {
        let is_harmony = line.last().is_some_and(|last| {
            let still_rings = last.rings_until > note.start + LEGATO_SECONDS;
            let is_recent = note.start - last.start < RECENT_SECONDS;
            let min_leap = if is_pedalled(last) && last.end < note.start { 5 } else { 3 };
            (still_rings && note.key - last.key >= min_leap)
                || (is_recent && note.key - last.key >= CHORD_LEAP)
        });
        if !is_harmony && note.key <= MAX_USUAL_KEY {
            line.push(note);
        }
    }
    Line::of(line)
}
