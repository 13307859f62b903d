//! Reads the graphs for a voice.

use crate::envelope::graph::{Curve, GRAPHS, NoteAge, VOICE_GRAPHS};

pub struct Graphs<'a> {
    pub curves: &'a [Curve; GRAPHS],
    /// The age of the phrase, which the global graphs follow.
    pub phrase_age: NoteAge,
}

impl Graphs<'_> {
    /// Returns a graph's present level, from 0 to 1, for a voice of this age.
    pub fn level(&self, graph: usize, age: NoteAge) -> f32 {
        self.curves[graph].level(if graph < VOICE_GRAPHS { age } else { self.phrase_age })
    }
}
