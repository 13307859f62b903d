//! The unfinished loops, calls and expressions. As on the machine, each kind has its own stack, so
//! returning from a routine inside a loop leaves the loop open.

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
    /// The token, PROC or FN, of each unfinished call.
    pub calls: Vec<u8>,
    /// The saved values of the variables that parameters and LOCAL have shadowed.
    pub locals: Vec<(Target, Value)>,
    /// The number of unfinished operands in the innermost call.
    pub expression_depth: usize,
    /// The number of unfinished operands in all calls.
    pub operands: usize,
    pub evals: usize,
    /// The position from which the next READ continues.
    pub data: DataPointer,
}

#[derive(Clone, Copy, Default)]
pub struct DataPointer {
    pub at: usize,
    /// Whether `at` is the end of a DATA item, rather than the start of a line.
    pub is_in_line: bool,
}

pub fn push_frame<T>(
    stack: &mut Vec<T>,
    frame: T,
    max_depth: usize,
    name: &'static str,
) -> Result<(), Reason> {
    if stack.len() >= max_depth {
        return Err(Reason::TooDeep(max_depth, name));
    }
    stack.push(frame);
    Ok(())
}
