//! A cursor on one line of typed text.

use crate::basic::token::{self, Keyword};

/// How far the scanner looks ahead, which keeps scanning linear. No line typed on the machine is
/// longer than this.
const LOOK_AHEAD_BYTES: usize = 255;

/// A keyword found in typed text, where it may be abbreviated or in lower case.
#[derive(Clone, Copy, Debug)]
pub struct KeywordMatch {
    pub token: u8,
    pub length: usize,
    /// Whether it is in capitals. The machine requires that, so other text may be a variable.
    pub is_capitals: bool,
}

impl KeywordMatch {
    pub fn at_start_of(text: &str) -> Option<Self> {
        let initial = text.bytes().next().filter(u8::is_ascii_alphabetic)?.to_ascii_uppercase();
        let mut candidates =
            token::TABLE.iter().filter(|keyword| keyword.name.as_bytes()[0] == initial);
        candidates.find_map(|keyword| {
            let length = length_in(text, keyword)?;
            let is_capitals = !text[..length].contains(char::is_lowercase);
            Some(Self { token: keyword.token, length, is_capitals })
        })
    }
}

/// Returns how many bytes at the start of `text` spell the keyword, in full or abbreviated with a
/// dot.
fn length_in(text: &str, keyword: &Keyword) -> Option<usize> {
    let shared = (keyword.name.bytes().zip(text.bytes()))
        .take_while(|(wanted, written)| *wanted == written.to_ascii_uppercase())
        .count();
    let rest = &text[shared..];
    if keyword.name[shared..] == *"(" && rest.trim_start_matches(' ').starts_with('(') {
        Some(text.len() - rest.trim_start_matches(' ').len() + 1)
    } else if shared == keyword.name.len() {
        let runs_on = rest.starts_with(is_name_character) || rest.starts_with(['%', '$']);
        (!(keyword.whole_word_only && runs_on)).then_some(shared)
    } else {
        (shared > 0 && rest.starts_with('.')).then_some(shared + 1)
    }
}

fn is_name_character(character: char) -> bool {
    character == '£' || u8::try_from(character).is_ok_and(token::is_name_byte)
}

/// A position in a line of text, which always skips leading spaces. Copy it to look ahead.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scanner<'a> {
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text.trim_start_matches(' ') }
    }

    pub fn rest(self) -> &'a str {
        self.rest
    }

    pub fn is_at(self, symbol: &str) -> bool {
        self.rest.starts_with(symbol)
    }

    pub fn is_at_digit(self) -> bool {
        self.rest.starts_with(|c: char| c.is_ascii_digit())
    }

    /// Whether the text here is a name, optional subscripts, and then `=`.
    pub fn is_at_assignment(self) -> bool {
        let Some(name) = self.name() else { return false };
        let after = self.after(name.len());
        if after.is_at("(") { after.after_brackets() } else { after }.is_at("=")
    }

    pub fn keyword(self) -> Option<KeywordMatch> {
        KeywordMatch::at_start_of(self.rest)
    }

    pub fn after(self, length: usize) -> Self {
        Self::new(&self.rest[length..])
    }

    /// Returns the name that starts here, with its `%` or `$`, even if it spells a keyword.
    pub fn name(self) -> Option<&'a str> {
        let stem = if self.is_at("@%") { "@" } else { self.word() };
        let has_suffix = self.rest[stem.len()..].starts_with(['%', '$']);
        (!stem.is_empty() && !self.is_at_digit())
            .then(|| &self.rest[..stem.len() + usize::from(has_suffix)])
    }

    /// Returns the run of name characters that starts here.
    pub fn word(self) -> &'a str {
        self.run_of(is_name_character)
    }

    /// Returns the number that starts here, with its `&` or its exponent, or else an empty string.
    pub fn number(self) -> &'a str {
        let length = if self.is_at("&") {
            1 + Self { rest: &self.rest[1..] }.hexadecimal_length()
        } else {
            let mantissa = self.run_of(|c| c.is_ascii_digit() || c == '.').len();
            if mantissa == 0 { 0 } else { mantissa + exponent_length(&self.rest[mantissa..]) }
        };
        &self.rest[..length]
    }

    /// Counts the hexadecimal digits here, stopping at a keyword: in `&70ELSE` the E is not a
    /// digit.
    fn hexadecimal_length(self) -> usize {
        let digits = self.run_of(|c| c.is_ascii_hexdigit()).len();
        let runs_past_them = |start: &usize| {
            KeywordMatch::at_start_of(&self.rest[*start..])
                .is_some_and(|keyword| start + keyword.length > digits)
        };
        (1..=digits).rfind(runs_past_them).unwrap_or(digits)
    }

    /// Returns the string that opens here, with its quotes. An unclosed one runs to the line's end.
    pub fn string(self) -> &'a str {
        &self.rest[..self.rest[1..].find('"').map_or(self.rest.len(), |close| close + 2)]
    }

    pub fn run_of(self, belongs: impl Fn(char) -> bool) -> &'a str {
        let ahead = self.ahead();
        &ahead[..ahead.find(|c| !belongs(c)).unwrap_or(ahead.len())]
    }

    fn ahead(self) -> &'a str {
        &self.rest[..self.rest.floor_char_boundary(LOOK_AHEAD_BYTES)]
    }

    fn after_brackets(self) -> Self {
        let mut depth = 0;
        let last = self.ahead().find(|character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            depth == 0
        });
        self.after(last.map_or(self.rest.len(), |last| last + 1))
    }
}

/// Returns the length of the exponent at the start of `text`. An E with no digits is not an
/// exponent, as it may start ELSE or EOR.
fn exponent_length(text: &str) -> usize {
    let Some(signed) = text.strip_prefix(['E', 'e']) else {
        return 0;
    };
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    if rest.len() < digits.len() { text.len() - rest.len() } else { 0 }
}
