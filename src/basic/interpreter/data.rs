//! READ, RESTORE and INPUT.

use super::Interpreter;
use super::cursor::Cursor;
use super::stacks::DataPointer;
use super::targets::IfUndefined;
use crate::basic::computer::Work;
use crate::basic::error::{Outcome, Reason};
use crate::basic::token::LINE;
use crate::basic::value::{Kind, Value};

const MAX_TYPED_BYTES: usize = 238;

impl Interpreter<'_> {
    pub(super) fn restore(&mut self) -> Outcome {
        let at = if self.cursor.is_at_statement_end() { 0 } else { self.line()? };
        self.stacks.data = DataPointer { at, is_in_line: false };
        Ok(())
    }

    /// READs one variable. A numeric item is evaluated as an expression, and any text after the
    /// expression is ignored.
    pub(super) fn read(&mut self) -> Outcome {
        let target = self.target(IfUndefined::Create)?;
        let mut item = self.next_item()?;
        self.charge(Work::Read);
        let is_text = target.kind() == Kind::Text;
        let text = if is_text { field(&mut item)? } else { expression_text(&mut item) };
        self.stacks.data = DataPointer { at: item.at, is_in_line: true };
        let value = if is_text { Value::text(text)? } else { self.evaluate(&text)? };
        self.store(target, value)
    }

    fn next_item(&mut self) -> Outcome<Cursor> {
        let (program, pointer) = (&self.loaded.program, self.stacks.data);
        let mut item = Cursor::new(program.code.clone(), pointer.at);
        if !(pointer.is_in_line && item.eat(b',')) {
            let starts = &self.loaded.index.data;
            let next = starts.get(starts.partition_point(|start| *start < pointer.at));
            item.at = next.ok_or(Reason::OutOfData)? + 1;
            let lines_before = |at| program.lines.partition_point(|line| line.start <= at);
            let lines = lines_before(item.at) - lines_before(pointer.at);
            self.charge_for(Work::DataLine, lines);
        }
        Ok(item)
    }

    pub(super) fn input(&mut self) -> Outcome {
        let takes_whole_lines = self.cursor.eat(LINE);
        let (mut typed, mut asks) = (None::<Cursor>, true);
        while !self.cursor.is_at_statement_end() {
            if self.cursor.eat(b',') || self.cursor.eat(b';') {
                asks = true;
            } else if self.print_layout()? {
                (typed, asks) = (None, false);
            } else if self.cursor.peek() == b'"' {
                let prompt = self.cursor.string()?;
                self.print_text(&prompt)?;
                (typed, asks) = (None, false);
            } else {
                let target = self.target(IfUndefined::Create)?;
                let has_more = typed.as_mut().is_some_and(|line| line.eat(b','));
                let line = match &mut typed {
                    Some(line) if has_more => line,
                    _ => typed.insert(self.typed_line(asks)?),
                };
                let text = if takes_whole_lines {
                    line.take_while(|_| true).to_vec()
                } else {
                    field(line)?
                };
                let is_text = target.kind() == Kind::Text;
                let value = if is_text { Value::Text(text) } else { self.value_of(&text)? };
                self.store(target, value)?;
            }
        }
        Ok(())
    }

    fn typed_line(&mut self, asks: bool) -> Outcome<Cursor> {
        if asks {
            self.print_text(b"?")?;
        }
        let line = self.computer.read_line(MAX_TYPED_BYTES, b' '..=u8::MAX)?;
        self.printed_on_line = 0;
        Ok(Cursor::new(line.into(), 0))
    }
}

/// Consumes a numeric DATA item, up to the next comma outside brackets. A bracket that never closes
/// is taken to be part of a comment.
fn expression_text(cursor: &mut Cursor) -> Vec<u8> {
    let closes = cursor.rest_of_line().contains(&b')');
    if closes {
        cursor.take_until(|byte| byte == b',')
    } else {
        cursor.take_while(|byte| byte != b',')
    }
    .to_vec()
}

/// Consumes a string from DATA or from typed input. It is in quotes, or else ends at the next
/// comma.
fn field(cursor: &mut Cursor) -> Result<Vec<u8>, Reason> {
    let quoted = if cursor.peek() == b'"' { Some(cursor.string()?) } else { None };
    let rest = cursor.take_while(|byte| byte != b',');
    Ok(quoted.unwrap_or_else(|| rest.to_vec()))
}
