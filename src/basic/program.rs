//! A compiled listing: operations for a stack machine.

use std::collections::BTreeMap;

use super::arithmetic::{Function, Operator, integer};
use super::error::{Error, Excerpt, Place, Reason};

/// An index into [`Program::ops`].
pub type Address = usize;

/// `@%` and `A%` to `Z%` take the first slots, and always exist.
pub const RESIDENT_INITIALS: std::ops::RangeInclusive<char> = '@'..='Z';

/// A variable or an array. Each kind has its own slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub index: u16,
    pub is_integer: bool,
}

impl Slot {
    /// The value as it would be stored here.
    pub fn narrow(self, value: f64) -> Result<f64, Reason> {
        if self.is_integer { integer(value).map(f64::from) } else { Ok(value) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoutineKind {
    Procedure,
    Function,
}

/// Operands are on the stack, in the order that the listing gives them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Push(f64),
    Infix(Operator),
    Prefix(Function),
    Random,
    RandomUpTo,
    Time,
    SetTime,
    Inkey,

    Load(Slot),
    /// An assignment makes its variable first, so `X=X+1` needs no earlier `X=0`.
    LoadOrZero(Slot),
    Store(Slot),
    Local(Slot),
    Dim {
        array: Slot,
        dimensions: usize,
    },
    LoadElement {
        array: Slot,
        dimensions: usize,
    },
    StoreElement {
        array: Slot,
        dimensions: usize,
    },

    /// Always forward, as are the next two.
    Jump(Address),
    JumpIfFalse(Address),
    /// Takes ON's value if that is `ordinal`. Otherwise leaves it for the next choice.
    Choice {
        ordinal: i32,
        otherwise: Address,
    },
    Discard,
    Goto,
    Gosub,
    Return,
    For(Slot),
    Next(Option<Slot>),
    Repeat,
    Until,
    Call {
        routine: u16,
        arguments: usize,
    },
    Leave(RoutineKind),

    /// Calls the next item of DATA as a function, since it may be any expression.
    Read,
    Restore,
    RestoreToLine,

    Sound,
    Envelope,
    /// A screen statement or a star command, which does nothing but lengthen its loop.
    Skipped,
    End,
    /// An index into [`Program::failures`].
    Fail(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct LineStart {
    pub place: Place,
    pub address: Address,
    /// The first item of DATA on this line or after it.
    pub datum: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Routine {
    pub name: Excerpt,
    pub kind: RoutineKind,
    pub address: Address,
    /// `None` if the DEF is malformed, and will say so when it is called.
    pub parameters: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(super) ops: Vec<Op>,
    pub(super) failures: Vec<Reason>,
    /// In order of address.
    pub(super) lines: Vec<LineStart>,
    /// In order of number.
    pub(super) numbered_lines: Vec<LineStart>,
    /// Where each item of DATA is evaluated.
    pub(super) data: Vec<Address>,
    pub(super) routines: BTreeMap<u16, Routine>,
    pub(super) variable_names: Vec<Excerpt>,
    pub(super) array_names: Vec<Excerpt>,
}

impl Program {
    pub(super) fn line(&self, number: i32) -> Result<LineStart, Reason> {
        let lines = &self.numbered_lines;
        lines
            .binary_search_by_key(&Some(number), |line| line.place.number.map(i32::from))
            .map(|index| lines[index])
            .map_err(|_| Reason::NoSuchLine(number))
    }

    pub(super) fn routine(&self, index: u16) -> Result<&Routine, Reason> {
        self.routines.get(&index).ok_or(Reason::Unmatched("PROC or FN", "DEF"))
    }

    pub(super) fn error_at(&self, address: Address, reason: Reason) -> Error {
        let started = self.lines.partition_point(|line| line.address <= address);
        let place = self.lines[..started].last().map(|line| line.place);
        Error { place, reason }
    }

    pub(super) fn variable_name(&self, variable: Slot) -> Excerpt {
        self.variable_names[usize::from(variable.index)]
    }

    pub(super) fn array_name(&self, array: Slot) -> Excerpt {
        self.array_names[usize::from(array.index)]
    }
}
