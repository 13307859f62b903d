//! Variables and arrays. `@%` and `A%` to `Z%` are not here, but in memory, as on the machine.

use std::collections::HashMap;

use crate::basic::error::Reason;
use crate::basic::limits::{MAX_ELEMENTS, MAX_VARIABLES};
use crate::basic::value::{Kind, Value};

/// Anything that can be given a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// A variable, or an element of an array.
    Cell(usize, Kind),
    Byte(u16),
    Word(u16),
    Text(u16),
}

impl Target {
    pub fn kind(self) -> Kind {
        match self {
            Self::Cell(_, kind) => kind,
            Self::Byte(_) | Self::Word(_) => Kind::Integer,
            Self::Text(_) => Kind::Text,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// Its cell, or its first.
    pub cell: usize,
    /// The size of each of an array's dimensions.
    pub sizes: std::rc::Rc<[usize]>,
    /// How many names with the same initial the machine has to pass to find it.
    pub older_names: usize,
}

#[derive(Default)]
pub struct Variables {
    scalars: HashMap<Vec<u8>, Entry>,
    arrays: HashMap<Vec<u8>, Entry>,
    cells: Vec<Value>,
    names_by_initial: HashMap<u8, usize>,
}

impl Variables {
    pub fn scalar(&self, name: &[u8]) -> Option<&Entry> {
        self.scalars.get(name)
    }

    pub fn array(&self, name: &[u8]) -> Option<&Entry> {
        self.arrays.get(name)
    }

    pub fn has(&self, name: &[u8]) -> bool {
        self.scalars.contains_key(name) || self.arrays.contains_key(name)
    }

    pub fn add_scalar(&mut self, name: &[u8]) -> Result<Target, Reason> {
        let entry = self.add_cells(name, &[])?;
        let target = Target::Cell(entry.cell, Kind::of_name(name));
        self.scalars.insert(name.into(), entry);
        Ok(target)
    }

    /// Gives the number of its elements.
    pub fn add_array(&mut self, name: &[u8], sizes: &[usize]) -> Result<usize, Reason> {
        if self.arrays.contains_key(name) {
            return Err(Reason::SecondDim(name.into()));
        }
        let entry = self.add_cells(name, sizes)?;
        let count = self.cells.len() - entry.cell;
        self.arrays.insert(name.into(), entry);
        Ok(count)
    }

    /// `None` if CLEAR has come between finding it and using it.
    pub fn cell(&mut self, cell: usize, kind: Kind) -> Option<&mut Value> {
        self.cells.get_mut(cell).filter(|value| value.kind() == kind)
    }

    fn add_cells(&mut self, name: &[u8], sizes: &[usize]) -> Result<Entry, Reason> {
        if self.scalars.len() + self.arrays.len() >= MAX_VARIABLES {
            return Err(Reason::TooMany(MAX_VARIABLES, "variables"));
        }
        let count = sizes.iter().fold(1_usize, |count, size| count.saturating_mul(*size));
        if !sizes.is_empty() && count > MAX_ELEMENTS - (self.cells.len() - self.scalars.len()) {
            return Err(Reason::TooMany(MAX_ELEMENTS, "array elements in all"));
        }
        let names = self.names_by_initial.entry(name[0]).or_default();
        let entry = Entry { cell: self.cells.len(), sizes: sizes.into(), older_names: *names };
        *names += 1;
        self.cells.resize(entry.cell + count, Kind::of_name(name).zero());
        Ok(entry)
    }
}
