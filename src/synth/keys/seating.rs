//! Chooses which held keys are heard under the two `Outer` priorities, which favour the highest and
//! the lowest key. Every held key has a voice, but only a voice with a seat is heard. A seat is a
//! tone channel. The other voices wait, with their envelopes running.
//!
//! Seats change only in `settle`, which runs after all the events of one sample. So a chord is
//! judged as a whole, in whatever order its keys came.

use arrayvec::ArrayVec;

use super::keyboard::MAX_KEYS;
use super::lines::{LineCost, Lines};
use super::outer::OUTER_VOICES;
use super::priority::{Candidate, Doubling, Ranking};
use super::stealing::Claim;
use super::{Keyboard, routing};
use crate::dsp::Time;
use crate::synth::context::EngineContext;
use crate::synth::note::Note;
use crate::synth::voice::Voice;
use crate::synth::voices::{MAX_TONES, Slot, Slots, Voices};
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

/// A seat that can be taken, because it is empty or its voice is released or outranked.
struct OpenSeat {
    slot: Slot,
    grace_left: Option<Time>,
    favourite: Option<(LineCost, usize)>,
}

/// A voice that ranks high enough for a seat, and has none yet.
struct Unseated {
    note: Note,
    waits_for_grace: bool,
    is_seated: bool,
}

#[derive(Clone)]
pub struct Seating {
    /// The voices that have no seat. The vector never outgrows its first capacity, so the audio
    /// thread does not allocate. Only an offline render clones it, which loses that capacity.
    waiting: Vec<Voice>,
    /// The melodic line that each seat last played, so that a melody stays on one channel.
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
        self.push_waiting(voice);
        self.is_unsettled = true;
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
        self.waiting.iter().any(|voice| voice.span.started == now && wanted(&voice.note))
    }

    /// Returns the waiting voices if an arpeggio is giving each of them a turn, and otherwise none.
    pub fn taking_turns(&self) -> impl Iterator<Item = &Voice> {
        self.waiting.iter().filter(|_| self.turn.is_some())
    }

    pub fn waiting(&self) -> &[Voice] {
        &self.waiting
    }

    pub fn waiting_mut(&mut self) -> &mut [Voice] {
        &mut self.waiting
    }

    /// Returns the times at which [`Self::tick`] must next be called.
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
            self.waiting.retain_mut(|voice| {
                let is_due = voice.next_tick == now;
                if is_due {
                    voice.tick(context);
                }
                !((is_due || voice.span.started == context.now) && voice.is_over())
            });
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
        self.follow_keyboard(keyboard);
        let seats = seats(voices, context);
        for slot in voices.busy().filter(|slot| !seats.contains(*slot)) {
            self.unseat_if_held(slot, voices);
        }
        if self.waiting.is_empty() {
            return;
        }

        let seated = seats.filter_map(|slot| voices.get(slot)).filter(|voice| needs_a_seat(voice));
        let held = seated.chain(&self.waiting).take(MAX_KEYS);
        let mut candidates: ArrayVec<_, MAX_KEYS> =
            held.map(|voice| candidate(voice, context)).collect();
        let (ranking, seat_count) = (Ranking::of(&candidates), seats.count());
        let can_arpeggiate =
            context.patch.priority == Priority::OuterAndArpeggio && seat_count > OUTER_VOICES;
        if can_arpeggiate && candidates.len() > seat_count {
            ranking.move_best_to_front(&mut candidates, seat_count - 1);
            let others = &mut candidates[seat_count - 1..];
            match self.take_turn(last_turn, &ranking, others, context) {
                Some(place) => others.swap(0, place),
                None => ranking.move_best_to_front(others, 1),
            }
        } else {
            ranking.move_best_to_front(&mut candidates, seat_count);
        }
        candidates.truncate(seat_count);
        self.seat_all(&candidates, &ranking, voices, context);
    }

    /// Moves on the arpeggio that the keys without a seat share. Returns the index in `others` of
    /// the key whose turn it is, or `None` if fewer than two keys take turns. The turns go up in
    /// pitch, but a key that has just been struck has its turn at once.
    fn take_turn(
        &mut self,
        last: Option<Turn>,
        ranking: &Ranking,
        others: &[Candidate],
        context: &EngineContext,
    ) -> Option<usize> {
        let left_over = ranking.left_over(others);
        let pitches = left_over.clone().map(|each| each.cents);
        let lowest =
            pitches.clone().min().filter(|lowest| pitches.clone().any(|cents| cents != *lowest))?;
        let just_struck = left_over.clone().filter(|each| each.age == Time::ZERO);
        let starting = |cents| Turn {
            cents,
            ends: context.now + context.tick() * context.patch.arp_ticks.into(),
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
        let serial =
            left_over.filter(|each| each.cents == turn.cents).map(|each| each.serial).max()?;
        others.iter().position(|each| each.serial == serial)
    }

    /// Seats the chosen voices. The voice and the open seat that best continue a melodic line are
    /// paired first, and then the best of the rest. A tie goes to the seat whose voice would be
    /// least missed, and then to the oldest note.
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
                Some(Unseated { note: voice.note, waits_for_grace, is_seated: false })
            })
            .take(MAX_TONES)
            .collect();
        unseated.sort_unstable_by_key(|each| each.note.serial);
        let is_kept = |voice: &Voice| needs_a_seat(voice) && find(voice).is_some();
        let mut open: ArrayVec<_, MAX_TONES> = seats(voices, context)
            .filter(|slot| !voices.get(*slot).is_some_and(is_kept))
            .map(|slot| OpenSeat {
                slot,
                grace_left: grace_left(voices.get(slot), context),
                favourite: None,
            })
            .collect();
        open.sort_unstable_by_key(|each| {
            (Claim::of(voices.get(each.slot), context.now), each.slot)
        });

        for seat in &mut open {
            seat.favourite = self.favourite_of(seat, &unseated);
        }
        while let Some(((_, place), seat)) = (open.iter().enumerate())
            .filter_map(|(index, seat)| Some((seat.favourite?, index)))
            .min_by_key(|((cost, _), _)| *cost)
        {
            let slot = open.remove(seat).slot;
            unseated[place].is_seated = true;
            let note = &unseated[place].note;
            if let Some(at) = self.waiting.iter().position(|voice| voice.note.is(note)) {
                let voice = self.waiting.swap_remove(at);
                self.seat(voice, slot, voices, context);
            }
            for seat in
                open.iter_mut().filter(|seat| seat.favourite.is_some_and(|(_, it)| it == place))
            {
                seat.favourite = self.favourite_of(seat, &unseated);
            }
        }
        let soonest = open.iter().filter_map(|each| each.grace_left).min();
        let has_unseated = unseated.iter().any(|each| !each.is_seated);
        self.end_of_grace = soonest.filter(|_| has_unseated).map(|wait| context.now + wait);
    }

    /// Returns the cost and the index of the voice that would best continue a seat's melodic line,
    /// among those that may take it now.
    fn favourite_of(&self, seat: &OpenSeat, unseated: &[Unseated]) -> Option<(LineCost, usize)> {
        let may_take = |voice: &Unseated| {
            !(voice.is_seated || (voice.waits_for_grace && seat.grace_left.is_some()))
        };
        let voices = unseated.iter().enumerate().filter(|(_, voice)| may_take(voice));
        voices
            .map(|(place, voice)| (self.lines.cost(seat.slot, &voice.note), place))
            .min_by_key(|(cost, _)| *cost)
    }

    fn seat(&mut self, mut voice: Voice, slot: Slot, voices: &mut Voices, context: &EngineContext) {
        // A key that has just been struck attacks from the seat's last level, and becomes its line.
        // A voice that has waited joins in the middle of its envelope.
        if voice.is_new && voice.span.started == context.now {
            voice.start(voices.get(slot), context);
            self.lines.follow(slot, &voice.note);
        }
        // Even a returning voice is new to this channel, so its cycle restarts and its level is not
        // smoothed from where it was last heard.
        (voice.is_new, voice.seeks_unison, voice.slew) = (true, true, None);
        self.unseat_if_held(slot, voices);
        voices.replace(slot, Some(voice));
    }

    fn unseat_if_held(&mut self, slot: Slot, voices: &mut Voices) {
        if let Some(voice) = voices.get(slot).copied().filter(needs_a_seat) {
            voices.replace(slot, None);
            self.push_waiting(voice);
        }
    }

    /// Adds a voice to the waiting list, or drops it if the list is full.
    fn push_waiting(&mut self, voice: Voice) {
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

/// Returns every tone channel, except any that tuned noise has borrowed.
fn seats(voices: &Voices, context: &EngineContext) -> Slots {
    routing::slots_for(Part::One, &context.patch).without(voices.borrowed())
}

fn grace_left(voice: Option<&Voice>, context: &EngineContext) -> Option<Time> {
    let (released_for, grace) = (context.now - voice?.span.key_up?, context.tick() * GRACE_TICKS);
    (released_for < grace).then(|| grace - released_for)
}

/// Whether the voice is that of a held key. In `Poly` mode every key plays Part 1.
fn needs_a_seat(voice: &Voice) -> bool {
    voice.part == Part::One && voice.is_held() && !voice.is_listing()
}

fn candidate(voice: &Voice, context: &EngineContext) -> Candidate {
    let note = &voice.note;
    Candidate {
        serial: note.serial,
        cents: note.cents,
        finger_down: note.finger_down,
        gain: context.controllers.gain(note, &context.patch),
        age: context.now - voice.span.started,
        doubling: Doubling::None,
    }
}
