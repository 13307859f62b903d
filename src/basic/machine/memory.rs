//! Variables and arrays.

use arrayvec::ArrayVec;

use crate::basic::error::Reason;
use crate::basic::limits::{MAX_ARRAYS, MAX_DIMENSIONS, MAX_ELEMENTS, MAX_LOCALS, MAX_VARIABLES};
use crate::basic::program::{Program, RESIDENT_INITIALS, Slot};

#[derive(Clone, Debug)]
struct Array {
    first_element: usize,
    lengths: ArrayVec<u16, MAX_DIMENSIONS>,
}

/// No vector here grows past the capacity that it is made with.
#[derive(Debug)]
pub struct Memory {
    variables: Box<[Option<f64>]>,
    arrays: Box<[Option<Array>]>,
    elements: Vec<f64>,
    /// The values that parameters and LOCAL variables hide.
    hidden: Vec<(Slot, f64)>,
}

impl Default for Memory {
    fn default() -> Self {
        let mut memory = Self {
            variables: vec![None; MAX_VARIABLES].into(),
            arrays: vec![None; MAX_ARRAYS].into(),
            elements: Vec::with_capacity(MAX_ELEMENTS),
            hidden: Vec::with_capacity(MAX_LOCALS),
        };
        memory.clear();
        memory
    }
}

impl Memory {
    pub fn clear(&mut self) {
        self.variables.fill(None);
        self.variables[..RESIDENT_INITIALS.count()].fill(Some(0.0));
        self.arrays.fill(None);
        self.elements.clear();
        self.hidden.clear();
    }

    pub fn load(&self, variable: Slot) -> Option<f64> {
        self.variables[usize::from(variable.index)]
    }

    pub fn store(&mut self, variable: Slot, value: f64) -> Result<(), Reason> {
        self.variables[usize::from(variable.index)] = Some(variable.narrow(value)?);
        Ok(())
    }

    pub fn local_count(&self) -> usize {
        self.hidden.len()
    }

    /// As on the machine, a variable that did not exist before is left at 0 afterwards.
    pub fn make_local(&mut self, variable: Slot) -> Result<(), Reason> {
        if self.hidden.len() == MAX_LOCALS {
            return Err(Reason::TooMany(MAX_LOCALS, "parameters and LOCAL variables"));
        }
        self.hidden.push((variable, self.load(variable).unwrap_or(0.0)));
        self.store(variable, 0.0)
    }

    pub fn drop_locals_after(&mut self, count: usize) {
        for (variable, value) in self.hidden.drain(count..).rev() {
            self.variables[usize::from(variable.index)] = Some(value);
        }
    }

    /// `program` gives the array's name for an error, here and in [`Self::element`].
    pub fn dim(&mut self, slot: Slot, bounds: &[i32], program: &Program) -> Result<(), Reason> {
        let array = &mut self.arrays[usize::from(slot.index)];
        if array.is_some() {
            return Err(Reason::SecondDim(program.array_name(slot)));
        }
        let first_element = self.elements.len();
        let (mut size, mut lengths) = (1_usize, ArrayVec::new());
        for &bound in bounds {
            let length = usize::try_from(bound)
                .map_err(|_| Reason::Subscript(program.array_name(slot)))?
                + 1;
            size = size.saturating_mul(length);
            if size > MAX_ELEMENTS - first_element {
                return Err(Reason::TooMany(MAX_ELEMENTS, "array elements in all"));
            }
            lengths.push(length as u16);
        }
        self.elements.resize(first_element + size, 0.0);
        *array = Some(Array { first_element, lengths });
        Ok(())
    }

    pub fn element(
        &mut self,
        slot: Slot,
        subscripts: &[i32],
        program: &Program,
    ) -> Result<&mut f64, Reason> {
        let Some(array) = &self.arrays[usize::from(slot.index)] else {
            return Err(Reason::NoSuchArray(program.array_name(slot)));
        };
        let index = array
            .index_of(subscripts)
            .ok_or_else(|| Reason::Subscript(program.array_name(slot)))?;
        Ok(&mut self.elements[index])
    }
}

impl Array {
    fn index_of(&self, subscripts: &[i32]) -> Option<usize> {
        if subscripts.len() != self.lengths.len() {
            return None;
        }
        let mut offset = 0;
        for (&subscript, &length) in subscripts.iter().zip(&self.lengths) {
            let subscript =
                u16::try_from(subscript).ok().filter(|subscript| *subscript < length)?;
            offset = offset * usize::from(length) + usize::from(subscript);
        }
        Some(self.first_element + offset)
    }
}
