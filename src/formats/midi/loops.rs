//! A song's loop, as games mark it.

use std::ops::Range;

use crate::score::Cue;
use crate::synth::Event;

/// RPG Maker's mark for the start. The loop then ends with the song.
const LOOP_CONTROLLER: u8 = 111;
/// In a file that has this, Apogee's EMIDI, 111 means something else.
const TRACK_DESIGNATION: u8 = 110;
/// A frame at 50 Hz.
const SHORTEST_SECONDS: f64 = 0.02;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    LoopStart,
    LoopEnd,
}

impl Marker {
    /// In any letter case, with any spaces or brackets.
    pub fn named(name: &[u8]) -> Option<Self> {
        let letters = name.iter().filter(|byte| byte.is_ascii_alphanumeric());
        match &*letters.map(u8::to_ascii_lowercase).collect::<Vec<_>>() {
            b"loopstart" => Some(Self::LoopStart),
            b"loopend" => Some(Self::LoopEnd),
            _ => None,
        }
    }
}

/// In seconds, as the markers and the cues are.
pub fn find_loop(
    markers: &[(f64, Marker)],
    cues: &[(f64, Cue)],
    warnings: &mut Vec<String>,
) -> Option<Range<f64>> {
    let marked =
        |wanted| markers.iter().find(|(_, marker)| *marker == wanted).map(|(seconds, _)| *seconds);
    let first_use = |wanted| {
        let is_it = |cue: &Cue| matches!(cue, Cue::Event(Event::Controller { number, .. }) if *number == wanted);
        cues.iter().find(|(_, cue)| is_it(cue)).map(|(seconds, _)| *seconds)
    };
    let by_controller =
        || first_use(LOOP_CONTROLLER).filter(|_| first_use(TRACK_DESIGNATION).is_none());
    let (start, end) = (marked(Marker::LoopStart).or_else(by_controller), marked(Marker::LoopEnd));
    start.or(end)?;
    let section = start.unwrap_or(0.0)..end.unwrap_or(cues.last()?.0);
    if section.end - section.start < SHORTEST_SECONDS {
        warnings.push(
            "the MIDI file's loop ends as soon as it starts, or before, and is ignored".into(),
        );
        return None;
    }
    Some(section)
}
