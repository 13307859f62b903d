//! Reads the patch's graphs at one moment.

use crate::envelope::graph::{Curve, GRAPHS, NoteAge, VOICE_GRAPHS};
use crate::synth::context::EngineContext;
use crate::synth::note_span::NoteSpan;
use crate::synth::voice::Voice;

/// The patch's graphs, with the global ones already read.
pub struct Graphs<'a> {
    curves: &'a [Curve; GRAPHS],
    levels: [f32; GRAPHS],
    /// The age at which the voices' own graphs were last read. The notes of a chord share it.
    age: Option<NoteAge>,
}

impl<'a> Graphs<'a> {
    /// Returns `None` if no dynamic uses a graph.
    pub fn in_use(
        curves: &'a [Curve; GRAPHS],
        phrase: NoteSpan,
        context: &EngineContext,
    ) -> Option<Self> {
        if context.patch.dynamics.values().all(|dynamic| dynamic.graph.is_none()) {
            return None;
        }
        let (mut levels, age) = ([0.0; GRAPHS], phrase.age(context));
        for graph in VOICE_GRAPHS..GRAPHS {
            levels[graph] = curves[graph].level(age);
        }
        Some(Self { curves, levels, age: None })
    }

    #[inline]
    pub fn levels_for(&mut self, voice: &Voice, context: &EngineContext) -> [f32; GRAPHS] {
        let age = voice.span.age(context);
        if self.age.replace(age) != Some(age) {
            for (level, curve) in self.levels.iter_mut().zip(self.curves).take(VOICE_GRAPHS) {
                *level = curve.level(age);
            }
        }
        self.levels
    }
}
