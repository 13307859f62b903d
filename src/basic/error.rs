//! Why a listing stopped, and where.

use std::fmt;

use super::detokenise::list_line;
use super::file_name::{Medium, Name};
use super::limits::{MAX_CHAINS, MAX_LISTING_BYTES, MAX_STRING_BYTES};

/// An error in a listing, with the line that caused it if there is one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub(super) location: Option<Location>,
    /// The name of the program that holds the line, if the listing loaded it with CHAIN.
    pub(super) program: Option<Name>,
    pub(super) reason: Reason,
}

impl Error {
    /// Returns the line of the listing's text, counted from 1. It is `None` if the error has no
    /// line, or is in a chained program.
    pub fn text_line(&self) -> Option<usize> {
        self.location.filter(|_| self.program.is_none()).map(|location| location.text_line)
    }

    /// Whether the program stopped only because it ran out of typed input.
    pub fn waits_for_a_key(&self) -> bool {
        matches!(self.reason, Reason::WaitsForKeystroke(_))
    }
}

impl From<Reason> for Error {
    fn from(reason: Reason) -> Self {
        Self { location: None, program: None, reason }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(Location { number, text_line }) = self.location {
            write!(f, "line {}", number.map_or(text_line, usize::from))?;
            match &self.program {
                Some(name) => write!(f, " of {name}: ")?,
                None => write!(f, ": ")?,
            }
        }
        self.reason.fmt(f)
    }
}

impl std::error::Error for Error {}

/// What the real machine would have done, but the program went on without. Each is a warning that
/// names the first line of its kind.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Omissions {
    /// A call to machine code, which was skipped.
    pub machine_code: Option<Error>,
    /// A reading of the screen, on which nothing is drawn.
    pub picture: Option<Error>,
}

impl Omissions {
    pub(super) fn add(&mut self, warning: Error) {
        match warning.reason {
            Reason::MachineCode(_) => self.machine_code.get_or_insert(warning),
            _ => self.picture.get_or_insert(warning),
        };
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Error> {
        self.machine_code.iter().chain(&self.picture)
    }

    /// Says why a program may have made no sound, in clauses that each start with a semicolon.
    pub fn as_causes_of_silence(&self) -> String {
        let machine_code = self
            .machine_code
            .iter()
            .map(|call| format!("; its music may be machine code ({call})"));
        machine_code.chain(self.picture.iter().map(|reading| format!("; {reading}"))).collect()
    }
}

/// Identifies a line of a program, for error messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The BASIC line number.
    pub number: Option<u16>,
    /// The line of the text, counted from 1.
    pub text_line: usize,
}

impl Location {
    pub fn error(self, reason: Reason) -> Error {
        Error { location: Some(self), program: None, reason }
    }
}

/// A name or other text from the listing, shortened to fit in a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt(String);

impl From<&str> for Excerpt {
    fn from(text: &str) -> Self {
        const MAX_BYTES: usize = 28;
        if text.len() <= MAX_BYTES {
            return Self(text.into());
        }
        Self(format!("{}…", &text[..text.floor_char_boundary(MAX_BYTES - '…'.len_utf8())]))
    }
}

impl From<&[u8]> for Excerpt {
    fn from(code: &[u8]) -> Self {
        list_line(code).trim().into()
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A statement that is valid only inside a loop or call that another statement has opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ClosingStatement {
    #[error("NEXT without FOR")]
    Next,
    #[error("UNTIL without REPEAT")]
    Until,
    #[error("RETURN without GOSUB")]
    Return,
    #[error("ENDPROC without PROC")]
    EndProc,
    #[error("a result (=) without FN")]
    Result,
    #[error("LOCAL without PROC or FN")]
    Local,
}

/// The cause of an error.
///
/// REPORT prints the message of an error that ON ERROR has trapped, and printing takes emulated
/// time. Rewording such a message can therefore move a program's later notes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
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
    #[error("type mismatch: this needs {0}")]
    TypeMismatch(&'static str),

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
    #[error("there is no room for this DIM")]
    DimSpace,
    #[error(transparent)]
    Unmatched(ClosingStatement),
    #[error("ON has no line for this value")]
    OnRange,
    #[error("out of DATA")]
    OutOfData,
    #[error("division by zero")]
    DivisionByZero,
    #[error("number too big")]
    TooBig,
    #[error("root or logarithm of a number out of range")]
    Domain { is_root: bool },
    #[error("a string may be {MAX_STRING_BYTES} characters at most")]
    StringTooLong,
    #[error("there is no file {0} on the {1}")]
    NoSuchFile(Excerpt, Medium),
    #[error("that file is not open, or has been read to its end")]
    BadChannel,
    #[error("the program has stopped itself with ESCAPE")]
    Escape,

    #[error("{0} was skipped, because Beebtone cannot run machine code")]
    MachineCode(Excerpt),
    #[error("{0} sees no picture, because Beebtone draws nothing")]
    NoPicture(&'static str),
    #[error("the program needs the file {0}: open the disc or tape that holds them both")]
    NoDiscOrTape(Excerpt),
    #[error("{0} is not a complete BASIC program")]
    NotAProgram(Excerpt),
    #[error("the program waits for a keystroke{}", after_printing(.0))]
    WaitsForKeystroke(String),
    #[error("this value is not known until the program runs")]
    NotConstant,
    #[error("there is not enough memory to run the listing")]
    NoThread,

    #[error("a listing may be {} KB at most", MAX_LISTING_BYTES / 1024)]
    TooLong,
    #[error("there are more than {0} {1}")]
    TooMany(usize, &'static str),
    #[error("{1} is nested more than {0} deep")]
    TooDeep(usize, &'static str),
    #[error("CHAIN has run more than {MAX_CHAINS} times with no sound")]
    ChainLoop,
}

fn after_printing(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!(", after printing \"{text}\"") }
}

impl Reason {
    /// Returns the error number that ERR gives. It is `None` for errors that ON ERROR cannot trap,
    /// which are this interpreter's own limits and do not exist on the real machine.
    pub fn number(&self) -> Option<i32> {
        Some(match self {
            Self::NotAStatement(_) => 4,
            Self::NumberCount { needs, has, .. } if has < needs => 5,
            Self::TypeMismatch(_) => 6,
            Self::Unmatched(ClosingStatement::Result) => 7,
            Self::SecondDim(_) => 10,
            Self::DimSpace => 11,
            Self::Unmatched(ClosingStatement::Local) => 12,
            Self::Unmatched(ClosingStatement::EndProc) => 13,
            Self::NoSuchArray(_) => 14,
            Self::Subscript(_) => 15,
            Self::Expected(..) | Self::Missing(_) | Self::SpareComma | Self::NumberCount { .. } => {
                16
            }
            Self::Escape => 17,
            Self::DivisionByZero => 18,
            Self::StringTooLong => 19,
            Self::TooBig => 20,
            Self::Domain { is_root: true } => 21,
            Self::Domain { is_root: false } => 22,
            Self::NoSuchVariable(_) => 26,
            Self::NoSuchRoutine(_) => 29,
            Self::Arguments(_) => 31,
            Self::Unmatched(ClosingStatement::Next) => 32,
            Self::Unmatched(ClosingStatement::Return) => 38,
            Self::OnRange => 40,
            Self::NoSuchLine(_) => 41,
            Self::OutOfData => 42,
            Self::Unmatched(ClosingStatement::Until) => 43,
            Self::NoSuchFile(..) => 214,
            Self::BadChannel => 222,
            _ => return None,
        })
    }
}

/// Why the current statement stopped before its end.
#[derive(Debug)]
pub enum Halt {
    Error(Box<Reason>),
    /// The program reached END, STOP or its last line.
    End,
    /// RUN or CHAIN abandons every unfinished call, and starts a program from its first line.
    Restart,
    /// The recording has reached its limit of time, of commands or of silence.
    OutOfTime,
}

impl From<Reason> for Halt {
    fn from(reason: Reason) -> Self {
        Self::Error(Box::new(reason))
    }
}

pub type Outcome<T = ()> = Result<T, Halt>;
