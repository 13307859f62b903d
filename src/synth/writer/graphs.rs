//! Reads the graphs for a voice.

use crate::envelope::graph::{Curve, GRAPHS, VOICE_GRAPHS};
use crate::synth::context::EngineContext;
use crate::synth::note_span::NoteSpan;
use crate::synth::voice::Voice;

pub struct Graphs<'a> {
    pub curves: &'a [Curve; GRAPHS],
    /// The span of the phrase, which the global graphs follow.
    pub phrase: NoteSpan,
}

impl Graphs<'_> {
    /// Returns a graph's present level, from 0 to 1.
    pub fn level(&self, graph: usize, voice: &Voice, context: &EngineContext) -> f32 {
        let span = if graph < VOICE_GRAPHS { &voice.span } else { &self.phrase };
        self.curves[graph].level(span.age(context.sound_of(&voice.note), context))
    }
}
