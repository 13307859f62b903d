//! The song as the arranger sees it: the notes of each MIDI channel, its drums, its beats and its
//! syllables.

use std::collections::BTreeMap;
use std::ops::RangeFrom;

use anyhow::{Result, anyhow};

use super::beats::Beats;
use super::line::{mean, median};
use super::note::{CHORD_SECONDS, LEGATO_SECONDS, Note};
use crate::score::{Score, TimedNote};
use crate::synth::MidiChannel;

/// A syllable starts within this many seconds of the note that it is sung to.
const SYLLABLE_SECONDS: f64 = 0.08;
/// General MIDI's programs from here on are drums and sound effects, whose keys are not notes.
const UNPITCHED_PROGRAMS: RangeFrom<u8> = 115..;

/// The pitched notes of one MIDI channel.
pub struct SongPart {
    pub channel: MidiChannel,
    pub name: String,
    /// The notes in order of their starts. There is at least one.
    pub notes: Vec<Note>,
    /// The share of the notes that start while another key is down.
    pub chord_share: f32,
}

impl SongPart {
    /// Whether the part has more than one line in it, as a piano's has.
    pub fn is_polyphonic(&self) -> bool {
        self.chord_share > 0.2
    }

    pub fn program(&self) -> u8 {
        self.notes[self.notes.len() / 2].program
    }

    /// Whether the part plays one of General MIDI's eight basses.
    pub fn has_a_bass_program(&self) -> bool {
        matches!(self.program(), 32..=39)
    }

    pub fn is_named(&self, words: &[&str]) -> bool {
        let name = self.name.to_lowercase();
        words.iter().any(|word| name.contains(word))
    }
}

pub struct Song {
    pub parts: Vec<SongPart>,
    pub drums: Vec<Note>,
    pub drum_channels: Vec<MidiChannel>,
    pub beats: Beats,
    pub syllables: Vec<f64>,
}

impl Song {
    pub fn of(score: &Score, notes: Vec<TimedNote>) -> Self {
        let usual_db = median(notes.iter().map(|note| note.level_db)).unwrap_or(0.0);
        let (mut by_channel, mut drums) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for note in notes {
            if note.is_drum {
                drums.push(note);
            } else if !UNPITCHED_PROGRAMS.contains(&note.program) {
                by_channel.entry(note.channel).or_default().push(note);
            }
        }

        let numbered = |part: usize, notes: &[TimedNote]| -> Vec<Note> {
            let convert = |(index, note): (usize, &TimedNote)| {
                let TimedNote { start, end, rings_until, program, .. } = *note;
                let (key, level_db) = (note.key.into(), note.level_db - usual_db);
                Note { start, end, rings_until, key, raised_by: 0, program, level_db, part, index }
            };
            notes.iter().enumerate().map(convert).collect()
        };
        let parts = by_channel.into_iter().enumerate().map(|(part, (channel, notes))| {
            let name = score.track_names.iter().find(|(named, _)| *named == channel);
            let name = name.map(|(_, name)| name.trim().to_owned()).unwrap_or_default();
            let notes = numbered(part, &notes);
            SongPart { channel, name, chord_share: chord_share(&notes), notes }
        });
        let mut drum_channels: Vec<_> = drums.iter().map(|note| note.channel).collect();
        drum_channels.sort();
        drum_channels.dedup();
        Self {
            parts: parts.collect(),
            drums: numbered(usize::MAX, &drums),
            drum_channels,
            beats: Beats::of(score),
            syllables: score.syllables.clone(),
        }
    }

    /// Returns the index of the part on a MIDI channel, which counts from 1. If several ports have
    /// that channel, it is the one with the most notes. `role` names the line, for the error.
    pub fn part_on(&self, ordinal: u8, role: &str) -> Result<usize> {
        let on_channel = |index: &usize| self.parts[*index].channel.ordinal() == ordinal;
        let parts = (0..self.parts.len()).filter(on_channel);
        parts.max_by_key(|index| self.parts[*index].notes.len()).ok_or_else(|| {
            let used: Vec<_> =
                self.parts.iter().map(|part| part.channel.ordinal().to_string()).collect();
            let others = match &*used {
                [] => String::new(),
                _ => format!("; the channels that have some are {}", used.join(", ")),
            };
            anyhow!(
                "the {role} cannot be MIDI channel {ordinal}, which has no pitched notes{others}"
            )
        })
    }

    pub fn is_sung(&self, note: &Note) -> bool {
        let next = self.syllables.partition_point(|time| *time < note.start - SYLLABLE_SECONDS);
        self.syllables.get(next).is_some_and(|time| *time <= note.start + SYLLABLE_SECONDS)
    }
}

/// Returns the notes that are in none of these lines.
pub fn unused<'a>(
    part: usize,
    song: &Song,
    lines: impl IntoIterator<Item = &'a [Note]>,
) -> Vec<Note> {
    let mut notes: Vec<_> = song.parts[part].notes.iter().copied().map(Some).collect();
    for used in lines.into_iter().flatten().filter(|note| note.part == part) {
        notes[used.index] = None;
    }
    notes.into_iter().flatten().filter(Note::is_audible).collect()
}

fn chord_share(notes: &[Note]) -> f32 {
    let (mut last_start, mut held_until) = (f64::MIN, f64::MIN);
    mean(notes.iter().map(|note| {
        let is_in_chord =
            note.start - last_start <= CHORD_SECONDS || held_until > note.start + LEGATO_SECONDS;
        (last_start, held_until) = (note.start, held_until.max(note.end));
        f32::from(is_in_chord)
    }))
}
