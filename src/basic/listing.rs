//! A BASIC program, with all that it can read and the outcome of running it.

use std::sync::Arc;

use super::{DEFAULT_MAX_TICKS, Error, File, Job, Outcome, Volume, decode};
use crate::mos::Recording;

/// Making a listing runs its program, which takes time and memory, so the audio thread must not do
/// it.
pub struct Listing {
    text: String,
    keys: String,
    volume: Arc<Volume>,
    outcome: Outcome,
}

impl Listing {
    /// A listing that is over a limit keeps its text, plays nothing, and has an error.
    pub fn new(text: &str) -> Self {
        Self::recorded(text, "", Arc::default(), DEFAULT_MAX_TICKS)
    }

    /// Reads a file that holds text or a tokenised program.
    pub fn of_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let (text, volume) = (decode(bytes)?, Volume::of_program(bytes));
        Ok(Self::recorded(&text, "", Arc::new(volume.unwrap_or_default()), DEFAULT_MAX_TICKS))
    }

    /// Takes one of the programs on a disc or tape.
    pub fn of_program(program: &File, volume: &Volume) -> Self {
        let text = program.listing().unwrap_or_default();
        Self::recorded(&text, "", Arc::new(volume.for_program(program)), DEFAULT_MAX_TICKS)
    }

    pub fn with_text(&self, text: &str) -> Self {
        Self::recorded(text, &self.keys, self.volume.clone(), DEFAULT_MAX_TICKS)
    }

    pub fn with_keys(&self, keys: &str) -> Self {
        Self::recorded(&self.text, keys, self.volume.clone(), DEFAULT_MAX_TICKS)
    }

    pub fn with_volume(&self, volume: Volume) -> Self {
        Self::recorded(&self.text, &self.keys, Arc::new(volume), DEFAULT_MAX_TICKS)
    }

    /// Runs the program again for up to `ticks`, so that an endless one plays for longer before it
    /// repeats.
    pub fn recorded_for(&self, ticks: u32) -> Self {
        Self::recorded(&self.text, &self.keys, self.volume.clone(), ticks)
    }

    fn recorded(text: &str, keys: &str, volume: Arc<Volume>, max_ticks: u32) -> Self {
        let outcome = Outcome::of(Job { text, keys, volume: &volume, max_ticks });
        Self { text: text.into(), keys: keys.into(), volume, outcome }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn keys(&self) -> &str {
        &self.keys
    }

    pub fn volume(&self) -> &Volume {
        &self.volume
    }

    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    pub fn recording(&self) -> &Arc<Recording> {
        &self.outcome.recording
    }
}

impl PartialEq for Listing {
    fn eq(&self, other: &Self) -> bool {
        // The outcome follows from these three, so it need not be compared.
        (&self.text, &self.keys, &self.volume) == (&other.text, &other.keys, &other.volume)
    }
}

impl Eq for Listing {}

impl Default for Listing {
    fn default() -> Self {
        Self::new("10 SOUND 1,1,53,-1\n")
    }
}
