//! Holds each copy of a voice until all its repeats have been played. Its memory is fixed.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::Repeat;
use crate::dsp::Time;
use crate::synth::context::EngineContext;
use crate::synth::note::Note;
use crate::synth::slots::SLOTS;
use crate::synth::voice::Voice;

/// A note needs about four places, for as long as its echoes last.
const CAPACITY: usize = 1024;

/// The timing of a passage's echoes. It is fixed when the passage starts, so that a change of tempo
/// cannot put its copies out of order.
#[derive(Clone, Copy, PartialEq)]
pub struct Timing {
    pub delay: Time,
    pub repeats: u8,
}

#[derive(Clone)]
struct Entry {
    due: Time,
    /// Entries that are due together keep the order in which they came.
    serial: u64,
    timing: Timing,
    repeat: Repeat,
    /// An entry with no voice ends its passage.
    voice: Option<Voice>,
    /// The moment at which the voice was copied, by the engine's clock and by its sound's envelope clock.
    copied: Time,
    copied_by_envelope_clock: Time,
}

#[derive(Clone)]
pub struct DelayLine {
    /// The heap never outgrows its first capacity, so the audio thread does not allocate.
    entries: BinaryHeap<Entry>,
    next_serial: u64,
}

impl Default for DelayLine {
    fn default() -> Self {
        Self { entries: BinaryHeap::with_capacity(CAPACITY), next_serial: 0 }
    }
}

impl DelayLine {
    /// Whether there is room for another voice. There is always room to end each slot's passage.
    pub fn has_room(&self) -> bool {
        self.entries.len() + SLOTS < CAPACITY
    }

    pub fn push(
        &mut self,
        repeat: Repeat,
        voice: Option<Voice>,
        timing: Timing,
        context: &EngineContext,
    ) {
        // An echo that falls on a beat must come after any note that is played on that beat.
        let due = context.now + timing.delay + context.beat_lag;
        let envelope_time = voice.as_ref().map(|voice| context.envelope_time(voice.note.sound));
        self.entries.push(Entry {
            due,
            serial: self.next_serial,
            timing,
            repeat,
            voice,
            copied: context.now,
            copied_by_envelope_clock: envelope_time.unwrap_or_default(),
        });
        self.next_serial += 1;
    }

    pub fn next_due(&self) -> Option<Time> {
        self.entries.peek().map(|entry| entry.due)
    }

    /// Returns a repeat that is due, with its voice brought forward to the present.
    pub fn take_due(&mut self, context: &EngineContext) -> Option<(Repeat, Option<Voice>)> {
        self.next_due().filter(|due| *due == context.now)?;
        let mut entry = self.entries.pop()?;
        let (repeat, mut voice) = (entry.repeat, entry.voice);
        if let Some(voice) = &mut voice {
            let envelope_time = context.envelope_time(voice.note.sound);
            voice.delay(context.now - entry.copied, envelope_time - entry.copied_by_envelope_clock);
        }
        if repeat.number < entry.timing.repeats {
            entry.repeat.number += 1;
            entry.due += entry.timing.delay;
            self.entries.push(entry);
        }
        Some((repeat, voice))
    }

    /// Turns each copy of a `wanted` note into an ending. It cannot simply go, as it may be what would
    /// have ended the note before it.
    pub fn silence(&mut self, wanted: impl Fn(&Note) -> bool, is_nothing_sounding: bool) {
        let mut entries = std::mem::take(&mut self.entries).into_vec();
        for entry in &mut entries {
            entry.voice.take_if(|voice| wanted(&voice.note));
        }
        if is_nothing_sounding && entries.iter().all(|entry| entry.voice.is_none()) {
            entries.clear();
        }
        self.entries = entries.into();
    }
}

/// The greatest entry is the one that is due first.
impl Ord for Entry {
    fn cmp(&self, other: &Self) -> Ordering {
        // Time wraps, so two moments are compared by their difference.
        let lead = (other.due - self.due).bits().cast_signed();
        lead.cmp(&0).then(other.serial.cmp(&self.serial))
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

impl Eq for Entry {}
