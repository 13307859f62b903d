//! Watches what each channel plays, and sends a copy of its voice down the delay line whenever the
//! voice does something that its own clocks would not have done.

use super::Repeat;
use super::delay_line::{DelayLine, Timing};
use crate::dsp::Time;
use crate::mos::{ChannelOutput, Pitch};
use crate::synth::context::EngineContext;
use crate::synth::note::Note;
use crate::synth::slots::{BySlot, Slot, Slots};
use crate::synth::voice::{Shape, Voice};

/// An unbroken stretch of sound on one channel, whose echoes all have the same timing.
#[derive(Clone)]
struct Passage {
    first_repeat: Repeat,
    timing: Timing,
    /// These three describe the voice as it was last copied.
    note: Note,
    strike: Strike,
    is_held: bool,
}

/// What tells one note from the next, even in legato or an arpeggio.
#[derive(Clone, Copy, PartialEq)]
struct Strike {
    serial: u64,
    octave: u8,
    started: Time,
    /// A listing drives its voices from outside, so each of its steps counts as a strike.
    listing: Option<(ChannelOutput, Pitch)>,
}

impl Strike {
    fn of(voice: &Voice) -> Self {
        let listing = match voice.shape {
            Shape::Listing(output) => Some((output, voice.stepper.pitch())),
            _ => None,
        };
        let Note { serial, octave, .. } = voice.note;
        Self { serial, octave, started: voice.span.started, listing }
    }
}

#[derive(Clone, Default)]
pub struct Watcher {
    passages: Box<BySlot<Option<Passage>>>,
    passage_count: u32,
    /// The slots that a bend, a controller or an expression has moved, and when they will be copied.
    /// They are put off for a tick, so that a stream of such events cannot fill the delay line.
    put_off: Option<(Slots, Time)>,
}

impl Watcher {
    /// `played` returns the key's voice or the drum that a slot has.
    pub fn watch<'a>(
        &mut self,
        dirty: Slots,
        played: impl Fn(Slot) -> Option<&'a Voice>,
        line: &mut DelayLine,
        context: &EngineContext,
    ) {
        let due = self.put_off.take_if(|(_, time)| *time == context.now);
        let due = due.map_or(Slots::NONE, |(slots, _)| slots);
        for slot in dirty | due {
            let has_echo =
                |voice: &&Voice| self.passages[slot].is_some() || timing(voice, context).is_some();
            match played(slot).filter(has_echo).filter(|voice| !voice.is_silent(context)) {
                Some(voice) => self.follow(slot, voice, due.contains(slot), line, context),
                None => self.end_passage(slot, line, context),
            }
        }
    }

    pub fn deadline(&self) -> Option<Time> {
        self.put_off.map(|(_, time)| time)
    }

    pub fn forget(&mut self, wanted: impl Fn(&Note) -> bool) {
        for passage in self.passages.values_mut() {
            passage.take_if(|passage| wanted(&passage.note));
        }
        self.put_off.take_if(|_| self.passages.iter().all(|(_, passage)| passage.is_none()));
    }

    fn follow(
        &mut self,
        slot: Slot,
        voice: &Voice,
        is_due: bool,
        line: &mut DelayLine,
        context: &EngineContext,
    ) {
        let (note, strike, is_held) =
            (with_controls(voice.note, context), Strike::of(voice), voice.is_held());
        let wanted_timing = timing(voice, context);
        if let Some(last) = &self.passages[slot] {
            let is_same_note = (last.strike, last.is_held) == (strike, is_held);
            if is_same_note && last.note == note {
                return;
            }
            if is_same_note && !is_due {
                let (slots, _) =
                    self.put_off.get_or_insert((Slots::NONE, context.now + context.tick));
                return slots.set(slot, true);
            }
            if (last.strike != strike && Some(last.timing) != wanted_timing) || !line.has_room() {
                self.end_passage(slot, line, context);
            }
        }
        let (first_repeat, timing) = match (&self.passages[slot], wanted_timing) {
            (Some(passage), _) => (passage.first_repeat, passage.timing),
            (None, Some(timing)) if line.has_room() => {
                self.passage_count = self.passage_count.wrapping_add(1);
                (Repeat { passage: self.passage_count, number: 1 }, timing)
            }
            (None, _) => return,
        };
        self.passages[slot] = Some(Passage { first_repeat, timing, note, strike, is_held });
        let mut copy = *voice;
        (copy.note, copy.slew, copy.morph) = (note, None, None);
        line.push(first_repeat, Some(copy), timing, context);
    }

    fn end_passage(&mut self, slot: Slot, line: &mut DelayLine, context: &EngineContext) {
        if let Some(passage) = self.passages[slot].take() {
            line.push(passage.first_repeat, None, passage.timing, context);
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
