//! A cursor on one line of typed text.

use crate::basic::token::{self, Entry};

/// No line typed on the machine is longer. Looking no further keeps scanning linear.
const LOOK_AHEAD_BYTES: usize = 255;

/// A keyword as the listing writes it.
#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    pub token: u8,
    pub length: usize,
    /// The machine knows only capitals, so anything else may be a variable.
    pub is_capitals: bool,
}

impl Spelling {
    pub fn at_start_of(text: &str) -> Option<Self> {
        let initial = text.bytes().next().filter(u8::is_ascii_alphabetic)?.to_ascii_uppercase();
        let mut candidates =
            token::TABLE.iter().filter(|entry| entry.name.as_bytes()[0] == initial);
        candidates.find_map(|entry| {
            let length = length_in(text, entry)?;
            let is_capitals = !text[..length].contains(char::is_lowercase);
            Some(Self { token: entry.token, length, is_capitals })
        })
    }
}

/// How many bytes at the start of `text` spell a keyword, in full or cut short by a dot.
fn length_in(text: &str, keyword: &Entry) -> Option<usize> {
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

/// Never rests on a space. Copy it to look ahead.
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

    /// A name, perhaps subscripts, and then `=`.
    pub fn is_at_assignment(self) -> bool {
        let Some(name) = self.name() else { return false };
        let after = self.after(name.len());
        if after.is_at("(") { after.after_brackets() } else { after }.is_at("=")
    }

    pub fn keyword(self) -> Option<Spelling> {
        Spelling::at_start_of(self.rest)
    }

    pub fn after(self, length: usize) -> Self {
        Self::new(&self.rest[length..])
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

    /// The number here, with its `&` or its exponent. It may be empty.
    pub fn number(self) -> &'a str {
        let length = if self.is_at("&") {
            1 + Self { rest: &self.rest[1..] }.hexadecimal_length()
        } else {
            let mantissa = self.run_of(|c| c.is_ascii_digit() || c == '.').len();
            if mantissa == 0 { 0 } else { mantissa + exponent_length(&self.rest[mantissa..]) }
        };
        &self.rest[..length]
    }

    /// A packed program lists as `&70ELSE`, where the E is the keyword's.
    fn hexadecimal_length(self) -> usize {
        let digits = self.run_of(|c| c.is_ascii_hexdigit()).len();
        let runs_past_them = |start: &usize| {
            Spelling::at_start_of(&self.rest[*start..])
                .is_some_and(|keyword| start + keyword.length > digits)
        };
        (1..=digits).rfind(runs_past_them).unwrap_or(digits)
    }

    /// The string that opens here, with its quotes. One that never closes takes the line.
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

/// Zero unless digits follow the E, which may otherwise start ELSE or EOR.
fn exponent_length(text: &str) -> usize {
    let Some(signed) = text.strip_prefix(['E', 'e']) else {
        return 0;
    };
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    if rest.len() < digits.len() { text.len() - rest.len() } else { 0 }
}
