//! CALL, USR and star commands. They reach the operating system, but any other machine code is
//! skipped. In music programs it usually only draws, so the tune can go on without it.

use super::Interpreter;
use super::targets::IfUndefined;
use crate::basic::computer::commands::star_command;
use crate::basic::computer::memory::resident;
use crate::basic::computer::system::{self, Registers};
use crate::basic::error::{Outcome, Reason};

impl Interpreter<'_> {
    /// Runs CALL. The variables that may follow the address are only for machine code to read.
    pub(super) fn call_statement(&mut self) -> Outcome {
        self.call_address(Self::integer)?;
        while self.cursor.eat(b',') {
            self.target(IfUndefined::Fail)?;
        }
        Ok(())
    }

    /// Calls the address after the CALL or USR that has just been consumed, and returns the value of
    /// USR. Machine code that is skipped leaves the registers as they were.
    pub(super) fn call_address(&mut self, address: fn(&mut Self) -> Outcome<i32>) -> Outcome<i32> {
        let mut keyword = self.cursor.clone();
        keyword.at -= 1;
        let address = address(self)? as u16;
        let [a, x, y, c] = b"AXYC".map(|letter| self.computer.memory.byte(resident(letter)));
        let registers = Registers { a, x, y, carry: c & 1 == 1 };
        let reply = system::call(&mut self.computer, address, registers)?;
        if reply.is_none() && self.omissions.machine_code.is_none() {
            let call = keyword.take(self.cursor.at - keyword.at);
            self.computer.omit(Reason::MachineCode(call[..].into()));
        }
        self.note_omission();
        Ok(reply.unwrap_or(registers).packed())
    }

    pub(super) fn star_command(&mut self, line: &[u8]) -> Outcome {
        star_command(&mut self.computer, line)?;
        self.note_omission();
        Ok(())
    }
}
