//! With `priority` at `Outer`: which held keys deserve a voice. Nothing here changes anything.

use std::cmp::Reverse;

use crate::dsp::Time;

/// The chip's whole range of levels. A note this far under the loudest would not be missed.
pub const FAINTEST_GAIN: f32 = 0.04;
const FIFTH: u8 = 7;

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub serial: u64,
    pub key: u8,
    pub is_fingered: bool,
    /// What its channel's volume and expression leave of it.
    pub gain: f32,
    pub age: Time,
}

/// From the first to give way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Inaudible,
    /// Another channel is playing the same key.
    Unison,
    Pedalled,
    PedalledOuter,
    Inner,
    Outer,
}

/// Knows the outline of a chord, and which of its keys have been given voices so far.
pub struct Ranking {
    min_gain: f32,
    /// The lowest and the highest key that a finger holds, and then that anything holds.
    fingered_ends: [Option<u8>; 2],
    ends: [Option<u8>; 2],
    chosen_keys: u128,
    chosen_note_names: u16,
}

impl Ranking {
    pub fn of(candidates: &[Candidate]) -> Self {
        let loudest = candidates.iter().map(|candidate| candidate.gain).fold(0.0, f32::max);
        let min_gain = loudest * FAINTEST_GAIN;
        let ends = |needs_finger: bool| {
            let counts =
                |each: &&Candidate| each.gain > min_gain && (each.is_fingered || !needs_finger);
            let keys = candidates.iter().filter(counts).map(|each| each.key);
            [keys.clone().min(), keys.max()]
        };
        let (fingered_ends, ends) = (ends(true), ends(false));
        Self { min_gain, fingered_ends, ends, chosen_keys: 0, chosen_note_names: 0 }
    }

    /// Moves the most deserving to the front, until there are `count` there.
    pub fn choose(&mut self, candidates: &mut [Candidate], count: usize) {
        for place in 0..count {
            let Some(best) =
                (place..candidates.len()).max_by_key(|at| self.merit(&candidates[*at]))
            else {
                return;
            };
            candidates.swap(place, best);
            self.chosen_keys |= key_bit(candidates[place].key);
            self.chosen_note_names |= note_name_bit(candidates[place].key);
        }
    }

    pub fn is_outer(&self, candidate: &Candidate) -> bool {
        candidate.is_fingered && self.fingered_ends.contains(&Some(candidate.key))
    }

    /// Of those that are not chosen, the ones that an arpeggio would take: the fingered ones or, if
    /// there are none, the pedalled.
    pub fn left_over<'a>(
        &self,
        unchosen: &'a [Candidate],
    ) -> impl Iterator<Item = &'a Candidate> + Clone {
        let least = match unchosen.iter().map(|each| self.standing(each)).max() {
            Some(Standing::Inner | Standing::Outer) => Standing::Inner,
            _ => Standing::Pedalled,
        };
        unchosen.iter().filter(move |each| self.standing(each) >= least)
    }

    /// Within a standing, an octave of a chosen key gives way first, and then the oldest. Of a
    /// chord that was struck together, the fifth says least.
    fn merit(&self, candidate: &Candidate) -> impl Ord + use<> {
        let &Candidate { serial, key, age, .. } = candidate;
        let is_new_note_name = self.chosen_note_names & note_name_bit(key) == 0;
        let is_fifth = self.ends[0].is_some_and(|bass| key.abs_diff(bass) % 12 == FIFTH);
        (self.standing(candidate), is_new_note_name, Reverse(age), !is_fifth, key, serial)
    }

    fn standing(&self, candidate: &Candidate) -> Standing {
        match candidate.is_fingered {
            _ if candidate.gain <= self.min_gain => Standing::Inaudible,
            _ if self.chosen_keys & key_bit(candidate.key) != 0 => Standing::Unison,
            true if self.is_outer(candidate) => Standing::Outer,
            true => Standing::Inner,
            false if self.ends.contains(&Some(candidate.key)) => Standing::PedalledOuter,
            false => Standing::Pedalled,
        }
    }
}

fn key_bit(key: u8) -> u128 {
    1 << (key % 128)
}

fn note_name_bit(key: u8) -> u16 {
    1 << (key % 12)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fingered(key: u8) -> Candidate {
        Candidate { serial: key.into(), key, is_fingered: true, gain: 1.0, age: Time::ZERO }
    }

    fn pedalled(key: u8) -> Candidate {
        Candidate { is_fingered: false, ..fingered(key) }
    }

    fn old(key: u8) -> Candidate {
        Candidate { age: Time::from_frames(9), ..fingered(key) }
    }

    fn best_three(mut chord: Vec<Candidate>) -> [u8; 3] {
        Ranking::of(&chord).choose(&mut chord, 3);
        let mut keys = [0, 1, 2].map(|place| chord[place].key);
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
    fn a_unison_and_a_channel_that_is_turned_down_come_last() {
        let faint = Candidate { gain: 0.01, ..fingered(99) };
        assert_eq!(
            best_three(vec![faint, old(70), fingered(70), old(40), pedalled(50)]),
            [40, 50, 70]
        );
    }
}
