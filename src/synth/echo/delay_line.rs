//! Holds each copy of a voice until all its repeats have been played. Its memory is fixed.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::Repeat;
use crate::dsp::Time;
use crate::synth::context::EngineContext;
use crate::synth::note::Note;
use crate::synth::slots::{SLOTS, Slots};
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

/// What one channel was playing at one moment.
#[derive(Clone, Copy)]
pub struct Take {
    pub repeat: Repeat,
    /// It is `None` at the end of the passage.
    pub voice: Option<Voice>,
    pub starts_note: bool,
    /// The slots that could play it, which are the tones or the noise.
    pub kind: Slots,
}

#[derive(Clone)]
struct Entry {
    due: Time,
    /// Entries that are due together keep the order in which they came.
    serial: u64,
    timing: Timing,
    /// The moment that the voice stands at, by the engine's clock and by its sound's envelope clock.
    taken: [Time; 2],
    take: Take,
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

    pub fn push(&mut self, take: Take, timing: Timing, context: &EngineContext) {
        // An echo that falls on a beat must come after any note that is played on that beat.
        let due = context.now + timing.delay + context.beat_lag;
        let taken = clocks(&take, context);
        self.entries.push(Entry { due, serial: self.next_serial, timing, taken, take });
        self.next_serial += 1;
    }

    pub fn next_due(&self) -> Option<Time> {
        self.entries.peek().map(|entry| entry.due)
    }

    /// Returns a copy that is due, with its voice brought forward to the present.
    pub fn take_due(&mut self, context: &EngineContext) -> Option<Take> {
        self.next_due().filter(|due| *due == context.now)?;
        let mut entry = self.entries.pop()?;
        let (mut take, [now, envelope_time]) = (entry.take, clocks(&entry.take, context));
        if let Some(voice) = &mut take.voice {
            voice.delay(now - entry.taken[0], envelope_time - entry.taken[1]);
        }
        if take.repeat.number < entry.timing.repeats {
            entry.take.repeat.number += 1;
            entry.due += entry.timing.delay;
            self.entries.push(entry);
        }
        Some(take)
    }

    /// Turns each copy of a `wanted` note into an ending. It cannot simply go, as it may be what would
    /// have ended the note before it.
    pub fn silence(&mut self, wanted: impl Fn(&Note) -> bool, is_nothing_sounding: bool) {
        let mut entries = std::mem::take(&mut self.entries).into_vec();
        for entry in &mut entries {
            entry.take.voice.take_if(|voice| wanted(&voice.note));
        }
        if is_nothing_sounding && entries.iter().all(|entry| entry.take.voice.is_none()) {
            entries.clear();
        }
        self.entries = entries.into();
    }
}

fn clocks(take: &Take, context: &EngineContext) -> [Time; 2] {
    let envelope_time = take.voice.as_ref().map(|voice| context.envelope_time(voice.note.sound));
    [context.now, envelope_time.unwrap_or_default()]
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
