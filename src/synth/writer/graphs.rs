//! Reads the graphs for a voice.

use crate::envelope::graph::{Curve, GRAPHS, NoteAge, VOICE_GRAPHS};
use crate::synth::context::EngineContext;
use crate::synth::note_span::NoteSpan;

/// The graphs of one sound.
pub struct Graphs<'a> {
    pub curves: &'a [Curve; GRAPHS],
    /// The sound's phrase, which the global graphs follow.
    pub phrase: &'a NoteSpan,
}

impl Graphs<'_> {
    /// Returns a graph's present level, from 0 to 1, for a voice of this age.
    pub fn level(&self, graph: usize, age: NoteAge, context: &EngineContext) -> f32 {
        self.curves[graph].level(if graph < VOICE_GRAPHS { age } else { self.phrase.age(context) })
    }
}
