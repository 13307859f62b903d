//! An index of a program's line numbers, routines, GOTO loops and DATA statements.

use std::collections::HashMap;
use std::ops::Range;

use crate::basic::program::{Program, keywords};
use crate::basic::token::*;

#[derive(Default)]
pub struct ProgramIndex {
    /// Maps a line number to its index in `Program::lines`.
    pub lines: HashMap<i32, usize>,
    /// Maps a PROC or FN token and name to the code offset just after that name in its DEF.
    pub routines: HashMap<Vec<u8>, usize>,
    /// The code offset of each DATA token, in order.
    pub data: Vec<usize>,
    /// The stretches of code that a GOTO jumps back over. They are in order, and do not overlap.
    goto_loops: Vec<Range<usize>>,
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
                    GOTO | THEN | ELSE => {
                        let target = line_number(&text[at + 1..]);
                        if let Some(&earlier) = target.and_then(|n| at_start.lines.get(&n)) {
                            at_start.add_goto_loop(program.lines[earlier].start..line.start + at);
                        }
                    }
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

    pub fn is_in_goto_loop(&self, position: usize) -> bool {
        let next = self.goto_loops.partition_point(|stretch| stretch.end <= position);
        self.goto_loops.get(next).is_some_and(|stretch| stretch.contains(&position))
    }

    /// Adds a loop that ends after all the others, and merges those that it overlaps into it.
    fn add_goto_loop(&mut self, mut stretch: Range<usize>) {
        while let Some(inner) = self.goto_loops.pop_if(|last| last.end > stretch.start) {
            stretch.start = stretch.start.min(inner.start);
        }
        self.goto_loops.push(stretch);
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

/// Returns the tokenised line number at the start of `code`.
fn line_number(code: &[u8]) -> Option<i32> {
    let [LINE_NUMBER, top_bits, low, high, ..] = *code.trim_ascii_start() else { return None };
    Some(decode_line_number([top_bits, low, high]).into())
}

pub fn is_routine_byte(byte: u8) -> bool {
    is_name_byte(byte) || byte == b'@'
}
