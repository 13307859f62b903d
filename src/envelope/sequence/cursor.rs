//! One note's place in a sequence.

use super::Sequence;

/// It holds no copy of the sequence, so an edit is heard at once. If the sequence has been cut
/// short under it, it reads the last step.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor(u16);

impl Cursor {
    /// Moves to the next step. A sequence that has run out stays on its last step.
    pub fn advance<Step>(&mut self, sequence: &Sequence<Step>, is_held: bool) {
        let Some(index) = self.index(sequence) else { return };
        let (next, release) = (index + 1, sequence.release());
        let is_at_release = release == Some(next);
        let looped = sequence.loop_range().filter(|range| range.end == next);
        self.0 = match looped {
            Some(range) if is_held || !is_at_release => range.start,
            _ if is_held && is_at_release => index,
            _ => next.min(sequence.steps().len() - 1),
        } as u16;
    }

    /// Returns the index of the step that is sounding, or `None` if the sequence is empty.
    pub fn index<Step>(self, sequence: &Sequence<Step>) -> Option<usize> {
        Some(usize::from(self.0).min(sequence.steps().len().checked_sub(1)?))
    }

    pub fn step<Step: Copy>(self, sequence: &Sequence<Step>) -> Option<Step> {
        sequence.steps().get(self.index(sequence)?).copied()
    }
}
