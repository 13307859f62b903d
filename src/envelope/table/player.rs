//! Walks one note through a table.

use super::{Step, Table};
use crate::chip::Attenuation;

#[derive(Clone, Copy, Debug)]
pub struct TablePlayer {
    /// The player has its own copy, so that editing a table cannot strand a note.
    table: Table,
    /// The step that is sounding. Past the last one, the note is over.
    index: usize,
    released: bool,
}

impl TablePlayer {
    /// Starts at the first step.
    pub fn new(table: Table) -> Self {
        Self { table, index: 0, released: false }
    }

    pub fn tick(&mut self) {
        self.index = match self.table.loop_range() {
            Some(range) if self.index + 1 == range.end && !self.released => range.start,
            _ => self.index + 1,
        };
    }

    /// Takes the key-up. Inside the loop, the note finishes that pass and plays the steps after it.
    /// Anywhere else the note stops.
    pub fn release(&mut self) {
        if !std::mem::replace(&mut self.released, true) && !self.table.plays_on_from(self.index) {
            self.index = self.table.steps().len();
        }
    }

    /// Returns the step that is sounding, or `None` once the note is over.
    pub fn step(&self) -> Option<Step> {
        self.table.steps().get(self.index).copied()
    }

    /// Returns the least attenuation of the steps that can still play before the key-up.
    pub fn loudest_to_come(&self) -> Attenuation {
        let all = self.table.steps();
        let range = self.table.loop_range().unwrap_or(self.index..all.len());
        let steps = all.iter().take(range.end).skip(range.start.min(self.index));
        steps.map(|step| step.attenuation()).min().unwrap_or(Attenuation::OFF)
    }

    pub fn index(&self) -> usize {
        self.index
    }

    pub fn is_in_loop(&self) -> bool {
        self.table.loop_range().is_some_and(|range| range.contains(&self.index))
    }
}
