//! RUN, CHAIN and CLEAR, and data files.

use super::stacks::DataPointer;
use super::targets::IfUndefined;
use super::variables::Variables;
use super::{Interpreter, LoadedProgram};
use crate::basic::computer::Work;
use crate::basic::computer::commands::load;
use crate::basic::computer::memory::Memory;
use crate::basic::error::{Halt, Outcome, Reason};
use crate::basic::limits::MAX_CHAINS;
use crate::basic::program::Program;
use crate::basic::source::SavedProgram;
use crate::basic::token::{BGET, EOF, EXT, OPENIN, OPENOUT, OPENUP};
use crate::basic::value::Value;

/// Counts CHAINs since the last sound.
#[derive(Default)]
pub struct Chains {
    count: usize,
    notes_before: usize,
}

pub fn place_at_page(bytes: &[u8], memory: &mut Memory) {
    memory.store(memory.page, bytes);
    let saved = SavedProgram::read(bytes).and_then(Result::ok);
    memory.set_top(saved.map_or(bytes.len(), |saved| saved.length));
}

impl Interpreter<'_> {
    /// Runs CLEAR, which forgets every variable except `@%` and `A%` to `Z%`.
    pub(super) fn clear(&mut self) {
        self.variables = Variables::default();
        self.computer.memory.start_heap_at(self.computer.memory.top);
        let stacks = &mut self.stacks;
        (stacks.fors, stacks.repeats, stacks.gosubs) = Default::default();
        stacks.data = DataPointer::default();
    }

    pub(super) fn run_again(&mut self) -> Outcome {
        self.reload_if_page_moved()?;
        Err(Halt::Restart)
    }

    /// Loads the program at PAGE, if PAGE has changed. A program that needs more memory copies
    /// itself to a lower address, sets PAGE, and then runs the copy.
    pub(super) fn reload_if_page_moved(&mut self) -> Outcome {
        let memory = &mut self.computer.memory;
        if memory.page != self.loaded.page {
            let saved = SavedProgram::read(memory.at_page()).and_then(Result::ok);
            let saved = saved.ok_or_else(|| Reason::NotAProgram("the memory at PAGE".into()))?;
            let (program, length) = (Program::saved(&saved), saved.length);
            memory.set_top(length);
            self.computer.clock.delay(Work::SkippedByte, length);
            self.loaded = LoadedProgram::new(program, self.loaded.name.take(), memory.page);
            self.go_to(0);
        }
        Ok(())
    }

    pub(super) fn chain(&mut self) -> Outcome {
        let name = self.text()?;
        self.count_chain()?;
        let file = self.computer.files.find(&name)?;
        let saved = file.saved_program().ok_or_else(|| Reason::NotAProgram(name[..].into()))?;
        let page = self.computer.memory.page;
        load(&mut self.computer, file, page)?;
        self.computer.memory.set_top(saved.length);
        self.loaded = LoadedProgram::new(Program::saved(&saved), Some(file.name.clone()), page);
        Err(Halt::Restart)
    }

    pub(super) fn count_chain(&mut self) -> Result<(), Reason> {
        let notes = self.computer.recorder.notes();
        let count = if notes == self.chains.notes_before { self.chains.count + 1 } else { 1 };
        self.chains = Chains { count, notes_before: notes };
        if count > MAX_CHAINS { Err(Reason::ChainLoop) } else { Ok(()) }
    }

    pub(super) fn channel(&mut self) -> Outcome<i32> {
        self.cursor.expect(b'#', "#")?;
        self.integer_operand()
    }

    /// Evaluates the file function whose token has just been consumed.
    pub(super) fn file_function(&mut self, token: u8) -> Outcome<i32> {
        if matches!(token, OPENIN | OPENUP | OPENOUT) {
            let name = self.operand()?.into_text()?;
            return Ok(self.computer.open(&name, token == OPENOUT)?);
        }
        let channel = self.channel()?;
        self.charge(Work::SystemCall);
        let stream = self.computer.files.stream(channel)?;
        Ok(match token {
            BGET => stream.next_byte()?.into(),
            EOF => -i32::from(stream.is_at_end()),
            EXT => stream.bytes.len() as i32,
            _ => stream.position as i32,
        })
    }

    /// Runs PRINT# or BPUT#. The values are evaluated and then discarded.
    pub(super) fn write_to_file(&mut self) -> Outcome {
        self.channel()?;
        while self.cursor.eat(b',') {
            self.expression()?;
        }
        Ok(())
    }

    pub(super) fn input_from_file(&mut self) -> Outcome {
        let channel = self.channel()?;
        while self.cursor.eat(b',') {
            let target = self.target(IfUndefined::Create)?;
            let stream = self.computer.files.stream(channel)?;
            let (start, value) = (stream.position, saved_value(|| stream.next_byte())?);
            let length = stream.position - start;
            self.charge_for(Work::SystemCall, length);
            self.store(target, value)?;
        }
        Ok(())
    }
}

/// Reads a value in the format of PRINT#: a byte for its type, and then its bytes in reverse order.
fn saved_value(mut next_byte: impl FnMut() -> Result<u8, Reason>) -> Result<Value, Reason> {
    let kind = next_byte()?;
    let length = match kind {
        0 => next_byte()?,
        0x40 => 4,
        _ => 5,
    };
    let mut bytes = (0..length).map(|_| next_byte()).collect::<Result<Vec<_>, _>>()?;
    bytes.reverse();
    match (kind, &bytes[..]) {
        (0x40, &[a, b, c, d]) => Ok(Value::Integer(i32::from_le_bytes([a, b, c, d]))),
        (1.., &[0, 0, 0, 0, 0]) => Ok(Value::Real(0.0)),
        (1.., &[exponent, a, b, c, d]) => {
            let size = f64::from(u32::from_be_bytes([a | 0x80, b, c, d]));
            let sign = if a < 0x80 { 1.0 } else { -1.0 };
            Value::rounded(sign * size * 2_f64.powi(i32::from(exponent) - 0xa0))
        }
        _ => Ok(Value::Text(bytes)),
    }
}
