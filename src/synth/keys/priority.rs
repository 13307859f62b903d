//! Ranks the held keys for a place on the chips, when `priority` is `Outer`. It changes no voice
//! itself.

use arrayvec::ArrayVec;

use super::MAX_KEYS;
use super::outer::{AudibleKey, audible_threshold, outer_voices};
use crate::dsp::Time;

const OCTAVE_CENTS: u32 = 1200;
const FIFTH_CENTS: u32 = 700;
/// Two pitches that are this close count as the same. A part that is detuned to thicken another is
/// within it, and the steps of a scale with 53 notes to the octave are not.
const SAME_PITCH_CENTS: u32 = 20;

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub serial: u64,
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
    fn between(cents: i32, other: i32) -> Self {
        match cents.abs_diff(other) {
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
    /// Another channel is playing the same pitch.
    Unison,
    Pedalled,
    PedalledOuter,
    Inner,
    Outer,
}

/// Picks keys one at a time. A key's rank depends on the chord's outer keys, and on the keys
/// already picked.
pub struct Ranking {
    audible_threshold: f32,
    /// The pitches of those outer voices that fingers hold.
    outer_pitches: [Option<i32>; 2],
    /// The lowest and the highest audible pitch, whether a finger or a pedal holds it.
    ends: [Option<i32>; 2],
}

impl Ranking {
    pub fn of(candidates: &[Candidate]) -> Self {
        let audible_threshold = audible_threshold(candidates.iter().map(|each| each.gain));
        let audible = candidates.iter().filter(|each| each.gain > audible_threshold).map(|each| {
            AudibleKey { id: each.serial, cents: each.cents, finger_down: each.finger_down }
        });
        let pitches = audible.clone().map(|each| each.cents);
        let outer_pitches = outer_voices(audible)
            .map(|voice| voice.filter(|voice| voice.finger_down).map(|voice| voice.cents));
        Self { audible_threshold, outer_pitches, ends: [pitches.clone().min(), pitches.max()] }
    }

    /// Moves the `count` best candidates to the front of the slice, best first.
    pub fn move_best_to_front(&self, candidates: &mut [Candidate], count: usize) {
        let mut merits: ArrayVec<_, MAX_KEYS> =
            candidates.iter().map(|each| self.merit(each)).take(MAX_KEYS).collect();
        for place in 0..count {
            let Some(best) = (place..merits.len()).max_by_key(|at| merits[*at]) else { return };
            candidates.swap(place, best);
            merits.swap(place, best);
            let chosen = candidates[place].cents;
            for (other, merit) in candidates.iter_mut().zip(&mut merits).skip(place + 1) {
                let doubling = Doubling::between(chosen, other.cents);
                if doubling > other.doubling {
                    other.doubling = doubling;
                    *merit = self.merit(other);
                }
            }
        }
    }

    pub fn is_outer(&self, candidate: &Candidate) -> bool {
        candidate.finger_down && self.outer_pitches.contains(&Some(candidate.cents))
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

    /// Returns a value that is greater for a better candidate. Within one standing, an octave of a
    /// chosen key ranks lowest, and then the oldest key. In a chord that was struck together the
    /// fifth ranks lowest, as it says least about the harmony.
    fn merit(&self, candidate: &Candidate) -> u128 {
        let &Candidate { serial, cents, age, doubling, .. } = candidate;
        let is_fifth = self.ends[0].is_some_and(|bass| is_near(cents.abs_diff(bass), FIFTH_CENTS));
        // Each value has its width in bits. One number is much quicker to compare than six.
        let fields = [
            (self.standing(candidate) as u64, 3),
            (u64::from(doubling == Doubling::None), 1),
            (!age.bits(), 64),
            (u64::from(!is_fifth), 1),
            ((cents + (1 << 16)) as u64, 17),
            (serial, 42),
        ];
        let append = |merit: u128, (value, bits): (u64, u32)| {
            merit << bits | u128::from(value) & ((1 << bits) - 1)
        };
        fields.into_iter().fold(0, append)
    }

    fn standing(&self, candidate: &Candidate) -> Standing {
        match candidate.finger_down {
            _ if candidate.gain <= self.audible_threshold => Standing::Inaudible,
            _ if candidate.doubling == Doubling::Unison => Standing::Unison,
            true if self.is_outer(candidate) => Standing::Outer,
            true => Standing::Inner,
            false if self.ends.contains(&Some(candidate.cents)) => Standing::PedalledOuter,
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
        Candidate { serial, cents, finger_down: true, gain: 1.0, age: Time::ZERO, doubling }
    }

    fn pedalled(key: u8) -> Candidate {
        Candidate { finger_down: false, ..fingered(key) }
    }

    fn old(key: u8) -> Candidate {
        Candidate { age: Time::from_frames(9), ..fingered(key) }
    }

    fn best_three(mut chord: Vec<Candidate>) -> [u8; 3] {
        Ranking::of(&chord).move_best_to_front(&mut chord, 3);
        let mut keys = [0, 1, 2].map(|place| chord[place].serial as u8);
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
