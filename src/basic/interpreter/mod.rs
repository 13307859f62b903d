//! Interprets a program's tokens directly, with no syntax tree, as the BASIC ROM does.
//!
//! `cursor`, `variables`, `stacks`, `index` and `random` hold the interpreter's state. Each of the
//! other files implements one family of statements or functions.

mod assembler;
mod calls;
mod cursor;
mod data;
mod expression;
mod flow;
mod functions;
mod index;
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
use index::ProgramIndex;
use random::Random;
use stacks::Stacks;
use variables::Variables;

use super::computer::{Computer, Work};
use super::error::{Error, Halt, Omissions, Outcome, Reason};
use super::file_name::Name;
use super::program::Program;
use super::token::{END_OF_LINE, ENVELOPE, SOUND};
use super::value::Value;

/// How a program's run ended.
pub struct Ending {
    pub is_endless: bool,
    pub error: Option<Error>,
    /// The last error that ON ERROR caught.
    pub trapped: Option<Error>,
    pub omissions: Omissions,
}

/// The current program, with its index and where it was loaded.
struct LoadedProgram {
    program: Program,
    index: ProgramIndex,
    /// The file name of a chained program. It is `None` for the listing itself.
    name: Option<Name>,
    page: u16,
    /// For each offset in the code, whether the statement there has run before.
    has_run: Vec<bool>,
}

impl LoadedProgram {
    fn new(program: Program, name: Option<Name>, page: u16) -> Self {
        let (index, has_run) = (ProgramIndex::of(&program), vec![false; program.code.len()]);
        Self { program, index, name, page, has_run }
    }
}

pub struct Interpreter<'a> {
    computer: Computer<'a>,
    loaded: LoadedProgram,
    cursor: Cursor,
    /// The code offset at which the current statement starts.
    statement: usize,
    variables: Variables,
    stacks: Stacks,
    random: Random,
    /// The code offset of the ON ERROR handler.
    handler: Option<usize>,
    trapped: Option<Error>,
    omissions: Omissions,
    /// The number of characters printed on the current line, which COUNT returns.
    printed_on_line: usize,
    chains: loading::Chains,
    /// Set when evaluating an ENVELOPE without running the program. Variables, and functions that
    /// depend on the machine's state, are then errors.
    takes_only_constants: bool,
}

impl<'a> Interpreter<'a> {
    /// `bytes` is the program in its saved format, which is stored in memory at PAGE.
    pub fn new(program: Program, bytes: &[u8], mut computer: Computer<'a>) -> Self {
        loading::place_at_page(bytes, &mut computer.memory);
        computer.memory.start_heap_at(computer.memory.top);
        Self {
            cursor: Cursor::new(program.code.clone(), 0),
            loaded: LoadedProgram::new(program, None, computer.memory.page),
            computer,
            statement: 0,
            variables: Variables::default(),
            stacks: Stacks::default(),
            random: Random::default(),
            handler: None,
            trapped: None,
            omissions: Omissions::default(),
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
                Err(Halt::OutOfTime) if self.computer.is_polling_keyboard() => {
                    let reason = Reason::WaitsForKeystroke(self.computer.screen.recent_text());
                    break (false, Some(self.error(reason)));
                }
                Err(Halt::OutOfTime) => break (false, None),
                Err(Halt::Error(reason)) => match self.handler {
                    Some(handler) if reason.number().is_some() => self.trap(*reason, handler),
                    _ => break (false, Some(self.error(*reason))),
                },
            }
        };
        (
            Ending { is_endless, error, trapped: self.trapped, omissions: self.omissions },
            self.computer,
        )
    }

    /// Evaluates the ENVELOPE arguments at the code offset `start`, if they are all constants.
    pub fn constant_envelope(&mut self, start: usize) -> Outcome<[i32; 14]> {
        (self.takes_only_constants, self.computer.clock.is_free) = (true, true);
        (self.cursor.at, self.stacks) = (start, Stacks::default());
        // If no number follows, ENVELOPE is only a word in a sentence.
        let first = self.cursor.peek();
        if self.cursor.is_at_statement_end()
            || (first.is_ascii_punctuation() && !b"&-+(".contains(&first))
        {
            return Err(Reason::NotConstant.into());
        }
        self.numbers("ENVELOPE")
    }

    /// Runs statements until the current PROC or FN ends, and returns the result of an FN.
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
        self.computer.clock.is_free = !has_run && self.first_run_is_free();
        self.charge(Work::Statement);
        self.computer.catch_up()
    }

    /// Whether the current statement takes no time on its first run. Up to the first note, every
    /// statement does, so that a MIDI note starts its listing at once. After that, time decides which
    /// notes are flushed. So only a SOUND or ENVELOPE outside every loop and routine is free, which
    /// lets the notes of a chord start together.
    fn first_run_is_free(&self) -> bool {
        let Stacks { fors, repeats, gosubs, calls, .. } = &self.stacks;
        let is_nested = fors.len() + repeats.len() + gosubs.len() + calls.len() > 0
            || self.loaded.index.is_in_goto_loop(self.statement);
        self.computer.recorder.notes() == 0
            || (matches!(self.cursor.byte(), SOUND | ENVELOPE) && !is_nested)
    }

    /// Keeps what the current statement has left undone, if it is the first omission of its kind.
    fn note_omission(&mut self) {
        if let Some(reason) = self.computer.omission.take() {
            let error = self.error(reason);
            self.omissions.add(error);
        }
    }

    /// Jumps to the ON ERROR handler. As on the machine, every loop and call is forgotten, and READ
    /// starts again from the first DATA.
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
        let location = self.loaded.program.line_at(self.statement).map(|line| line.location);
        Error { location, program: self.loaded.name.clone(), reason }
    }

    fn charge(&mut self, work: Work) {
        self.computer.clock.charge(work);
    }

    fn charge_for(&mut self, work: Work, count: usize) {
        self.computer.clock.charge_for(work, count);
    }
}
