//! An index of a program's line numbers, routines and DATA statements.

use std::collections::HashMap;

use crate::basic::program::{Program, keywords};
use crate::basic::token::{DATA, DEF, FN, PROC, is_name_byte};

#[derive(Default)]
pub struct ProgramIndex {
    /// Maps a line number to its index in `Program::lines`.
    pub lines: HashMap<i32, usize>,
    /// Maps a PROC or FN token and name to the code offset just after that name in its DEF.
    pub routines: HashMap<Vec<u8>, usize>,
    /// The code offset of each DATA token, in order.
    pub data: Vec<usize>,
}

impl ProgramIndex {
    /// Builds the index. The machine finds DEF and DATA only at the start of a line. Those
    /// elsewhere in a line are used as a fallback, where the machine would give an error. If a line
    /// number or routine appears twice, the first is used.
    pub fn of(program: &Program) -> Self {
        let (mut at_start, mut elsewhere) = (Self::default(), Self::default());
        for (index, line) in program.lines.iter().enumerate() {
            if let Some(number) = line.location.number {
                at_start.lines.entry(number.into()).or_insert(index);
            }
            let text = program.text(line);
            let indent = text.iter().take_while(|byte| **byte == b' ').count();
            for (at, token) in keywords(text) {
                let found = if at == indent { &mut at_start } else { &mut elsewhere };
                match token {
                    DATA => found.data.push(line.start + at),
                    DEF => found.add_routine(&text[at + 1..], line.start + at + 1),
                    _ => {}
                }
            }
        }
        if at_start.data.is_empty() {
            at_start.data = elsewhere.data;
        }
        elsewhere.routines.extend(at_start.routines);
        Self { routines: elsewhere.routines, ..at_start }
    }

    fn add_routine(&mut self, after_def: &[u8], position: usize) {
        let heading = after_def.trim_ascii_start();
        if let [kind @ (PROC | FN), rest @ ..] = heading {
            let name = rest.trim_ascii_start();
            let length = name.iter().take_while(|byte| is_routine_byte(**byte)).count();
            let end = position + after_def.len() - name.len() + length;
            self.routines.entry([&[*kind], &name[..length]].concat()).or_insert(end);
        }
    }
}

pub fn is_routine_byte(byte: u8) -> bool {
    is_name_byte(byte) || byte == b'@'
}
