//! String functions.

use super::Interpreter;
use super::cursor::Cursor;
use super::expression::negated;
use crate::basic::computer::Work;
use crate::basic::computer::memory::RESIDENT_VARIABLES;
use crate::basic::error::Outcome;
use crate::basic::number::Format;
use crate::basic::token::{ASC, CHR, INSTR, LEFT, LEN, MID, STR, STRING, VAL};
use crate::basic::value::Value;

impl Interpreter<'_> {
    /// Evaluates the string function whose token has just been consumed.
    pub(super) fn string_function(&mut self, token: u8) -> Outcome<Value> {
        match token {
            ASC => {
                let text = self.operand()?.into_text()?;
                Ok(Value::Integer(text.first().map_or(-1, |byte| i32::from(*byte))))
            }
            LEN => Ok(Value::Integer(self.operand()?.into_text()?.len() as i32)),
            CHR => Ok(Value::Text(vec![self.integer_operand()? as u8])),
            VAL => {
                let text = self.operand()?.into_text()?;
                self.value_of(&text)
            }
            STR => {
                let is_hexadecimal = self.cursor.eat(b'~');
                let format = Some(self.format()).filter(|format| format.is_for_str);
                let value = self.operand()?;
                self.digits_of(&value, format.unwrap_or(Format::FOR_STR), is_hexadecimal)
                    .map(Value::Text)
            }
            _ => {
                let value = match token {
                    STRING => self.repeated()?,
                    INSTR => self.position()?,
                    _ => self.slice(token)?,
                };
                self.cursor.close_bracket()?;
                Ok(value)
            }
        }
    }

    /// Returns the number at the start of `text`, or 0 if there is none, as VAL does.
    pub(super) fn value_of(&mut self, text: &[u8]) -> Outcome<Value> {
        let outer = std::mem::replace(&mut self.cursor, Cursor::new(text.into(), 0));
        let is_negative = !self.cursor.eat(b'+') && self.cursor.eat(b'-');
        self.cursor.peek();
        let value = self.decimal()?;
        self.cursor = outer;
        Ok(if is_negative { negated(value)? } else { value })
    }

    pub(super) fn format(&self) -> Format {
        Format::new(self.computer.memory.word(RESIDENT_VARIABLES))
    }

    pub(super) fn digits_of(
        &mut self,
        value: &Value,
        format: Format,
        is_hexadecimal: bool,
    ) -> Outcome<Vec<u8>> {
        if is_hexadecimal {
            return Ok(format!("{:X}", self.convert_to_integer(value)?).into());
        }
        let number = value.to_real()?;
        if number != 0.0 {
            self.charge(Work::NumberToText);
        }
        Ok(format.write(number).into())
    }

    /// Consumes a comma and a count or position, of which the ROM uses only the low byte.
    fn count_after_comma(&mut self) -> Outcome<usize> {
        self.cursor.expect(b',', "a comma")?;
        Ok((self.integer()? as u8).into())
    }

    fn repeated(&mut self) -> Outcome<Value> {
        self.charge(Work::StringOperation);
        let count = self.integer()? as u8;
        self.cursor.expect(b',', "a comma")?;
        let value = Value::text(self.text()?.repeat(count.into()))?;
        self.charge_for_move(&value);
        Ok(value)
    }

    fn position(&mut self) -> Outcome<Value> {
        self.charge(Work::StringOperation);
        let text = self.text()?;
        self.cursor.expect(b',', "a comma")?;
        let wanted = self.text()?;
        let from =
            if self.cursor.peek() == b',' { self.count_after_comma()?.max(1) - 1 } else { 0 };
        let found = (from..=text.len()).find(|at| text[*at..].starts_with(&wanted));
        self.charge_for(Work::StringByte, text.len());
        self.charge_for(Work::SearchedByte, found.unwrap_or(text.len()).saturating_sub(from));
        Ok(Value::Integer(found.map_or(0, |at| at as i32 + 1)))
    }

    /// Evaluates LEFT$, MID$ or RIGHT$.
    fn slice(&mut self, token: u8) -> Outcome<Value> {
        let (text, count) = (self.text()?, self.count_after_comma()?);
        let (start, length) = match token {
            LEFT => (0, count),
            MID if self.cursor.peek() == b',' => (count.max(1) - 1, self.count_after_comma()?),
            MID => (count.max(1) - 1, text.len()),
            _ => (text.len().saturating_sub(count), count),
        };
        // The ROM copies the string to its stack and back while it evaluates the numbers.
        self.charge_for(Work::StringByte, 2 * text.len());
        Ok(Value::Text(text.into_iter().skip(start).take(length).collect()))
    }
}
