//! The state that every part of the engine may read, and that only the engine changes.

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
    /// A table that arrived by SysEx. It replaces the source of every tone part.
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

    /// Returns the pitch of a key on the note's MIDI channel, as a fractional key of equal
    /// temperament, or `None` if the keymap leaves that key silent.
    #[inline]
    pub fn pitch_of(&self, key: u8, note: &Note) -> Option<f64> {
        let retuned = self.retuning.pitch(self.controllers.tuning_program(note), key);
        let pitch = retuned.or_else(|| self.patch.key_pitches.get(key))?;
        Some(pitch + self.retuning.octave_shift(note.channel, key))
    }

    /// Returns the period of a clock that runs at `hz`.
    pub fn interval(&self, hz: f64) -> Time {
        Time::from_samples(self.sample_rate / hz)
    }

    /// Returns the length of the BBC Micro's tick, which is a hundredth of a second.
    pub fn tick(&self) -> Time {
        self.interval(TICKS_PER_SECOND.into())
    }
}
