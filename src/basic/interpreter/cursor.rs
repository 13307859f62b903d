//! A read position in tokenised code, which is the program or an expression from EVAL.

use std::ops::Deref;
use std::rc::Rc;

use crate::basic::error::Reason;
use crate::basic::program::rest_of_line;
use crate::basic::token::{ELSE, END_OF_LINE, REM, is_name_byte};

#[derive(Clone, Debug)]
pub struct Cursor {
    code: Rc<[u8]>,
    pub at: usize,
}

/// A slice of the code that does not borrow the cursor, so the cursor can move while it is held.
pub struct Span {
    code: Rc<[u8]>,
    range: std::ops::Range<usize>,
}

impl Deref for Span {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.code[self.range.clone()]
    }
}

impl Cursor {
    pub fn new(code: Rc<[u8]>, at: usize) -> Self {
        Self { code, at }
    }

    pub fn is_past_end(&self) -> bool {
        self.at >= self.code.len()
    }

    /// Returns the byte at the cursor, even if it is a space.
    pub fn byte(&self) -> u8 {
        self.code.get(self.at).copied().unwrap_or(END_OF_LINE)
    }

    /// Skips spaces, and returns the next byte without consuming it.
    pub fn peek(&mut self) -> u8 {
        while self.byte() == b' ' {
            self.at += 1;
        }
        self.byte()
    }

    pub fn eat(&mut self, wanted: u8) -> bool {
        // Rust 1.95 miscompiles `at += usize::from(is_here)` when it optimises a caller's `if`, so
        // this uses a branch.
        if self.peek() != wanted {
            return false;
        }
        self.at += 1;
        true
    }

    pub fn expect(&mut self, wanted: u8, description: &'static str) -> Result<(), Reason> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(description)) }
    }

    pub fn close_bracket(&mut self) -> Result<(), Reason> {
        self.expect(b')', "a closing bracket")
    }

    /// Returns the error for finding something other than `wanted` here.
    pub fn expected(&mut self, wanted: &'static str) -> Reason {
        match self.peek() {
            END_OF_LINE => Reason::Missing(wanted),
            _ => Reason::Expected(wanted, self.rest_of_line().into()),
        }
    }

    /// REM also ends a statement. The machine needs a colon before it, but typed listings often
    /// have none.
    pub fn is_at_statement_end(&mut self) -> bool {
        matches!(self.peek(), b':' | END_OF_LINE | ELSE | REM)
    }

    pub fn end_statement(&mut self) -> Result<(), Reason> {
        if self.is_at_statement_end() {
            Ok(())
        } else {
            Err(self.expected("the end of the statement"))
        }
    }

    /// Returns everything from the cursor to the end of the code.
    pub fn rest(&self) -> &[u8] {
        self.code.get(self.at..).unwrap_or_default()
    }

    pub fn rest_of_line(&self) -> &[u8] {
        rest_of_line(&self.code, self.at)
    }

    pub fn take(&mut self, length: usize) -> Span {
        let range = self.at.min(self.code.len())..(self.at + length).min(self.code.len());
        self.at += length;
        Span { code: self.code.clone(), range }
    }

    pub fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> Span {
        let belongs = |byte: &&u8| **byte != END_OF_LINE && belongs(**byte);
        self.take(self.rest().iter().take_while(belongs).count())
    }

    /// Consumes up to the line's end, or the first byte outside quotes for which `is_end` is true.
    /// A comma inside brackets does not count.
    pub fn take_until(&mut self, is_end: impl Fn(u8) -> bool) -> Span {
        let (mut in_string, mut depth) = (false, 0);
        let length = self.rest().iter().position(|&byte| {
            in_string ^= byte == b'"';
            if !in_string {
                depth += i32::from(byte == b'(') - i32::from(byte == b')');
            }
            byte == END_OF_LINE || (!in_string && (depth <= 0 || byte != b',') && is_end(byte))
        });
        self.take(length.unwrap_or(self.rest().len()))
    }

    /// Consumes a name with its `%` or `$`. Returns `None` if no name starts here.
    pub fn name(&mut self) -> Option<Span> {
        let stem = match (self.peek(), self.rest()) {
            (_, [b'@', b'%', ..]) => 1,
            (first, rest) if is_name_byte(first) && !first.is_ascii_digit() => {
                rest.iter().take_while(|byte| is_name_byte(**byte)).count()
            }
            _ => return None,
        };
        let has_suffix = matches!(self.rest().get(stem), Some(b'%' | b'$'));
        Some(self.take(stem + usize::from(has_suffix)))
    }

    /// Consumes a string, starting at its opening quote. Two quotes together stand for one.
    pub fn string(&mut self) -> Result<Vec<u8>, Reason> {
        let mut text = Vec::new();
        loop {
            self.at += 1;
            text.extend(&*self.take_while(|byte| byte != b'"'));
            if self.byte() != b'"' {
                return Err(Reason::Missing("a closing quote"));
            }
            self.at += 1;
            if self.byte() != b'"' {
                return Ok(text);
            }
            text.push(b'"');
        }
    }
}
