//! The choice of statement, and those that do not change the flow of control.

use super::{Compiled, Compiler};
use crate::basic::error::Reason;
use crate::basic::keyword::{Keyword, Spelling};
use crate::basic::limits::MAX_DIMENSIONS;
use crate::basic::program::{Op, RoutineKind, Slot};

impl Compiler<'_> {
    pub(super) fn statement(&mut self) -> Compiled {
        if self.is_at_assignment() {
            self.assignment()?;
        } else if let Some(spelling) = self.keyword() {
            return self.keyword_statement(spelling);
        } else if self.scanner.eat("*") {
            self.scanner.skip_line();
            self.emit(Op::Skipped);
        } else if self.scanner.eat("=") {
            self.expression_then(Op::Leave(RoutineKind::Function))?;
        } else {
            return Err(self.unknown_statement());
        }
        self.end_of_statement()
    }

    fn keyword_statement(&mut self, spelling: Spelling) -> Compiled {
        let start = self.scanner;
        self.scanner.advance(spelling.length);
        match spelling.keyword() {
            // Another statement may follow these without a colon.
            Keyword::If => return self.condition(),
            Keyword::Else => return self.alternative(),
            Keyword::Def => return self.definition(),
            Keyword::Repeat => return self.repeat(),

            Keyword::Sound => self.numbers("SOUND", 4, Op::Sound)?,
            Keyword::Envelope => self.envelope()?,
            Keyword::Let if self.is_at_assignment() => self.assignment()?,
            Keyword::Let if self.eat_keyword(Keyword::Time) => self.set_time()?,
            Keyword::Time => self.set_time()?,
            Keyword::Dim => self.each(Self::dim)?,
            Keyword::Local => self.each(Self::local)?,
            Keyword::Read => self.each(Self::read)?,
            Keyword::Data => self.data(),
            Keyword::Restore if self.is_at_statement_end() => self.emit(Op::Restore),
            Keyword::Restore => self.expression_then(Op::RestoreToLine)?,
            Keyword::For => self.for_loop()?,
            Keyword::Next => self.each(Self::next)?,
            Keyword::Until => self.expression_then(Op::Until)?,
            Keyword::Goto => self.expression_then(Op::Goto)?,
            Keyword::Gosub => self.expression_then(Op::Gosub)?,
            Keyword::Return => self.emit(Op::Return),
            Keyword::On => self.on()?,
            Keyword::Proc => self.call(RoutineKind::Procedure)?,
            Keyword::EndProc => self.emit(Op::Leave(RoutineKind::Procedure)),
            Keyword::End => self.emit(Op::End),
            Keyword::Rem => self.scanner.skip_line(),
            Keyword::Skipped => {
                self.skip_statement()?;
                self.emit(Op::Skipped);
            }
            Keyword::Keyboard => return Err(Reason::Keyboard(spelling.entry.name)),
            Keyword::Command | Keyword::Unsupported if spelling.is_capitals => {
                return Err(Reason::Unsupported(spelling.entry.name));
            }
            _ => return Err(Reason::NotAStatement(start.rest().into())),
        }
        self.end_of_statement()
    }

    fn unknown_statement(&mut self) -> Reason {
        let text = self.scanner.rest();
        if self.scanner.is_at("[") {
            return Reason::Unsupported("assembly language");
        }
        self.scanner.advance(self.scanner.name().map_or(0, str::len));
        if self.is_at_indirection() && text.contains('=') {
            return Reason::Memory;
        }
        Reason::NotAStatement(text.into())
    }

    pub(super) fn expression_then(&mut self, op: Op) -> Compiled {
        self.expression()?;
        self.emit(op);
        Ok(())
    }

    pub(super) fn envelope(&mut self) -> Compiled {
        self.numbers("ENVELOPE", 14, Op::Envelope)
    }

    fn numbers(&mut self, statement: &'static str, needs: usize, op: Op) -> Compiled {
        let mut has = 0;
        let items = self.list(|compiler| {
            // A line that was cut off after a comma is best explained by its count.
            if compiler.is_at_statement_end() {
                return Ok(());
            }
            has += 1;
            compiler.expression()
        })?;
        self.end_of_statement()?;
        if has != needs {
            return Err(Reason::NumberCount { statement, needs, has });
        }
        if items != needs {
            return Err(Reason::SpareComma);
        }
        self.emit(op);
        Ok(())
    }

    pub(super) fn assignment(&mut self) -> Compiled {
        let store = self.destination()?;
        self.expect("=", "an equals sign")?;
        let start = self.here();
        self.expression()?;
        if let Ok(Op::Store(variable)) = store {
            let value = self.program.ops[start..].iter_mut();
            for op in value.filter(|op| **op == Op::Load(variable)) {
                *op = Op::LoadOrZero(variable);
            }
        }
        self.emit_or_failure(store);
        Ok(())
    }

    /// Compiles any subscripts, and gives the operation that will store there, or fail to.
    fn destination(&mut self) -> Compiled<Compiled<Op>> {
        let name = self.name()?;
        let dimensions = self.bracketed_list(Self::expression)?;
        if dimensions == 0 {
            return Ok(Ok(Op::Store(self.symbols.variables.declare(name)?)));
        }
        let array = self.symbols.arrays.find(name).ok_or(Reason::NoSuchArray(name.into()));
        Ok(array.map(|array| Op::StoreElement { array, dimensions }))
    }

    pub(super) fn variable(&mut self) -> Compiled<Slot> {
        let name = self.name()?;
        self.symbols.variables.declare(name)
    }

    fn set_time(&mut self) -> Compiled {
        self.expect("=", "an equals sign")?;
        self.expression_then(Op::SetTime)
    }

    fn dim(&mut self) -> Compiled {
        let name = self.name()?;
        match self.bracketed_list(Self::expression)? {
            0 => Err(Reason::Memory),
            dimensions @ ..=MAX_DIMENSIONS => {
                let array = self.symbols.arrays.declare(name)?;
                self.emit(Op::Dim { array, dimensions });
                Ok(())
            }
            _ => Err(Reason::TooMany(MAX_DIMENSIONS, "dimensions")),
        }
    }

    fn local(&mut self) -> Compiled {
        self.variable().map(|variable| self.emit(Op::Local(variable)))
    }

    fn read(&mut self) -> Compiled {
        let store = self.destination()?;
        self.emit(Op::Read);
        self.emit_or_failure(store);
        Ok(())
    }

    /// A bad item fails only if it is read.
    fn data(&mut self) {
        self.emit_jump_to_line_end();
        loop {
            self.program.data.push(self.here());
            self.deferring_failure(Self::datum);
            while !self.scanner.eat(",") {
                if self.scanner.is_at_end() || self.scanner.skip_token().is_err() {
                    return;
                }
            }
        }
    }

    fn datum(&mut self) -> Compiled {
        self.expression_then(Op::Leave(RoutineKind::Function))?;
        if !self.scanner.is_at(",") && !self.is_at_statement_end() {
            return Err(self.scanner.expected("a comma"));
        }
        Ok(())
    }
}
