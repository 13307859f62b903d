//! Thins the drums out for one noise channel.

use super::song::{Note, chords};
use crate::synth::DrumGroup;

/// Small percussion is left out within this many seconds of a drum of the kit, which it would cut off.
const CLEAR_SECONDS: f64 = 0.2;
const CLAP: i32 = 39;
const SIDE_STICK: i32 = 37;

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
