//! PROC, FN and LOCAL.

use super::Interpreter;
use super::index::is_routine_byte;
use super::stacks::push_frame;
use super::targets::IfUndefined;
use super::variables::Target;
use crate::basic::computer::Work;
use crate::basic::error::{ClosingStatement, Outcome, Reason};
use crate::basic::limits::{MAX_CALL_DEPTH, MAX_LOCALS};
use crate::basic::value::Value;

impl Interpreter<'_> {
    /// Calls a routine, and returns its result if it is an FN. `kind` is the PROC or FN token that
    /// has just been consumed.
    pub(super) fn call(&mut self, kind: u8) -> Outcome<Option<Value>> {
        self.cursor.peek();
        let name = [&[kind], &*self.cursor.take_while(is_routine_byte)].concat();
        let found = self.loaded.index.routines.get(&name);
        let heading = *found.ok_or_else(|| Reason::NoSuchRoutine(name[..].into()))?;
        self.charge(Work::Call);
        self.charge_for(Work::NameLetter, name.len() - 1);
        let arguments = self.bracketed_list(Self::expression)?;

        let caller = (self.cursor.clone(), self.statement, self.computer.clock.is_free);
        self.go_to(heading);
        let parameters =
            self.bracketed_list(|interpreter| interpreter.target(IfUndefined::Create))?;
        if parameters.len() != arguments.len() {
            return Err(Reason::Arguments(name[..].into()).into());
        }
        push_frame(&mut self.stacks.calls, kind, MAX_CALL_DEPTH, "PROC or FN")?;
        let (locals, depth) = (self.stacks.locals.len(), self.stacks.expression_depth);
        self.stacks.expression_depth = 0;
        for (parameter, argument) in parameters.into_iter().zip(arguments) {
            self.shadow(parameter, argument)?;
        }

        let result = self.statements()?;
        for (target, value) in self.stacks.locals.split_off(locals).into_iter().rev() {
            self.store(target, value)?;
        }
        self.stacks.calls.pop();
        self.stacks.expression_depth = depth;
        (self.cursor, self.statement, self.computer.clock.is_free) = caller;
        Ok(result)
    }

    /// Fails unless the innermost call is of this kind.
    pub(super) fn expect_call(&self, kind: u8, statement: ClosingStatement) -> Outcome {
        if self.stacks.calls.last() == Some(&kind) {
            Ok(())
        } else {
            Err(Reason::Unmatched(statement).into())
        }
    }

    pub(super) fn local(&mut self) -> Outcome {
        if self.stacks.calls.is_empty() {
            return Err(Reason::Unmatched(ClosingStatement::Local).into());
        }
        let target = self.target(IfUndefined::Create)?;
        self.shadow(target, target.kind().zero())
    }

    /// Saves a variable's value, to be restored when the call ends, and gives it a new one.
    fn shadow(&mut self, target: Target, value: Value) -> Outcome {
        if self.stacks.locals.len() >= MAX_LOCALS {
            return Err(Reason::TooMany(MAX_LOCALS, "parameters and LOCAL variables").into());
        }
        self.charge(Work::Local);
        let shadowed = self.load(target);
        self.stacks.locals.push((target, shadowed));
        self.store(target, value)
    }

    /// Consumes a list in brackets. The list is empty if no bracket is next.
    fn bracketed_list<T>(&mut self, item: impl Fn(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        let mut items = Vec::new();
        while self.cursor.eat(if items.is_empty() { b'(' } else { b',' }) {
            items.push(item(self)?);
        }
        if !items.is_empty() {
            self.cursor.close_bracket()?;
        }
        Ok(items)
    }
}
