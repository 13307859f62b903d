//! What every piece of the engine may read, and only the engine changes.

use super::Patch;
use super::controllers::Controllers;
use super::note::Note;
use super::transport::BeatClock;
use super::tuning::Retuning;
use crate::dsp::Time;
use crate::envelope::table::Table;
use crate::mos::TICKS_PER_SECOND;

#[derive(Clone)]
pub struct EngineContext {
    pub patch: Patch,
    pub controllers: Controllers,
    /// It takes the place of every tone part's source.
    pub sysex_table: Option<Table>,
    pub retuning: Retuning,
    pub beat_clock: BeatClock,
    pub sample_rate: f64,
    pub now: Time,
}

impl EngineContext {
    pub fn new(patch: Patch, sample_rate: f64) -> Self {
        let (controllers, beat_clock) = (Controllers::default(), BeatClock::new(sample_rate));
        Self {
            patch,
            controllers,
            sysex_table: None,
            retuning: Retuning::default(),
            beat_clock,
            sample_rate,
            now: Time::ZERO,
        }
    }

    /// The pitch of a key on a note's channel, as a key of equal temperament. `None` if the keymap
    /// leaves it silent.
    #[inline]
    pub fn pitch_of(&self, key: u8, note: &Note) -> Option<f64> {
        let retuned = self.retuning.pitch(self.controllers.tuning_program(note), key);
        let pitch = retuned.or_else(|| self.patch.key_pitches.get(key))?;
        Some(pitch + self.retuning.octave_shift(note.channel, key))
    }

    /// The time from one beat of a clock to the next.
    pub fn interval(&self, hz: f64) -> Time {
        Time::from_samples(self.sample_rate / hz)
    }

    /// The machine's hundredth of a second.
    pub fn tick(&self) -> Time {
        self.interval(TICKS_PER_SECOND.into())
    }
}
