//! Finds a song's loop, from the markers and controllers that games use for it.

use std::ops::{Range, RangeInclusive};

use super::track::Label;
use crate::score::{Cue, MIN_LOOP_SECONDS};
use crate::synth::Event;

/// RPG Maker marks the start of a loop with CC 111, and the loop then ends with the song. Some
/// games mark its start with CC 110 and its end with CC 111.
const LONE_PAIR: [u8; 2] = [110, 111];
/// XMI and Apogee's EMIDI mark the start and the end of each track's loop with these.
const TRACK_LOOP: [u8; 2] = [116, 117];
/// EMIDI marks the start and the end of the whole song's loop with these.
const SONG_LOOP: [u8; 2] = [118, 119];
/// A file that uses any of these is in EMIDI, where CC 110 and 111 say which sound cards play a track.
const EMIDI_CONTROLLERS: RangeInclusive<u8> = 112..=119;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    LoopStart,
    LoopEnd,
}

impl Marker {
    /// Recognises a marker by its name, ignoring letter case, spaces and punctuation.
    pub fn named(name: &[u8]) -> Option<Self> {
        let letters = name.iter().filter(|byte| byte.is_ascii_alphanumeric());
        match &*letters.map(u8::to_ascii_lowercase).collect::<Vec<_>>() {
            b"loopstart" => Some(Self::LoopStart),
            b"loopend" => Some(Self::LoopEnd),
            _ => None,
        }
    }
}

/// The times, in seconds, at which a file marks the start and the end of its loop.
pub struct LoopMarks {
    start: Option<f64>,
    pub end: Option<f64>,
}

impl LoopMarks {
    /// The labels' and the cues' times are in seconds. A marker wins over a controller.
    pub fn find(labels: &[(f64, Label)], cues: &[(f64, Cue)]) -> Self {
        let marked = |wanted| {
            labels
                .iter()
                .find(|(_, label)| *label == Label::Marker(wanted))
                .map(|(seconds, _)| *seconds)
        };
        let (start, end) = controller_loop(cues).unzip();
        Self {
            start: marked(Marker::LoopStart).or(start),
            end: marked(Marker::LoopEnd).or(end.flatten()),
        }
    }

    /// Returns the section that loops. If only one end is marked, the other is an end of the piece.
    pub fn section(&self, piece_seconds: f64, warnings: &mut Vec<String>) -> Option<Range<f64>> {
        self.start.or(self.end)?;
        let section = self.start.unwrap_or(0.0)..self.end.unwrap_or(piece_seconds);
        if section.end - section.start < MIN_LOOP_SECONDS {
            warnings.push(
                "the MIDI file's loop ends as soon as it starts, or before, and is ignored".into(),
            );
            return None;
        }
        Some(section)
    }
}

/// Returns the start of the loop that controllers mark, and its end if they mark that too.
fn controller_loop(cues: &[(f64, Cue)]) -> Option<(f64, Option<f64>)> {
    let uses = |wanted: u8| {
        cues.iter().filter_map(move |(seconds, cue)| match cue {
            Cue::Event(Event::Controller { number, .. }) if *number == wanted => Some(*seconds),
            _ => None,
        })
    };
    // Every track may have its own marks, so the loop runs from the first start to the last end.
    let between = |[start, end]: [u8; 2]| Some((uses(start).next()?, uses(end).next_back()));
    if EMIDI_CONTROLLERS.flat_map(uses).next().is_some() {
        return between(SONG_LOOP).or_else(|| between(TRACK_LOOP));
    }
    let has_note_between = |start: f64, end: f64| {
        let mut within = cues.iter().filter(|(seconds, _)| (start..end).contains(seconds));
        within.any(|(_, cue)| matches!(cue, Cue::Event(Event::NoteOn { .. })))
    };
    let [first, second] = LONE_PAIR.map(|number| uses(number).collect::<Vec<_>>());
    match (&*first, &*second) {
        ([], [.., last]) => Some((*last, None)),
        // EMIDI has these before a track's first note, and usually in many tracks.
        ([start], [end]) if has_note_between(*start, *end) => Some((*start, Some(*end))),
        _ => None,
    }
}
