//! In legato, a voice moves on to the next key without starting again.

use super::Voice;
use crate::synth::Part;
use crate::synth::context::EngineContext;
use crate::synth::glide::Glide;
use crate::synth::note::Note;

impl Voice {
    /// Whether the voice can carry on as a new note. One that has faded for good cannot, because
    /// that note would never be heard.
    pub fn can_slur_to(&self, note: &Note, part: Part, context: &EngineContext) -> bool {
        let sound = context.sound_of(note);
        let attenuation = self.loudest_to_come(sound)
            + note.velocity_attenuation(sound)
            + sound.parts[part].attenuation();
        let has_faded = attenuation.is_off() || self.has_faded(context);
        self.is_held() && self.part == part && !self.is_listing() && !has_faded
    }

    /// Moves on to another note, and leaves the envelope running.
    pub fn slur(&mut self, note: Note, glide: Option<Glide>) {
        (self.note, self.glide, self.seeks_unison) = (note, glide, true);
    }
}
