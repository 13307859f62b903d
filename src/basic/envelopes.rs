//! Finds the ENVELOPE statements in a text or a saved program, without running it.

use super::computer::Computer;
use super::error::{Error, Halt, Reason};
use super::interpreter::Interpreter;
use super::program::{Program, keywords};
use super::source::read_lines;
use super::token;
use super::volume::{File, Volume};
use crate::mos::Envelope;

/// An ENVELOPE statement whose arguments are all constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FoundEnvelope {
    pub number: i32,
    pub envelope: Envelope,
    /// The line of the text that it is on, counted from 1.
    pub text_line: usize,
}

/// Returns every ENVELOPE whose arguments are constant, in the order of the text. In text without
/// line numbers, a bare list of numbers counts as an ENVELOPE.
pub fn find_envelopes(text: &str) -> Vec<Result<FoundEnvelope, Error>> {
    match read_lines(text) {
        Ok(lines) => in_program(Program::of_lines(&lines)),
        Err(error) => vec![Err(error)],
    }
}

impl File {
    /// Runs [`find_envelopes`] on this file. A file that is not a BASIC program has none.
    pub fn envelopes(&self) -> Vec<Result<FoundEnvelope, Error>> {
        self.saved_program().map(|saved| in_program(Program::saved(&saved))).unwrap_or_default()
    }
}

impl Volume {
    /// Returns the envelopes of every program, leaving out repeats of one found earlier.
    pub fn envelopes(&self) -> Vec<(&File, FoundEnvelope)> {
        let mut all: Vec<(&File, FoundEnvelope)> = Vec::new();
        let mut seen = std::collections::HashSet::new();
        for file in &self.files {
            let found = file.envelopes().into_iter().flatten();
            let new = found.filter(|found| seen.insert((found.number, found.envelope)));
            all.extend(new.map(|found| (file, found)));
        }
        all
    }
}

fn in_program(program: Program) -> Vec<Result<FoundEnvelope, Error>> {
    let takes_bare_lists = program.lines.iter().all(|line| line.location.number.is_none());
    let mut starts = Vec::new();
    for line in &program.lines {
        let text = program.text(line);
        if takes_bare_lists && matches!(text.first(), Some(b'0'..=b'9' | b'&')) {
            starts.push((line.location, line.start));
        }
        let statements = keywords(text).filter(|(_, token)| *token == token::ENVELOPE);
        starts.extend(statements.map(|(at, _)| (line.location, line.start + at + 1)));
    }

    let volume = Volume::default();
    let mut interpreter = Interpreter::new(program, &[], Computer::new("", &volume, u32::MAX));
    let mut found = Vec::new();
    for (location, start) in starts {
        match interpreter.constant_envelope(start) {
            Ok([number, arguments @ ..]) => {
                let envelope = Envelope::from_arguments(arguments);
                found.push(Ok(FoundEnvelope { number, envelope, text_line: location.text_line }));
            }
            Err(Halt::Error(reason)) if *reason != Reason::NotConstant => {
                found.push(Err(location.error(*reason)));
            }
            Err(_) => {}
        }
    }
    found
}
