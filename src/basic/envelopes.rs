//! Picks the ENVELOPE statements out of text that need not run.

use super::computer::Computer;
use super::error::{Error, Halt, Reason};
use super::interpreter::Interpreter;
use super::program::{Program, keywords};
use super::source::read_lines;
use super::token;
use super::volume::{File, Volume};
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
    match read_lines(text) {
        Ok(lines) => in_program(Program::of_lines(&lines)),
        Err(error) => vec![Err(error)],
    }
}

impl File {
    /// As [`find_envelopes`], if it is a BASIC program.
    pub fn envelopes(&self) -> Vec<Result<FoundEnvelope, Error>> {
        self.saved_program().map(|saved| in_program(Program::saved(&saved))).unwrap_or_default()
    }
}

impl Volume {
    /// Those of all its programs. One that an earlier program has too is left out.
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
    let takes_bare_lists = program.lines.iter().all(|line| line.place.number.is_none());
    let mut starts = Vec::new();
    for line in &program.lines {
        let text = program.text(line);
        if takes_bare_lists && matches!(text.first(), Some(b'0'..=b'9' | b'&')) {
            starts.push((line.place, line.start));
        }
        let statements = keywords(text).filter(|(_, token)| *token == token::ENVELOPE);
        starts.extend(statements.map(|(at, _)| (line.place, line.start + at + 1)));
    }

    let volume = Volume::default();
    let mut interpreter = Interpreter::new(program, &[], Computer::new("", &volume, u32::MAX));
    let mut found = Vec::new();
    for (place, start) in starts {
        match interpreter.constant_envelope(start) {
            Ok([number, arguments @ ..]) => {
                let envelope = Envelope::from_arguments(arguments);
                found.push(Ok(FoundEnvelope { number, envelope, text_line: place.text_line }));
            }
            Err(Halt::Fault(reason)) if *reason != Reason::NotConstant => {
                found.push(Err(place.error(*reason)));
            }
            Err(_) => {}
        }
    }
    found
}
