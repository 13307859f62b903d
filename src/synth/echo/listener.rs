//! Watches what each channel plays, and sends a copy of its voice down the delay line whenever the
//! voice does something that its own clocks would not have done.

use super::Repeat;
use super::delay_line::{DelayLine, Take, Timing};
use crate::dsp::Time;
use crate::mos::{Channel, ChannelOutput};
use crate::synth::context::EngineContext;
use crate::synth::note::Note;
use crate::synth::slots::{BySlot, Slot, Slots};
use crate::synth::voice::{Shape, Voice};

/// An unbroken stretch of sound on one channel, whose echoes all have the same timing.
#[derive(Clone)]
struct Passage {
    first_repeat: Repeat,
    timing: Timing,
    /// The voice's note and its cue, as they were last copied.
    note: Note,
    cue: Cue,
}

/// The things about a voice whose changes are copied at once.
#[derive(Clone, Copy, PartialEq)]
struct Cue {
    /// It tells one strike from the next, even in legato or an arpeggio.
    strike: (u64, u8, Time),
    /// A listing drives its voices from outside, so each of its steps counts as a strike.
    listing: Option<(ChannelOutput, u8)>,
    is_held: bool,
}

impl Cue {
    fn of(voice: &Voice) -> Self {
        let listing = match voice.shape {
            Shape::Listing(output) => Some((output, voice.stepper.pitch().0)),
            _ => None,
        };
        let strike = (voice.note.serial, voice.note.octave, voice.span.started);
        Self { strike, listing, is_held: voice.is_held() }
    }
}

#[derive(Clone, Default)]
pub struct Listener {
    passages: Box<BySlot<Option<Passage>>>,
    passage_count: u32,
    /// The slots that a bend, a controller or an expression has moved, and when they will be copied.
    /// They wait for a tick, so that a stream of such events cannot fill the delay line.
    waiting: Option<(Slots, Time)>,
}

impl Listener {
    /// `audible` returns the voice that can be heard on a slot, if there is one.
    pub fn listen<'a>(
        &mut self,
        dirty: Slots,
        audible: impl Fn(Slot) -> Option<&'a Voice>,
        line: &mut DelayLine,
        context: &EngineContext,
    ) {
        let waited = self.waiting.take_if(|(_, due)| *due == context.now);
        let waited = waited.map_or(Slots::NONE, |(slots, _)| slots);
        for slot in dirty | waited {
            match audible(slot) {
                Some(voice) => self.follow(slot, voice, waited.contains(slot), line, context),
                None => self.end_passage(slot, line, context),
            }
        }
    }

    pub fn next_look(&self) -> Option<Time> {
        self.waiting.map(|(_, due)| due)
    }

    pub fn forget(&mut self, wanted: impl Fn(&Note) -> bool) {
        for passage in self.passages.values_mut() {
            passage.take_if(|passage| wanted(&passage.note));
        }
        self.waiting.take_if(|_| self.passages.iter().all(|(_, passage)| passage.is_none()));
    }

    fn follow(
        &mut self,
        slot: Slot,
        voice: &Voice,
        has_waited: bool,
        line: &mut DelayLine,
        context: &EngineContext,
    ) {
        let (wanted_timing, last) = (timing(voice, context), self.passages[slot].as_ref());
        if wanted_timing.is_none() && last.is_none() {
            return;
        }
        let (note, cue) = (with_controls(voice.note, context), Cue::of(voice));
        if last.is_some_and(|last| last.cue == cue && last.note == note) {
            return;
        }
        if last.is_some_and(|last| last.cue == cue) && !has_waited {
            let (slots, _) = self.waiting.get_or_insert((Slots::NONE, context.now + context.tick));
            return slots.set(slot, true);
        }
        let starts_note = last.is_none_or(|last| Cue { is_held: cue.is_held, ..last.cue } != cue);
        let is_retimed = starts_note && last.map(|last| last.timing) != wanted_timing;
        if is_retimed || !line.has_room() {
            self.end_passage(slot, line, context);
        }
        let (first_repeat, timing) = match (&self.passages[slot], wanted_timing) {
            (Some(passage), _) => (passage.first_repeat, passage.timing),
            (None, Some(timing)) if line.has_room() => {
                self.passage_count = self.passage_count.wrapping_add(1);
                (Repeat { passage: self.passage_count, number: 1 }, timing)
            }
            (None, _) => return,
        };
        self.passages[slot] = Some(Passage { first_repeat, timing, note, cue });
        let mut copy = *voice;
        (copy.note, copy.slew, copy.morph) = (note, None, None);
        let take = Take { repeat: first_repeat, voice: Some(copy), starts_note, kind: kind(slot) };
        line.push(take, timing, context);
    }

    fn end_passage(&mut self, slot: Slot, line: &mut DelayLine, context: &EngineContext) {
        if let Some(Passage { first_repeat: repeat, timing, .. }) = self.passages[slot].take() {
            let take = Take { repeat, voice: None, starts_note: false, kind: kind(slot) };
            line.push(take, timing, context);
        }
    }
}

fn timing(voice: &Voice, context: &EngineContext) -> Option<Timing> {
    let echo = &context.sound_of(&voice.note).echo;
    let delay = Time::from_samples(echo.time.beats()? * context.beat_clock.samples_per_beat());
    Some(Timing { delay, repeats: echo.repeats })
}

/// An echo keeps the bend and the controllers that its note had, whatever the channel does next.
fn with_controls(note: Note, context: &EngineContext) -> Note {
    let (sound, machine) = (context.sound_of(&note), context.machine());
    Note { last_controls: Some(context.controllers.own_controls(&note, sound, machine)), ..note }
}

fn kind(slot: Slot) -> Slots {
    if slot.channel() == Channel::Noise { Slots::NOISE } else { Slots::TONES }
}
