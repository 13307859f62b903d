//! When `priority` is `Outer`, every held key keeps a voice. A seat is a tone channel. The voices
//! that rank highest have the seats, and the rest wait unheard, with their envelopes running.
//!
//! Seats change only when time is about to move, so a chord is judged as a whole, in whatever order
//! its keys came.

use arrayvec::ArrayVec;

use super::keyboard::MAX_KEYS;
use super::lines::{Continuity, Lines};
use super::outer::OUTER_VOICES;
use super::priority::{Candidate, Ranking};
use super::stealing::Claim;
use super::{Keyboard, routing};
use crate::dsp::Time;
use crate::synth::context::EngineContext;
use crate::synth::note::Note;
use crate::synth::voice::Voice;
use crate::synth::voices::{MAX_TONES, Slot, Slots, Voices};
use crate::synth::{Part, Priority};

/// A waiting inner voice lets a released note ring for this long before it takes that note's seat.
/// Otherwise it would be heard for a moment in every gap between the melody's notes.
const GRACE_TICKS: u64 = 4;

/// The key whose turn it is in the arpeggio.
#[derive(Clone, Copy)]
struct Turn {
    key: u8,
    ends: Time,
}

/// A seat that no chosen voice has.
struct OpenSeat {
    slot: Slot,
    grace_left: Option<Time>,
}

/// A chosen voice that has no seat.
struct Unseated {
    note: Note,
    waits_for_grace: bool,
}

#[derive(Clone)]
pub struct Seating {
    /// The voices that have no seat. The vector never outgrows its first capacity, so it does not
    /// allocate. A voice that has yet to be heard is marked as [new](Voice::is_new).
    waiting: Vec<Voice>,
    lines: Lines,
    is_unsettled: bool,
    turn: Option<Turn>,
    end_of_grace: Option<Time>,
}

impl Default for Seating {
    fn default() -> Self {
        let (waiting, lines) = (Vec::with_capacity(MAX_KEYS), Lines::default());
        Self { waiting, lines, is_unsettled: false, turn: None, end_of_grace: None }
    }
}

impl Seating {
    pub fn add(&mut self, voice: Voice, keyboard: &Keyboard) {
        if self.waiting.len() == MAX_KEYS {
            self.follow_keyboard(keyboard);
        }
        self.wait(voice);
        self.is_unsettled = true;
    }

    /// Asks for the seats to be given out again, because keys, controllers or the chips have
    /// changed.
    pub fn unsettle(&mut self) {
        self.is_unsettled = true;
    }

    /// Drops the waiting voices, which have no use while voices are stolen instead.
    pub fn clear(&mut self) {
        self.waiting.clear();
        (self.turn, self.end_of_grace) = (None, None);
    }

    pub fn forget_lines(&mut self) {
        self.lines = Lines::default();
    }

    /// Whether such a key was struck at this very moment, and has had no chance of a seat.
    pub fn has_just_added(&self, wanted: impl Fn(&Note) -> bool, now: Time) -> bool {
        self.waiting.iter().any(|voice| voice.span.started == now && wanted(&voice.note))
    }

    /// Returns the waiting voices if an arpeggio is giving each of them a turn, and otherwise none.
    pub fn taking_turns(&self) -> impl Iterator<Item = &Voice> {
        self.waiting.iter().filter(|_| self.turn.is_some())
    }

    pub fn waiting_mut(&mut self) -> &mut [Voice] {
        &mut self.waiting
    }

    pub fn deadlines(&self) -> impl Iterator<Item = Time> {
        let ticks = self.waiting.iter().filter_map(|voice| voice.next_tick);
        ticks.chain(self.turn.map(|turn| turn.ends)).chain(self.end_of_grace)
    }

    /// Ticks the waiting voices, and notes whether a turn or a grace has ended, or a seat has come
    /// free.
    pub fn tick(&mut self, voices: &Voices, context: &EngineContext) {
        let now = Some(context.now);
        self.is_unsettled |= self.end_of_grace == now || self.turn.map(|turn| turn.ends) == now;
        if !self.waiting.is_empty() {
            for voice in self.waiting.iter_mut().filter(|voice| voice.next_tick == now) {
                voice.tick(context);
            }
            self.waiting.retain(|voice| !voice.is_over());
            self.is_unsettled |= seats(voices, context).any(|slot| voices.get(slot).is_none());
        }
    }

    /// Gives the seats to the voices that rank highest, if anything has changed since the last call.
    pub fn settle(&mut self, keyboard: &Keyboard, voices: &mut Voices, context: &EngineContext) {
        if !std::mem::take(&mut self.is_unsettled) {
            return;
        }
        let last_turn = self.turn.take();
        self.end_of_grace = None;
        self.follow_keyboard(keyboard);
        let seats = seats(voices, context);
        for slot in voices.busy().filter(|slot| !seats.contains(*slot)) {
            self.unseat(slot, voices);
        }
        if self.waiting.is_empty() {
            return;
        }

        let seated = seats.filter_map(|slot| voices.get(slot)).filter(|voice| needs_a_seat(voice));
        let held = seated.chain(&self.waiting).take(MAX_KEYS);
        let mut candidates: ArrayVec<_, MAX_KEYS> =
            held.map(|voice| candidate(voice, context)).collect();
        let (mut ranking, count) = (Ranking::of(&candidates), seats.count());
        let has_turns =
            context.patch.priority == Priority::OuterAndArpeggio && count > OUTER_VOICES;
        if has_turns && candidates.len() > count {
            ranking.choose(&mut candidates, count - 1);
            let others = &mut candidates[count - 1..];
            match self.take_turn(last_turn, &ranking, others, context) {
                Some(place) => others.swap(0, place),
                None => ranking.choose(others, 1),
            }
        } else {
            ranking.choose(&mut candidates, count);
        }
        candidates.truncate(count);
        self.seat_all(&candidates, &ranking, voices, context);
    }

    /// Returns the index in `others` of the key whose turn it is, or `None` if fewer than two keys
    /// are left over. The turns go up in pitch, but a key that has just been struck goes at once.
    fn take_turn(
        &mut self,
        last: Option<Turn>,
        ranking: &Ranking,
        others: &[Candidate],
        context: &EngineContext,
    ) -> Option<usize> {
        let left_over = ranking.left_over(others);
        let keys = left_over.clone().map(|each| each.key);
        let lowest = keys.clone().min().filter(|lowest| keys.clone().any(|key| key != *lowest))?;
        let just_struck = left_over.clone().filter(|each| each.age == Time::ZERO);
        let starting =
            |key| Turn { key, ends: context.now + context.tick() * context.patch.arp_ticks.into() };
        let turn = match (just_struck.map(|each| each.key).min(), last) {
            (Some(key), _) => starting(key),
            (None, Some(last))
                if last.ends != context.now && keys.clone().any(|key| key == last.key) =>
            {
                last
            }
            (None, Some(last)) => {
                starting(keys.filter(|key| *key > last.key).min().unwrap_or(lowest))
            }
            (None, None) => starting(lowest),
        };
        self.turn = Some(turn);
        let serial = left_over.filter(|each| each.key == turn.key).map(|each| each.serial).max()?;
        others.iter().position(|each| each.serial == serial)
    }

    /// Seats the chosen voices. The voice and the open seat with the best continuity are paired
    /// first, and then the best of the rest. A tie goes to the seat with the weakest claim, and to
    /// the oldest note.
    fn seat_all(
        &mut self,
        chosen: &[Candidate],
        ranking: &Ranking,
        voices: &mut Voices,
        context: &EngineContext,
    ) {
        let find = |voice: &Voice| chosen.iter().find(|each| each.serial == voice.note.serial);
        let mut unseated: ArrayVec<_, MAX_TONES> = (self.waiting.iter())
            .filter_map(|voice| {
                let candidate = find(voice)?;
                let waits_for_grace = candidate.age != Time::ZERO && !ranking.is_outer(candidate);
                Some(Unseated { note: voice.note, waits_for_grace })
            })
            .take(MAX_TONES)
            .collect();
        unseated.sort_unstable_by_key(|each| each.note.serial);
        let is_kept = |voice: &Voice| needs_a_seat(voice) && find(voice).is_some();
        let mut open: ArrayVec<_, MAX_TONES> = seats(voices, context)
            .filter(|slot| !voices.get(*slot).is_some_and(is_kept))
            .map(|slot| OpenSeat { slot, grace_left: grace_left(voices.get(slot), context) })
            .collect();
        open.sort_unstable_by_key(|each| {
            (Claim::of(voices.get(each.slot), context.now), each.slot)
        });

        while let Some((seat, place)) = self.best_join(&open, &unseated) {
            let (slot, note) = (open.remove(seat).slot, unseated.remove(place).note);
            if let Some(at) = self.waiting.iter().position(|voice| voice.note.is(&note)) {
                let voice = self.waiting.swap_remove(at);
                self.seat(voice, slot, voices, context);
            }
        }
        let soonest = open.iter().filter_map(|each| each.grace_left).min();
        self.end_of_grace = soonest.filter(|_| !unseated.is_empty()).map(|wait| context.now + wait);
    }

    /// Returns the indexes of the open seat and the unseated voice that have the best continuity.
    fn best_join(&self, open: &[OpenSeat], unseated: &[Unseated]) -> Option<(usize, usize)> {
        let mut best: Option<(Continuity, _)> = None;
        for (seat, OpenSeat { slot, grace_left }) in open.iter().enumerate() {
            for (place, Unseated { note, waits_for_grace }) in unseated.iter().enumerate() {
                let join = self.lines.join(*slot, note);
                let must_wait = *waits_for_grace && grace_left.is_some();
                if !must_wait && best.is_none_or(|(best, _)| join < best) {
                    best = Some((join, (seat, place)));
                }
            }
        }
        best.map(|(_, places)| places)
    }

    fn seat(&mut self, mut voice: Voice, slot: Slot, voices: &mut Voices, context: &EngineContext) {
        if voice.is_new && voice.span.started == context.now {
            voice.start(voices.get(slot), context);
            self.lines.follow(slot, &voice.note);
        }
        (voice.is_new, voice.slew) = (true, None);
        self.unseat(slot, voices);
        voices.replace(slot, Some(voice));
    }

    fn unseat(&mut self, slot: Slot, voices: &mut Voices) {
        if let Some(voice) = voices.get(slot).copied().filter(needs_a_seat) {
            voices.replace(slot, None);
            self.wait(voice);
        }
    }

    fn wait(&mut self, voice: Voice) {
        if self.waiting.len() < MAX_KEYS {
            self.waiting.push(voice);
        }
    }

    /// Drops the voices whose keys have gone, and brings the others' notes up to date.
    fn follow_keyboard(&mut self, keyboard: &Keyboard) {
        self.waiting.retain_mut(|voice| {
            let Some(key) = keyboard.find(&voice.note) else { return false };
            voice.note = key.note;
            true
        });
    }
}

fn seats(voices: &Voices, context: &EngineContext) -> Slots {
    routing::slots_for(Part::One, &context.patch).only(|slot| !voices.is_borrowed(slot))
}

fn grace_left(voice: Option<&Voice>, context: &EngineContext) -> Option<Time> {
    let (released_for, grace) = (context.now - voice?.span.key_up?, context.tick() * GRACE_TICKS);
    (released_for < grace).then(|| grace - released_for)
}

fn needs_a_seat(voice: &Voice) -> bool {
    voice.part == Part::One && voice.is_held() && !voice.is_listing()
}

fn candidate(voice: &Voice, context: &EngineContext) -> Candidate {
    let note = &voice.note;
    Candidate {
        serial: note.serial,
        key: note.key,
        is_fingered: note.finger_down,
        gain: context.controllers.gain(note, &context.patch),
        age: context.now - voice.span.started,
    }
}
