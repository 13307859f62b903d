//! Turns typed lines into the machine's tokens. It follows the grammar just far enough to tell a
//! keyword from a name, and leaves mistakes for the program to meet as it runs.

mod expression;

use std::collections::HashSet;

use expression::Writer;

use super::lines::Line;
use super::scanner::{Scanner, Spelling};
use super::words::Words;
use crate::basic::token::*;

/// Two are nearly always enough.
const MAX_PASSES: usize = 5;

pub struct Tokeniser<'a, 'k> {
    writer: Writer<'a, 'k>,
    /// The names that this line gives a value.
    declared: Vec<&'a str>,
    has_seen_if: bool,
    in_assembly: bool,
}

impl<'a, 'k> Tokeniser<'a, 'k> {
    /// A name may be used above the line that gives it a value, and knowing it can change how that
    /// use is read. So this goes round until no new name turns up.
    pub fn tokenise(lines: &[Line]) -> Vec<Vec<u8>> {
        let (mut known, mut tokenised) = (HashSet::<&str>::new(), Vec::new());
        for _ in 0..MAX_PASSES {
            let (names_before, mut in_assembly) = (known.len(), false);
            tokenised.clear();
            for line in lines {
                let is_known = |name: &str| known.contains(name);
                let mut tokeniser = Tokeniser::new(&line.text, Words(&is_known), in_assembly);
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

    /// For EVAL and for DATA, which are text until they are used.
    pub fn expression(text: &str, is_known: &dyn Fn(&str) -> bool) -> Vec<u8> {
        let mut writer = Writer::new(text, Words(is_known));
        writer.expression();
        writer.copy_rest();
        writer.code
    }

    fn new(text: &'a str, words: Words<'k>, in_assembly: bool) -> Self {
        let writer = Writer::new(text, words);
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
        } else if let Some(spelling) = self.writer.keyword() {
            self.keyword_statement(spelling);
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
        let Writer { scanner, words, .. } = self.writer;
        let Some(spelling) = words.keyword(scanner) else { return scanner.is_at_assignment() };
        let after = scanner.after(spelling.length);
        let may_be_a_name = match spelling.token {
            _ if spelling.is_capitals => {
                let is_whole_name = scanner.name().map(str::len) == Some(spelling.length);
                !is_whole_name && !begins_statement(spelling.token)
            }
            DEF => after.keyword().is_none_or(|next| next.token != FN),
            ELSE => !self.has_seen_if || words.is_at_known_name(scanner),
            TIME => !words.is_at_clock_reset(scanner),
            UNTIL => after.is_at("="),
            // `form=1` is one, but `form=1to8` is not.
            FOR | IF | REM => self.writer.is_at_whole_assignment(),
            _ => true,
        };
        may_be_a_name && scanner.is_at_assignment()
    }

    fn keyword_statement(&mut self, spelling: Spelling) {
        let token = spelling.token;
        if is_assignable(token) {
            self.writer.write_token(for_assigning(token), spelling.length);
            return self.arguments();
        }
        if !begins_statement(token) && token != THEN {
            return self.not_a_statement();
        }
        self.writer.write_token(token, spelling.length);
        match token {
            REM | DATA => self.writer.copy_rest(),
            LET | REPEAT => {}
            THEN | ELSE => self.writer.line_number(),
            IF => {
                self.has_seen_if = true;
                self.writer.expression();
                if !self.writer.words.is_at_known_name(self.writer.scanner)
                    && self.writer.take_keyword(THEN)
                {
                    self.writer.line_number();
                }
            }
            ON if self.writer.take_keyword(ERROR) => {
                self.writer.take_keyword(OFF);
            }
            ON => self.choice(),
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

    /// Takes a name where nothing else can stand, with any subscripts.
    fn declare(&mut self) {
        if let Some(name) = self.writer.scanner.name() {
            self.declared.push(name);
            self.writer.copy(name.len());
            self.writer.rest_of_expression();
        }
    }

    /// The rest of a statement: expressions, and whatever is between them.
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

    /// A statement may follow it with no colon.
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

    fn choice(&mut self) {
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

    /// A label, a remark or an instruction.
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

    /// It will fail if it is run, so it keeps its words for the message. Only what is plainly a
    /// keyword becomes one, for the sake of ENVELOPE among sentences.
    fn not_a_statement(&mut self) {
        while !self.writer.is_at_statement_end() {
            let scanner = self.writer.scanner;
            let is_plain = |keyword: &Spelling| {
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
