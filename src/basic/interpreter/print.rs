//! PRINT, VDU, and the statements that stand for VDU codes.

use super::Interpreter;
use crate::basic::computer::system::NEW_LINE;
use crate::basic::error::Outcome;
use crate::basic::token::*;
use crate::basic::value::Value;

impl Interpreter<'_> {
    pub(super) fn print(&mut self) -> Outcome {
        let (mut pads, mut is_hexadecimal, mut ends_line) = (true, false, true);
        while !self.cursor.is_at_statement_end() {
            let format = self.format();
            ends_line = !self.cursor.eat(b';');
            if !ends_line {
                (pads, is_hexadecimal) = (false, false);
            } else if self.cursor.eat(b',') {
                (pads, is_hexadecimal) = (true, false);
                let column = self.printed_on_line.next_multiple_of(format.width.max(1));
                self.print_spaces(column - self.printed_on_line)?;
            } else if self.cursor.eat(b'~') {
                is_hexadecimal = true;
            } else if !self.print_layout()? {
                let text = match self.expression()? {
                    Value::Text(text) => text,
                    number => {
                        let digits = self.digits_of(&number, format, is_hexadecimal)?;
                        self.print_spaces(if pads {
                            format.width.saturating_sub(digits.len())
                        } else {
                            0
                        })?;
                        digits
                    }
                };
                self.print_text(&text)?;
            }
        }
        if ends_line { self.new_line() } else { Ok(()) }
    }

    /// Prints a `'`, TAB or SPC if one is next, and returns whether it was.
    pub(super) fn print_layout(&mut self) -> Outcome<bool> {
        if self.cursor.eat(b'\'') {
            self.new_line()?;
        } else if self.cursor.eat(SPC) {
            let count = self.integer_operand()? as u8;
            self.print_spaces(count.into())?;
        } else if self.cursor.eat(TAB) {
            let column = self.integer()? as u8;
            if self.cursor.eat(b',') {
                let row = self.integer()? as u8;
                self.computer.print(&[31, column, row])?;
            } else {
                if usize::from(column) < self.printed_on_line {
                    self.new_line()?;
                }
                self.print_spaces(usize::from(column) - self.printed_on_line)?;
            }
            self.cursor.close_bracket()?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    pub(super) fn print_text(&mut self, text: &[u8]) -> Outcome {
        for &byte in text {
            // COUNT is one byte.
            self.printed_on_line = if byte == b'\r' { 0 } else { (self.printed_on_line + 1) % 256 };
        }
        self.computer.print(text)
    }

    fn print_spaces(&mut self, count: usize) -> Outcome {
        self.print_text(&b" ".repeat(count))
    }

    fn new_line(&mut self) -> Outcome {
        self.print_text(NEW_LINE)
    }

    /// Runs VDU. A number sends one byte, or two if a semicolon follows it.
    pub(super) fn vdu(&mut self) -> Outcome {
        while !self.cursor.is_at_statement_end() {
            let bytes = self.integer()?.to_le_bytes();
            let length = if self.cursor.eat(b';') { 2 } else { 1 };
            self.computer.print(&bytes[..length])?;
            // On the BBC Master, `|` sends nine zeros, which complete any control code.
            if self.cursor.eat(b'|') {
                self.computer.print(&[0; 9])?;
            }
            self.cursor.eat(b',');
        }
        Ok(())
    }

    pub(super) fn screen_statement(&mut self, token: u8) -> Outcome {
        let plot = |action: i32, x: i32, y: i32| {
            [&[25, action as u8], &x.to_le_bytes()[..2], &y.to_le_bytes()[..2]].concat()
        };
        let name = name_of(token).unwrap_or_default();
        let codes = match token {
            CLS => vec![12],
            CLG => vec![16],
            COLOUR => vec![17, self.integer()? as u8],
            MODE => vec![22, self.integer()? as u8],
            GCOL => {
                self.numbers(name).map(|[action, colour]| vec![18, action as u8, colour as u8])?
            }
            MOVE => self.numbers(name).map(|[x, y]| plot(4, x, y))?,
            DRAW => self.numbers(name).map(|[x, y]| plot(5, x, y))?,
            _ => self.numbers(name).map(|[action, x, y]| plot(action, x, y))?,
        };
        self.computer.print(&codes)?;
        if matches!(token, CLS | MODE) {
            self.printed_on_line = 0;
        }
        if token == MODE {
            self.computer.memory.himem = self.computer.screen.mode.start;
        }
        Ok(())
    }

    pub(super) fn report(&mut self) -> Outcome {
        let message = self.trapped.as_ref().map(|error| error.reason.to_string());
        self.new_line()?;
        self.print_text(message.unwrap_or_default().as_bytes())
    }
}
