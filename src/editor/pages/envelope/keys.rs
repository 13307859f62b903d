//! What a pitch envelope does on each key: the last one played, and those on which it wraps.

use std::ops::RangeInclusive;

use enum_map::EnumMap;

use crate::editor::formatting::key_name;
use crate::editor::state::EditorState;
use crate::mos::{Channel, Envelope, Pitch};
use crate::settings::relevance::Relevance;
use crate::synth::{ChannelStatus, ENVELOPES, Part, Patch, PitchWrap};

const MIDDLE_C: u8 = 60;
/// The warning about wraps covers a piano's keys, from A0 to C8.
const PIANO: RangeInclusive<u8> = 21..=108;
const MAX_RANGES_NAMED: usize = 4;

/// Remembers the last key that played each envelope, and the part that it played on.
#[derive(Default)]
pub struct LastKeys {
    last: [Option<(u8, Part)>; ENVELOPES],
    seen: EnumMap<Channel, Option<ChannelStatus>>,
}

impl LastKeys {
    pub fn follow(&mut self, state: &EditorState) {
        let age = |note: &ChannelStatus| note.age.held + note.age.since_key_up.unwrap_or(0.0);
        let is_new = |(channel, note): &(Channel, ChannelStatus)| {
            self.seen[*channel].is_none_or(|seen| seen.key != note.key || age(note) < age(&seen))
        };
        let mut new: Vec<_> = state.notes().filter(is_new).map(|(_, note)| note).collect();
        new.sort_by(|one, other| age(other).total_cmp(&age(one)));
        for note in new {
            if let Some(slot) = note.envelope_slot {
                self.last[slot] = Some((note.key, note.part));
            }
        }
        self.seen = state.report.channels;
    }

    /// Returns the note for the pitch plot to show. Until a key is played it is middle C.
    pub fn note(&self, slot: usize, patch: &Patch, relevance: &Relevance) -> PlottedNote {
        let (key, last_part) = self.last[slot].unwrap_or((MIDDLE_C, Part::One));
        let part = pitched_parts(slot, relevance).min_by_key(|part| *part != last_part);
        if part.is_none() && relevance.envelope_in_listing(slot).is_ok() {
            return PlottedNote::InListing;
        }
        let pitch = patch.sound.starting_pitch(&patch.machine, part.unwrap_or(Part::One), key);
        PlottedNote::Key { key, pitch: pitch.unwrap_or(key.into()) }
    }
}

#[derive(Clone, Copy)]
pub enum PlottedNote {
    /// `pitch` is the key once it has been tuned and transposed.
    Key { key: u8, pitch: f64 },
    /// A listing gives each SOUND its own pitch, so middle C's stands for them all.
    InListing,
}

impl PlottedNote {
    pub fn name(self) -> String {
        match self {
            Self::Key { key, .. } => format!("Key {}", key_name(key.into())),
            Self::InListing => format!("SOUND pitch {}", Pitch::MIDDLE_C.0),
        }
    }

    /// Returns the quarter-semitones that the note really moves, when the envelope's steps add up
    /// to `offset`.
    pub fn heard(self, patch: &Patch, envelope: &Envelope, offset: i32) -> f32 {
        match self {
            Self::Key { pitch, .. } => {
                patch.sound.heard_semitones(&patch.machine, envelope, pitch, offset) as f32
                    * Pitch::PER_SEMITONE as f32
            }
            Self::InListing if patch.sound.pitch_wrap == PitchWrap::Off => offset as f32,
            Self::InListing => {
                let start = Pitch::MIDDLE_C.0;
                f32::from(start.wrapping_add(offset as u8)) - f32::from(start)
            }
        }
    }
}

/// Returns a sentence that names the keys on which an envelope wraps, if there are any.
pub fn wrap_warning(slot: usize, patch: &Patch, relevance: &Relevance) -> Option<String> {
    let envelope = &patch.sound.envelopes[slot];
    let extremes = envelope.pitch_range();
    let wraps_on = |key: &u8| {
        let pitches = pitched_parts(slot, relevance)
            .filter_map(|part| patch.sound.starting_pitch(&patch.machine, part, *key));
        { pitches }.any(|pitch| {
            let heard = |offset| {
                patch.sound.envelope_semitones(
                    &patch.machine,
                    envelope,
                    pitch.round() as i32,
                    offset,
                )
            };
            extremes.iter().any(|offset| heard(*offset) != Pitch::semitones(*offset))
        })
    };
    let keys: Vec<u8> = PIANO.filter(wraps_on).collect();
    if !keys.is_empty() {
        return Some(format!("The pitch wraps on {}.", name_keys(&keys)));
    }
    let note = PlottedNote::InListing;
    let wraps = |offset: &i32| note.heard(patch, envelope, *offset) != *offset as f32;
    (relevance.envelope_in_listing(slot).is_ok() && extremes.iter().any(wraps))
        .then(|| format!("The pitch wraps from {}.", note.name()))
}

/// Returns the parts on which the envelope moves a pitch. On other noise it picks the kind instead.
fn pitched_parts(slot: usize, relevance: &Relevance) -> impl Iterator<Item = Part> {
    relevance.parts_playing(slot).filter(|part| relevance.notes(*part).is_ok())
}

/// Takes keys in rising order, and names each run of them by its ends.
fn name_keys(keys: &[u8]) -> String {
    if keys.len() == PIANO.count() {
        return "every key".into();
    }
    let name = |key: &u8| key_name((*key).into());
    let mut runs: Vec<String> = (keys.chunk_by(|key, next| key + 1 == *next))
        .map(|run| match run {
            [first, .., last] => format!("{} to {}", name(first), name(last)),
            _ => name(&run[0]),
        })
        .collect();
    if runs.len() > MAX_RANGES_NAMED {
        runs.splice(MAX_RANGES_NAMED - 1.., ["higher keys".into()]);
    }
    match runs.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => runs.concat(),
    }
}
