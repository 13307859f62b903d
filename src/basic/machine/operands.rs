//! The stack that expressions are worked out on.

use arrayvec::ArrayVec;

use crate::basic::arithmetic::integer;
use crate::basic::error::Reason;
use crate::basic::limits::{MAX_DIMENSIONS, MAX_OPERANDS};

#[derive(Debug, Default)]
pub struct Operands(Box<ArrayVec<f64, MAX_OPERANDS>>);

impl Operands {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn push(&mut self, value: f64) -> Result<(), Reason> {
        self.0
            .try_push(value)
            .map_err(|_| Reason::TooMany(MAX_OPERANDS, "values in unfinished expressions"))
    }

    /// Compiled code pops only what it has pushed.
    pub fn pop(&mut self) -> f64 {
        self.0.pop().unwrap_or_default()
    }

    pub fn pop_integer(&mut self) -> Result<i32, Reason> {
        integer(self.pop())
    }

    /// In the order that they were pushed.
    pub fn pop_integers<const COUNT: usize>(&mut self) -> Result<[i32; COUNT], Reason> {
        let mut integers = [0; COUNT];
        for place in integers.iter_mut().rev() {
            *place = self.pop_integer()?;
        }
        Ok(integers)
    }

    /// Last first, which serves as well as any order if it is always the same.
    pub fn pop_subscripts(
        &mut self,
        count: usize,
    ) -> Result<ArrayVec<i32, MAX_DIMENSIONS>, Reason> {
        if count > MAX_DIMENSIONS {
            return Err(Reason::TooMany(MAX_DIMENSIONS, "dimensions"));
        }
        (0..count).map(|_| self.pop_integer()).collect()
    }
}
