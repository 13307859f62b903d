//! Why a listing stopped, and where.

use std::fmt;

use arrayvec::ArrayString;

use super::limits::MAX_LISTING_BYTES;

/// Owns no heap memory, so the audio thread can make and drop one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    pub(super) place: Option<Place>,
    pub(super) reason: Reason,
}

impl Error {
    /// The line of the text, from 1. `None` if the fault is with the whole file.
    pub fn text_line(&self) -> Option<usize> {
        self.place.map(|place| place.text_line)
    }
}

impl From<Reason> for Error {
    fn from(reason: Reason) -> Self {
        let place = None;
        Self { place, reason }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(Place { number, text_line }) = self.place {
            write!(f, "line {}: ", number.map_or(text_line, usize::from))?;
        }
        self.reason.fmt(f)
    }
}

impl std::error::Error for Error {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// The BASIC line number.
    pub number: Option<u16>,
    pub text_line: usize,
}

impl Place {
    pub fn error(self, reason: Reason) -> Error {
        let place = Some(self);
        Error { place, reason }
    }
}

/// As much of a name, or of other text from the listing, as a message needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Excerpt(ArrayString<28>);

impl From<&str> for Excerpt {
    fn from(text: &str) -> Self {
        Self(ArrayString::from(text).unwrap_or_else(|_| {
            let mut start = ArrayString::new();
            start.push_str(&text[..text.floor_char_boundary(start.capacity() - '…'.len_utf8())]);
            start.push('…');
            start
        }))
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Reason {
    #[error("this is binary data, not a BASIC listing")]
    Binary,
    #[error("this tokenised BASIC file is damaged or cut short")]
    Damaged,

    #[error("\"{0}\" is not a BASIC statement")]
    NotAStatement(Excerpt),
    #[error("expected {0}, but found \"{1}\"")]
    Expected(&'static str, Excerpt),
    #[error("{0} is missing")]
    Missing(&'static str),
    #[error("there is a comma too many")]
    SpareComma,
    #[error("{statement} needs {needs} numbers, but has {has}")]
    NumberCount { statement: &'static str, needs: usize, has: usize },

    #[error("{0} is not supported")]
    Unsupported(&'static str),
    #[error("{0} needs a keyboard, which a listing does not have here")]
    Keyboard(&'static str),
    #[error("strings are not supported")]
    Strings,
    #[error("direct use of memory is not supported")]
    Memory,

    #[error("no such variable: {0}")]
    NoSuchVariable(Excerpt),
    #[error("the array {0} has had no DIM")]
    NoSuchArray(Excerpt),
    #[error("there is no DEF {0}")]
    NoSuchRoutine(Excerpt),
    #[error("there is no line {0}")]
    NoSuchLine(i32),
    #[error("wrong number of arguments for {0}")]
    Arguments(Excerpt),
    #[error("subscript out of range for the array {0}")]
    Subscript(Excerpt),
    #[error("the array {0} has had a DIM already")]
    SecondDim(Excerpt),
    #[error("{0} without {1}")]
    Unmatched(&'static str, &'static str),
    #[error("ON has no line for this value")]
    OnRange,
    #[error("out of DATA")]
    OutOfData,
    #[error("division by zero")]
    DivisionByZero,
    #[error("number too big")]
    TooBig,
    #[error("root or logarithm of a number out of range")]
    Domain,

    #[error("a listing may be {} KB at most", MAX_LISTING_BYTES / 1024)]
    TooLong,
    #[error("more than {0} {1}")]
    TooMany(usize, &'static str),
    #[error("{1} nested more than {0} deep")]
    TooDeep(usize, &'static str),
}
