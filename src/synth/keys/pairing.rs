//! Pairs the voices that have earned a seat with the seats that are open, so that melodic lines stay
//! on their channels. It changes no voice itself.

use arrayvec::ArrayVec;

use super::lines::{LineCost, LinePoint, Lines};
use crate::dsp::set_bits;
use crate::synth::slots::{MAX_TONES, Slot};

/// A seat that can be taken, because it is empty or its voice is released or outranked.
#[derive(Clone, Copy)]
pub struct OpenSeat {
    pub slot: Slot,
    /// Whether the seat's released note is still being left to ring.
    pub is_in_grace: bool,
}

/// A voice that ranks high enough for a seat, and has none yet.
#[derive(Clone, Copy)]
pub struct Unseated {
    pub point: LinePoint,
    pub waits_for_grace: bool,
}

/// Returns the index in `unseated` of the voice that each seat gets, if it gets one. The voice and
/// the seat that best continue a line are paired first, and then the best of the rest. A tie goes
/// to the earlier seat in the list, and then to the earlier voice.
pub fn pair(
    seats: &[OpenSeat],
    unseated: &[Unseated],
    lines: &Lines,
) -> ArrayVec<Option<usize>, MAX_TONES> {
    // Each of these sets has a bit for each index in `unseated`.
    let set_of = |wanted: fn(&Unseated) -> bool| {
        unseated.iter().rev().fold(0_u32, |set, voice| set << 1 | u32::from(wanted(voice)))
    };
    let (mut left, patient) = (set_of(|_| true), set_of(|voice| voice.waits_for_grace));
    let favourite_of = |seat: OpenSeat, left: u32| {
        let mut best: Option<(LineCost, usize)> = None;
        for index in set_bits(if seat.is_in_grace { left & !patient } else { left }) {
            let cost = lines.cost(seat.slot, unseated[index as usize].point);
            if best.is_none_or(|(least, _)| cost < least) {
                best = Some((cost, index as usize));
            }
            if cost == LineCost::LEAST {
                break;
            }
        }
        best
    };

    // Each round pairs the seats whose cost is the lowest. A seat's cost can only rise as voices go,
    // so it need not choose again until its turn has come and its favourite has gone.
    let mut favourites: ArrayVec<_, MAX_TONES> =
        seats.iter().map(|seat| favourite_of(*seat, left)).collect();
    let mut pairs: ArrayVec<_, MAX_TONES> = seats.iter().map(|_| None).collect();
    while let Some(lowest) = favourites.iter().flatten().map(|(cost, _)| *cost).min() {
        for ((favourite, seat), pair) in favourites.iter_mut().zip(seats).zip(&mut pairs) {
            if favourite.is_some_and(|(cost, index)| cost == lowest && left >> index & 1 == 0) {
                *favourite = favourite_of(*seat, left);
            }
            if let Some((_, index)) = favourite.take_if(|(cost, _)| *cost == lowest) {
                (*pair, left) = (Some(index), left & !(1 << index));
            }
        }
    }
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::synth::MidiChannel;
    use crate::synth::note::Note;
    use crate::synth::slots::Slots;

    /// Pairs by the plain rule, which looks at every seat and every voice for each pair.
    fn pair_slowly(seats: &[OpenSeat], unseated: &[Unseated], lines: &Lines) -> Vec<Option<usize>> {
        let mut pairs = vec![None; seats.len()];
        loop {
            let all =
                (0..seats.len()).flat_map(|seat| (0..unseated.len()).map(move |it| (seat, it)));
            let allowed = all.filter(|&(seat, voice)| {
                pairs[seat].is_none()
                    && !pairs.contains(&Some(voice))
                    && !(seats[seat].is_in_grace && unseated[voice].waits_for_grace)
            });
            let cost = |&(seat, voice): &(usize, usize)| {
                lines.cost(seats[seat].slot, unseated[voice].point)
            };
            let Some((seat, voice)) = allowed.min_by_key(cost) else { return pairs };
            pairs[seat] = Some(voice);
        }
    }

    #[test]
    fn the_cheapest_pair_is_always_made_first() {
        let mut random = fastrand::Rng::with_seed(1);
        let note = |random: &mut fastrand::Rng| {
            Note::new(0, MidiChannel::new(random.u8(..3)), random.u8(60..72), None, 1.0)
        };
        for _ in 0..300 {
            let (mut lines, mut seats) = (Lines::default(), Vec::new());
            for slot in Slots::TONES.take(random.usize(..=MAX_TONES)) {
                if random.u8(..5) > 0 {
                    lines.follow(slot, &note(&mut random));
                }
                seats.push(OpenSeat { slot, is_in_grace: random.bool() });
            }
            let unseated: Vec<_> = (0..random.usize(..=MAX_TONES))
                .map(|_| Unseated {
                    point: LinePoint::of(&note(&mut random)),
                    waits_for_grace: random.bool(),
                })
                .collect();
            assert_eq!(pair(&seats, &unseated, &lines)[..], pair_slowly(&seats, &unseated, &lines));
        }
    }
}
