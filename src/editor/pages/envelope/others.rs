//! Names whatever else moves a note that plays an envelope, since the plots show only the envelope.

use crate::settings::relevance::Relevance;
use crate::synth::{Sound, Target};

/// Returns a remark for the pitch plot and one for the level plot, if there is anything to say.
pub fn remarks(slot: usize, sound: &Sound, relevance: &Relevance) -> [Option<String>; 2] {
    let has_graph = |target: Target| {
        let dynamic = sound.dynamics[target];
        dynamic.graph.is_some() && dynamic.low != dynamic.high
    };
    let has_notes = relevance.parts_playing(slot).any(|part| !sound.parts[part].notes.is_empty());
    let pitch = [
        (has_graph(Target::Frequency), "a graph"),
        (has_notes, "the Table page's notes"),
        (sound.vibrato_percent > 0.0 && sound.vibrato_cents > 0.0, "vibrato"),
    ];
    let level = [(has_graph(Target::Level), "a graph"), (!sound.adsr.is_neutral(), "the ADSR")];
    [&pitch[..], &level[..]].map(|movers| {
        let names: Vec<_> =
            movers.iter().filter(|(acts, _)| *acts).map(|(_, name)| *name).collect();
        (!names.is_empty()).then(|| format!("Also moved by {}: see Play", names.join(" and ")))
    })
}
