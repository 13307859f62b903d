//! Sends one `NOTE_END` for each note, so that the host can free its voice.
//!
//! A note has ended once the engine holds neither its key nor a sound of it, however that came
//! about. So a stolen note lasts until its key is released, because it may yet get a voice back.
//!
//! An end is sent on the first sample of a block after the one in which it happened. The
//! framework puts its own events on that sample, and a host needs them all in order of time.

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::NoteEvent;

use crate::entry::MAX_EVENTS;
use crate::plugin::HostSysEx;
use crate::synth::Engine;

/// There is room for two blocks full of notes, and for more than the engine can hold besides.
const CAPACITY: usize = 2 * MAX_EVENTS + 1024;
/// Automation cuts a block into pieces of a few samples, and looking up every note after each of them
/// would cost as much as playing it. So the engine is asked at most once in this many frames.
const MIN_FRAMES_BETWEEN_REPORTS: usize = 64;

/// A note's id, MIDI channel and key. A note with no key never sounds, but it still has to end.
type Identity = (Option<i32>, u8, Option<u8>);

#[derive(Clone, Copy)]
enum Stage {
    /// The note came after the block's last sample, so the engine gets it in the next block.
    Deferred,
    /// The engine has been given the note, and may or may not still have it.
    Started,
    /// The engine has just been found to have the note.
    Playing,
    Ended,
}

struct OpenNote {
    identity: Identity,
    stage: Stage,
    /// The number of ends that are owed. It is over 1 if a later note had the same identity.
    ends_due: u32,
}

pub struct NoteEnds {
    /// The notes whose ends have yet to be sent, in order of identity. The list never grows beyond
    /// its first capacity.
    notes: Vec<OpenNote>,
    frames_since_report: usize,
}

impl Default for NoteEnds {
    fn default() -> Self {
        Self { notes: Vec::with_capacity(CAPACITY), frames_since_report: 0 }
    }
}

impl NoteEnds {
    /// Takes an event of a block that has this many frames.
    pub fn follow(&mut self, event: &NoteEvent<HostSysEx>, frames: usize) {
        let &NoteEvent::NoteOn { timing, voice_id, channel, key, .. } = event else {
            return;
        };
        let identity = (voice_id.id(), channel.number().unwrap_or(0), key.number());
        // An end with neither an id nor a key would match every note on its channel.
        if matches!(identity, (None, _, None)) {
            return;
        }
        let stage = if (timing as usize) < frames { Stage::Started } else { Stage::Deferred };
        match self.find(identity) {
            Ok(index) => {
                let note = &mut self.notes[index];
                (note.stage, note.ends_due) = (stage, note.ends_due.saturating_add(1));
            }
            Err(index) if self.notes.len() < CAPACITY => {
                self.notes.insert(index, OpenNote { identity, stage, ends_due: 1 });
            }
            Err(_) => {}
        }
    }

    /// Sends the ends that are due, after a block of this many frames. If `send` refuses one, the
    /// rest wait for the next block.
    pub fn report(
        &mut self,
        engine: &Engine,
        frames: usize,
        mut send: impl FnMut(NoteEvent<HostSysEx>) -> bool,
    ) {
        self.frames_since_report = self.frames_since_report.saturating_add(frames);
        if self.notes.is_empty() || self.frames_since_report < MIN_FRAMES_BETWEEN_REPORTS {
            return;
        }
        self.frames_since_report = 0;
        engine.visit_notes(|channel, key, id| {
            if let Ok(index) = self.find((id, channel.number(), Some(key))) {
                self.notes[index].stage = Stage::Playing;
            }
        });
        let mut has_room = true;
        self.notes.retain_mut(|note| {
            match note.stage {
                Stage::Deferred | Stage::Playing => note.stage = Stage::Started,
                Stage::Started => note.stage = Stage::Ended,
                Stage::Ended => {
                    while has_room && note.ends_due > 0 {
                        has_room = send(end_of(note.identity));
                        if has_room {
                            note.ends_due -= 1;
                        }
                    }
                }
            }
            note.ends_due > 0
        });
    }

    fn find(&self, identity: Identity) -> Result<usize, usize> {
        self.notes.binary_search_by_key(&identity, |note| note.identity)
    }
}

fn end_of((id, channel, key): Identity) -> NoteEvent<HostSysEx> {
    NoteEvent::VoiceTerminated {
        timing: 0,
        voice_id: id.map_or(VoiceID::Wildcard, VoiceID::ID),
        channel: Channel::Number(channel),
        key: key.map_or(Key::Wildcard, Key::Number),
    }
}
