//! One lane's steps and marks, which is the form in which tables and sequences are edited.

use std::ops::Range;

use anyhow::Result;

use super::lane::{Lane, MAX_LEVEL, Value, row_of, shift_of};
use crate::chip::Attenuation;
use crate::envelope::sequence::{Sequence, WaveStep};
use crate::envelope::table::{MAX_STEPS, Step, Table};
use crate::synth::PartSettings;

/// Each mark is the number of steps that come before it.
#[derive(Clone, PartialEq)]
pub struct Steps {
    pub lane: Lane,
    pub values: Vec<Value>,
    pub loop_start: Option<usize>,
    /// The steps after this mark wait for key-up. In a table it is the end of the loop.
    pub release: Option<usize>,
}

impl Steps {
    /// Reads the Level or the Pitch lane of a table.
    pub fn of_table(lane: Lane, table: &Table) -> Self {
        let height = |step: &Step| match lane {
            Lane::Level => MAX_LEVEL - f32::from(step.attenuation().steps()),
            _ => row_of(step.shift()),
        };
        let (loop_start, end) = table.loop_range().map(|range| (range.start, range.end)).unzip();
        let values: Vec<_> = table.steps().iter().map(height).map(Value::at).collect();
        Self { lane, loop_start, release: end.filter(|end| *end < values.len()), values }
    }

    /// Returns `table` with this lane, length and loop. New steps are in tune, and at the last level.
    pub fn to_table(&self, table: &Table) -> Result<Table> {
        let old = table.steps();
        let step = |(index, value): (usize, &Value)| {
            let added = Step::new(shift_of(0.0), old[old.len() - 1].attenuation());
            let old = old.get(index).copied().unwrap_or(added);
            match self.lane {
                Lane::Level => {
                    Step::new(old.shift(), Attenuation::new((MAX_LEVEL - value.height) as u8))
                }
                _ => Step::new(shift_of(value.height), old.attenuation()),
            }
        };
        let steps: Vec<_> = self.values.iter().enumerate().map(step).collect();
        Ok(Table::from_steps(&steps, self.loop_range())?)
    }

    /// Reads the Notes or the Wave lane of a part.
    pub fn of_sequence(lane: Lane, part: &PartSettings) -> Self {
        fn read<T: Copy>(lane: Lane, sequence: &Sequence<T>, value: fn(T) -> Value) -> Steps {
            let values = sequence.steps().iter().copied().map(value).collect();
            Steps { lane, values, loop_start: sequence.loop_start(), release: sequence.release() }
        }
        match lane {
            Lane::Notes => read(lane, &part.notes, Value::of_note),
            _ => read(lane, &part.wave, |step| Value::at(step.number())),
        }
    }

    pub fn store_sequence(&self, part: &mut PartSettings) -> Result<()> {
        match self.lane {
            Lane::Notes => part.notes = self.to_sequence(Value::to_note)?,
            _ => part.wave = self.to_sequence(|value| WaveStep::new(value.height))?,
        }
        Ok(())
    }

    fn to_sequence<T: Copy + Default>(&self, step: fn(Value) -> T) -> Result<Sequence<T>> {
        let steps: Vec<_> = self.values.iter().copied().map(step).collect();
        Ok(Sequence::new(&steps, self.loop_start, self.release)?)
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// A sequence can be empty, but a table cannot.
    pub fn min_len(&self) -> usize {
        self.lane.is_table().into()
    }

    pub fn loop_range(&self) -> Option<Range<usize>> {
        let start = self.loop_start?;
        Some(start..self.release.filter(|release| *release > start).unwrap_or(self.len()))
    }

    /// Whether the loop is only the last step, which is how a table holds its last level.
    pub fn holds_last_step(&self) -> bool {
        self.lane.is_table() && self.loop_start == Some(self.len() - 1)
    }

    /// Returns the value of a step that is added at the end. A level or a wave carries on, but a
    /// pitch does not, as the end of a vibrato or a chord would leave the note out of tune.
    fn added_value(&self) -> Value {
        let carries_on = !matches!(self.lane, Lane::Pitch | Lane::Notes);
        self.values.last().copied().filter(|_| carries_on).unwrap_or(self.lane.neutral())
    }

    /// Sets the number of steps. The marks stay within the steps.
    pub fn resize(&mut self, length: usize) {
        let length = length.clamp(self.min_len(), MAX_STEPS);
        if self.holds_last_step() {
            self.loop_start = Some(length - 1);
        }
        self.values.resize(length, self.added_value());
        self.loop_start = self.loop_start.and_then(|start| Some(start.min(length.checked_sub(1)?)));
        self.release = self.release.filter(|_| length > 0).map(|release| release.min(length));
    }

    /// Sets a step's height, first adding steps to reach it.
    pub fn draw(&mut self, index: usize, height: f32) {
        self.resize(self.len().max(index + 1));
        self.values[index].height = height;
    }

    pub fn move_loop_start(&mut self, start: usize) {
        let end = self.release.filter(|_| self.lane.is_table()).unwrap_or(self.len());
        self.loop_start = Some(start.min(end - 1));
    }

    pub fn move_release(&mut self, release: usize) {
        let start = self.loop_start.filter(|_| self.lane.is_table()).unwrap_or(0);
        self.release = Some(release.clamp(start + 1, self.len()));
    }

    pub fn toggle_loop(&mut self) {
        self.loop_start = self.loop_start.is_none().then_some(0);
    }

    /// Puts a release mark after the last step, or takes the mark away. A table's release is the
    /// steps after its loop, so one such step is added, or all of them are removed.
    pub fn toggle_release(&mut self) {
        let (length, release) = (self.len(), self.release.take());
        match release {
            Some(release) if self.lane.is_table() => self.values.truncate(release),
            Some(_) => {}
            None if self.lane.is_table() && length < MAX_STEPS => {
                self.values.push(self.added_value());
                self.loop_start.get_or_insert(length - 1);
                self.release = Some(length);
            }
            None => self.release = Some(length),
        }
    }

    /// Whether no step differs from one that nobody has drawn.
    pub fn is_flat(&self) -> bool {
        self.values.iter().all(|value| *value == self.lane.neutral())
    }
}

/// Returns the table that drawing starts from: full level, for as long as the key is held.
pub fn blank_table() -> Table {
    Table::from_steps(&[Step::default()], Some(0..1)).unwrap_or_default()
}

/// Returns a table with one lane flattened. If that leaves both flat, it is the blank table.
pub fn cleared_table(lane: Lane, table: &Table) -> Result<Table> {
    let mut steps = Steps::of_table(lane, table);
    steps.values.fill(lane.neutral());
    let table = steps.to_table(table)?;
    let is_blank = Lane::all_of(None).iter().all(|lane| Steps::of_table(*lane, &table).is_flat());
    Ok(if is_blank { blank_table() } else { table })
}
