//! A score's notes, each with its length and with what its MIDI channel does to it.

use std::collections::BTreeMap;

use super::{Cue, Score};
use crate::synth::controller_numbers::{ALL_NOTES_OFF, ALL_SOUND_OFF};
use crate::synth::{Address, Engine, Event, KeyStatus, MidiChannel};

/// A bend that rests on another semitone for this long has made a new note. A quicker one is only
/// an ornament.
const MIN_BENT_NOTE_SECONDS: f64 = 0.12;
const GRACE_NOTE_SECONDS: f64 = 0.06;
/// A note has died away by this long after its key's release, even if the pedal is still down.
const MAX_PEDALLED_SECONDS: f64 = 4.0;
const SILENT_DB: f32 = -96.0;

/// All times are in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimedNote {
    pub start: f64,
    /// The time at which the key is released.
    pub end: f64,
    /// The time at which the pedal lets the note go too.
    pub rings_until: f64,
    pub channel: MidiChannel,
    /// The key that is heard, after any transposition and bend.
    pub key: u8,
    pub program: u8,
    /// The level in dB from the velocity, volume and expression, by General MIDI's curves.
    pub level_db: f32,
    pub is_drum: bool,
}

struct HeldNote {
    velocity: f32,
    /// The status when the key was struck, except that it has the highest gain since then.
    status: KeyStatus,
    /// Each key that has been heard, and the time from which it was.
    keys: Vec<(f64, u8)>,
}

/// The engine is given every event but the notes, so that it keeps each channel's state.
struct NoteReader {
    engine: Engine,
    held: BTreeMap<(MidiChannel, u8), HeldNote>,
    /// The indexes in `notes` of those that each channel's pedal is holding.
    pedalled: BTreeMap<MidiChannel, Vec<usize>>,
    notes: Vec<TimedNote>,
}

impl Score {
    /// Returns the notes in order of their starts. `engine` has the settings and the MIDI state that
    /// the score starts from. It renders nothing.
    pub fn timed_notes(&self, engine: Engine) -> Vec<TimedNote> {
        let (held, pedalled, notes) = Default::default();
        let mut reader = NoteReader { engine, held, pedalled, notes };
        for (seconds, cue) in &self.cues {
            reader.take(*seconds, cue);
        }
        reader.release(Address::default(), self.seconds());
        for note in &mut reader.notes {
            note.rings_until = note.rings_until.min(self.seconds());
        }
        reader.notes.sort_by(|a, b| a.start.total_cmp(&b.start).then(a.key.cmp(&b.key)));
        reader.notes
    }
}

impl NoteReader {
    fn take(&mut self, now: f64, cue: &Cue) {
        match *cue {
            Cue::Event(Event::NoteOn { channel, key, velocity, .. }) => {
                self.release(Address::key(channel, key), now);
                if let Some(status) = self.engine.key_status(channel, key) {
                    let note = HeldNote { velocity, status, keys: vec![(now, status.key)] };
                    self.held.insert((channel, key), note);
                }
            }
            Cue::Event(Event::NoteOff(address) | Event::Choke(address)) => {
                self.release(address, now)
            }
            Cue::Event(Event::Controller {
                channel,
                number: ALL_SOUND_OFF | ALL_NOTES_OFF..,
                ..
            }) => self.release(Address { channel: Some(channel), ..Address::default() }, now),
            Cue::Event(Event::Panic) | Cue::Reset | Cue::End => {
                self.release(Address::default(), now)
            }
            Cue::Event(event) => {
                self.engine.handle(event);
                if let Event::Controller { channel, .. } | Event::Bend { channel, .. } = event {
                    self.follow_channel(channel, now);
                }
            }
            Cue::SysEx(port, ref message) => self.engine.handle_sysex(port, message),
            Cue::Transport(_) => {}
        }
    }

    /// Brings a channel's notes up to date with its bend, volume and pedal.
    fn follow_channel(&mut self, channel: MidiChannel, now: f64) {
        for (&(_, key), note) in self.held.range_mut((channel, 0)..=(channel, u8::MAX)) {
            let Some(status) = self.engine.key_status(channel, key) else { continue };
            note.status.gain = note.status.gain.max(status.gain);
            if note.keys.last().is_some_and(|(_, last)| *last != status.key) {
                note.keys.push((now, status.key));
            }
        }
        if !self.engine.is_sustained(channel) {
            for index in self.pedalled.remove(&channel).unwrap_or_default() {
                self.notes[index].rings_until = self.notes[index].rings_until.min(now);
            }
        }
    }

    fn release(&mut self, address: Address, now: f64) {
        // A host may name a note by its id alone, and ids are not kept here.
        if address.id.is_some() && address.key.is_none() {
            return;
        }
        let released: Vec<_> = match (address.channel, address.key) {
            (Some(channel), Some(key)) => {
                self.held.remove_entry(&(channel, key)).into_iter().collect()
            }
            (channel, key) => {
                let is_at = |at: &(MidiChannel, u8)| {
                    channel.is_none_or(|it| it == at.0) && key.is_none_or(|it| it == at.1)
                };
                self.held.extract_if(.., |at, _| is_at(at)).collect()
            }
        };
        for ((channel, _), note) in released {
            self.add(channel, &note, now);
        }
    }

    fn add(&mut self, channel: MidiChannel, held: &HeldNote, now: f64) {
        let KeyStatus { gain, program, is_drum, .. } = held.status;
        let level_db = (40.0 * held.velocity.log10() + 20.0 * gain.log10()).max(SILENT_DB);
        let mut keys = steady_keys(&held.keys, now);
        if !held.status.is_bent {
            add_grace_note(&mut keys, &held.keys);
        }
        for (start, end, key) in keys {
            let rings_until = end;
            self.notes.push(TimedNote {
                start,
                end,
                rings_until,
                channel,
                key,
                program,
                level_db,
                is_drum,
            });
        }
        if self.engine.is_sustained(channel) {
            let last = self.notes.len() - 1;
            self.notes[last].rings_until += MAX_PEDALLED_SECONDS;
            self.pedalled.entry(channel).or_default().push(last);
        }
    }
}

/// Returns the start, the end and the key of each note that a bent key makes. There is at least one.
/// The time that a bend takes to arrive belongs to the note that it arrives at.
fn steady_keys(keys: &[(f64, u8)], end: f64) -> Vec<(f64, f64, u8)> {
    let ends = keys.iter().skip(1).map(|(start, _)| *start).chain([end]);
    let spans: Vec<_> =
        keys.iter().zip(ends).map(|(&(start, key), end)| (end - start, end, key)).collect();
    let longest = spans.iter().fold(0.0, |longest, span| span.0.max(longest));
    let mut notes: Vec<(f64, f64, u8)> = Vec::new();
    for &(_, end, key) in spans.iter().filter(|span| span.0 >= MIN_BENT_NOTE_SECONDS.min(longest)) {
        match notes.last_mut() {
            Some(last) if last.2 == key || longest == 0.0 => (last.1, last.2) = (end, key),
            last => {
                let start = last.map_or(keys[0].0, |last| last.1);
                notes.push((start, end, key));
            }
        }
    }
    if let Some(last) = notes.last_mut() {
        last.1 = end;
    }
    notes
}

/// If a key is struck and then quickly bent to another pitch, it is first heard as a grace note.
fn add_grace_note(notes: &mut Vec<(f64, f64, u8)>, keys: &[(f64, u8)]) {
    if let ([(start, struck), (bent_at, _), ..], [first, ..]) = (keys, &mut notes[..])
        && first.2 != *struck
        && bent_at > start
        && first.1 - start > 2.0 * GRACE_NOTE_SECONDS
    {
        first.0 += GRACE_NOTE_SECONDS;
        notes.insert(0, (*start, start + GRACE_NOTE_SECONDS, *struck));
    }
}
