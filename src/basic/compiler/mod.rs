//! Turns lines into a [`Program`].

mod envelopes;
mod expressions;
mod flow;
mod statements;
mod symbols;
mod words;

use std::mem::take;

pub use envelopes::{FoundEnvelope, find_envelopes};

use super::error::{Error, Reason};
use super::program::{Address, LineStart, Op, Program};
use super::source::{Line, Scanner, in_program_order, read_lines};
use symbols::Symbols;

/// Two are nearly always enough.
const MAX_PASSES: usize = 5;

type Compiled<T = ()> = Result<T, Reason>;

impl Program {
    /// Fails only for limits. Like the machine, a program complains of a bad statement only when
    /// it gets there.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let lines = in_program_order(read_lines(text)?);
        let mut compiler = Compiler::default();
        let mut program = Self::default();
        // A name may be used above the line that gives it a value, and knowing it can change how
        // that use is read. So compile again until no new name turns up.
        for _ in 0..MAX_PASSES {
            let names_known = compiler.symbols.count();
            program = compiler.pass(&lines)?;
            if compiler.symbols.count() == names_known {
                break;
            }
        }
        Ok(Self {
            variable_names: compiler.symbols.variables.names(),
            array_names: compiler.symbols.arrays.names(),
            ..program
        })
    }
}

#[derive(Default)]
struct Compiler<'a> {
    scanner: Scanner<'a>,
    symbols: Symbols<'a>,
    program: Program,
    /// Jumps that land after this line's next ELSE, or at its end if there is none.
    jumps_to_else: Vec<Address>,
    jumps_to_line_end: Vec<Address>,
    expression_depth: usize,
    exceeded_limit: Option<Reason>,
}

impl<'a> Compiler<'a> {
    fn pass(&mut self, lines: &'a [Line]) -> Result<Program, Error> {
        for line in lines {
            self.line(line);
            if let Some(reason) = self.exceeded_limit {
                return Err(line.place.error(reason));
            }
        }
        Ok(take(&mut self.program))
    }

    fn line(&mut self, line: &'a Line) {
        let start =
            LineStart { place: line.place, address: self.here(), datum: self.program.data.len() };
        self.program.lines.push(start);
        if line.place.number.is_some() {
            self.program.numbered_lines.push(start);
        }
        self.scanner = Scanner::new(&line.text);
        while !self.scanner.is_at_end() {
            if !self.scanner.eat(":") {
                self.compile_or_skip(Self::statement);
            }
        }
        self.land_jumps_to_else();
        for jump in take(&mut self.jumps_to_line_end) {
            self.land(jump);
        }
    }

    /// If `compile` fails, replaces what it made with an operation that fails for that reason.
    fn deferring_failure<T>(
        &mut self,
        compile: impl FnOnce(&mut Self) -> Compiled<T>,
    ) -> Option<T> {
        let start = self.here();
        let outcome = compile(self);
        if let Err(reason) = outcome {
            if matches!(reason, Reason::TooMany(..) | Reason::TooDeep(..)) {
                self.exceeded_limit = Some(reason);
            }
            self.program.ops.truncate(start);
            while self.jumps_to_else.pop_if(|jump| *jump >= start).is_some() {}
            self.emit_failure(reason);
        }
        outcome.ok()
    }

    /// Tries `compile`, and then goes back.
    fn would_compile(&mut self, compile: impl FnOnce(&mut Self) -> Compiled) -> bool {
        let (scanner, start) = (self.scanner, self.here());
        let compiles = compile(self).is_ok();
        self.scanner = scanner;
        self.program.ops.truncate(start);
        compiles
    }

    /// As [`Self::deferring_failure`], and goes on from the end of the statement.
    fn compile_or_skip(&mut self, compile: fn(&mut Self) -> Compiled) {
        if self.deferring_failure(compile).is_none() {
            // A second fault in it would never be reached.
            self.skip_statement().ok();
        }
    }

    /// Compiles items with commas between them, and counts them.
    fn list(&mut self, mut item: impl FnMut(&mut Self) -> Compiled) -> Compiled<usize> {
        let mut count = 0;
        while count == 0 || self.scanner.eat(",") {
            item(self)?;
            count += 1;
        }
        Ok(count)
    }

    /// A list whose length does not matter.
    fn each(&mut self, item: impl FnMut(&mut Self) -> Compiled) -> Compiled {
        self.list(item)?;
        Ok(())
    }

    /// No items, if there is no bracket.
    fn bracketed_list(&mut self, item: impl FnMut(&mut Self) -> Compiled) -> Compiled<usize> {
        if !self.scanner.eat("(") {
            return Ok(0);
        }
        let count = self.list(item)?;
        self.expect(")", "a closing bracket")?;
        Ok(count)
    }

    fn expect(&mut self, symbol: &str, description: &'static str) -> Compiled {
        if self.scanner.eat(symbol) { Ok(()) } else { Err(self.scanner.expected(description)) }
    }

    fn here(&self) -> Address {
        self.program.ops.len()
    }

    fn emit(&mut self, op: Op) {
        self.program.ops.push(op);
    }

    fn emit_failure(&mut self, reason: Reason) {
        self.emit(Op::Fail(self.program.failures.len()));
        self.program.failures.push(reason);
    }

    fn emit_or_failure(&mut self, op: Compiled<Op>) {
        match op {
            Ok(op) => self.emit(op),
            Err(reason) => self.emit_failure(reason),
        }
    }

    /// Emits a jump whose target [`Self::land`] will fill in.
    fn emit_jump(&mut self, jump: impl FnOnce(Address) -> Op) -> Address {
        let address = self.here();
        self.emit(jump(Address::MAX));
        address
    }

    fn land(&mut self, jump: Address) {
        let here = self.here();
        if let Op::Jump(target) | Op::JumpIfFalse(target) | Op::Choice { otherwise: target, .. } =
            &mut self.program.ops[jump]
        {
            *target = here;
        }
    }

    fn land_jumps_to_else(&mut self) {
        for jump in take(&mut self.jumps_to_else) {
            self.land(jump);
        }
    }

    fn emit_jump_to_line_end(&mut self) {
        let jump = self.emit_jump(Op::Jump);
        self.jumps_to_line_end.push(jump);
    }
}
