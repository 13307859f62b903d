//! A program in tokens, ready to run.

use std::rc::Rc;

use super::error::{Error, Location};
use super::source::{self, SavedProgram, Tokeniser};
use super::token::{self, END_OF_LINE};

#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub location: Location,
    /// The offset of the line's first byte in [`Program::code`].
    pub start: usize,
}

/// A tokenised program. It is stored outside the emulated memory, because a typed listing may be
/// too large to fit there.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Each line's text, with a carriage return after it.
    pub code: Rc<[u8]>,
    pub lines: Vec<Line>,
}

impl Program {
    /// Tokenises a listing's text. This fails only if the text exceeds a limit: as on the machine,
    /// a bad statement is an error only when the program reaches it.
    pub fn typed(text: &str) -> Result<Self, Error> {
        Ok(Self::of_lines(&source::in_program_order(source::read_lines(text)?)))
    }

    pub fn of_lines(lines: &[source::Line]) -> Self {
        let locations = lines.iter().map(|line| line.location);
        Self::joined(locations.zip(Tokeniser::tokenise(lines)))
    }

    /// Uses a saved program's lines unchanged, without sorting or tokenising them again.
    pub fn saved(saved: &SavedProgram) -> Self {
        let location = |number, text_line| Location { number: Some(number), text_line };
        Self::joined(
            (1..).zip(&saved.lines).map(|(row, (number, text))| (location(*number, row), text)),
        )
    }

    fn joined(texts: impl Iterator<Item = (Location, impl AsRef<[u8]>)>) -> Self {
        let (mut code, mut lines) = (Vec::new(), Vec::new());
        for (location, text) in texts {
            lines.push(Line { location, start: code.len() });
            // A REM can contain a carriage return, put there to garble LIST. It must not end the
            // line.
            code.extend(text.as_ref().iter().map(|&b| if b == END_OF_LINE { b' ' } else { b }));
            code.push(END_OF_LINE);
        }
        Self { code: code.into(), lines }
    }

    /// Returns the program in the machine's saved format, with its end marker.
    pub fn to_saved_bytes(&self) -> Vec<u8> {
        source::save(
            self.lines.iter().map(|line| (line.location.number.unwrap_or(0), self.text(line))),
        )
    }

    pub fn text(&self, line: &Line) -> &[u8] {
        rest_of_line(&self.code, line.start)
    }

    pub fn line_at(&self, position: usize) -> Option<&Line> {
        self.lines[..self.lines.partition_point(|line| line.start <= position)].last()
    }

    /// Whether the code contains a keyword whose token is `wanted`.
    pub fn uses(&self, wanted: impl Fn(u8) -> bool) -> bool {
        self.lines.iter().any(|line| keywords(self.text(line)).any(|(_, token)| wanted(token)))
    }
}

/// Converts a listing's text to the bytes that the machine would save.
pub fn tokenise(text: &str) -> Result<Vec<u8>, Error> {
    Ok(Program::typed(text)?.to_saved_bytes())
}

pub fn rest_of_line(code: &[u8], from: usize) -> &[u8] {
    let rest = code.get(from..).unwrap_or_default();
    &rest[..rest.iter().position(|byte| *byte == END_OF_LINE).unwrap_or(rest.len())]
}

/// Returns the offset and token of each keyword in a line, skipping strings, remarks and DATA. A
/// star command takes up the rest of the line, and is returned as the byte `*`.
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
