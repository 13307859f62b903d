//! What moves on with time, besides the voices: the arpeggios, the listings and the phrases.
//!
//! Each has a deadline of its own, and the engine moves from one deadline to the next.

mod arpeggio;
mod listings;
mod run;

use std::sync::Arc;

use arpeggio::Arpeggiator;
use listings::Listings;

use super::context::EngineContext;
use super::keys::{Keyboard, routing};
use super::note_span::NoteSpan;
use super::{BySound, SoundId};
use crate::dsp::Time;
use crate::mos::Recording;

#[derive(Clone)]
pub struct Clocks {
    pub arpeggiator: Arpeggiator,
    pub listings: Listings,
    phrases: Box<BySound<NoteSpan>>,
}

impl Clocks {
    pub fn new(recording: Arc<Recording>) -> Self {
        Self {
            arpeggiator: Arpeggiator::default(),
            listings: Listings::new(recording),
            phrases: Box::default(),
        }
    }

    /// Returns the span of each sound's phrase, which runs from its first key after a silence until
    /// all its keys are up. The sound's global graphs follow it.
    pub fn phrases(&self) -> &BySound<NoteSpan> {
        &self.phrases
    }

    pub fn start_phrase(&mut self, sound: SoundId, context: &EngineContext) {
        self.phrases[sound] = NoteSpan::starting(sound, context);
    }

    /// Brings the arpeggios, the listings and the phrases up to date after keys have come or gone.
    pub fn follow_keys(&mut self, keyboard: &Keyboard, context: &EngineContext) {
        self.listings.follow_keys(keyboard, context);
        let mut has_key = BySound::<bool>::default();
        keyboard.notes().for_each(|note| has_key[note.sound] = true);
        for sound in context.band.ids() {
            let has_arpeggio = routing::has_arpeggio(sound, keyboard, context);
            self.arpeggiator.set_running(sound, has_arpeggio, context.now);
            if has_key[sound] {
                self.phrases[sound].hold();
            } else {
                self.phrases[sound].release(context);
            }
        }
    }

    /// Whether anything runs besides the voices.
    pub fn is_running(&self) -> bool {
        !self.arpeggiator.is_idle() || self.listings.is_running()
    }

    /// Returns the times at which the arpeggios and the listings are next due.
    pub fn deadlines(&self) -> impl Iterator<Item = Time> {
        self.listings.deadlines().chain(self.arpeggiator.deadlines())
    }
}
