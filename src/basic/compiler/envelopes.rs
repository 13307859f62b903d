//! Picks the ENVELOPE statements out of text that need not run.

use super::{Compiled, Compiler};
use crate::basic::arithmetic::integer;
use crate::basic::error::{Error, Reason};
use crate::basic::keyword::Keyword;
use crate::basic::program::Op;
use crate::basic::source::{Scanner, read_lines};
use crate::mos::Envelope;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FoundEnvelope {
    pub number: i32,
    pub envelope: Envelope,
    /// From 1.
    pub text_line: usize,
}

/// Every ENVELOPE whose arguments are constant, in the order of the text.
/// In text without line numbers, a bare list of numbers counts as one.
pub fn find_envelopes(text: &str) -> Vec<Result<FoundEnvelope, Error>> {
    let lines = match read_lines(text) {
        Ok(lines) => lines,
        Err(error) => return vec![Err(error)],
    };
    let takes_bare_lists = lines.iter().all(|line| line.place.number.is_none());
    let mut compiler = Compiler::default();
    let mut found = Vec::new();
    for line in &lines {
        compiler.scanner = Scanner::new(&line.text);
        let mut is_bare_list = takes_bare_lists && is_at_number(compiler.scanner);
        while std::mem::take(&mut is_bare_list) || compiler.skip_past_envelope_keyword() {
            match compiler.constant_arguments() {
                Ok(Some([number, arguments @ ..])) => found.push(Ok(FoundEnvelope {
                    number,
                    envelope: Envelope::from_arguments(arguments),
                    text_line: line.place.text_line,
                })),
                Ok(None) => {}
                Err(reason) => found.push(Err(line.place.error(reason))),
            }
        }
    }
    found
}

fn is_at_number(scanner: Scanner) -> bool {
    scanner.is_at_digit() || scanner.is_at("&")
}

impl Compiler<'_> {
    /// False if the rest of the line has none.
    fn skip_past_envelope_keyword(&mut self) -> bool {
        let mut starts_statement = true;
        while !self.scanner.is_at_end() {
            let was_at_start = std::mem::replace(&mut starts_statement, self.scanner.is_at(":"));
            if was_at_start && self.scanner.is_at("*") {
                return false;
            }
            if !self.is_at_assignment()
                && let Some(spelling) = self.keyword()
            {
                self.scanner.advance(spelling.length);
                match spelling.keyword() {
                    Keyword::Envelope if spelling.is_capitals || is_at_number(self.scanner) => {
                        return true;
                    }
                    Keyword::Rem | Keyword::Data if spelling.is_capitals || was_at_start => {
                        return false;
                    }
                    Keyword::Proc | Keyword::Fn => self.scanner.advance(self.scanner.word().len()),
                    _ => {}
                }
            } else if self.scanner.skip_token().is_err() {
                return false;
            }
        }
        false
    }

    /// `None` if they are not known until the program runs.
    fn constant_arguments(&mut self) -> Compiled<Option<[i32; 14]>> {
        self.program.ops.clear();
        let outcome = self.envelope();
        let mut constants = Vec::new();
        for op in &self.program.ops {
            match op {
                Op::Push(value) => constants.push(integer(*value)?),
                Op::Envelope => {}
                _ => return Ok(None),
            }
        }
        match outcome {
            // With no number at all, it is the word in a sentence.
            _ if constants.is_empty() => Ok(None),
            Ok(()) => Ok(constants.try_into().ok()),
            Err(
                Reason::Unsupported(_) | Reason::Keyboard(_) | Reason::Strings | Reason::Memory,
            ) => Ok(None),
            Err(reason) => Err(reason),
        }
    }
}
