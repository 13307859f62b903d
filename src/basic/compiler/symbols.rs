//! The names that a listing gives meanings to.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::basic::error::{Excerpt, Reason};
use crate::basic::limits::{MAX_ARRAYS, MAX_ROUTINES, MAX_VARIABLES};
use crate::basic::program::{RESIDENT_INITIALS, Slot};

pub struct Symbols<'a> {
    pub variables: Table<'a>,
    pub arrays: Table<'a>,
    /// With their PROC or FN.
    pub routines: Table<'a>,
}

impl Default for Symbols<'_> {
    fn default() -> Self {
        let mut variables = Table::new(MAX_VARIABLES, "variables");
        let residents = RESIDENT_INITIALS.map(|initial| format!("{initial}%").into());
        variables.indices.extend(residents.zip(0..));
        Self {
            variables,
            arrays: Table::new(MAX_ARRAYS, "arrays"),
            routines: Table::new(MAX_ROUTINES, "procedures and functions"),
        }
    }
}

impl Symbols<'_> {
    pub fn count(&self) -> usize {
        self.variables.indices.len() + self.arrays.indices.len() + self.routines.indices.len()
    }
}

/// Numbers its names in the order that they are declared.
pub struct Table<'a> {
    indices: HashMap<Cow<'a, str>, u16>,
    limit: usize,
    contents: &'static str,
}

impl<'a> Table<'a> {
    fn new(limit: usize, contents: &'static str) -> Self {
        let indices = HashMap::new();
        Self { indices, limit, contents }
    }

    pub fn find(&self, name: &str) -> Option<Slot> {
        self.indices.get(name).map(|&index| slot(name, index))
    }

    pub fn declare(&mut self, name: impl Into<Cow<'a, str>>) -> Result<Slot, Reason> {
        let name = name.into();
        if let Some(known) = self.find(&name) {
            return Ok(known);
        }
        if self.indices.len() == self.limit {
            return Err(Reason::TooMany(self.limit, self.contents));
        }
        let new = slot(&name, self.indices.len() as u16);
        self.indices.insert(name, new.index);
        Ok(new)
    }

    pub fn names(&self) -> Vec<Excerpt> {
        let mut names = vec![Excerpt::default(); self.indices.len()];
        for (name, &index) in &self.indices {
            names[usize::from(index)] = name.as_ref().into();
        }
        names
    }
}

fn slot(name: &str, index: u16) -> Slot {
    let is_integer = name.ends_with('%');
    Slot { index, is_integer }
}
