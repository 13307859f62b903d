//! A program in tokens, ready to run.

use std::rc::Rc;

use super::error::{Error, Place};
use super::source::{self, SavedProgram, Tokeniser};
use super::token::{self, END_OF_LINE};

#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub place: Place,
    /// In [`Program::code`].
    pub start: usize,
}

/// It is kept apart from the computer's memory, since a typed one may be larger than that.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Each line's text, with a carriage return after it.
    pub code: Rc<[u8]>,
    pub lines: Vec<Line>,
}

impl Program {
    /// Fails only for limits. Like the machine, a program complains of a bad statement only when
    /// it gets there.
    pub fn typed(text: &str) -> Result<Self, Error> {
        Ok(Self::of_lines(&source::in_program_order(source::read_lines(text)?)))
    }

    pub fn of_lines(lines: &[source::Line]) -> Self {
        let places = lines.iter().map(|line| line.place);
        Self::joined(places.zip(Tokeniser::tokenise(lines)))
    }

    /// Takes the lines just as they are.
    pub fn saved(saved: &SavedProgram) -> Self {
        let place = |number, text_line| Place { number: Some(number), text_line };
        Self::joined(
            (1..).zip(&saved.lines).map(|(row, (number, text))| (place(*number, row), text)),
        )
    }

    fn joined(texts: impl Iterator<Item = (Place, impl AsRef<[u8]>)>) -> Self {
        let (mut code, mut lines) = (Vec::new(), Vec::new());
        for (place, text) in texts {
            lines.push(Line { place, start: code.len() });
            // A remark can hide one, to spoil a listing.
            code.extend(text.as_ref().iter().map(|&b| if b == END_OF_LINE { b' ' } else { b }));
            code.push(END_OF_LINE);
        }
        Self { code: code.into(), lines }
    }

    /// As the machine would hold it, with its end marker.
    pub fn to_saved_bytes(&self) -> Vec<u8> {
        source::save(
            self.lines.iter().map(|line| (line.place.number.unwrap_or(0), self.text(line))),
        )
    }

    pub fn text(&self, line: &Line) -> &[u8] {
        rest_of_line(&self.code, line.start)
    }

    pub fn line_at(&self, position: usize) -> Option<&Line> {
        self.lines[..self.lines.partition_point(|line| line.start <= position)].last()
    }

    /// Whether a keyword is anywhere in the code.
    pub fn uses(&self, wanted: impl Fn(u8) -> bool) -> bool {
        self.lines.iter().any(|line| keywords(self.text(line)).any(|(_, token)| wanted(token)))
    }
}

/// A listing as the machine would save it.
pub fn tokenise(text: &str) -> Result<Vec<u8>, Error> {
    Ok(Program::typed(text)?.to_saved_bytes())
}

pub fn rest_of_line(code: &[u8], from: usize) -> &[u8] {
    let rest = code.get(from..).unwrap_or_default();
    &rest[..rest.iter().position(|byte| *byte == END_OF_LINE).unwrap_or(rest.len())]
}

/// The tokens of a line, with where each is, but for those in strings, remarks and DATA. A star
/// command ends them, and is given as its `*`.
pub fn keywords(line: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    let (mut in_string, mut starts_statement, mut is_over) = (false, true, false);
    line.iter().copied().enumerate().filter(move |&(_, byte)| {
        in_string ^= byte == b'"';
        if is_over || in_string || byte == b' ' {
            return false;
        }
        let is_star = starts_statement && byte == b'*';
        starts_statement =
            matches!(byte, b':' | token::THEN | token::ELSE | token::REPEAT | token::ERROR);
        is_over = is_star || matches!(byte, token::REM | token::DATA);
        is_star || !byte.is_ascii()
    })
}
