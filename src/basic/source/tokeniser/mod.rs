//! Turns typed lines into the machine's tokens. It follows the grammar just far enough to tell a
//! keyword from a name. Syntax errors are left for the interpreter to report.

mod expression;

use std::collections::HashSet;

use expression::Writer;

use super::lines::Line;
use super::names::KnownNames;
use super::scanner::{KeywordMatch, Scanner};
use crate::basic::token::*;

/// The limit on passes over a listing. Two passes are nearly always enough.
const MAX_PASSES: usize = 5;

pub struct Tokeniser<'a, 'k> {
    writer: Writer<'a, 'k>,
    /// The names that this line assigns to or declares.
    declared: Vec<&'a str>,
    has_seen_if: bool,
    in_assembly: bool,
}

impl<'a, 'k> Tokeniser<'a, 'k> {
    /// Tokenises every line. A name may be used above the line that assigns to it, and knowing the
    /// name can change how that use is read, so passes are repeated until no new name is found.
    pub fn tokenise(lines: &[Line]) -> Vec<Vec<u8>> {
        let (mut known, mut tokenised) = (HashSet::<&str>::new(), Vec::new());
        for _ in 0..MAX_PASSES {
            let (names_before, mut in_assembly) = (known.len(), false);
            tokenised.clear();
            for line in lines {
                let is_known = |name: &str| known.contains(name);
                let mut tokeniser = Tokeniser::new(&line.text, KnownNames(&is_known), in_assembly);
                tokeniser.line();
                let Tokeniser { writer: Writer { code, .. }, declared, .. } = tokeniser;
                in_assembly = tokeniser.in_assembly;
                tokenised.push(code);
                known.extend(declared);
            }
            if known.len() == names_before {
                break;
            }
        }
        tokenised
    }

    /// Tokenises one expression, for EVAL and for DATA, which stay as text until they are used.
    pub fn expression(text: &str, is_known: &dyn Fn(&str) -> bool) -> Vec<u8> {
        let mut writer = Writer::new(text, KnownNames(is_known));
        writer.expression();
        writer.copy_rest();
        writer.code
    }

    fn new(text: &'a str, names: KnownNames<'k>, in_assembly: bool) -> Self {
        let writer = Writer::new(text, names);
        Self { writer, declared: Vec::new(), has_seen_if: false, in_assembly }
    }

    fn line(&mut self) {
        while !self.writer.scanner.rest().is_empty() {
            let left = self.writer.scanner.rest().len();
            self.statement();
            if self.writer.scanner.rest().len() == left {
                self.writer.copy_character();
            }
        }
    }

    fn statement(&mut self) {
        if self.writer.copy_if(":") {
        } else if self.in_assembly || self.writer.scanner.is_at("[") {
            self.assembly();
        } else if self.is_at_assignment() {
            self.declare();
            self.arguments();
        } else if let Some(matched) = self.writer.keyword() {
            self.keyword_statement(matched);
        } else if self.writer.scanner.is_at("*") {
            self.writer.copy_rest();
        } else if self.writer.is_at_indirection() || self.writer.scanner.is_at("=") {
            self.arguments();
        } else {
            self.not_a_statement();
        }
    }

    /// Whether the statement that starts here gives a variable a value.
    fn is_at_assignment(&self) -> bool {
        let Writer { scanner, names, .. } = self.writer;
        let Some(matched) = names.keyword(scanner) else { return scanner.is_at_assignment() };
        let after = scanner.after(matched.length);
        let may_be_a_name = match matched.token {
            _ if matched.is_capitals => {
                let is_whole_name = scanner.name().map(str::len) == Some(matched.length);
                !is_whole_name && !begins_statement(matched.token)
            }
            DEF => after.keyword().is_none_or(|next| next.token != FN),
            ELSE => !self.has_seen_if || names.is_at_known_name(scanner),
            TIME => !names.is_at_clock_reset(scanner),
            UNTIL => after.is_at("="),
            // `form=1` is an assignment, but `form=1to8` is a FOR loop.
            FOR | IF | REM => self.writer.is_at_whole_assignment(),
            _ => true,
        };
        may_be_a_name && scanner.is_at_assignment()
    }

    fn keyword_statement(&mut self, matched: KeywordMatch) {
        let token = matched.token;
        if is_assignable(token) {
            self.writer.write_token(for_assigning(token), matched.length);
            return self.arguments();
        }
        if !begins_statement(token) && token != THEN {
            return self.not_a_statement();
        }
        self.writer.write_token(token, matched.length);
        match token {
            REM | DATA => self.writer.copy_rest(),
            LET | REPEAT => {}
            THEN | ELSE => self.writer.line_number(),
            IF => {
                self.has_seen_if = true;
                self.writer.expression();
                if !self.writer.names.is_at_known_name(self.writer.scanner)
                    && self.writer.take_keyword(THEN)
                {
                    self.writer.line_number();
                }
            }
            ON if self.writer.take_keyword(ERROR) => {
                self.writer.take_keyword(OFF);
            }
            ON => self.on_statement(),
            GOTO | GOSUB | RESTORE => {
                self.writer.line_number();
                self.arguments();
            }
            DEF => self.definition(),
            PROC => {
                self.writer.copy_word();
                self.arguments();
            }
            FOR => {
                self.declare();
                // After a whole expression these are keywords, even if a variable has the name.
                while self.writer.take_keyword(TO) || self.writer.take_keyword(STEP) {
                    self.writer.expression();
                }
                self.arguments();
            }
            DIM | INPUT | LOCAL | READ => self.declarations(token == INPUT),
            _ => self.arguments(),
        }
    }

    /// Copies a name and any subscripts from a position where only a variable can be, and records
    /// the name as known.
    fn declare(&mut self) {
        if let Some(name) = self.writer.scanner.name() {
            self.declared.push(name);
            self.writer.copy(name.len());
            self.writer.rest_of_expression();
        }
    }

    /// Copies the rest of a statement: expressions, and whatever separates them.
    fn arguments(&mut self) {
        while !self.writer.is_at_statement_end() {
            self.writer.expression_or_anything();
        }
    }

    fn declarations(&mut self, has_prompts: bool) {
        if !has_prompts {
            self.declare();
        }
        while !self.writer.is_at_statement_end() {
            let keyword = self.writer.keyword().filter(|keyword| match keyword.token {
                LINE | SPC => keyword.is_capitals,
                token => token == TAB,
            });
            if let Some(keyword) = keyword.filter(|_| has_prompts) {
                self.writer.write_token(keyword.token, keyword.length);
            } else if self.writer.scanner.name().is_some() {
                self.declare();
            } else {
                self.writer.expression_or_anything();
            }
        }
    }

    /// Copies the heading after DEF. A statement may follow the heading with no colon.
    fn definition(&mut self) {
        if self.writer.take_keyword(PROC) || self.writer.take_keyword(FN) {
            self.writer.copy_word();
            if self.writer.copy_if("(") {
                self.declare();
                while self.writer.copy_if(",") {
                    self.declare();
                }
                self.writer.copy_if(")");
            }
        }
    }

    fn on_statement(&mut self) {
        self.has_seen_if = true;
        self.writer.expression();
        if self.writer.take_keyword(GOTO) || self.writer.take_keyword(GOSUB) {
            loop {
                self.writer.line_number();
                self.writer.expression();
                if !self.writer.copy_if(",") {
                    break;
                }
            }
        }
        self.arguments();
    }

    /// Copies one label, comment or instruction of assembly language.
    fn assembly(&mut self) {
        self.in_assembly = !self.writer.copy_if("]");
        if !self.in_assembly || self.writer.copy_if("[") {
        } else if self.writer.copy_if(".") {
            let label = self.writer.scanner.name().unwrap_or_default();
            self.declared.push(label);
            self.writer.copy(label.len());
        } else {
            let letters = self.writer.scanner.run_of(|c| c.is_ascii_alphabetic());
            let is_data = letters.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("EQU"));
            self.writer.copy(letters.len().min(if is_data { 4 } else { 3 }));
            let is_over = |scanner: Scanner| scanner.rest().starts_with([']', '\\']);
            while !is_over(self.writer.scanner) && !self.writer.is_at_statement_end() {
                self.writer.expression_or_anything();
            }
            if self.writer.scanner.is_at("\\") {
                self.writer.copy(self.writer.scanner.run_of(|c| c != ':').len());
            }
        }
    }

    /// Copies text that is not a statement, keeping its words for the error message. Only
    /// unmistakable keywords are tokenised, so that an ENVELOPE can still be found in prose.
    fn not_a_statement(&mut self) {
        while !self.writer.is_at_statement_end() {
            let scanner = self.writer.scanner;
            let is_plain = |keyword: &KeywordMatch| {
                keyword.is_capitals
                    || keyword.token == ENVELOPE
                        && !scanner.after(keyword.length).number().is_empty()
            };
            match scanner.keyword().filter(is_plain) {
                Some(keyword) => self.writer.write_token(keyword.token, keyword.length),
                None => self.writer.copy_anything(),
            }
        }
    }
}
