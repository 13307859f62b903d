//! Runs a program's tokens where they lie, as the ROM does.
//!
//! `cursor`, `variables`, `stacks`, `landmarks` and `random` hold its state. The other files are its
//! grammar, a family of statements or functions to each.

mod assembler;
mod cursor;
mod data;
mod expression;
mod flow;
mod functions;
mod landmarks;
mod loading;
mod operators;
mod print;
mod prompt;
mod random;
mod routines;
mod stacks;
mod statements;
mod strings;
mod targets;
mod variables;

use cursor::Cursor;
use landmarks::Landmarks;
use random::Random;
use stacks::Stacks;
use variables::Variables;

use super::computer::{Computer, Work};
use super::error::{Error, Halt, Outcome, Reason};
use super::program::Program;
use super::token::END_OF_LINE;
use super::value::Value;
use super::volume::Name;

pub struct Ending {
    pub is_endless: bool,
    pub error: Option<Error>,
    /// The last error that ON ERROR caught.
    pub trapped: Option<Error>,
}

/// A program, and what is known of it.
struct Loaded {
    program: Program,
    landmarks: Landmarks,
    /// `None` for the listing's own.
    name: Option<Name>,
    page: u16,
    /// By place in the code, whether the statement there has run before.
    has_run: Vec<bool>,
}

impl Loaded {
    fn new(program: Program, name: Option<Name>, page: u16) -> Self {
        let (landmarks, has_run) = (Landmarks::of(&program), vec![false; program.code.len()]);
        Self { program, landmarks, name, page, has_run }
    }
}

pub struct Interpreter<'a> {
    computer: Computer<'a>,
    loaded: Loaded,
    cursor: Cursor,
    /// Where the statement in hand starts.
    statement: usize,
    variables: Variables,
    stacks: Stacks,
    random: Random,
    /// Where ON ERROR's statements start.
    handler: Option<usize>,
    trapped: Option<Error>,
    /// COUNT.
    printed_on_line: usize,
    chains: loading::Chains,
    /// Nothing is running: an expression is being read for its own sake.
    takes_only_constants: bool,
}

impl<'a> Interpreter<'a> {
    /// `bytes` are the program as it lies at PAGE.
    pub fn new(program: Program, bytes: &[u8], mut computer: Computer<'a>) -> Self {
        loading::place_at_page(bytes, &mut computer.memory);
        computer.memory.start_heap_at(computer.memory.top);
        Self {
            cursor: Cursor::new(program.code.clone(), 0),
            loaded: Loaded::new(program, None, computer.memory.page),
            computer,
            statement: 0,
            variables: Variables::default(),
            stacks: Stacks::default(),
            random: Random::default(),
            handler: None,
            trapped: None,
            printed_on_line: 0,
            chains: Default::default(),
            takes_only_constants: false,
        }
    }

    pub fn run(mut self) -> (Ending, Computer<'a>) {
        let (is_endless, error) = loop {
            match self.statements() {
                Ok(_) | Err(Halt::End) => match self.type_at_prompt() {
                    Ok(true) => {}
                    Ok(false) => break (false, None),
                    Err(error) => break (false, Some(error)),
                },
                Err(Halt::Restart) => self.start_again(),
                Err(Halt::OutOfTime) if !self.computer.is_idle() => break (true, None),
                Err(Halt::OutOfTime) if self.computer.is_watching_the_keyboard() => {
                    let reason = Reason::WaitsForKey(self.computer.screen.last_words());
                    break (false, Some(self.error(reason)));
                }
                Err(Halt::OutOfTime) => break (false, None),
                Err(Halt::Fault(reason)) => match self.handler {
                    Some(handler) if reason.number().is_some() => self.trap(*reason, handler),
                    _ => break (false, Some(self.error(*reason))),
                },
            }
        };
        (Ending { is_endless, error, trapped: self.trapped }, self.computer)
    }

    /// The numbers that start here, if they are known without running anything.
    pub fn constant_envelope(&mut self, start: usize) -> Outcome<[i32; 14]> {
        (self.takes_only_constants, self.computer.clock.is_free) = (true, true);
        (self.cursor.at, self.stacks) = (start, Stacks::default());
        // With no number at all, it is the word in a sentence.
        let first = self.cursor.peek();
        if self.cursor.is_at_statement_end()
            || (first.is_ascii_punctuation() && !b"&-+(".contains(&first))
        {
            return Err(Reason::NotConstant.into());
        }
        self.numbers("ENVELOPE")
    }

    /// Runs until the end of a routine, and gives a function's result.
    fn statements(&mut self) -> Outcome<Option<Value>> {
        loop {
            match self.cursor.peek() {
                _ if self.cursor.is_past_end() => return Err(Halt::End),
                b':' => self.cursor.at += 1,
                END_OF_LINE => {
                    self.charge(Work::Line);
                    self.cursor.at += 1;
                }
                _ => {
                    self.begin_statement()?;
                    if let Some(result) = self.statement()? {
                        return Ok(result);
                    }
                }
            }
        }
    }

    fn begin_statement(&mut self) -> Outcome {
        self.statement = self.cursor.at;
        let has_run = std::mem::replace(&mut self.loaded.has_run[self.statement], true);
        self.computer.clock.is_free = !has_run;
        self.charge(Work::Statement);
        self.computer.catch_up()
    }

    /// As on the machine, every loop and call is forgotten, and DATA starts again.
    fn trap(&mut self, reason: Reason, handler: usize) {
        self.trapped = Some(self.error(reason));
        self.stacks = Stacks::default();
        self.computer.clock.delay(Work::StarCommand, 1);
        self.go_to(handler);
    }

    fn start_again(&mut self) {
        self.clear();
        (self.stacks, self.handler) = (Stacks::default(), None);
        self.go_to(0);
    }

    fn go_to(&mut self, position: usize) {
        self.cursor = Cursor::new(self.loaded.program.code.clone(), position);
    }

    fn error(&self, reason: Reason) -> Error {
        let place = self.loaded.program.line_at(self.statement).map(|line| line.place);
        Error { place, program: self.loaded.name.clone(), reason }
    }

    #[inline]
    fn charge(&mut self, work: Work) {
        self.computer.clock.charge(work);
    }

    #[inline]
    fn charge_for(&mut self, work: Work, count: usize) {
        self.computer.clock.charge_for(work, count);
    }
}
