//! Remembers the last note that each part of each sound played, which the next may glide from.

use enum_map::EnumMap;

use super::routing;
use crate::synth::context::EngineContext;
use crate::synth::glide::{Glide, GlideOrigin};
use crate::synth::note::Note;
use crate::synth::voice::Voice;
use crate::synth::{BySound, Part};

#[derive(Clone, Default)]
pub struct LastNotes(Box<BySound<EnumMap<Part, Option<Note>>>>);

impl LastNotes {
    pub fn is_last(&self, note: &Note, part: Part) -> bool {
        self.0[note.sound][part].as_ref().is_some_and(|last| last.is(note))
    }

    pub fn remember(&mut self, note: &Note, part: Part) {
        self.0[note.sound][part] = Some(*note);
    }

    pub fn forget(&mut self, wanted: impl Fn(&Note) -> bool) {
        for last in self.0.values_mut().flat_map(EnumMap::values_mut) {
            last.take_if(|note| wanted(note));
        }
    }

    /// Returns the glide that leads to this voice's note, and records the note as the last that its
    /// part played. `continued` is the voice that it takes over from, in a monophonic line.
    pub fn glide_to(
        &mut self,
        voice: &Voice,
        continued: Option<&Voice>,
        may_glide: bool,
        context: &EngineContext,
    ) -> Option<Glide> {
        let (note, part) = (&voice.note, voice.part);
        let last = self.0[note.sound][part].replace(*note);
        // In MPE one player's notes come on many MIDI channels. Otherwise each channel is a player,
        // and glides from its own last key.
        let last_key =
            if routing::is_monophonic(note.sound, part, context) || note.zone_master.is_some() {
                last.map(|last| (last.key, last.octave))
            } else {
                let key = continued.map(|last| last.note.key);
                key.or(context.controllers.last_key(note.channel)).map(|key| (key, 0))
            };
        let under_way = continued.and_then(|last| last.glide);
        Glide::to(voice, GlideOrigin { last_key, under_way, may_glide }, context)
    }
}
