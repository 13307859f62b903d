//! Where a program's lines, routines and DATA are.

use std::collections::HashMap;

use crate::basic::program::{Program, keywords};
use crate::basic::token::{DATA, DEF, FN, PROC, is_name_byte};

#[derive(Default)]
pub struct Landmarks {
    /// By number, a line's place among the lines.
    pub lines: HashMap<i32, usize>,
    /// By PROC or FN and its name, the place after that name.
    pub routines: HashMap<Vec<u8>, usize>,
    /// The place of each DATA, in order.
    pub data: Vec<usize>,
}

impl Landmarks {
    /// The machine finds DEF and DATA only at the start of a line. Others count here if there is
    /// nothing else, where the machine would fail. Of two alike, the first is found.
    pub fn of(program: &Program) -> Self {
        let (mut at_start, mut elsewhere) = (Self::default(), Self::default());
        for (index, line) in program.lines.iter().enumerate() {
            if let Some(number) = line.place.number {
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
