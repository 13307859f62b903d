//! Chooses which held keys are heard under the two `Outer` priorities, which favour the highest and
//! the lowest key. Every held key has a voice, but only a voice with a seat is heard. A seat is a
//! tone channel. The other voices wait, with their envelopes running.
//!
//! Seats change only in `settle`, which runs after all the events of one sample. So a chord is
//! judged as a whole, in whatever order its keys came.

use arrayvec::ArrayVec;

use super::keyboard::MAX_KEYS;
use super::lines::{LinePoint, Lines};
use super::outer::OUTER_VOICES;
use super::pairing::{OpenSeat, Unseated, pair};
use super::priority::{Candidate, Doubling, Place, Ranking};
use super::sort::sorted;
use super::stealing::weakest_first;
use super::waiting::Waiting;
use super::{Keyboard, routing};
use crate::dsp::Time;
use crate::synth::context::EngineContext;
use crate::synth::note::Note;
use crate::synth::slots::{MAX_TONES, Slot, Slots};
use crate::synth::voice::Voice;
use crate::synth::voices::Voices;
use crate::synth::{MidiChannel, Part, Priority};

/// A waiting voice lets a released note ring for this many 10 ms ticks before it takes that note's
/// seat. Otherwise it would be heard for a moment in every gap between the melody's notes. The
/// highest key, the lowest key and a key that has just been struck do not wait.
const GRACE_TICKS: u64 = 4;

/// The pitch whose turn it is in the arpeggio.
#[derive(Clone, Copy)]
struct Turn {
    cents: i32,
    ends: Time,
}

#[derive(Clone, Default)]
pub struct Seating {
    waiting: Waiting,
    /// The melodic line that each seat last played, so that a melody stays on one channel.
    lines: Lines,
    is_unsettled: bool,
    turn: Option<Turn>,
    end_of_grace: Option<Time>,
}

impl Seating {
    /// Adds a place among the waiting voices for the voice of a key, which the caller must fill.
    #[inline]
    pub fn add(&mut self, key: u8, keyboard: &Keyboard) -> Option<&mut Voice> {
        if self.waiting.is_full() {
            self.waiting.follow_keyboard(keyboard);
        }
        self.is_unsettled = true;
        self.waiting.add(key)
    }

    /// Takes note that a key has left the keyboard, because a new strike has replaced it.
    #[inline]
    pub fn forget_replaced(&mut self, note: &Note) {
        self.waiting.try_remove(note);
    }

    /// Asks for the seats to be given out again, because keys, controllers or the chips have
    /// changed.
    pub fn unsettle(&mut self) {
        self.is_unsettled = true;
    }

    /// Drops the waiting voices, for when `priority` steals voices rather than seating them.
    pub fn clear(&mut self) {
        self.waiting.clear();
        (self.turn, self.end_of_grace) = (None, None);
    }

    pub fn lines(&self) -> &Lines {
        &self.lines
    }

    /// Keeps a seat for a MIDI channel's line before its first note.
    pub fn reserve(&mut self, channel: MidiChannel, voices: &Voices, context: &EngineContext) {
        self.lines.reserve(channel, seats(voices, context));
    }

    pub fn forget_lines(&mut self) {
        self.lines = Lines::default();
    }

    /// Whether a `wanted` key was struck on this very sample, and so has had no chance of a seat.
    pub fn has_just_added(&self, wanted: impl Fn(&Note) -> bool, now: Time) -> bool {
        self.waiting().any(|voice| voice.span.started == now && wanted(&voice.note))
    }

    /// Returns the waiting voices if an arpeggio is giving each of them a turn, and otherwise none.
    pub fn taking_turns(&self) -> impl Iterator<Item = &Voice> {
        self.waiting().filter(|_| self.turn.is_some())
    }

    pub fn waiting(&self) -> impl Iterator<Item = &Voice> {
        self.waiting.iter().map(|(_, voice)| voice)
    }

    pub fn waiting_mut(&mut self) -> impl Iterator<Item = &mut Voice> {
        self.waiting.voices_mut()
    }

    /// Returns the times at which [`Self::tick`] must next be called.
    pub fn deadlines(&mut self, now: Time) -> impl Iterator<Item = Time> + use<> {
        let end_of_turn = self.turn.map(|turn| turn.ends);
        [self.waiting.next_tick(now), end_of_turn, self.end_of_grace].into_iter().flatten()
    }

    /// Ticks the waiting voices, and notes whether a turn or a grace has ended, or a seat has come
    /// free.
    pub fn tick(&mut self, voices: &Voices, context: &EngineContext) {
        let now = Some(context.now);
        self.is_unsettled |= self.end_of_grace == now || self.turn.map(|turn| turn.ends) == now;
        if !self.waiting.is_empty() {
            self.waiting.tick(context);
            self.is_unsettled |= seats(voices, context).without(voices.busy()) != Slots::NONE;
        }
    }

    /// Gives the seats to the voices that rank highest, if anything has changed since the last call.
    pub fn settle(&mut self, keyboard: &Keyboard, voices: &mut Voices, context: &EngineContext) {
        if !std::mem::take(&mut self.is_unsettled) {
            return;
        }
        let last_turn = self.turn.take();
        self.end_of_grace = None;
        self.waiting.follow_keyboard(keyboard);
        let seats = seats(voices, context);
        for slot in voices.busy().without(seats) {
            if let Some(voice) = voices.get(slot).filter(|voice| needs_a_seat(voice)) {
                if let Some(place) = self.waiting.add(voice.note.key) {
                    *place = *voice;
                }
                voices.remove(slot);
            }
        }
        if self.waiting.is_empty() {
            return;
        }

        let seated = seats.filter_map(|slot| {
            Some((Place::Seated(slot), voices.get(slot).filter(|voice| needs_a_seat(voice))?))
        });
        let waiting = self.waiting.iter().map(|(at, voice)| (Place::Waiting(at as u8), voice));
        let mut others: ArrayVec<_, MAX_KEYS> = ArrayVec::new();
        seated.chain(waiting).for_each(|(place, voice)| {
            others.try_push(candidate(voice, place, context)).ok();
        });
        let (ranking, seat_count) = (Ranking::of(&others), seats.count());
        let arpeggiates = context.patch.priority == Priority::OuterAndArpeggio
            && (OUTER_VOICES + 1..others.len()).contains(&seat_count);
        let mut chosen = ranking.take_best(&mut others, seat_count - usize::from(arpeggiates));
        if arpeggiates {
            match self.take_turn(last_turn, &ranking, &others, context) {
                Some(candidate) => chosen.push(candidate),
                None => chosen.extend(ranking.take_best(&mut others, 1)),
            }
        }
        self.seat_all(&chosen, &ranking, voices, context);
    }

    /// Moves on the arpeggio that the keys without a seat share. Returns the key whose turn it is,
    /// or `None` if fewer than two keys take turns. The turns go up in pitch, but a key that has
    /// just been struck has its turn at once.
    fn take_turn(
        &mut self,
        last: Option<Turn>,
        ranking: &Ranking,
        others: &[Candidate],
        context: &EngineContext,
    ) -> Option<Candidate> {
        let mut left_over: ArrayVec<_, MAX_KEYS> = ArrayVec::new();
        left_over.extend(ranking.left_over(others));
        let left_over = left_over.iter().copied();
        let pitches = left_over.clone().map(|each| each.cents);
        let lowest =
            pitches.clone().min().filter(|lowest| pitches.clone().any(|cents| cents != *lowest))?;
        let just_struck = left_over.clone().filter(|each| each.age == Time::ZERO);
        let starting = |cents| Turn {
            cents,
            ends: context.now + context.tick * context.patch.arp_ticks.into(),
        };
        let turn = match (just_struck.map(|each| each.cents).min(), last) {
            (Some(cents), _) => starting(cents),
            (None, Some(last))
                if last.ends != context.now && pitches.clone().any(|cents| cents == last.cents) =>
            {
                last
            }
            (None, Some(last)) => {
                starting(pitches.filter(|cents| *cents > last.cents).min().unwrap_or(lowest))
            }
            (None, None) => starting(lowest),
        };
        self.turn = Some(turn);
        // If several notes have this pitch, the newest is played.
        left_over.filter(|each| each.cents == turn.cents).max_by_key(|each| each.serial).copied()
    }

    /// Seats the chosen voices. Where melodic lines leave a choice, it goes to the seat whose voice
    /// would be least missed, and then to the oldest note.
    fn seat_all(
        &mut self,
        chosen: &[Candidate],
        ranking: &Ranking,
        voices: &mut Voices,
        context: &EngineContext,
    ) {
        let (mut open, mut arrivals) = (seats(voices, context), ArrayVec::<_, MAX_TONES>::new());
        // Newer keys tend to rank higher, so going backwards leaves little to sort.
        for (rank, candidate) in chosen.iter().enumerate().rev() {
            match candidate.place {
                Place::Seated(slot) => open.set(slot, false),
                Place::Waiting(index) => arrivals.push((candidate.serial, rank as u8, index)),
            }
        }
        let arrivals = sorted(arrivals.iter().copied());
        let unseated: ArrayVec<_, MAX_TONES> = (arrivals.iter())
            .map(|(_, rank, _)| &chosen[usize::from(*rank)])
            .map(|candidate| Unseated {
                point: candidate.point,
                waits_for_grace: candidate.age != Time::ZERO && !ranking.is_outer(candidate),
            })
            .collect();
        let seats: ArrayVec<_, MAX_TONES> = weakest_first(open, |slot| slot, voices, context.now)
            .into_iter()
            .map(|slot| OpenSeat {
                slot,
                is_in_grace: grace_left(voices.get(slot), context).is_some(),
            })
            .collect();

        let pairs = seats.iter().zip(pair(&seats, &unseated, &self.lines));
        for (slot, arrival) in pairs.filter_map(|(seat, arrival)| Some((seat.slot, arrival?))) {
            let (_, _, index) = arrivals[arrival];
            self.seat(index.into(), slot, voices, context);
            open.set(slot, false);
        }
        let newly_seated = seats.len() - open.count();
        if newly_seated < arrivals.len() {
            let soonest = open.filter_map(|slot| grace_left(voices.get(slot), context)).min();
            self.end_of_grace = soonest.map(|wait| context.now + wait);
        }
    }

    /// Moves a waiting voice to a seat. A held voice that was in the seat takes its place in the
    /// waiting list.
    fn seat(&mut self, index: usize, slot: Slot, voices: &mut Voices, context: &EngineContext) {
        let voice = self.waiting.get_mut(index);
        // A key that has just been struck attacks from the seat's last level, and becomes its line.
        // A voice that has waited joins in the middle of its envelope.
        if voice.is_new && voice.span.started == context.now {
            voice.attack_from(voices.get(slot), &context.patch);
            self.lines.follow(slot, &voice.note);
        }
        // Even a returning voice is new to this channel, so its cycle restarts and its level is not
        // smoothed from where it was last heard.
        (voice.is_new, voice.seeks_unison, voice.slew) = (true, true, None);
        let unseats_a_key = voices.get(slot).is_some_and(needs_a_seat);
        voices.swap(slot, voice);
        if !unseats_a_key {
            self.waiting.remove(index);
        }
    }
}

/// Returns every tone channel, except any that tuned noise has borrowed.
fn seats(voices: &Voices, context: &EngineContext) -> Slots {
    routing::slots_for(Part::One, &context.patch).without(voices.borrowed())
}

fn grace_left(voice: Option<&Voice>, context: &EngineContext) -> Option<Time> {
    let (released_for, grace) = (context.now - voice?.span.key_up?, context.tick * GRACE_TICKS);
    (released_for < grace).then(|| grace - released_for)
}

/// Whether the voice is that of a held key. In `Poly` mode every key plays Part 1.
fn needs_a_seat(voice: &Voice) -> bool {
    voice.part == Part::One && voice.is_held() && !voice.is_listing()
}

#[inline(always)]
fn candidate(voice: &Voice, place: Place, context: &EngineContext) -> Candidate {
    let note = &voice.note;
    Candidate {
        place,
        serial: note.serial,
        point: LinePoint::of(note),
        cents: note.cents,
        finger_down: note.finger_down,
        gain: context.controllers.gain(note, &context.patch),
        age: context.now - voice.span.started,
        doubling: Doubling::None,
    }
}
