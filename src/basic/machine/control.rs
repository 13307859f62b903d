//! Loops and calls. Like the machine, this keeps a separate stack for each kind.

use arrayvec::ArrayVec;

use super::Machine;
use super::clock::Mark;
use crate::basic::arithmetic::real;
use crate::basic::error::Reason;
use crate::basic::limits::{MAX_CALL_DEPTH, MAX_LOOP_DEPTH};
use crate::basic::program::{Address, Program, Routine, RoutineKind, Slot};

#[derive(Clone, Copy, Debug)]
struct LoopStart {
    address: Address,
    mark: Mark,
}

#[derive(Clone, Copy, Debug)]
struct ForLoop {
    start: LoopStart,
    variable: Slot,
    limit: f64,
    step: f64,
}

/// With the depths that the caller had, so that a routine may be left from inside a loop.
#[derive(Debug)]
struct Call {
    kind: RoutineKind,
    return_to: Address,
    locals: usize,
    fors: usize,
    repeats: usize,
}

#[derive(Debug, Default)]
pub struct Control {
    fors: ArrayVec<ForLoop, MAX_LOOP_DEPTH>,
    repeats: ArrayVec<LoopStart, MAX_LOOP_DEPTH>,
    gosubs: ArrayVec<Address, MAX_CALL_DEPTH>,
    calls: ArrayVec<Call, MAX_CALL_DEPTH>,
}

impl Control {
    pub fn clear(&mut self) {
        self.fors.clear();
        self.repeats.clear();
        self.gosubs.clear();
        self.calls.clear();
    }
}

fn nest<T, const DEPTH: usize>(
    stack: &mut ArrayVec<T, DEPTH>,
    frame: T,
    name: &'static str,
) -> Result<(), Reason> {
    stack.try_push(frame).map_err(|_| Reason::TooDeep(DEPTH, name))
}

impl Machine {
    pub(super) fn goto(&mut self, program: &Program) -> Result<(), Reason> {
        let target = program.line(self.operands.pop_integer()?)?.address;
        if target < self.next_op {
            self.clock.charge_goto(target, self.next_op - target);
        }
        self.next_op = target;
        Ok(())
    }

    pub(super) fn gosub(&mut self, program: &Program) -> Result<(), Reason> {
        nest(&mut self.control.gosubs, self.next_op, "GOSUB")?;
        self.next_op = program.line(self.operands.pop_integer()?)?.address;
        Ok(())
    }

    pub(super) fn return_from_gosub(&mut self) -> Result<(), Reason> {
        self.next_op = self.control.gosubs.pop().ok_or(Reason::Unmatched("RETURN", "GOSUB"))?;
        Ok(())
    }

    fn loop_start(&self) -> LoopStart {
        LoopStart { address: self.next_op, mark: self.clock.mark() }
    }

    fn go_round(&mut self, start: LoopStart) {
        self.clock.charge_pass(start.mark);
        self.next_op = start.address;
    }

    pub(super) fn begin_for(&mut self, variable: Slot) -> Result<(), Reason> {
        let step = variable.narrow(self.operands.pop())?;
        let limit = variable.narrow(self.operands.pop())?;
        let start = self.loop_start();
        nest(&mut self.control.fors, ForLoop { start, variable, limit, step }, "FOR")
    }

    /// Naming an outer loop abandons those inside it.
    pub(super) fn next(&mut self, named: Option<Slot>) -> Result<(), Reason> {
        let fors = &mut self.control.fors;
        while named.is_some() && fors.last().is_some_and(|inner| named != Some(inner.variable)) {
            fors.pop();
        }
        let &ForLoop { start, variable, limit, step } =
            fors.last().ok_or(Reason::Unmatched("NEXT", "FOR"))?;
        let value = real(self.memory.load(variable).unwrap_or(0.0) + step)?;
        self.memory.store(variable, value)?;
        if !variable.is_integer {
            self.clock.count_real_step();
        }
        let is_finished = if step < 0.0 { value < limit } else { value > limit };
        if is_finished {
            fors.pop();
        } else {
            self.go_round(start);
        }
        Ok(())
    }

    pub(super) fn repeat(&mut self) -> Result<(), Reason> {
        let start = self.loop_start();
        nest(&mut self.control.repeats, start, "REPEAT")
    }

    pub(super) fn until(&mut self) -> Result<(), Reason> {
        let &start = self.control.repeats.last().ok_or(Reason::Unmatched("UNTIL", "REPEAT"))?;
        if self.operands.pop_integer()? == 0 {
            self.go_round(start);
        } else {
            self.control.repeats.pop();
        }
        Ok(())
    }

    pub(super) fn call(&mut self, routine: &Routine, arguments: usize) -> Result<(), Reason> {
        if routine.parameters.is_some_and(|parameters| parameters != arguments) {
            return Err(Reason::Arguments(routine.name));
        }
        self.enter(routine.kind, routine.address)
    }

    pub(super) fn read(&mut self, program: &Program) -> Result<(), Reason> {
        let &address = program.data.get(self.next_datum).ok_or(Reason::OutOfData)?;
        self.next_datum += 1;
        self.enter(RoutineKind::Function, address)
    }

    fn enter(&mut self, kind: RoutineKind, address: Address) -> Result<(), Reason> {
        let call = Call {
            kind,
            return_to: std::mem::replace(&mut self.next_op, address),
            locals: self.memory.local_count(),
            fors: self.control.fors.len(),
            repeats: self.control.repeats.len(),
        };
        nest(&mut self.control.calls, call, "PROC or FN")
    }

    pub(super) fn local(&mut self, variable: Slot) -> Result<(), Reason> {
        if self.control.calls.is_empty() {
            return Err(Reason::Unmatched("LOCAL", "PROC or FN"));
        }
        self.memory.make_local(variable)
    }

    pub(super) fn leave(&mut self, kind: RoutineKind) -> Result<(), Reason> {
        let Some(call) = self.control.calls.pop().filter(|call| call.kind == kind) else {
            return Err(match kind {
                RoutineKind::Procedure => Reason::Unmatched("ENDPROC", "PROC"),
                RoutineKind::Function => Reason::Unmatched("a result (=)", "FN"),
            });
        };
        self.memory.drop_locals_after(call.locals);
        self.control.fors.truncate(call.fors);
        self.control.repeats.truncate(call.repeats);
        self.next_op = call.return_to;
        Ok(())
    }
}
