//! A noise voice can hold two drums: the one that is heard, and one that rings on behind it.

use super::{Shape, Voice};
use crate::synth::context::EngineContext;
use crate::synth::drums::{Drum, Hit};
use crate::synth::note::Note;

impl Voice {
    /// Returns the drum that is heard, if the voice plays one.
    pub fn drum(&self) -> Option<&Drum> {
        if let Shape::Drum { drum, .. } = &self.shape { Some(drum) } else { None }
    }

    /// Returns the drum that is heard, with its note and how far it has got.
    pub fn hit(&self) -> Option<Hit> {
        let Shape::Drum { drum, ticks, .. } = self.shape else { return None };
        Some(Hit {
            drum,
            note: self.note,
            span: self.span,
            adsr: self.adsr,
            stepper: self.stepper,
            ticks,
        })
    }

    /// Makes this voice what the channel plays when it starts over the `last` one. It changes only
    /// if both are drums, since the stronger of them is heard.
    pub fn merge_drums(&mut self, last: &Self, context: &EngineContext) {
        let (Some(new), Some(old)) = (&self.hit(), &last.hit()) else { return };
        let (heard, unheard) = if new.cuts_off(old, context) {
            (new, old)
        } else {
            *self = *last;
            (old, new)
        };
        self.play_drums(heard, Hit::loudest_ringing([last.hit_behind(), Some(unheard)], context));
    }

    /// Whether the voice plays a note that is `wanted`. The test is also given the note's drum, if
    /// it has one.
    pub fn plays(&self, wanted: impl Fn(&Note, Option<&Drum>) -> bool) -> bool {
        wanted(&self.note, self.drum())
            || self.hit_behind().is_some_and(|hit| wanted(&hit.note, Some(&hit.drum)))
    }

    /// Takes the `unwanted` drum away, and returns the voice if it still has another to play.
    pub fn without(mut self, unwanted: impl Fn(&Note, Option<&Drum>) -> bool) -> Option<Self> {
        let mut hits = [self.hit(), self.hit_behind().copied()].into_iter().flatten();
        self.play_drums(&hits.find(|hit| !unwanted(&hit.note, Some(&hit.drum)))?, None);
        Some(self)
    }

    /// Returns the voice's note, and that of any drum which rings behind it.
    pub fn notes(&self) -> impl Iterator<Item = Note> {
        std::iter::once(self.note).chain(self.hit_behind().map(|hit| hit.note))
    }

    fn hit_behind(&self) -> Option<&Hit> {
        if let Shape::Drum { behind, .. } = &self.shape { behind.as_ref() } else { None }
    }

    /// Ticks the drum that rings behind, and brings it forward if it has outlasted the other.
    pub(super) fn tick_hit_behind(&mut self, context: &EngineContext) {
        let (Some(mut heard), Some(mut behind)) = (self.hit(), self.hit_behind().copied()) else {
            return;
        };
        behind.tick(context);
        if behind.outlasts(&heard, context) {
            std::mem::swap(&mut heard, &mut behind);
        }
        self.play_drums(&heard, Hit::loudest_ringing([Some(&behind), None], context));
    }

    fn play_drums(&mut self, heard: &Hit, behind: Option<&Hit>) {
        self.shape = Shape::Drum { drum: heard.drum, ticks: heard.ticks, behind: behind.copied() };
        (self.note, self.span, self.stepper) = (heard.note, heard.span, heard.stepper);
        self.adsr = heard.adsr;
        self.noise = Some(heard.drum.kind);
    }
}
