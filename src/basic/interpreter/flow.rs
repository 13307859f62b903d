//! Branches and loops.
//!
//! BBC BASIC has no blocks. Loops are matched as the program runs, and a false IF goes to the next
//! ELSE on its line, whichever IF that was written for.

use super::Interpreter;
use super::stacks::{ForLoop, push_frame};
use super::targets::IfUndefined;
use crate::basic::computer::Work;
use crate::basic::error::{ClosingStatement, Outcome, Reason};
use crate::basic::limits::{MAX_GOSUB_DEPTH, MAX_LOOP_DEPTH};
use crate::basic::token::*;
use crate::basic::value::{Kind, Value};

impl Interpreter<'_> {
    pub(super) fn if_statement(&mut self) -> Outcome {
        if self.integer()? == 0 {
            return self.go_to_else();
        }
        self.cursor.eat(THEN);
        self.implied_goto()
    }

    fn go_to_else(&mut self) -> Outcome {
        let skipped = self.cursor.take_until(|byte| matches!(byte, ELSE | REM | DATA));
        self.charge_for(Work::FalseByte, count_non_spaces(&skipped));
        if self.cursor.eat(ELSE) {
            return self.implied_goto();
        }
        self.skip_line();
        Ok(())
    }

    fn implied_goto(&mut self) -> Outcome {
        if matches!(self.cursor.peek(), LINE_NUMBER | b'0'..=b'9') {
            self.cursor.at = self.line()?;
        }
        Ok(())
    }

    pub(super) fn skip_line(&mut self) {
        let skipped = self.cursor.take_while(|_| true);
        self.charge_for(Work::SkippedByte, count_non_spaces(&skipped));
    }

    /// Consumes a line number, and returns the offset in the code at which that line starts.
    pub(super) fn line(&mut self) -> Outcome<usize> {
        self.cursor.peek();
        let number = match *self.cursor.rest() {
            [LINE_NUMBER, top_bits, low @ 0x40..0x80, high @ 0x40..0x80, ..] => {
                self.cursor.at += 4;
                decode_line_number([top_bits, low, high]).into()
            }
            _ => self.integer()?,
        };
        if self.is_at_prompt() {
            self.reload_if_page_moved()?;
        }
        let index = *self.loaded.index.lines.get(&number).ok_or(Reason::NoSuchLine(number))?;
        self.charge(Work::Jump);
        self.charge_for(Work::LineSearch, index);
        Ok(self.loaded.program.lines[index].start)
    }

    /// Runs GOTO or GOSUB. A GOSUB returns to the end of its statement.
    pub(super) fn jump(&mut self, token: u8) -> Outcome {
        let line = self.line()?;
        if token == GOSUB {
            self.cursor.take_until(|byte| matches!(byte, b':' | ELSE | REM));
            push_frame(&mut self.stacks.gosubs, self.cursor.at, MAX_GOSUB_DEPTH, "GOSUB")?;
        }
        self.cursor.at = line;
        Ok(())
    }

    pub(super) fn return_from_gosub(&mut self) -> Outcome {
        self.cursor.at =
            self.stacks.gosubs.pop().ok_or(Reason::Unmatched(ClosingStatement::Return))?;
        Ok(())
    }

    pub(super) fn on(&mut self) -> Outcome {
        if self.cursor.eat(ERROR) {
            if self.cursor.eat(OFF) {
                self.handler = None;
            } else {
                self.handler = Some(self.cursor.at);
                self.skip_line();
            }
            return Ok(());
        }
        let choice = self.integer()?;
        let Some(token) = [GOTO, GOSUB].into_iter().find(|token| self.cursor.eat(*token)) else {
            return Err(self.cursor.expected("GOTO or GOSUB").into());
        };
        for place in 1.. {
            if place == choice {
                return self.jump(token);
            }
            self.cursor.take_until(|byte| matches!(byte, b',' | b':' | ELSE));
            if !self.cursor.eat(b',') {
                break;
            }
        }
        self.cursor.take_until(|byte| matches!(byte, ELSE | REM));
        if self.cursor.peek() == ELSE { self.go_to_else() } else { Err(Reason::OnRange.into()) }
    }

    pub(super) fn begin_for(&mut self) -> Outcome {
        let counter = self.assignment()?;
        self.cursor.expect(TO, "TO")?;
        let bound = |interpreter: &mut Self| -> Outcome<f64> {
            let value = interpreter.expression()?;
            Ok(interpreter.convert(value, counter.kind())?.to_real()?)
        };
        let limit = bound(self)?;
        let step = if self.cursor.eat(STEP) { bound(self)? } else { 1.0 };
        self.charge(Work::For);
        let frame = ForLoop { body: self.cursor.at, counter, limit, step };
        Ok(push_frame(&mut self.stacks.fors, frame, MAX_LOOP_DEPTH, "FOR")?)
    }

    /// Runs NEXT. Naming an outer loop abandons the loops inside it, and `NEXT,` closes two loops
    /// without naming either.
    pub(super) fn next(&mut self) -> Outcome {
        loop {
            if !self.cursor.is_at_statement_end() && self.cursor.peek() != b',' {
                let named = self.target(IfUndefined::Fail)?;
                while self.stacks.fors.pop_if(|inner| inner.counter != named).is_some() {}
            }
            if self.step_loop()? {
                return Ok(());
            }
            if !self.cursor.eat(b',') {
                return Ok(self.cursor.end_statement()?);
            }
        }
    }

    /// Steps the innermost FOR loop, and returns whether it repeats.
    fn step_loop(&mut self) -> Outcome<bool> {
        let innermost = self.stacks.fors.last().ok_or(Reason::Unmatched(ClosingStatement::Next))?;
        let &ForLoop { body, counter, limit, step } = innermost;
        let sum = self.load(counter).to_real()? + step;
        let (work, value) = match counter.kind() {
            Kind::Integer => (Work::IntegerNext, Value::Integer(sum as i64 as i32)),
            _ => (Work::RealNext, Value::rounded(sum)?),
        };
        self.charge(work);
        if work == Work::RealNext {
            // The ROM lines up the two numbers by whole bytes, and then by single bits.
            let exponent = |number: f64| (number.to_bits() >> 52 & 0x7ff) as usize;
            self.charge_for(Work::AlignedBit, exponent(sum).abs_diff(exponent(step)) % 8);
        }
        let count = value.to_real()?;
        self.store(counter, value)?;
        let repeats = if step < 0.0 { count >= limit } else { count <= limit };
        if repeats {
            self.cursor.at = body;
        } else {
            self.stacks.fors.pop();
        }
        Ok(repeats)
    }

    pub(super) fn repeat(&mut self) -> Outcome {
        Ok(push_frame(&mut self.stacks.repeats, self.cursor.at, MAX_LOOP_DEPTH, "REPEAT")?)
    }

    pub(super) fn until(&mut self) -> Outcome {
        let is_over = self.integer()? != 0;
        self.cursor.end_statement()?;
        let body = *self.stacks.repeats.last().ok_or(Reason::Unmatched(ClosingStatement::Until))?;
        if is_over {
            self.stacks.repeats.pop();
        } else {
            self.cursor.at = body;
        }
        Ok(())
    }
}

/// Counts the bytes that are not spaces. Skipping a space takes no time here, so that a program's
/// timing does not depend on how its listing is spaced.
pub fn count_non_spaces(code: &[u8]) -> usize {
    code.iter().filter(|byte| **byte != b' ').count()
}
