//! Branches and loops.
//!
//! BBC BASIC has no blocks. Loops are matched as the program runs, and a false IF goes to the next
//! ELSE on its line, whichever IF that was written for.

use super::Interpreter;
use super::stacks::{ForLoop, nest};
use super::targets::IfNew;
use crate::basic::computer::Work;
use crate::basic::error::{Closer, Outcome, Reason};
use crate::basic::limits::{MAX_GOSUB_DEPTH, MAX_LOOP_DEPTH};
use crate::basic::token::*;
use crate::basic::value::{Kind, Value};

impl Interpreter<'_> {
    pub(super) fn condition(&mut self) -> Outcome {
        if self.integer()? == 0 {
            return self.go_to_else();
        }
        self.cursor.eat(THEN);
        self.implied_goto()
    }

    fn go_to_else(&mut self) -> Outcome {
        let passed = self.cursor.take_until(|byte| matches!(byte, ELSE | REM | DATA));
        self.charge_for(Work::FalseByte, without_spaces(&passed));
        if self.cursor.eat(ELSE) {
            return self.implied_goto();
        }
        self.pass_line();
        Ok(())
    }

    fn implied_goto(&mut self) -> Outcome {
        if matches!(self.cursor.peek(), LINE_NUMBER | b'0'..=b'9') {
            self.cursor.at = self.line()?;
        }
        Ok(())
    }

    pub(super) fn pass_line(&mut self) {
        let passed = self.cursor.take_while(|_| true);
        self.charge_for(Work::PassedByte, without_spaces(&passed));
    }

    /// Reads a line's number, and gives the place where that line starts.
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
            self.follow_page()?;
        }
        let index = *self.loaded.landmarks.lines.get(&number).ok_or(Reason::NoSuchLine(number))?;
        self.charge(Work::Jump);
        self.charge_for(Work::LineSearch, index);
        Ok(self.loaded.program.lines[index].start)
    }

    /// GOTO or GOSUB, whose RETURN comes back to the end of the statement.
    pub(super) fn jump(&mut self, token: u8) -> Outcome {
        let line = self.line()?;
        if token == GOSUB {
            self.cursor.take_until(|byte| matches!(byte, b':' | ELSE | REM));
            nest(&mut self.stacks.gosubs, self.cursor.at, MAX_GOSUB_DEPTH, "GOSUB")?;
        }
        self.cursor.at = line;
        Ok(())
    }

    pub(super) fn return_from_gosub(&mut self) -> Outcome {
        self.cursor.at = self.stacks.gosubs.pop().ok_or(Reason::Unmatched(Closer::Return))?;
        Ok(())
    }

    pub(super) fn on(&mut self) -> Outcome {
        if self.cursor.eat(ERROR) {
            if self.cursor.eat(OFF) {
                self.handler = None;
            } else {
                self.handler = Some(self.cursor.at);
                self.pass_line();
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
        Ok(nest(&mut self.stacks.fors, frame, MAX_LOOP_DEPTH, "FOR")?)
    }

    /// Naming an outer loop abandons those inside it. `NEXT,` closes two without naming either.
    pub(super) fn next(&mut self) -> Outcome {
        loop {
            if !self.cursor.is_at_statement_end() && self.cursor.peek() != b',' {
                let named = self.target(IfNew::Fail)?;
                while self.stacks.fors.pop_if(|inner| inner.counter != named).is_some() {}
            }
            if self.count_on()? {
                return Ok(());
            }
            if !self.cursor.eat(b',') {
                return Ok(self.cursor.end_statement()?);
            }
        }
    }

    /// Steps the innermost loop, and says whether it goes round again.
    fn count_on(&mut self) -> Outcome<bool> {
        let innermost = self.stacks.fors.last().ok_or(Reason::Unmatched(Closer::Next))?;
        let &ForLoop { body, counter, limit, step } = innermost;
        let sum = self.load(counter).to_real()? + step;
        let (work, value) = match counter.kind() {
            Kind::Integer => (Work::IntegerNext, Value::Integer(sum as i64 as i32)),
            _ => (Work::RealNext, Value::rounded(sum)?),
        };
        self.charge(work);
        let count = value.to_real()?;
        self.store(counter, value)?;
        let goes_round = if step < 0.0 { count >= limit } else { count <= limit };
        if goes_round {
            self.cursor.at = body;
        } else {
            self.stacks.fors.pop();
        }
        Ok(goes_round)
    }

    pub(super) fn repeat(&mut self) -> Outcome {
        Ok(nest(&mut self.stacks.repeats, self.cursor.at, MAX_LOOP_DEPTH, "REPEAT")?)
    }

    pub(super) fn until(&mut self) -> Outcome {
        let is_over = self.integer()? != 0;
        self.cursor.end_statement()?;
        let body = *self.stacks.repeats.last().ok_or(Reason::Unmatched(Closer::Until))?;
        if is_over {
            self.stacks.repeats.pop();
        } else {
            self.cursor.at = body;
        }
        Ok(())
    }
}

/// Spaces cost nothing here, so that a program keeps its time however it is listed.
pub fn without_spaces(code: &[u8]) -> usize {
    code.iter().filter(|byte| **byte != b' ').count()
}
