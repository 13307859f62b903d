//! Pairs the voices that have earned a seat with the seats that are open, so that melodic lines stay
//! on their channels. It changes no voice itself.

use arrayvec::ArrayVec;

use super::lines::{LinePoint, Lines};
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
    pub serial: u64,
    pub point: LinePoint,
    pub waits_for_grace: bool,
}

/// Takes the seat and the voice that best continue a line out of their lists, and returns the seat's
/// slot and the voice's serial. A tie goes to the earlier seat, and then to the earlier voice.
pub fn take_best_pair(
    seats: &mut ArrayVec<OpenSeat, MAX_TONES>,
    voices: &mut ArrayVec<Unseated, MAX_TONES>,
    lines: &Lines,
) -> Option<(Slot, u64)> {
    let mut best = None;
    for (seat_index, seat) in seats.iter().enumerate() {
        for (voice_index, voice) in voices.iter().enumerate() {
            let cost = lines.cost(seat.slot, voice.point);
            let is_allowed = !(seat.is_in_grace && voice.waits_for_grace);
            if is_allowed && best.is_none_or(|(least, _, _)| cost < least) {
                best = Some((cost, seat_index, voice_index));
            }
        }
    }
    let (_, seat, voice) = best?;
    Some((seats.remove(seat).slot, voices.remove(voice).serial))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::synth::MidiChannel;
    use crate::synth::note::Note;
    use crate::synth::slots::Slots;

    fn note(channel: u8, key: u8) -> Note {
        Note::new(key.into(), MidiChannel::new(channel), key, None, 1.0)
    }

    /// Returns the key that each of three seats gets. A seat is given as the note that it last played.
    fn keys_by_seat(last: [Option<Note>; 3], in_grace: bool, new: &[Note]) -> [Option<u64>; 3] {
        let (mut lines, mut seats) = (Lines::default(), ArrayVec::new());
        for (slot, last) in Slots::TONES.zip(last) {
            last.inspect(|note| lines.follow(slot, note));
            seats.push(OpenSeat { slot, is_in_grace: in_grace && last.is_some() });
        }
        let unseated = |note: &Note| Unseated {
            serial: note.serial,
            point: LinePoint::of(note),
            waits_for_grace: true,
        };
        let mut voices = new.iter().map(unseated).collect();
        let pairs: Vec<_> =
            std::iter::from_fn(|| take_best_pair(&mut seats, &mut voices, &lines)).collect();
        let key_in = |slot| Some(pairs.iter().find(|pair| Some(pair.0) == slot)?.1);
        [0, 1, 2].map(|seat| key_in(Slots::TONES.clone().nth(seat)))
    }

    #[test]
    fn the_smallest_leap_is_paired_first() {
        let last = [60, 64, 72].map(|key| Some(note(0, key)));
        let new = [63, 64, 80].map(|key| note(0, key));
        assert_eq!(keys_by_seat(last, false, &new), [63, 64, 80].map(Some));
    }

    #[test]
    fn a_new_line_takes_an_unused_channel_before_another_lines() {
        let last = [Some(note(0, 60)), None, Some(note(1, 30))];
        assert_eq!(
            keys_by_seat(last, false, &[note(2, 60), note(1, 90)]),
            [None, Some(60), Some(90)]
        );
    }

    #[test]
    fn a_waiting_voice_leaves_a_released_note_to_ring() {
        let last = [Some(note(0, 60)), Some(note(0, 62)), None];
        assert_eq!(keys_by_seat(last, true, &[note(0, 60), note(0, 62)]), [None, None, Some(60)]);
    }
}
