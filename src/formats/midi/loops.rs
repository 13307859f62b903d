//! Finds a song's loop, from the markers and controllers that games use for it.

use std::ops::Range;

use crate::score::Cue;
use crate::synth::Event;

/// RPG Maker marks the start of a loop with this controller. The loop then ends with the song.
const LOOP_CONTROLLER: u8 = 111;
/// A file that uses this controller is in Apogee's EMIDI, where 111 does not mark a loop.
const TRACK_DESIGNATION: u8 = 110;
/// A loop must last at least one frame at 50 Hz.
const MIN_LOOP_SECONDS: f64 = 0.02;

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

/// Returns the section that loops, in seconds. The markers' and the cues' times are in seconds too.
pub fn find_loop(
    markers: &[(f64, Marker)],
    cues: &[(f64, Cue)],
    warnings: &mut Vec<String>,
) -> Option<Range<f64>> {
    let marked =
        |wanted| markers.iter().find(|(_, marker)| *marker == wanted).map(|(seconds, _)| *seconds);
    let first_use = |wanted| {
        cues.iter().find_map(|(seconds, cue)| match cue {
            Cue::Event(Event::Controller { number, .. }) if *number == wanted => Some(*seconds),
            _ => None,
        })
    };
    let by_controller =
        || first_use(LOOP_CONTROLLER).filter(|_| first_use(TRACK_DESIGNATION).is_none());
    let (start, end) = (marked(Marker::LoopStart).or_else(by_controller), marked(Marker::LoopEnd));
    start.or(end)?;
    let section = start.unwrap_or(0.0)..end.unwrap_or(cues.last()?.0);
    if section.end - section.start < MIN_LOOP_SECONDS {
        warnings.push(
            "the MIDI file's loop ends as soon as it starts, or before, and is ignored".into(),
        );
        return None;
    }
    Some(section)
}
