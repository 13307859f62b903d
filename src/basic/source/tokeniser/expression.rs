//! Copies typed text into tokens, an expression at a time.

use crate::basic::source::characters::to_machine_byte;
use crate::basic::source::names::KnownNames;
use crate::basic::source::scanner::{KeywordMatch, Scanner};
use crate::basic::token::*;

const MAX_LINE_NUMBER: u16 = 0x7fff;

/// Consumes text from `scanner`, and appends its tokenised form to `code`.
pub struct Writer<'a, 'k> {
    pub scanner: Scanner<'a>,
    pub names: KnownNames<'k>,
    pub code: Vec<u8>,
}

/// What must come next in an expression.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Operand,
    Operator,
}

impl<'a, 'k> Writer<'a, 'k> {
    pub fn new(text: &'a str, names: KnownNames<'k>) -> Self {
        Self { scanner: Scanner::new(text), names, code: Vec::new() }
    }

    pub fn keyword(&self) -> Option<KeywordMatch> {
        self.names.keyword(self.scanner)
    }

    pub fn is_at_statement_end(&self) -> bool {
        self.names.is_at_statement_end(self.scanner)
    }

    /// Whether the statement here stores to memory, as `?A=1` and `A?1=1` do.
    pub fn is_at_indirection(&self) -> bool {
        let after_name = self.scanner.after(self.scanner.name().map_or(0, str::len));
        after_name.rest().starts_with(['?', '!', '$', '('])
    }

    /// Whether an assignment here would take up the whole statement.
    pub fn is_at_whole_assignment(&self) -> bool {
        let name = self.scanner.name().unwrap_or_default();
        let mut trial = Self::new(&self.scanner.rest()[name.len()..], self.names);
        trial.continue_from(Next::Operator) == Next::Operator && trial.is_at_statement_end()
    }

    /// Copies `length` bytes of the text, and the spaces after them.
    pub fn copy(&mut self, length: usize) {
        self.code.extend(self.scanner.rest()[..length].chars().map(to_machine_byte));
        self.advance(length);
    }

    pub fn write_token(&mut self, token: u8, length: usize) {
        self.code.push(token);
        self.advance(length);
    }

    fn advance(&mut self, length: usize) {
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
        if let Some(matched) = found {
            self.write_token(token, matched.length);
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

    /// Copies one string, name or number, or else one character.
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
        if let Ok(number @ ..=MAX_LINE_NUMBER) = digits.parse()
            && (after.is_at(",") || self.names.is_at_statement_end(after))
        {
            self.code.extend(encode_line_number(number));
            self.advance(digits.len());
        }
    }

    pub fn expression(&mut self) {
        self.continue_from(Next::Operand);
    }

    /// Copies the rest of an expression whose first name the caller has copied.
    pub fn rest_of_expression(&mut self) {
        self.continue_from(Next::Operator);
    }

    /// Copies an expression, or else whatever is here. It always advances, unless the statement has
    /// ended.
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

    /// Copies up to the end of the expression, and returns what was expected at that point.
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
        if let Some(name) = self.names.known_name(self.scanner) {
            self.copy(name.len());
        } else if let Some(name) = self.scanner.name() {
            match self.keyword() {
                _ if name.eq_ignore_ascii_case("TOP") => {
                    self.code.extend([TO, b'P']);
                    self.advance(name.len());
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

    fn function(&mut self, keyword: KeywordMatch, depth: &mut usize) -> Option<Next> {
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

    /// Copies a number, if one is here. It is put in capitals, as the machine reads hexadecimal
    /// digits and exponents only in those.
    fn number(&mut self) -> bool {
        let number = self.scanner.number();
        self.code.extend(number.to_ascii_uppercase().bytes());
        self.advance(number.len());
        !number.is_empty()
    }
}
