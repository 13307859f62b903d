//! Thins the drums out for one noise channel, and the third voice for the drums that borrow its channel.

use std::ops::Range;

use super::line::Line;
use super::note::{Note, chords};
use crate::synth::DrumGroup;

/// Small percussion is left out within this many seconds of a drum of the kit, which it would cut off.
const CLEAR_SECONDS: f64 = 0.2;
/// A note must stand clear of the drums' tones for this many seconds to be heard.
const MIN_HEARD_SECONDS: f64 = 0.01;
const CLAP: i32 = 39;
const SIDE_STICK: i32 = 37;
const HAND_DRUMS: Range<i32> = 60..67;

/// Returns the hits to play. Of those that are struck together, the kick and the most telling other
/// drum are kept. Both can be heard, because the kick is mostly a tone.
pub fn hits(drums: &[Note]) -> Vec<Note> {
    let audible: Vec<_> = drums.iter().copied().filter(Note::is_audible).collect();
    let kit: Vec<_> = audible.iter().filter(|hit| rank(hit) > 0).map(|hit| hit.start).collect();
    let is_clear = |hit: &Note| {
        let next = kit.partition_point(|start| *start < hit.start - CLEAR_SECONDS);
        kit.get(next).is_none_or(|start| *start > hit.start + CLEAR_SECONDS)
    };
    let mut hits = Vec::new();
    for chord in chords(&audible) {
        let is_kick = |hit: &&Note| DrumGroup::of_key(hit.key) == Some(DrumGroup::Kick);
        let others = chord.iter().filter(|hit| !is_kick(hit) && (rank(hit) > 0 || is_clear(hit)));
        hits.extend(
            chord.iter().find(is_kick).into_iter().chain(others.max_by_key(|hit| rank(hit))),
        );
    }
    hits.sort_by(|a: &Note, b| a.start.total_cmp(&b.start));
    hits
}

/// Returns the third voice without the notes that the tones of these hits would hide altogether.
pub fn audible_between(third_voice: &Line, hits: &[Note]) -> Line {
    let mut covered: Vec<Range<f64>> = Vec::new();
    for hit in hits {
        let Some(seconds) = tone_seconds(hit) else { continue };
        let tone = hit.start - MIN_HEARD_SECONDS..hit.start + seconds + MIN_HEARD_SECONDS;
        match covered.last_mut() {
            Some(last) if last.end >= tone.start => last.end = last.end.max(tone.end),
            _ => covered.push(tone),
        }
    }
    let is_heard = |note: &&Note| {
        let next = covered.partition_point(|tone| tone.end < note.end);
        covered.get(next).is_none_or(|tone| note.start < tone.start)
    };
    Line::as_timed(third_voice.notes().iter().filter(is_heard).copied())
}

/// Returns how long a drum's tone keeps its channel with the Real Chip preset, if it has one.
fn tone_seconds(hit: &Note) -> Option<f64> {
    match DrumGroup::of_key(hit.key) {
        Some(DrumGroup::Kick) => Some(0.03),
        Some(DrumGroup::Snare) => Some(0.08),
        Some(DrumGroup::Tom) => Some(0.21),
        _ => HAND_DRUMS.contains(&hit.key).then_some(0.12),
    }
}

/// Returns how much a drum matters to the beat. Small percussion has a rank of 0.
fn rank(hit: &Note) -> u8 {
    match DrumGroup::of_key(hit.key) {
        Some(DrumGroup::Kick | DrumGroup::Snare) => 5,
        None if matches!(hit.key, CLAP | SIDE_STICK) => 4,
        Some(DrumGroup::Tom) => 3,
        Some(DrumGroup::Cymbal) => 2,
        Some(DrumGroup::Hat) => 1,
        None => 0,
    }
}
