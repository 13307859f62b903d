//! Dispatches each statement, and implements those that have no file of their own.

use super::Interpreter;
use crate::basic::error::{ClosingStatement, Halt, Outcome, Reason};
use crate::basic::token::*;
use crate::basic::value::Value;

const SET_PTR: u8 = for_assigning(PTR);
const SET_PAGE: u8 = for_assigning(PAGE);
const SET_HIMEM: u8 = for_assigning(HIMEM);

impl Interpreter<'_> {
    /// Runs one statement. Returns `Some` if it ends a routine, holding the result if that is an
    /// FN.
    pub(super) fn statement(&mut self) -> Outcome<Option<Option<Value>>> {
        let first = self.cursor.take(1)[0];
        match first {
            ENDPROC => {
                return self.expect_call(PROC, ClosingStatement::EndProc).map(|()| Some(None));
            }
            b'=' => {
                self.expect_call(FN, ClosingStatement::Result)?;
                return Ok(Some(Some(self.expression()?)));
            }
            END | STOP => return Err(Halt::End),
            REM | DATA | DEF | ELSE => self.skip_line(),
            b'*' => {
                let line = self.cursor.take_while(|_| true);
                self.star_command(&line)?;
            }
            b'[' => self.assembly()?,
            LET => {}
            IF => self.if_statement()?,
            ON => self.on()?,
            GOTO | GOSUB => self.jump(first)?,
            RETURN => self.return_from_gosub()?,
            NEXT => self.next()?,
            REPEAT => self.repeat()?,
            UNTIL => self.until()?,
            RUN => self.run_again()?,
            CHAIN => self.chain()?,
            _ => {
                self.plain_statement(first)?;
                self.cursor.end_statement()?;
            }
        }
        Ok(None)
    }

    /// Runs a statement that must be followed by a colon or the end of the line.
    fn plain_statement(&mut self, first: u8) -> Outcome {
        match first {
            SOUND => {
                let arguments = self.numbers("SOUND")?;
                self.computer.sound(arguments)?;
            }
            ENVELOPE => {
                let arguments = self.numbers("ENVELOPE")?;
                self.computer.envelope(arguments.map(|argument| argument as u8))?;
            }
            PROC => {
                self.call(PROC)?;
            }
            FOR => self.begin_for()?,
            DIM => self.each(Self::dim)?,
            LOCAL => self.each(Self::local)?,
            READ => self.each(Self::read)?,
            RESTORE => self.restore()?,
            CLEAR => self.clear(),
            DELETE if self.is_at_prompt() => self.delete_lines()?,
            PRINT if self.cursor.peek() != b'#' => self.print()?,
            INPUT if self.cursor.peek() != b'#' => self.input()?,
            PRINT | BPUT => self.write_to_file()?,
            INPUT => self.input_from_file()?,
            CLOSE => {
                let channel = self.channel()?;
                self.computer.files.close(channel);
            }
            VDU => self.vdu()?,
            CLS | CLG | COLOUR | GCOL | MODE | MOVE | DRAW | PLOT => {
                self.screen_statement(first)?
            }
            REPORT => self.report()?,
            TRACE | WIDTH => {
                self.cursor.take_until(|byte| matches!(byte, b':' | ELSE));
            }
            OSCLI => {
                let line = self.text()?;
                self.star_command(&line)?;
            }
            CALL => self.call_statement()?,
            SET_PTR => {
                let channel = self.channel()?;
                let position = self.new_value()?.cast_unsigned() as usize;
                self.computer.files.stream(channel)?.position = position;
            }
            SET_PAGE..=SET_HIMEM => self.set_machine_variable(first - for_assigning(0))?,
            _ => self.assignment_or_mistake()?,
        }
        Ok(())
    }

    fn set_machine_variable(&mut self, token: u8) -> Outcome {
        let value = self.new_value()?;
        self.computer.catch_up()?;
        match token {
            TIME => self.computer.clock.set_time(value),
            PAGE => self.computer.memory.page = value as u16 & 0xff00,
            HIMEM => self.computer.memory.himem = value as u16,
            _ => {
                self.variables = Default::default();
                self.computer.memory.start_heap_at(value as u16);
            }
        }
        Ok(())
    }

    fn new_value(&mut self) -> Outcome<i32> {
        self.cursor.expect(b'=', "an equals sign")?;
        self.integer()
    }

    fn assignment_or_mistake(&mut self) -> Outcome {
        self.cursor.at = self.statement;
        let has_name = self.cursor.name().is_some();
        let is_assignment = match self.cursor.peek() {
            b'?' | b'!' => true,
            b'$' => !has_name,
            next => has_name && matches!(next, b'=' | b'('),
        };
        self.cursor.at = self.statement;
        if !is_assignment {
            return Err(Reason::NotAStatement(self.cursor.rest_of_line().into()).into());
        }
        self.assignment()?;
        Ok(())
    }

    /// Runs `item` for each entry of a comma-separated list.
    fn each(&mut self, item: fn(&mut Self) -> Outcome) -> Outcome {
        item(self)?;
        while self.cursor.eat(b',') {
            item(self)?;
        }
        Ok(())
    }

    /// Evaluates a statement's arguments, which must be exactly `NEEDS` numbers.
    pub(super) fn numbers<const NEEDS: usize>(
        &mut self,
        statement: &'static str,
    ) -> Outcome<[i32; NEEDS]> {
        let (mut numbers, mut has, mut items) = ([0; NEEDS], 0, 0);
        while items == 0 || self.cursor.eat(b',') {
            items += 1;
            // Allow an empty item, so that a line cut off after a comma is reported as having too
            // few numbers.
            if !self.cursor.is_at_statement_end() {
                let number = self.integer()?;
                if let Some(place) = numbers.get_mut(has) {
                    *place = number;
                }
                has += 1;
            }
        }
        self.cursor.end_statement()?;
        if has != NEEDS {
            return Err(Reason::NumberCount { statement, needs: NEEDS, has }.into());
        }
        if items != NEEDS { Err(Reason::SpareComma.into()) } else { Ok(numbers) }
    }
}
