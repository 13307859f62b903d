//! Copies typed text into tokens, an expression at a time.

use crate::basic::source::encoding::to_machine_byte;
use crate::basic::source::scanner::{Scanner, Spelling};
use crate::basic::source::words::Words;
use crate::basic::token::*;

const LAST_LINE_NUMBER: u16 = 0x7fff;

pub struct Writer<'a, 'k> {
    pub scanner: Scanner<'a>,
    pub words: Words<'k>,
    pub code: Vec<u8>,
}

/// What must come next in an expression.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Operand,
    Operator,
}

impl<'a, 'k> Writer<'a, 'k> {
    pub fn new(text: &'a str, words: Words<'k>) -> Self {
        Self { scanner: Scanner::new(text), words, code: Vec::new() }
    }

    pub fn keyword(&self) -> Option<Spelling> {
        self.words.keyword(self.scanner)
    }

    pub fn is_at_statement_end(&self) -> bool {
        self.words.is_at_statement_end(self.scanner)
    }

    /// `?A=1` or `A?1=1`.
    pub fn is_at_indirection(&self) -> bool {
        let after_name = self.scanner.after(self.scanner.name().map_or(0, str::len));
        after_name.rest().starts_with(['?', '!', '$', '('])
    }

    /// Whether an assignment here would take up the whole statement.
    pub fn is_at_whole_assignment(&self) -> bool {
        let name = self.scanner.name().unwrap_or_default();
        let mut trial = Self::new(&self.scanner.rest()[name.len()..], self.words);
        trial.continue_from(Next::Operator) == Next::Operator && trial.is_at_statement_end()
    }

    /// Copies so many bytes of the text, and the spaces after them.
    pub fn copy(&mut self, length: usize) {
        self.code.extend(self.scanner.rest()[..length].chars().map(to_machine_byte));
        self.pass(length);
    }

    pub fn write_token(&mut self, token: u8, length: usize) {
        self.code.push(token);
        self.pass(length);
    }

    fn pass(&mut self, length: usize) {
        let before = self.scanner.rest().len();
        self.scanner = self.scanner.after(length);
        self.code.resize(self.code.len() + before - length - self.scanner.rest().len(), b' ');
    }

    pub fn copy_if(&mut self, symbol: &str) -> bool {
        let is_here = self.scanner.is_at(symbol);
        if is_here {
            self.copy(symbol.len());
        }
        is_here
    }

    pub fn take_keyword(&mut self, token: u8) -> bool {
        let found = self.keyword().filter(|found| found.token == token);
        if let Some(spelling) = found {
            self.write_token(token, spelling.length);
        }
        found.is_some()
    }

    pub fn copy_rest(&mut self) {
        self.copy(self.scanner.rest().len());
    }

    pub fn copy_word(&mut self) {
        self.copy(self.scanner.word().len());
    }

    pub fn copy_character(&mut self) {
        self.copy(self.scanner.rest().ceil_char_boundary(1));
    }

    /// A string, a name, a number or a character.
    pub fn copy_anything(&mut self) {
        if self.scanner.is_at("\"") {
            self.copy(self.scanner.string().len());
        } else if let Some(name) = self.scanner.name() {
            self.copy(name.len());
        } else if !self.number() {
            self.copy_character();
        }
    }

    /// Encodes a line number, if one stands by itself here.
    pub fn line_number(&mut self) {
        let digits = self.scanner.number();
        let after = self.scanner.after(digits.len());
        if let Ok(number @ ..=LAST_LINE_NUMBER) = digits.parse()
            && (after.is_at(",") || self.words.is_at_statement_end(after))
        {
            self.code.extend(encode_line_number(number));
            self.pass(digits.len());
        }
    }

    pub fn expression(&mut self) {
        self.continue_from(Next::Operand);
    }

    /// After a name that the caller has copied.
    pub fn rest_of_expression(&mut self) {
        self.continue_from(Next::Operator);
    }

    /// Always moves on, unless the statement is over.
    pub fn expression_or_anything(&mut self) {
        let left = self.scanner.rest().len();
        self.expression();
        if self.scanner.rest().len() == left && !self.is_at_statement_end() {
            match self.keyword().filter(|keyword| keyword.is_capitals) {
                Some(keyword) => self.write_token(keyword.token, keyword.length),
                None => self.copy_anything(),
            }
        }
    }

    /// Goes as far as the expression does, and gives what was due when it stopped.
    fn continue_from(&mut self, mut next: Next) -> Next {
        let mut depth = 0;
        loop {
            let step = match next {
                Next::Operand => self.operand(&mut depth),
                Next::Operator => self.operator(&mut depth),
            };
            match step {
                Some(after) => next = after,
                None => return next,
            }
        }
    }

    fn operand(&mut self, depth: &mut usize) -> Option<Next> {
        if let Some(name) = self.words.known_name(self.scanner) {
            self.copy(name.len());
        } else if let Some(name) = self.scanner.name() {
            match self.keyword() {
                _ if name.eq_ignore_ascii_case("TOP") => {
                    self.code.extend([TO, b'P']);
                    self.pass(name.len());
                }
                Some(keyword) if keyword.is_capitals || !begins_statement(keyword.token) => {
                    return self.function(keyword, depth);
                }
                _ if self.is_at_statement_end() => return None,
                _ => self.copy(name.len()),
            }
        } else if self.scanner.is_at("\"") {
            self.copy(self.scanner.string().len());
        } else if self.copy_if("(") {
            *depth += 1;
            return Some(Next::Operand);
        } else if ["-", "+", "?", "!", "$", "~", "#"].into_iter().any(|sign| self.copy_if(sign)) {
            return Some(Next::Operand);
        } else if !self.number() {
            return None;
        }
        Some(Next::Operator)
    }

    fn function(&mut self, keyword: Spelling, depth: &mut usize) -> Option<Next> {
        let token = keyword.token;
        if token == TO && self.scanner.is_at("TOP") {
            self.write_token(TO, keyword.length);
            self.copy(1);
            return Some(Next::Operator);
        }
        if begins_statement(token) || is_infix(token) || matches!(token, THEN | TO | STEP) {
            return None;
        }
        self.write_token(token, keyword.length);
        Some(match token {
            FN => {
                self.copy_word();
                Next::Operator
            }
            COUNT | ERL | ERR | FALSE | GET | GET_TEXT | HIMEM | LOMEM | PAGE | PI | POS | RND
            | TIME | TRUE | VPOS => Next::Operator,
            INSTR | LEFT | MID | POINT | RIGHT | STRING | TAB => {
                *depth += 1;
                Next::Operand
            }
            _ => Next::Operand,
        })
    }

    fn operator(&mut self, depth: &mut usize) -> Option<Next> {
        const SYMBOLS: [&str; 13] =
            ["<>", "<=", ">=", "<", ">", "=", "+", "-", "*", "/", "^", "?", "!"];
        if let Some(keyword) = self.keyword().filter(|keyword| is_infix(keyword.token)) {
            self.write_token(keyword.token, keyword.length);
        } else if self.copy_if("(") {
            *depth += 1;
        } else if *depth > 0 && self.copy_if(")") {
            *depth -= 1;
            return Some(Next::Operator);
        } else if *depth > 0 && self.copy_if(",") {
        } else if !SYMBOLS.into_iter().any(|symbol| self.copy_if(symbol)) {
            return None;
        }
        Some(Next::Operand)
    }

    /// The machine reads `&` digits and exponents only in capitals.
    fn number(&mut self) -> bool {
        let number = self.scanner.number();
        self.code.extend(number.to_ascii_uppercase().bytes());
        self.pass(number.len());
        !number.is_empty()
    }
}
