//! Pairs the voices that have earned a seat with the seats that are open, so that melodic lines stay
//! on their channels. It changes no voice itself.

use arrayvec::ArrayVec;

use super::lines::{LinePoint, Lines};
use crate::synth::slots::{MAX_TONES, Slot};

/// The type is signed because baseline x86-64 has a vector minimum only for signed 16-bit numbers.
type Offer = i16;
const NO_OFFER: Offer = Offer::MAX;
const INDEX_BITS: u32 = MAX_TONES.next_power_of_two().ilog2();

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
    // An offer has a cost in its high bits and a voice's index in its low bits, so the best is the
    // least. Every list has a fixed length, so that the compiler can work out many offers at once.
    let mut points = [LinePoint::default(); MAX_TONES];
    // A voice's entry is its index until the voice has gone. The second list is for a seat that is in
    // grace.
    let mut bidders = [[NO_OFFER; MAX_TONES]; 2];
    for (index, voice) in unseated.iter().enumerate() {
        points[index] = voice.point;
        bidders[0][index] = index as Offer;
        bidders[1][index] = if voice.waits_for_grace { NO_OFFER } else { index as Offer };
    }
    let best_offer = |seat: &OpenSeat, bidders: &[[Offer; MAX_TONES]; 2]| {
        let offers = points.iter().zip(&bidders[usize::from(seat.is_in_grace)]);
        let offers = offers.map(|(point, bidder)| {
            (lines.cost(seat.slot, *point) << INDEX_BITS).cast_signed() | bidder
        });
        offers.fold(NO_OFFER, Offer::min)
    };
    let cost_of = |offer: Offer| offer >> INDEX_BITS;
    let index_of = |offer: Offer| (offer % (1 << INDEX_BITS)) as usize;

    // Each round pairs the seats whose cost is the lowest. A seat's cost can only rise as voices go,
    // so it need not choose again until its turn has come and the voice in its offer has gone.
    let mut offers = [NO_OFFER; MAX_TONES];
    for (offer, seat) in offers.iter_mut().zip(seats) {
        *offer = best_offer(seat, &bidders);
    }
    let mut pairs: ArrayVec<_, MAX_TONES> = seats.iter().map(|_| None).collect();
    while let least = offers.into_iter().fold(NO_OFFER, Offer::min)
        && least != NO_OFFER
    {
        for ((offer, seat), pair) in offers.iter_mut().zip(seats).zip(&mut pairs) {
            if cost_of(*offer) == cost_of(least) && bidders[0][index_of(*offer)] == NO_OFFER {
                *offer = best_offer(seat, &bidders);
            }
            if cost_of(*offer) == cost_of(least) {
                let index = index_of(std::mem::replace(offer, NO_OFFER));
                (*pair, bidders[0][index], bidders[1][index]) = (Some(index), NO_OFFER, NO_OFFER);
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
