//! Ranks the held keys for a place on the chips, when `priority` is `Outer`. It changes no voice
//! itself.

use std::cmp::Reverse;

use arrayvec::ArrayVec;

use super::MAX_KEYS;
use super::lines::LinePoint;
use super::outer::{OUTER_VOICES, audible_threshold, outer_voices};
use crate::dsp::Time;
use crate::synth::slots::Slot;

const OCTAVE_CENTS: u32 = 1200;
const FIFTH_CENTS: u32 = 700;
/// Two pitches that are this close count as the same. A part that is detuned to thicken another is
/// within it, and the steps of a scale with 53 notes to the octave are not.
const SAME_PITCH_CENTS: u32 = 20;

/// A held key that could have a seat.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    /// The seat that the key's voice has now, if it has one.
    pub seat: Option<Slot>,
    pub serial: u64,
    pub point: LinePoint,
    /// The tuned pitch, in cents above key 0.
    pub cents: i32,
    pub finger_down: bool,
    /// The gain that its MIDI channel's volume and expression give the note.
    pub gain: f32,
    pub age: Time,
    pub doubling: Doubling,
}

/// Whether a candidate doubles one that has already been chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubling {
    None,
    Octave,
    Unison,
}

impl Doubling {
    fn between(one: &Candidate, other: &Candidate) -> Self {
        match one.cents.abs_diff(other.cents) {
            ..=SAME_PITCH_CENTS => Self::Unison,
            interval if is_near(interval, 0) => Self::Octave,
            _ => Self::None,
        }
    }
}

/// How much a key matters. The first kind is the first to lose its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Inaudible,
    /// A key that has already been chosen has the same pitch.
    Unison,
    Pedalled,
    PedalledOuter,
    Inner,
    Outer,
}

/// The key with the greatest rank is chosen first. Each field decides only between keys that are
/// equal in those above it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    standing: Standing,
    is_undoubled: bool,
    newness: Reverse<Time>,
    /// In a chord that was struck together the fifth gives way, as it says least about the harmony.
    is_no_fifth: bool,
    cents: i32,
    serial: u64,
}

/// Picks keys one at a time. A key's rank depends on the chord's outer keys, and on the keys
/// already picked.
pub struct Ranking {
    audible_threshold: f32,
    /// The pitches of the outer keys among those that fingers hold.
    fingered_outer: [Option<i32>; OUTER_VOICES],
    /// The pitches of the outer keys of the whole chord, whether a finger or a pedal holds them.
    chord_outer: [Option<i32>; OUTER_VOICES],
}

impl Ranking {
    pub fn of(candidates: &[Candidate]) -> Self {
        let audible_threshold = audible_threshold(candidates.iter().map(|each| each.gain));
        let outer_among = |wanted: fn(&Candidate) -> bool| {
            let keys =
                candidates.iter().filter(|each| each.gain > audible_threshold && wanted(each));
            outer_voices(keys.map(|each| each.cents), |cents| cents, |_| true)
        };
        Self {
            audible_threshold,
            fingered_outer: outer_among(|each| each.finger_down),
            chord_outer: outer_among(|_| true),
        }
    }

    /// Takes the best candidate out of the list, and notes which of the others double it.
    pub fn take_best(&self, candidates: &mut ArrayVec<Candidate, MAX_KEYS>) -> Option<Candidate> {
        let index = (0..candidates.len()).max_by_key(|index| self.rank(&candidates[*index]))?;
        let best = candidates.swap_remove(index);
        for other in candidates {
            other.doubling = other.doubling.max(Doubling::between(&best, other));
        }
        Some(best)
    }

    pub fn is_outer(&self, candidate: &Candidate) -> bool {
        candidate.finger_down && self.fingered_outer.contains(&Some(candidate.cents))
    }

    /// Returns the unchosen candidates that take turns in an arpeggio: the fingered ones or, if
    /// there are none, the pedalled ones.
    pub fn left_over<'a>(
        &self,
        unchosen: &'a [Candidate],
    ) -> impl Iterator<Item = &'a Candidate> + Clone {
        let min_standing = match unchosen.iter().map(|each| self.standing(each)).max() {
            Some(Standing::Inner | Standing::Outer) => Standing::Inner,
            _ => Standing::Pedalled,
        };
        unchosen.iter().filter(move |each| self.standing(each) >= min_standing)
    }

    fn rank(&self, candidate: &Candidate) -> Rank {
        let &Candidate { cents, age, serial, doubling, .. } = candidate;
        let [highest, lowest] = self.chord_outer;
        let is_fifth_above = |bass: i32| is_near(cents.abs_diff(bass), FIFTH_CENTS);
        Rank {
            standing: self.standing(candidate),
            is_undoubled: doubling == Doubling::None,
            newness: Reverse(age),
            is_no_fifth: !lowest.or(highest).is_some_and(is_fifth_above),
            cents,
            serial,
        }
    }

    fn standing(&self, candidate: &Candidate) -> Standing {
        match candidate.finger_down {
            _ if candidate.gain <= self.audible_threshold => Standing::Inaudible,
            _ if candidate.doubling == Doubling::Unison => Standing::Unison,
            true if self.is_outer(candidate) => Standing::Outer,
            true => Standing::Inner,
            false if self.chord_outer.contains(&Some(candidate.cents)) => Standing::PedalledOuter,
            false => Standing::Pedalled,
        }
    }
}

/// Whether an interval is close to `wanted`, give or take whole octaves. Both are in cents.
fn is_near(interval: u32, wanted: u32) -> bool {
    let apart = (interval % OCTAVE_CENTS).abs_diff(wanted);
    apart.min(OCTAVE_CENTS - apart) <= SAME_PITCH_CENTS
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fingered(key: u8) -> Candidate {
        let (serial, cents, doubling) = (key.into(), 100 * i32::from(key), Doubling::None);
        Candidate {
            seat: None,
            point: LinePoint::default(),
            serial,
            cents,
            finger_down: true,
            gain: 1.0,
            age: Time::ZERO,
            doubling,
        }
    }

    fn pedalled(key: u8) -> Candidate {
        Candidate { finger_down: false, ..fingered(key) }
    }

    fn old(key: u8) -> Candidate {
        Candidate { age: Time::from_frames(9), ..fingered(key) }
    }

    fn best_three(chord: Vec<Candidate>) -> [u8; 3] {
        let (ranking, mut left) = (Ranking::of(&chord), chord.into_iter().collect());
        let mut keys = [(); 3].map(|()| ranking.take_best(&mut left).unwrap().serial as u8);
        keys.sort();
        keys
    }

    #[test]
    fn the_outer_keys_stay_however_old_and_the_newest_inner_one_joins_them() {
        assert_eq!(best_three(vec![old(40), old(62), fingered(61), old(80)]), [40, 61, 80]);
    }

    #[test]
    fn of_a_chord_the_octave_and_then_the_fifth_give_way() {
        assert_eq!(best_three([48, 52, 55, 60, 72].map(fingered).into()), [48, 52, 72]);
        assert_eq!(best_three([48, 55, 60, 72].map(fingered).into()), [48, 55, 72]);
    }

    #[test]
    fn a_pedalled_key_gives_way_to_any_finger_and_the_bass_does_so_last() {
        assert_eq!(best_three(vec![pedalled(30), old(60), old(61), old(62)]), [60, 61, 62]);
        let chord = vec![pedalled(30), pedalled(50), pedalled(53), old(60), old(62)];
        assert_eq!(best_three(chord), [30, 60, 62]);
    }

    #[test]
    fn a_detuned_double_is_a_unison_and_a_quarter_tone_is_not() {
        let above_70 = |cents: i32| Candidate { serial: 71, cents: 7000 + cents, ..fingered(70) };
        let chord = |cents| vec![old(40), old(55), fingered(70), above_70(cents)];
        assert_eq!(best_three(chord(8)), [40, 55, 71]);
        assert_eq!(best_three(chord(50)), [40, 70, 71]);
    }

    #[test]
    fn a_unison_and_a_channel_that_is_turned_down_come_last() {
        let faint = Candidate { gain: 0.01, ..fingered(99) };
        assert_eq!(
            best_three(vec![faint, old(70), fingered(70), old(40), pedalled(50)]),
            [40, 50, 70]
        );
    }
}
