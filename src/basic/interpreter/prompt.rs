//! What is typed at BASIC's prompt, once a program has ended.

use super::{Interpreter, LoadedProgram};
use crate::basic::computer::Work;
use crate::basic::error::{Error, Outcome};
use crate::basic::program::{Line, Program};
use crate::basic::source::{self, SavedProgram};

/// The value of `LoadedProgram::page` for lines typed at the prompt, which are not in memory.
const NO_PAGE: u16 = 0;

impl Interpreter<'_> {
    /// Loads the text of any function keys in the keyboard buffer as commands, and returns whether
    /// there were any. A program that needs more memory may queue a function key as it ends, to
    /// type the commands that move it down and run it again.
    pub(super) fn type_at_prompt(&mut self) -> Result<bool, Error> {
        let typed: String =
            self.computer.keyboard.take_function_keys().into_iter().map(char::from).collect();
        let is_needed = |line: &&str| !["", "OLD", "O.", "END"].contains(line);
        // An error in the typed commands is reported at the line on which the program ended.
        let Some(&Line { location, .. }) = self.loaded.program.line_at(self.statement) else {
            return Ok(false);
        };
        let lines = typed.lines().map(str::trim).filter(is_needed);
        let lines: Vec<_> =
            lines.map(|text| source::Line { location, text: text.into() }).collect();
        if lines.is_empty() {
            return Ok(false);
        }
        self.count_chain().map_err(|reason| self.error(reason))?;
        self.loaded =
            LoadedProgram::new(Program::of_lines(&lines), self.loaded.name.take(), NO_PAGE);
        self.computer.clock.delay(Work::Eval, typed.len());
        (self.stacks, self.handler) = Default::default();
        self.go_to(0);
        Ok(true)
    }

    pub(super) fn is_at_prompt(&self) -> bool {
        self.loaded.page == NO_PAGE
    }

    pub(super) fn delete_lines(&mut self) -> Outcome {
        let [first, last] = self.numbers("DELETE")?;
        let memory = &mut self.computer.memory;
        if let Some(Ok(saved)) = SavedProgram::read(memory.at_page()) {
            let is_kept = |(number, _): &(u16, &[u8])| !(first..=last).contains(&(*number).into());
            let bytes = source::save(saved.lines.into_iter().filter(is_kept));
            memory.store(memory.page, &bytes);
            memory.set_top(bytes.len());
        }
        Ok(())
    }
}
