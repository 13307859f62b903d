//! A cursor on one line.
//!
//! There is no list of tokens, because what `step` or `note` is depends on where it stands.

use crate::basic::arithmetic::real;
use crate::basic::error::Reason;
use crate::basic::keyword::{Spelling, is_name_character};

/// No line typed on the machine is longer. Looking no further keeps scanning linear.
const LOOK_AHEAD_BYTES: usize = 255;

/// Never rests on a space. Copy it to look ahead.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scanner<'a> {
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text.trim_start() }
    }

    pub fn rest(self) -> &'a str {
        self.rest
    }

    pub fn is_at_end(self) -> bool {
        self.rest.is_empty()
    }

    pub fn is_at(self, symbol: &str) -> bool {
        self.rest.starts_with(symbol)
    }

    pub fn is_at_digit(self) -> bool {
        self.rest.starts_with(|c: char| c.is_ascii_digit())
    }

    /// A name, perhaps subscripts, and then `=`.
    pub fn is_at_assignment(mut self) -> bool {
        let Some(name) = self.name() else {
            return false;
        };
        self.advance(name.len());
        if self.is_at("(") {
            self.skip_brackets();
        }
        self.is_at("=")
    }

    pub fn keyword(self) -> Option<Spelling> {
        Spelling::at_start_of(self.rest)
    }

    pub fn after(self, keyword: Spelling) -> Self {
        Self::new(&self.rest[keyword.length..])
    }

    /// The name that would start here if there were no keywords, with its `%` or `$`.
    pub fn name(self) -> Option<&'a str> {
        let stem = if self.is_at("@%") { "@" } else { self.word() };
        let has_suffix = self.rest[stem.len()..].starts_with(['%', '$']);
        (!stem.is_empty() && !self.is_at_digit())
            .then(|| &self.rest[..stem.len() + usize::from(has_suffix)])
    }

    /// The letters and digits here.
    pub fn word(self) -> &'a str {
        self.run_of(is_name_character)
    }

    fn run_of(self, belongs: impl Fn(char) -> bool) -> &'a str {
        let ahead = self.ahead();
        &ahead[..ahead.find(|c| !belongs(c)).unwrap_or(ahead.len())]
    }

    fn ahead(self) -> &'a str {
        &self.rest[..self.rest.floor_char_boundary(LOOK_AHEAD_BYTES)]
    }

    /// The complaint that something else should stand here.
    pub fn expected(self, wanted: &'static str) -> Reason {
        match self.rest {
            "" => Reason::Missing(wanted),
            found => Reason::Expected(wanted, found.into()),
        }
    }

    pub fn advance(&mut self, length: usize) {
        *self = Self::new(&self.rest[length..]);
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        let is_here = self.is_at(symbol);
        if is_here {
            self.advance(symbol.len());
        }
        is_here
    }

    pub fn number(&mut self) -> Result<f64, Reason> {
        if self.eat("&") {
            return self.hexadecimal();
        }
        let mantissa = self.run_of(|c| c.is_ascii_digit() || c == '.');
        let length = mantissa.len() + exponent_length(&self.rest[mantissa.len()..]);
        let value = self.rest[..length].parse().map_err(|_| self.expected("a number"))?;
        self.advance(length);
        real(value)
    }

    /// The last eight digits make a signed integer, so `&FFFFFFFF` is −1.
    fn hexadecimal(&mut self) -> Result<f64, Reason> {
        let digits = self.run_of(|c| c.is_ascii_hexdigit());
        let bits = u32::from_str_radix(&digits[digits.len().saturating_sub(8)..], 16)
            .map_err(|_| self.expected("a hexadecimal number"))?;
        self.advance(digits.len());
        Ok(bits.cast_signed().into())
    }

    pub fn skip_line(&mut self) {
        self.rest = "";
    }

    /// Passes one string, keyword, name or other character. Fails at a string that never closes.
    pub fn skip_token(&mut self) -> Result<(), Reason> {
        if self.eat("\"") {
            let closed = self.rest.split_once('"');
            *self = Self::new(closed.map_or("", |(_, rest)| rest));
            return closed.map(drop).ok_or(Reason::Missing("a closing quote"));
        }
        let keyword = self.keyword().filter(|spelling| spelling.is_capitals);
        let length = (keyword.map(|spelling| spelling.length))
            .or_else(|| self.name().map(str::len))
            .unwrap_or_else(|| self.rest.ceil_char_boundary(1));
        self.advance(length);
        Ok(())
    }

    fn skip_brackets(&mut self) {
        let mut depth = 0;
        let last = self.ahead().find(|character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            depth == 0
        });
        self.advance(last.map_or(self.rest.len(), |last| last + 1));
    }
}

/// Zero unless digits follow the E, which may otherwise start ELSE or EOR.
fn exponent_length(text: &str) -> usize {
    let Some(signed) = text.strip_prefix(['E', 'e']) else {
        return 0;
    };
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    if rest.len() < digits.len() { text.len() - rest.len() } else { 0 }
}
