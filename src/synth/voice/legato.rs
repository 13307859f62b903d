//! In legato, a voice moves on to the next key without starting again.

use super::{Shape, Voice};
use crate::chip::Attenuation;
use crate::envelope::graph::{Curve, Factors, VOICE_GRAPHS};
use crate::synth::context::EngineContext;
use crate::synth::glide::Glide;
use crate::synth::note::Note;
use crate::synth::{Part, Sound, Target};

impl Voice {
    /// Whether the voice can carry on as a new note. One that has faded for good cannot, because
    /// that note would never be heard.
    pub fn can_slur_to(&self, note: &Note, part: Part, context: &EngineContext) -> bool {
        let sound = context.sound_of(note);
        let attenuation = self.loudest_to_come(sound)
            + note.velocity_attenuation(sound)
            + sound.parts[part].attenuation();
        let has_faded = attenuation.is_off()
            || self.adsr.has_faded(&sound.adsr)
            || self.has_faded_by_graph(context);
        self.is_held() && self.part == part && !self.is_listing() && !has_faded
    }

    /// Moves on to another note, and leaves the envelope running.
    pub fn slur(&mut self, note: Note, glide: Option<Glide>) {
        (self.note, self.glide, self.seeks_unison) = (note, glide, true);
    }

    /// Returns the least attenuation that the shape can still reach while its key is held.
    fn loudest_to_come(&self, sound: &Sound) -> Attenuation {
        if let Shape::Table(player) = &self.shape {
            return player.loudest_to_come();
        }
        let envelope = self.shape.envelope(sound);
        envelope.map_or(Attenuation::NONE, |envelope| self.stepper.loudest_to_come(&envelope))
    }

    /// Whether the voice's own graph has brought its level to rest at silence.
    fn has_faded_by_graph(&self, context: &EngineContext) -> bool {
        let sound = context.sound_of(&self.note);
        let dynamic = &sound.dynamics[Target::Level];
        let Some(graph) = dynamic.graph.filter(|graph| *graph < VOICE_GRAPHS) else { return false };
        let (curve, age) = (Curve::new(&sound.graphs[graph]), self.age(context));
        let factors = Factors { pitch: 1.0, modulation: 1.0 };
        curve.is_at_rest(age) && dynamic.value(dynamic.ends(), |_| curve.level(age), factors) <= 0.0
    }
}
