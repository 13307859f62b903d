//! Chooses which held keys are heard under the two `Outer` priorities, which favour the highest and
//! the lowest key. Every held key has a voice, but only a voice with a seat is heard. A seat is a
//! tone channel that no monophonic line is holding. The other voices wait, with their envelopes
//! running.
//!
//! Seats are given out after all the events of one sample, so a chord is judged as a whole, in whatever
//! order its keys came. A mono MIDI channel does not wait for that, as it hands its seat from note to
//! note.

use arrayvec::ArrayVec;

use super::keyboard::{Keyboard, MAX_KEYS};
use super::lines::{LinePoint, Lines};
use super::outer::OUTER_VOICES;
use super::pairing::{OpenSeat, Unseated, take_best_pair};
use super::priority::{Candidate, Doubling, Ranking};
use super::routing::Role;
use super::stealing::Claim;
use crate::dsp::Time;
use crate::synth::context::EngineContext;
use crate::synth::note::Note;
use crate::synth::slots::{MAX_TONES, Slot, Slots};
use crate::synth::voice::Voice;
use crate::synth::voices::Voices;
use crate::synth::{MidiChannel, Mode, Part, Priority, SoundId};

/// A released note keeps its seat for this many 10 ms ticks, which are its grace. Otherwise a waiting
/// voice would be heard for a moment in every gap between the melody's notes. An outer key, or one
/// that has just been struck, takes the seat at once.
const GRACE_TICKS: u64 = 4;

/// The two ways of sharing too few channels among a part's voices.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    /// A new voice takes a channel at once, and the voice that was there ends.
    Stealing,
    /// Every held key keeps a voice, and those that rank highest have the channels.
    Seating,
}

impl Policy {
    pub fn of(sound: SoundId, part: Part, context: &EngineContext) -> Self {
        let keeps_outer_keys =
            context.machine().priority != Priority::Newest && context.mode(sound) == Mode::Poly;
        if part == Part::One && keeps_outer_keys { Self::Seating } else { Self::Stealing }
    }
}

/// The pitch whose turn it is in the arpeggio.
#[derive(Clone, Copy)]
struct Turn {
    cents: i32,
    ends: Time,
}

#[derive(Clone)]
pub struct Seating {
    /// The voices that have no seat. The list never outgrows its first capacity, so the audio thread
    /// does not allocate.
    waiting: Vec<Voice>,
    /// The melodic line that each seat last played, so that a melody stays on one channel.
    lines: Lines,
    is_unsettled: bool,
    turn: Option<Turn>,
    end_of_grace: Option<Time>,
}

impl Default for Seating {
    fn default() -> Self {
        Self {
            waiting: Vec::with_capacity(MAX_KEYS),
            lines: Lines::default(),
            is_unsettled: false,
            turn: None,
            end_of_grace: None,
        }
    }
}

impl Seating {
    /// Makes a voice wait for a seat.
    pub fn add(&mut self, voice: Voice, keyboard: &Keyboard) {
        if self.waiting.len() == MAX_KEYS {
            self.follow_keyboard(keyboard);
        }
        if self.waiting.len() < MAX_KEYS {
            self.waiting.push(voice);
        }
        self.is_unsettled = true;
    }

    /// Takes a voice whose channel another sound has just stolen. It waits, if it is one that can.
    pub fn take_displaced(
        &mut self,
        voice: Option<Voice>,
        keyboard: &Keyboard,
        context: &EngineContext,
    ) {
        if let Some(voice) = voice.filter(|voice| needs_a_seat(voice, context)) {
            self.add(voice, keyboard);
        }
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
        self.waiting.iter()
    }

    pub fn waiting_mut(&mut self) -> impl Iterator<Item = &mut Voice> {
        self.waiting.iter_mut()
    }

    /// Returns the times at which a turn and a grace end.
    pub fn deadlines(&self) -> impl Iterator<Item = Time> {
        self.turn.map(|turn| turn.ends).into_iter().chain(self.end_of_grace)
    }

    /// Ticks the waiting voices, and notes whether a turn or a grace has ended, or a seat has come
    /// free.
    pub fn tick(&mut self, voices: &Voices, context: &EngineContext) {
        let is_due = self.deadlines().any(|deadline| deadline == context.now);
        let has_free_seat = || seats(voices, context).any(|slot| voices.get(slot).is_none());
        self.is_unsettled |= is_due || (!self.waiting.is_empty() && has_free_seat());
        self.waiting.retain_mut(|voice| {
            if voice.is_due(context.now) {
                voice.tick(context);
            }
            !voice.is_over()
        });
    }

    /// Gives the seats to the voices that rank highest, if anything has changed since the last call.
    pub fn settle(&mut self, keyboard: &Keyboard, voices: &mut Voices, context: &EngineContext) {
        if !self.is_unsettled {
            return;
        }
        let last_turn = self.turn.take();
        self.end_of_grace = None;
        self.follow_keyboard(keyboard);
        let seats = seats(voices, context);
        for slot in voices.slots_where(|voice| needs_a_seat(voice, context)).without(seats) {
            self.take_displaced(voices.remove(slot), keyboard, context);
        }
        if !self.waiting.is_empty() {
            let mut candidates = self.candidates(voices, context);
            let ranking = Ranking::of(&candidates);
            let chosen = self.choose(seats.count(), &mut candidates, &ranking, last_turn, context);
            self.seat_all(&chosen, &ranking, voices, context);
        }
        self.is_unsettled = false;
    }

    /// Drops the waiting voices whose keys have gone, and brings the others' notes up to date.
    fn follow_keyboard(&mut self, keyboard: &Keyboard) {
        self.waiting.retain_mut(|voice| {
            let Some(key) = keyboard.find(&voice.note) else { return false };
            voice.note = key.note;
            true
        });
    }

    fn candidates(
        &self,
        voices: &Voices,
        context: &EngineContext,
    ) -> ArrayVec<Candidate, MAX_KEYS> {
        let seated = voices.iter().filter(|(_, voice)| needs_a_seat(voice, context));
        let seated = seated.map(|(slot, voice)| candidate(voice, Some(slot), context));
        let waiting = self.waiting.iter().map(|voice| candidate(voice, None, context));
        seated.chain(waiting).take(MAX_KEYS).collect()
    }

    /// Takes a candidate for each seat out of the list. With `Outer and Arpeggio`, those that are left
    /// take turns in the last seat.
    fn choose(
        &mut self,
        seat_count: usize,
        candidates: &mut ArrayVec<Candidate, MAX_KEYS>,
        ranking: &Ranking,
        last_turn: Option<Turn>,
        context: &EngineContext,
    ) -> ArrayVec<Candidate, MAX_TONES> {
        let arpeggiates = context.machine().priority == Priority::OuterAndArpeggio
            && seat_count > OUTER_VOICES
            && candidates.len() > seat_count;
        let mut chosen: ArrayVec<_, MAX_TONES> =
            std::iter::from_fn(|| ranking.take_best(candidates))
                .take(seat_count - usize::from(arpeggiates))
                .collect();
        if arpeggiates {
            let in_turn = self.take_turn(last_turn, ranking, candidates, context);
            chosen.extend(in_turn.or_else(|| ranking.take_best(candidates)));
        }
        chosen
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
        let left_over = ranking.left_over(others);
        let pitches = left_over.clone().map(|each| each.cents);
        let lowest =
            pitches.clone().min().filter(|lowest| pitches.clone().any(|cents| cents != *lowest))?;
        let just_struck = left_over.clone().filter(|each| each.age == Time::ZERO);
        let starting = |cents| Turn {
            cents,
            ends: context.now + context.tick * context.patch.sound.arp_ticks.into(),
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
        let kept = chosen.iter().filter_map(|candidate| candidate.seat).collect();
        let mut open: ArrayVec<_, MAX_TONES> = (seats(voices, context).without(kept))
            .map(|slot| OpenSeat { slot, is_in_grace: grace_left(slot, voices, context).is_some() })
            .collect();
        open.sort_unstable_by_key(|seat| {
            (Claim::of(voices.get(seat.slot), context.now), seat.slot)
        });
        let mut unseated: ArrayVec<_, MAX_TONES> = (chosen.iter())
            .filter(|candidate| candidate.seat.is_none())
            .map(|candidate| Unseated {
                serial: candidate.serial,
                point: candidate.point,
                waits_for_grace: candidate.age != Time::ZERO && !ranking.is_outer(candidate),
            })
            .collect();
        unseated.sort_unstable_by_key(|voice| voice.serial);

        while let Some((slot, serial)) = take_best_pair(&mut open, &mut unseated, &self.lines) {
            self.seat(serial, slot, voices, context);
        }
        if !unseated.is_empty() {
            let soonest =
                open.iter().filter_map(|seat| grace_left(seat.slot, voices, context)).min();
            self.end_of_grace = soonest.map(|wait| context.now + wait);
        }
    }

    /// Moves a waiting voice to a seat. A held voice that was in the seat waits in its place.
    fn seat(&mut self, serial: u64, slot: Slot, voices: &mut Voices, context: &EngineContext) {
        let index = self.waiting.iter().position(|voice| voice.note.serial == serial);
        let Some(mut voice) = index.map(|index| self.waiting.swap_remove(index)) else { return };
        // A key that has just been struck attacks from the seat's last level, and becomes its line.
        // A voice that has waited joins in the middle of its envelope.
        if voice.is_new && voice.span.started == context.now {
            voice.attack_from(voices.get(slot), context.sound_of(&voice.note));
            self.lines.follow(slot, &voice.note);
        }
        // Even a returning voice is new to this channel, so its cycle restarts and its level is not
        // smoothed from where it was last heard.
        (voice.is_new, voice.seeks_unison, voice.slew) = (true, true, None);
        self.waiting.extend(voices.replace(slot, voice).filter(|old| needs_a_seat(old, context)));
    }
}

/// Returns every tone channel, except any that tuned noise has borrowed, or that a note of a sound
/// in another mode is holding.
fn seats(voices: &Voices, context: &EngineContext) -> Slots {
    let keeps_its_slot = |voice: &Voice| {
        is_a_held_key(voice) && voice.role != Role::Doubling && !needs_a_seat(voice, context)
    };
    let tones = Slots::TONES.on_chips(context.machine().chips);
    tones.only(|slot| !voices.is_borrowed(slot) && !voices.get(slot).is_some_and(keeps_its_slot))
}

fn grace_left(slot: Slot, voices: &Voices, context: &EngineContext) -> Option<Time> {
    let released_for = context.now - voices.get(slot)?.span.released?;
    let grace = context.tick * GRACE_TICKS;
    (released_for < grace).then(|| grace - released_for)
}

fn is_a_held_key(voice: &Voice) -> bool {
    voice.is_held() && !voice.is_listing()
}

fn needs_a_seat(voice: &Voice, context: &EngineContext) -> bool {
    is_a_held_key(voice) && Policy::of(voice.note.sound, voice.part, context) == Policy::Seating
}

fn candidate(voice: &Voice, seat: Option<Slot>, context: &EngineContext) -> Candidate {
    let note = &voice.note;
    Candidate {
        seat,
        serial: note.serial,
        point: LinePoint::of(note),
        cents: note.cents,
        finger_down: note.finger_down,
        gain: context.controls(note).gain,
        age: context.now - voice.span.started,
        doubling: Doubling::None,
    }
}
