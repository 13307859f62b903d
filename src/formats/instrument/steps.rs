//! A value for each frame, with a loop and a release. Unlike a sequence, it can be of any length.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

use crate::envelope::sequence::{MAX_STEPS, Sequence};

/// A trace gives up after this many frames, which is far more than a sequence can hold.
const MAX_TRACED_FRAMES: usize = 16 * MAX_STEPS;

/// The marks mean what they do in a [`Sequence`]: each is the number of steps before it.
#[derive(Clone, Debug, PartialEq)]
pub struct Steps<T> {
    pub values: Vec<T>,
    pub loop_start: Option<usize>,
    pub release: Option<usize>,
    /// Whether the loop was closed early, so that it drifts from the macro that it was made from.
    pub is_approximate: bool,
}

impl<T: Copy> Steps<T> {
    pub fn once(values: Vec<T>) -> Self {
        Self { values, loop_start: None, release: None, is_approximate: false }
    }

    /// Follows a machine with the key held until it repeats itself, which makes the loop. `next`
    /// takes a state and whether the key is held, and states with the same `identity` are equal.
    pub fn trace<K: Hash + Eq>(
        first: T,
        has_release: bool,
        next: impl Fn(T, bool) -> T,
        identity: impl Fn(T) -> K,
    ) -> Self {
        let run = |mut state: T, is_held: bool| {
            let (mut states, mut seen) = (Vec::new(), HashMap::new());
            while states.len() < MAX_TRACED_FRAMES {
                if let Some(earlier) = seen.insert(identity(state), states.len()) {
                    return (states, Some(earlier));
                }
                states.push(state);
                state = next(state, is_held);
            }
            (states, None)
        };
        let (values, loop_start) = run(first, true);
        let mut steps = Self { loop_start, ..Self::once(values) };
        if has_release && let Some(&last) = steps.values.last() {
            steps.release = Some(steps.values.len());
            steps.values.extend(run(next(last, false), false).0);
        }
        steps
    }

    pub fn map<U>(&self, convert: impl FnMut(T) -> U) -> Steps<U> {
        let Self { loop_start, release, is_approximate, .. } = *self;
        let values = self.values.iter().copied().map(convert).collect();
        Steps { values, loop_start, release, is_approximate }
    }

    pub fn loop_range(&self) -> Option<Range<usize>> {
        let start = self.loop_start?;
        Some(start..self.release.filter(|release| *release > start).unwrap_or(self.values.len()))
    }

    pub fn prepend(&mut self, values: &[T]) {
        self.values.splice(..0, values.iter().copied());
        self.move_marks(|mark| mark + values.len());
    }

    pub fn remove(&mut self, range: Range<usize>) {
        self.values.drain(range.clone());
        self.move_marks(|mark| mark - (mark.clamp(range.start, range.end) - range.start));
    }

    fn move_marks(&mut self, to: impl Fn(usize) -> usize) {
        (self.loop_start, self.release) = (self.loop_start.map(&to), self.release.map(&to));
    }
}

impl<T: Copy + PartialEq> Steps<T> {
    /// Removes the steps and the marks that only hold a value, since the last one is held anyway.
    pub fn simplified(mut self) -> Self {
        if let Some(range) = self.loop_range()
            && self.values[range.clone()].iter().all(|value| *value == self.values[range.start])
        {
            self.remove(range.start + 1..range.end);
            self.loop_start = None;
        }
        let loop_end = self.loop_range().map_or(0, |range| range.end);
        while matches!(self.values[loop_end..], [.., before, last] if before == last) {
            self.values.pop();
        }
        self.release = self.release.filter(|release| *release <= self.values.len());
        self
    }

    /// Cuts the steps to the length that a table or a sequence can hold. Returns whether anything
    /// was lost.
    pub fn fit(&mut self) -> bool {
        if self.values.len() > MAX_STEPS {
            *self = self.clone().simplified();
        }
        let is_too_long = self.values.len() > MAX_STEPS;
        self.values.truncate(MAX_STEPS);
        self.loop_start = self.loop_start.filter(|start| *start < MAX_STEPS);
        self.release = self.release.filter(|release| *release <= MAX_STEPS);
        is_too_long
    }
}

impl<T: Copy + Default> Steps<T> {
    /// Returns the steps as a sequence, which is empty unless they [fit](Self::fit).
    pub fn sequence(&self) -> Sequence<T> {
        Sequence::new(&self.values, self.loop_start, self.release).unwrap_or_default()
    }
}
