//! A table as a list of steps and a loop range, which is the form in which it is edited.

use std::ops::Range;

use crate::envelope::table::{Step, Table, TableError};

#[derive(Clone, PartialEq)]
pub struct EditableTable {
    pub steps: Vec<Step>,
    pub loop_range: Option<Range<usize>>,
}

impl EditableTable {
    pub fn of(table: &Table) -> Self {
        Self { steps: table.steps().to_vec(), loop_range: table.loop_range() }
    }

    pub fn to_table(&self) -> Result<Table, TableError> {
        Table::from_steps(&self.steps, self.loop_range.clone())
    }

    pub fn toggle_loop(&mut self) {
        self.loop_range = self.loop_range.is_none().then_some(0..self.steps.len());
    }

    /// Sets the number of steps. New steps copy the last one, and a loop keeps at least one step.
    pub fn resize(&mut self, length: usize) {
        self.steps.resize(length, self.steps.last().copied().unwrap_or_default());
        if let Some(range) = &mut self.loop_range {
            *range = range.start.min(length - 1)..range.end.min(length);
        }
    }

    /// Changes a step, first lengthening the table to reach it.
    pub fn draw(&mut self, index: usize, change: impl FnOnce(Step) -> Step) {
        self.resize(self.steps.len().max(index + 1));
        self.steps[index] = change(self.steps[index]);
    }
}
