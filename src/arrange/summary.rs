//! Says what the arranger chose, in one line for each part.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::line::Line;
use super::note::Note;
use super::song::Song;
use super::tune::{Candidates, Evidence};
use crate::synth::{MidiChannel, PROGRAMS, Patch, Port};

pub fn tune(song: &Song, candidates: &Candidates, tune: &Line) -> String {
    let Some((lead, _)) = candidates.lead() else {
        return "tune: none, since no part has a melody".into();
    };
    let evidence = match candidates.evidence() {
        Evidence::Chosen => "as you chose",
        Evidence::Lyrics => "found from the lyrics",
        Evidence::Name => "found from its name and its notes",
        Evidence::Notes => "found from its notes",
    };
    let is_raised =
        tune.notes().iter().filter(|note| note.part == lead).all(|note| note.raised_by > 0);
    let octave = if is_raised { ", an octave up" } else { "" };
    let others: Vec<_> = parts_of(tune).into_iter().filter(|part| *part != lead).collect();
    let rests = match &*others {
        [] => String::new(),
        _ => format!("; in its rests, {}", channels(song, &others)),
    };
    format!("tune: {}, {evidence}{octave}{rests}", described(song, lead))
}

pub fn bass(song: &Song, bass: &Line, player: &Patch) -> String {
    let Some(sources) = sources(song, bass) else {
        return "bass: none, since no other part is low enough".into();
    };
    let lowest_key = player.machine.lowest_key_without_soft_bass().into();
    let count =
        |wanted: &dyn Fn(&Note) -> bool| bass.notes().iter().filter(|note| wanted(note)).count();
    let octaves = match (count(&|note| note.key < lowest_key), count(&|note| note.raised_by != 0)) {
        (0, 0) => "at its written pitch".into(),
        (_, 0) => "at its written pitch, with soft bass".into(),
        (_, moved) => {
            format!("{moved} of its {} notes are moved by octaves, in phrases", bass.notes().len())
        }
    };
    format!("bass: {sources}; {octaves}")
}

pub fn third_voice(song: &Song, line: &Line) -> String {
    let sources = sources(song, line);
    format!("third voice: {}", sources.as_deref().unwrap_or("none, since no notes are left for it"))
}

pub fn drums(song: &Song, hits: &[Note]) -> String {
    if hits.is_empty() {
        return "drums: none".into();
    }
    let channels = listed(song.drum_channels.iter().copied());
    format!("drums: {channels}, {} of {} hits", hits.len(), song.drums.len())
}

/// Names the part that gives a line most of its notes, and lists any others.
fn sources(song: &Song, line: &Line) -> Option<String> {
    let parts = parts_of(line);
    Some(match parts.split_first()? {
        (main, []) => described(song, *main),
        (main, others) => {
            format!("{}, and at times {}", described(song, *main), channels(song, others))
        }
    })
}

/// Returns the parts that a line has notes from, starting with the one that gives it most.
fn parts_of(line: &Line) -> Vec<usize> {
    let mut counts = BTreeMap::<_, usize>::new();
    for note in line.notes() {
        *counts.entry(note.part).or_default() += 1;
    }
    let mut parts: Vec<_> = counts.keys().copied().collect();
    parts.sort_by_key(|part| Reverse(counts[part]));
    parts
}

fn described(song: &Song, index: usize) -> String {
    let part = &song.parts[index];
    let program = PROGRAMS[usize::from(part.program() % 128)].name;
    format!(
        "{} ({})",
        channels(song, &[index]),
        if part.name.is_empty() { program } else { &part.name }
    )
}

fn channels(song: &Song, parts: &[usize]) -> String {
    listed(parts.iter().map(|part| song.parts[*part].channel))
}

fn listed(channels: impl Iterator<Item = MidiChannel>) -> String {
    let (pads, channels): (Vec<_>, _) = channels.partition(|it| *it == MidiChannel::NOISE_PADS);
    let number = |channel: MidiChannel| match channel.port() {
        Port::FIRST => channel.ordinal().to_string(),
        port => format!("{} of port {}", channel.ordinal(), port.ordinal()),
    };
    let numbers: Vec<_> = channels.into_iter().map(number).collect();
    let numbered = match numbers.split_last() {
        None => None,
        Some((only, [])) => Some(format!("channel {only}")),
        Some((last, others)) => Some(format!("channels {} and {last}", others.join(", "))),
    };
    let pads = pads.first().map(|_| "the pads".to_owned());
    pads.into_iter().chain(numbered).collect::<Vec<_>>().join(" and ")
}
