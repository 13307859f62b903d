//! Branches, loops and calls.
//!
//! BBC BASIC has no blocks. Loops are matched as the program runs, and a false IF goes to the next
//! ELSE on its line, whichever IF that was written for.

use super::{Compiled, Compiler};
use crate::basic::error::Reason;
use crate::basic::keyword::Keyword;
use crate::basic::program::{Address, Op, Routine, RoutineKind};

impl Compiler<'_> {
    pub(super) fn condition(&mut self) -> Compiled {
        self.expression()?;
        self.emit_jump_to_else(Op::JumpIfFalse);
        self.eat_keyword(Keyword::Then);
        self.implied_goto()
    }

    pub(super) fn alternative(&mut self) -> Compiled {
        self.emit_jump_to_line_end();
        self.land_jumps_to_else();
        // The jumps have landed, so a failure must not take back the code before this point.
        self.compile_or_skip(Self::implied_goto);
        Ok(())
    }

    fn emit_jump_to_else(&mut self, jump: fn(Address) -> Op) {
        let jump = self.emit_jump(jump);
        self.jumps_to_else.push(jump);
    }

    fn implied_goto(&mut self) -> Compiled {
        if self.scanner.is_at_digit() {
            self.expression_then(Op::Goto)?;
        }
        Ok(())
    }

    pub(super) fn on(&mut self) -> Compiled {
        // The handler is for Escape and the screen. An error here stops with its own message.
        if self.eat_keyword(Keyword::Error) {
            self.scanner.skip_line();
            return Ok(());
        }
        self.expression()?;
        let transfer = if self.eat_keyword(Keyword::Goto) {
            Op::Goto
        } else if self.eat_keyword(Keyword::Gosub) {
            Op::Gosub
        } else {
            return Err(self.scanner.expected("GOTO or GOSUB"));
        };
        let (mut ordinal, mut exits) = (0, Vec::new());
        self.list(|compiler| {
            ordinal += 1;
            let choice = compiler.emit_jump(|otherwise| Op::Choice { ordinal, otherwise });
            compiler.expression_then(transfer)?;
            exits.push(compiler.emit_jump(Op::Jump));
            compiler.land(choice);
            Ok(())
        })?;
        self.no_choice();
        for exit in exits {
            self.land(exit);
        }
        Ok(())
    }

    fn no_choice(&mut self) {
        if self.keyword().is_some_and(|spelling| spelling.keyword() == Keyword::Else) {
            self.emit(Op::Discard);
            self.emit_jump_to_else(Op::Jump);
        } else {
            self.emit_failure(Reason::OnRange);
        }
    }

    pub(super) fn for_loop(&mut self) -> Compiled {
        let variable = self.variable()?;
        self.expect("=", "an equals sign")?;
        self.expression_then(Op::Store(variable))?;
        if !self.eat_keyword(Keyword::To) {
            return Err(self.scanner.expected("TO"));
        }
        self.expression()?;
        if self.eat_keyword(Keyword::Step) {
            self.expression()?;
        } else {
            self.emit(Op::Push(1.0));
        }
        self.emit(Op::For(variable));
        Ok(())
    }

    /// `NEXT,` closes two loops without naming either.
    pub(super) fn next(&mut self) -> Compiled {
        let is_named = !self.is_at_statement_end() && !self.scanner.is_at(",");
        let variable = is_named.then(|| self.variable()).transpose()?;
        self.emit(Op::Next(variable));
        Ok(())
    }

    pub(super) fn repeat(&mut self) -> Compiled {
        self.emit(Op::Repeat);
        Ok(())
    }

    /// A program that runs into a DEF passes over its line, even if that is malformed.
    pub(super) fn definition(&mut self) -> Compiled {
        self.emit_jump_to_line_end();
        self.compile_or_skip(Self::routine);
        Ok(())
    }

    fn routine(&mut self) -> Compiled {
        let kind = if self.eat_keyword(Keyword::Proc) {
            RoutineKind::Procedure
        } else if self.eat_keyword(Keyword::Fn) {
            RoutineKind::Function
        } else {
            return Err(self.scanner.expected("PROC or FN"));
        };
        let name = self.routine_name(kind)?;
        let index = self.symbols.routines.declare(name.clone())?.index;
        let address = self.here();
        let parameters = self.parameters();
        // Of two with the same name, the machine finds the first.
        self.program.routines.entry(index).or_insert(Routine {
            name: name.as_str().into(),
            kind,
            address,
            parameters: parameters.ok(),
        });
        parameters.map(drop)
    }

    fn parameters(&mut self) -> Compiled<usize> {
        let mut variables = Vec::new();
        let count = self.bracketed_list(|compiler| {
            compiler.variable().map(|variable| variables.push(variable))
        })?;
        // The last argument is on top of the stack.
        for variable in variables.into_iter().rev() {
            self.emit(Op::Local(variable));
            self.emit(Op::Store(variable));
        }
        Ok(count)
    }

    pub(super) fn call(&mut self, kind: RoutineKind) -> Compiled {
        let name = self.routine_name(kind)?;
        let arguments = self.bracketed_list(Self::expression)?;
        let call = match self.symbols.routines.find(&name) {
            Some(slot) => Ok(Op::Call { routine: slot.index, arguments }),
            None => Err(Reason::NoSuchRoutine(name.as_str().into())),
        };
        self.emit_or_failure(call);
        Ok(())
    }

    fn routine_name(&mut self, kind: RoutineKind) -> Compiled<String> {
        let word = self.scanner.word();
        if word.is_empty() {
            return Err(self.scanner.expected("a name"));
        }
        self.scanner.advance(word.len());
        Ok(match kind {
            RoutineKind::Procedure => format!("PROC{word}"),
            RoutineKind::Function => format!("FN{word}"),
        })
    }
}
