//! What moves on with time, besides the voices: the arpeggio, the listings and the phrase.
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
use crate::dsp::Time;
use crate::mos::Recording;

#[derive(Clone)]
pub struct Clocks {
    pub arpeggiator: Arpeggiator,
    pub listings: Listings,
    phrase: NoteSpan,
}

impl Clocks {
    pub fn new(recording: Arc<Recording>) -> Self {
        Self {
            arpeggiator: Arpeggiator::default(),
            listings: Listings::new(recording),
            phrase: NoteSpan::default(),
        }
    }

    /// Returns the span of the phrase, which runs from the first key after a silence until every
    /// key is up. The global graphs follow it.
    pub fn phrase(&self) -> NoteSpan {
        self.phrase
    }

    pub fn start_phrase(&mut self, context: &EngineContext) {
        self.phrase = NoteSpan::starting(context);
    }

    /// Brings the arpeggio, the listings and the phrase up to date after keys have come or gone.
    pub fn follow_keys(&mut self, keyboard: &Keyboard, context: &EngineContext) {
        self.arpeggiator.set_running(routing::has_arpeggio(keyboard, &context.patch), context.now);
        self.listings.follow_keys(keyboard);
        if keyboard.is_empty() {
            self.phrase.release(context);
        } else {
            self.phrase.hold();
        }
    }

    /// Whether anything runs besides the voices.
    pub fn is_running(&self) -> bool {
        self.arpeggiator.deadline().is_some() || self.listings.is_running()
    }

    /// Returns the times at which the arpeggio and the listings are next due.
    pub fn deadlines(&self) -> impl Iterator<Item = Time> {
        self.listings.deadlines().chain(self.arpeggiator.deadline())
    }
}
