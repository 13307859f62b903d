//! Sequences: the short lists of notes and waves that trackers step through once a frame.
//!
//! They run on top of whatever shapes a note's level. The notation is that of the Furnace tracker,
//! as in `12 7 | 0 4 7 / 0 -12`, where `|` starts the loop and `/` waits for key-up.

mod cursor;
mod steps;
#[cfg(test)]
mod tests;
mod text;

use std::ops::Range;

pub use cursor::Cursor;
pub use steps::{NoteStep, WaveStep};

pub const MAX_STEPS: usize = 256;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SequenceError {
    #[error("the sequence has more than {MAX_STEPS} steps")]
    TooLong,
    #[error("the sequence has a second {0}, and can have only one")]
    SecondMark(char),
    #[error("the {0} needs a step after it")]
    NoStepAfter(char),
    #[error("{0:?} is not {1}")]
    BadStep(String, &'static str),
}

/// A sequence with no steps changes nothing. It is plain data, so a patch can hold it.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Sequence<Step> {
    steps: [Step; MAX_STEPS],
    length: u16,
    loop_start: Option<u16>,
    release: Option<u16>,
}

/// Only the steps in use are compared, because the audio thread compares patches whenever a
/// text is edited or a preset is loaded.
impl<Step: PartialEq> PartialEq for Sequence<Step> {
    fn eq(&self, other: &Self) -> bool {
        (self.steps(), self.loop_start, self.release)
            == (other.steps(), other.loop_start, other.release)
    }
}

impl<Step: Copy + Default> Default for Sequence<Step> {
    fn default() -> Self {
        Self { steps: [Step::default(); _], length: 0, loop_start: None, release: None }
    }
}

impl<Step: Copy + Default> Sequence<Step> {
    /// Each mark is given as the number of steps that come before it. A release before the first
    /// step has nothing to wait on, so it is moved to just after that step.
    pub fn new(
        steps: &[Step],
        loop_start: Option<usize>,
        release: Option<usize>,
    ) -> Result<Self, SequenceError> {
        if steps.len() > MAX_STEPS {
            return Err(SequenceError::TooLong);
        }
        let release = release.map(|release| release.max(1));
        if loop_start.is_some_and(|start| start >= steps.len()) {
            return Err(SequenceError::NoStepAfter('|'));
        }
        if release.is_some_and(|release| release > steps.len()) {
            return Err(SequenceError::NoStepAfter('/'));
        }
        let [loop_start, release] = [loop_start, release].map(|mark| Some(mark? as u16));
        let length = steps.len() as u16;
        let mut sequence = Self { length, loop_start, release, ..Self::default() };
        sequence.steps[..steps.len()].copy_from_slice(steps);
        Ok(sequence)
    }
}

impl<Step> Sequence<Step> {
    pub fn steps(&self) -> &[Step] {
        &self.steps[..self.length.into()]
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// Returns the index of the first step of the loop.
    pub fn loop_start(&self) -> Option<usize> {
        self.loop_start.map(usize::from)
    }

    /// Returns the number of steps that can play before key-up.
    pub fn release(&self) -> Option<usize> {
        self.release.map(usize::from)
    }

    /// Returns the steps that repeat. A loop ends at the release mark if that comes after its start,
    /// and otherwise at the last step.
    pub fn loop_range(&self) -> Option<Range<usize>> {
        let start = self.loop_start()?;
        Some(start..self.release().filter(|release| *release > start).unwrap_or(self.steps().len()))
    }
}
