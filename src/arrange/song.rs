//! The song as the arranger sees it: the notes of each MIDI channel, its drums, its beats and its
//! syllables.

use std::collections::BTreeMap;
use std::ops::RangeFrom;

use anyhow::{Result, anyhow};

use super::beats::Beats;
use super::line::{mean, median};
use crate::score::{Score, TimedNote};
use crate::synth::MidiChannel;

/// Notes that start within this many seconds of each other are one chord.
pub const CHORD_SECONDS: f64 = 0.045;
/// Legato playing overlaps its notes by less than this many seconds.
pub const LEGATO_SECONDS: f64 = 0.09;
/// Above this key the chip's periods are too coarse to be in tune.
pub const MAX_KEY: i32 = 100;
/// A syllable starts within this many seconds of the note that it is sung to.
const SYLLABLE_SECONDS: f64 = 0.08;
/// General MIDI's programs from here on are drums and sound effects, whose keys are not notes.
const UNPITCHED_PROGRAMS: RangeFrom<u8> = 115..;
/// A note that is this many dB below the song's usual level is not heard in the song.
const INAUDIBLE_DB: f32 = 30.0;

/// All times are in seconds.
#[derive(Clone, Copy, Debug)]
pub struct Note {
    pub start: f64,
    pub end: f64,
    /// The time at which the pedal lets the note go too.
    pub rings_until: f64,
    pub key: i32,
    /// The semitones by which the arranger has raised the key.
    pub raised_by: i32,
    pub program: u8,
    /// The level in dB above that of the song's median note.
    pub level_db: f32,
    /// The index of the note's part in the song, and of the note in that part.
    pub part: usize,
    pub index: usize,
}

impl Note {
    pub fn raised(self, semitones: i32) -> Self {
        Self { key: self.key + semitones, raised_by: self.raised_by + semitones, ..self }
    }

    /// Returns the note in its first octave that is not below this key.
    pub fn raised_to(self, lowest_key: i32) -> Self {
        self.raised(12 * ((lowest_key - self.key).max(0) + 11).div_euclid(12))
    }

    pub fn written_key(&self) -> i32 {
        self.key - self.raised_by
    }

    pub fn is_audible(&self) -> bool {
        self.level_db > -INAUDIBLE_DB
    }
}

/// The pitched notes of one MIDI channel.
pub struct Part {
    pub channel: MidiChannel,
    pub name: String,
    /// The notes in order of their starts. There is at least one.
    pub notes: Vec<Note>,
    /// The share of the notes that start while another key is down.
    pub chord_share: f32,
}

impl Part {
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
    pub parts: Vec<Part>,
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
            Part { channel, name, chord_share: chord_share(&notes), notes }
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

/// Splits notes, which must be in order, into those that are struck together.
pub fn chords(mut notes: &[Note]) -> impl Iterator<Item = &[Note]> {
    std::iter::from_fn(move || {
        let start = notes.first()?.start;
        let count = notes.iter().take_while(|note| note.start <= start + CHORD_SECONDS).count();
        notes.split_off(..count)
    })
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
