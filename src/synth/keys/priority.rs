//! Ranks the held keys for a place on the chips, when `priority` is `Outer`. It changes no voice
//! itself.

use arrayvec::ArrayVec;

use super::MAX_KEYS;
use super::key_set::KeySet;
use super::lines::LinePoint;
use super::outer::audible_threshold;
use crate::dsp::Time;
use crate::synth::slots::{MAX_TONES, Slot};

const OCTAVE_CENTS: u32 = 1200;
const FIFTH_CENTS: u32 = 700;
/// Two pitches that are this close count as the same. A part that is detuned to thicken another is
/// within it, and the steps of a scale with 53 notes to the octave are not.
const SAME_PITCH_CENTS: u32 = 20;
const BANDS: usize = (OCTAVE_CENTS / SAME_PITCH_CENTS) as usize;
/// The grade of a candidate that has been chosen, which is below every other grade.
const TAKEN: u8 = 0;

/// Where a candidate's voice is.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    Seated(Slot),
    /// The voice has this index in the waiting list.
    Waiting(u8),
}

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub place: Place,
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
    /// Takes in a newly chosen key that is this many cents away. Returns whether that changed it.
    fn follow(&mut self, interval: u32) -> bool {
        *self = match *self {
            Self::None | Self::Octave if interval <= SAME_PITCH_CENTS => Self::Unison,
            Self::None if is_near(interval, 0) => Self::Octave,
            _ => return false,
        };
        true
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
    /// The range of the audible keys that fingers hold. Its ends are the outer voices.
    fingered: PitchRange,
    /// The range of the audible keys, whether a finger or a pedal holds them.
    all: PitchRange,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct PitchRange {
    lowest: i32,
    highest: i32,
}

impl PitchRange {
    const EMPTY: Self = Self { lowest: i32::MAX, highest: i32::MIN };

    fn include(&mut self, cents: i32) {
        *self = Self { lowest: self.lowest.min(cents), highest: self.highest.max(cents) };
    }

    fn ends_at(self, cents: i32) -> bool {
        cents == self.lowest || cents == self.highest
    }
}

impl Ranking {
    pub fn of(candidates: &[Candidate]) -> Self {
        let audible_threshold = audible_threshold(candidates.iter().map(|each| each.gain));
        let (mut fingered, mut all) = (PitchRange::EMPTY, PitchRange::EMPTY);
        for each in candidates.iter().filter(|each| each.gain > audible_threshold) {
            all.include(each.cents);
            if each.finger_down {
                fingered.include(each.cents);
            }
        }
        Self { audible_threshold, fingered, all }
    }

    /// Takes the `count` best candidates out of the list, and returns them.
    pub fn take_best(
        &self,
        candidates: &mut ArrayVec<Candidate, MAX_KEYS>,
        count: usize,
    ) -> ArrayVec<Candidate, MAX_TONES> {
        // Each entry has a candidate's precedence, and its index in the lowest byte.
        let mut order: ArrayVec<_, MAX_KEYS> = ArrayVec::new();
        order.extend(candidates.iter().zip(0..).map(|(each, at)| self.precedence(each) << 8 | at));
        order.sort_unstable();
        // Of two keys that were struck together on one pitch, the later ranks higher.
        if order.array_windows().any(|[a, b]| a >> 8 == b >> 8) {
            order.sort_unstable_by_key(|entry| {
                (entry >> 8, candidates[usize::from(*entry as u8)].serial)
            });
        }
        let mut unchosen = PitchClasses::of(candidates);
        let mut grades: ArrayVec<_, MAX_KEYS> =
            candidates.iter().map(|each| self.grade(each)).collect();
        let mut chosen = ArrayVec::new();
        let count = count.min(candidates.len()).min(MAX_TONES);
        // Each round takes the best grade that is left. Taking a key can only lower the others'.
        while chosen.len() < count {
            let best = grades.iter().copied().fold(TAKEN, u8::max);
            let mut untried = order.iter().rev().map(|entry| usize::from(*entry as u8));
            while chosen.len() < count
                && let Some(index) = untried.find(|index| grades[*index] == best)
            {
                grades[index] = TAKEN;
                chosen.push(candidates[index]);
                let cents = candidates[index].cents;
                for near in unchosen.take(index, cents) {
                    let other = &mut candidates[near];
                    if other.doubling.follow(cents.abs_diff(other.cents)) {
                        grades[near] = self.grade(other);
                    }
                }
            }
        }
        let mut grades = grades.iter();
        candidates.retain(|_| grades.next() != Some(&TAKEN));
        chosen
    }

    pub fn is_outer(&self, candidate: &Candidate) -> bool {
        candidate.finger_down && self.fingered.ends_at(candidate.cents)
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

    /// Returns a number that is greater for a better candidate. Within one standing, an octave of a
    /// chosen key ranks lowest.
    fn grade(&self, candidate: &Candidate) -> u8 {
        let is_undoubled = candidate.doubling == Doubling::None;
        TAKEN + 1 + 2 * self.standing(candidate) as u8 + u8::from(is_undoubled)
    }

    /// Returns a number that is greater for the better of two candidates of one grade, with its top
    /// byte clear. The oldest key ranks lowest. In a chord that was struck together the fifth does,
    /// as it says least about the harmony.
    fn precedence(&self, candidate: &Candidate) -> u64 {
        let &Candidate { cents, age, .. } = candidate;
        let is_fifth =
            self.all != PitchRange::EMPTY && is_near(cents.abs_diff(self.all.lowest), FIFTH_CENTS);
        // Each value has its width in bits. One number is much quicker to compare than three. Keys
        // are struck on whole samples, so their ages differ by whole frames.
        let fields = [
            (!age.frames() as u64, 32),
            (u64::from(!is_fifth), 1),
            ((cents + (1 << 16)) as u64, 23),
        ];
        let append =
            |number: u64, (value, bits): (u64, u32)| number << bits | value & ((1 << bits) - 1);
        fields.into_iter().fold(0, append)
    }

    fn standing(&self, candidate: &Candidate) -> Standing {
        match candidate.finger_down {
            _ if candidate.gain <= self.audible_threshold => Standing::Inaudible,
            _ if candidate.doubling == Doubling::Unison => Standing::Unison,
            true if self.is_outer(candidate) => Standing::Outer,
            true => Standing::Inner,
            false if self.all.ends_at(candidate.cents) => Standing::PedalledOuter,
            false => Standing::Pedalled,
        }
    }
}

/// Sorts candidates into narrow bands by their pitch within the octave, so that those which double a
/// key can be found without asking them all.
struct PitchClasses {
    /// Each band has the indexes of its candidates.
    bands: [KeySet; BANDS],
}

impl PitchClasses {
    fn of(candidates: &[Candidate]) -> Self {
        let mut bands = [KeySet::NONE; _];
        for (index, each) in candidates.iter().enumerate() {
            bands[Self::band(each.cents)].insert(index);
        }
        Self { bands }
    }

    /// Takes a candidate out. Returns the indexes of all the others that double its pitch, and perhaps
    /// of a few more.
    fn take(&mut self, index: usize, cents: i32) -> KeySet {
        let band = Self::band(cents);
        self.bands[band].remove(index);
        let [below, own, above] = [BANDS - 1, 0, 1].map(|step| self.bands[(band + step) % BANDS]);
        below | own | above
    }

    fn band(cents: i32) -> usize {
        (cents.rem_euclid(OCTAVE_CENTS as i32) as u32 / SAME_PITCH_CENTS) as usize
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
        let (place, point) = (Place::Waiting(0), LinePoint::default());
        Candidate {
            place,
            point,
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
        let best = Ranking::of(&chord).take_best(&mut chord.into_iter().collect(), 3);
        let mut keys = [0, 1, 2].map(|place| best[place].serial as u8);
        keys.sort();
        keys
    }

    fn doubling_between(cents: i32, other: i32) -> Doubling {
        match cents.abs_diff(other) {
            ..=SAME_PITCH_CENTS => Doubling::Unison,
            interval if is_near(interval, 0) => Doubling::Octave,
            _ => Doubling::None,
        }
    }

    /// Picks by the plain rule, which ranks every candidate afresh for each pick.
    fn take_best_slowly(ranking: &Ranking, left: &mut Vec<Candidate>, count: usize) -> Vec<u64> {
        let pick = |_| {
            let rank =
                |each: &Candidate| (ranking.grade(each), ranking.precedence(each), each.serial);
            let best = left.remove((0..left.len()).max_by_key(|at| rank(&left[*at]))?);
            for other in left.iter_mut() {
                other.doubling = other.doubling.max(doubling_between(best.cents, other.cents));
            }
            Some(best.serial)
        };
        (0..count).map_while(pick).collect()
    }

    #[test]
    fn each_pick_is_the_best_that_is_left_in_any_tuning() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let mut chord: Vec<_> = (0..random.u64(..=MAX_KEYS as u64))
                .map(|serial| Candidate {
                    serial,
                    cents: 100 * random.i32(-20..100) + 5 * random.i32(-5..=5),
                    finger_down: random.u8(..4) > 0,
                    gain: if random.u8(..9) > 0 { 1.0 } else { 0.01 },
                    age: Time::from_frames(random.usize(..3)),
                    ..fingered(0)
                })
                .collect();
            random.shuffle(&mut chord);
            let (ranking, count) = (Ranking::of(&chord), random.usize(..=MAX_TONES));
            let mut left = chord.iter().copied().collect();
            let best = ranking.take_best(&mut left, count);
            let best: Vec<_> = best.iter().map(|each| each.serial).collect();
            assert_eq!(best, take_best_slowly(&ranking, &mut chord, count));
            let state = |each: &Candidate| (each.serial, each.doubling);
            assert!(left.iter().map(state).eq(chord.iter().map(state)));
        }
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
