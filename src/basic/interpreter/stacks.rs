//! All that is under way. Like the machine, this keeps a separate stack for each kind, so a routine
//! that is left from inside a loop leaves the loop open.

use super::variables::Target;
use crate::basic::error::Reason;
use crate::basic::value::Value;

pub struct ForLoop {
    pub body: usize,
    pub counter: Target,
    pub limit: f64,
    pub step: f64,
}

#[derive(Default)]
pub struct Stacks {
    pub fors: Vec<ForLoop>,
    pub repeats: Vec<usize>,
    pub gosubs: Vec<usize>,
    /// The token of each: PROC or FN.
    pub calls: Vec<u8>,
    /// What parameters and LOCAL have hidden.
    pub locals: Vec<(Target, Value)>,
    /// Unfinished operands: in the innermost call, and in all.
    pub expression_depth: usize,
    pub operands: usize,
    pub evals: usize,
    /// READ goes on from here.
    pub data: DataPointer,
}

#[derive(Clone, Copy, Default)]
pub struct DataPointer {
    pub at: usize,
    /// Whether it is at the end of an item, rather than at the start of a line.
    pub is_in_line: bool,
}

pub fn nest<T>(
    stack: &mut Vec<T>,
    frame: T,
    most: usize,
    name: &'static str,
) -> Result<(), Reason> {
    if stack.len() >= most {
        return Err(Reason::TooDeep(most, name));
    }
    stack.push(frame);
    Ok(())
}
