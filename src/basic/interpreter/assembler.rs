//! Assembly language.
//!
//! No machine code is generated or run. A program might never call what it assembles, so assembling
//! is not an error. It gives labels their addresses, and stores the EQU data that BASIC may read.

use super::Interpreter;
use super::targets::IfUndefined;
use super::variables::Target;
use crate::basic::computer::Work;
use crate::basic::computer::memory::resident;
use crate::basic::error::{Halt, Outcome, Reason};
use crate::basic::token::{AND, END_OF_LINE, EOR, OR};
use crate::basic::value::Value;

/// The address of `P%`, the assembler's program counter.
const COUNTER: u16 = resident(b'P');

impl Interpreter<'_> {
    /// Assembles from just after `[` to the closing `]`.
    pub(super) fn assembly(&mut self) -> Outcome {
        while !self.cursor.eat(b']') {
            match self.cursor.peek() {
                _ if self.cursor.is_past_end() => return Err(Halt::End),
                b':' | END_OF_LINE => self.cursor.at += 1,
                b'\\' => {
                    self.cursor.at += self.cursor.clone().take_while(|byte| byte != b':').len()
                }
                b'.' => {
                    self.cursor.at += 1;
                    let label = self.target(IfUndefined::Create)?;
                    self.store(label, Value::Integer(self.computer.memory.word(COUNTER)))?;
                }
                _ => self.instruction()?,
            }
        }
        Ok(())
    }

    fn instruction(&mut self) -> Outcome {
        self.statement = self.cursor.at;
        self.computer.clock.delay(Work::Instruction, 1);
        let length = match self.cursor.byte() {
            AND | EOR => 1,
            OR => 2,
            _ => 3,
        };
        let mnemonic = self.cursor.take(length.min(self.cursor.rest_of_line().len()));
        let length = match &*mnemonic.to_ascii_uppercase() {
            b"EQU" => self.table()?,
            b"OPT" => self.operand_if_known().map(|_| 0)?,
            b"JMP" | b"JSR" => 3,
            b"BIT" => self.addressed_length()?,
            b"BRK" => 1,
            [b'B', ..] => 2,
            _ => self.addressed_length()?,
        };
        let rest = self.cursor.take_until(|byte| matches!(byte, b':' | b'\\' | b']'));
        self.charge_for(Work::SkippedByte, rest.len());
        let counter = self.computer.memory.word(COUNTER).wrapping_add(length as i32);
        self.store(Target::Word(COUNTER), Value::Integer(counter))
    }

    fn addressed_length(&mut self) -> Outcome<usize> {
        let is_over = |byte: Option<&u8>| byte.is_none_or(|byte| b":\\] \r".contains(byte));
        Ok(match (self.cursor.peek(), self.cursor.rest().get(1)) {
            (b':' | b'\\' | b']' | END_OF_LINE, _) => 1,
            (b'A' | b'a', next) if is_over(next) => 1,
            (b'#' | b'(', _) => 2,
            _ => match self.operand_if_known()? {
                Some(Value::Integer(0..256) | Value::Real(0.0..256.0)) => 2,
                _ => 3,
            },
        })
    }

    /// Stores the data of an EQUB, EQUW, EQUD or EQUS, and returns its length in bytes.
    fn table(&mut self) -> Outcome<usize> {
        let size = self.cursor.take(1).to_ascii_uppercase();
        let value = self.operand_if_known()?.unwrap_or(Value::Integer(0));
        let bytes = match *size {
            [b'S'] => value.into_text().unwrap_or_default(),
            [b'B'] => value.to_integer()?.to_le_bytes()[..1].into(),
            [b'W'] => value.to_integer()?.to_le_bytes()[..2].into(),
            _ => value.to_integer()?.to_le_bytes().into(),
        };
        self.computer.poke(self.computer.memory.word(COUNTER) as u16, &bytes)?;
        Ok(bytes.len())
    }

    /// Evaluates an operand. Returns `None` if it uses a label that is not yet defined.
    fn operand_if_known(&mut self) -> Outcome<Option<Value>> {
        let (start, stacks) = (self.cursor.clone(), &self.stacks);
        let depths = (stacks.calls.len(), stacks.expression_depth, stacks.operands, stacks.evals);
        match self.expression() {
            Err(Halt::Error(reason))
                if matches!(*reason, Reason::NoSuchVariable(_))
                    && self.stacks.calls.len() == depths.0 =>
            {
                let stacks = &mut self.stacks;
                (_, stacks.expression_depth, stacks.operands, stacks.evals) = depths;
                self.cursor = start;
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }
}
