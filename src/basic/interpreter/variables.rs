//! Variables and arrays. `@%` and `A%` to `Z%` are not here, but in memory, as on the machine.

use std::collections::HashMap;

use crate::basic::error::Reason;
use crate::basic::limits::{MAX_ELEMENTS, MAX_VARIABLES};
use crate::basic::value::{Kind, Value};

/// Anything that can be assigned to: a variable, or a byte, word or string in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// A variable or an array element, as an index into `Variables::cells`.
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

/// Where a scalar variable or an array is stored.
#[derive(Clone, Debug)]
pub struct Variable {
    /// The index of a scalar's cell, or of an array's first cell.
    pub cell: usize,
    /// The size of each of an array's dimensions.
    pub sizes: std::rc::Rc<[usize]>,
    /// The number of older names with the same initial, which the ROM would search first.
    pub older_names: usize,
}

#[derive(Default)]
pub struct Variables {
    scalars: HashMap<Vec<u8>, Variable>,
    arrays: HashMap<Vec<u8>, Variable>,
    cells: Vec<Value>,
    names_by_initial: HashMap<u8, usize>,
}

impl Variables {
    pub fn scalar(&self, name: &[u8]) -> Option<&Variable> {
        self.scalars.get(name)
    }

    pub fn array(&self, name: &[u8]) -> Option<&Variable> {
        self.arrays.get(name)
    }

    pub fn has(&self, name: &[u8]) -> bool {
        self.scalars.contains_key(name) || self.arrays.contains_key(name)
    }

    pub fn add_scalar(&mut self, name: &[u8]) -> Result<Target, Reason> {
        let variable = self.add_cells(name, &[])?;
        let target = Target::Cell(variable.cell, Kind::of_name(name));
        self.scalars.insert(name.into(), variable);
        Ok(target)
    }

    /// Creates an array, and returns its number of elements.
    pub fn add_array(&mut self, name: &[u8], sizes: &[usize]) -> Result<usize, Reason> {
        if self.arrays.contains_key(name) {
            return Err(Reason::SecondDim(name.into()));
        }
        let variable = self.add_cells(name, sizes)?;
        let count = self.cells.len() - variable.cell;
        self.arrays.insert(name.into(), variable);
        Ok(count)
    }

    /// Returns a cell's value, or `None` if CLEAR has removed it since it was looked up.
    pub fn cell(&mut self, cell: usize, kind: Kind) -> Option<&mut Value> {
        self.cells.get_mut(cell).filter(|value| value.kind() == kind)
    }

    fn add_cells(&mut self, name: &[u8], sizes: &[usize]) -> Result<Variable, Reason> {
        if self.scalars.len() + self.arrays.len() >= MAX_VARIABLES {
            return Err(Reason::TooMany(MAX_VARIABLES, "variables"));
        }
        let count = sizes.iter().fold(1_usize, |count, size| count.saturating_mul(*size));
        if !sizes.is_empty() && count > MAX_ELEMENTS - (self.cells.len() - self.scalars.len()) {
            return Err(Reason::TooMany(MAX_ELEMENTS, "array elements in all"));
        }
        let names = self.names_by_initial.entry(name[0]).or_default();
        let variable =
            Variable { cell: self.cells.len(), sizes: sizes.into(), older_names: *names };
        *names += 1;
        self.cells.resize(variable.cell + count, Kind::of_name(name).zero());
        Ok(variable)
    }
}
