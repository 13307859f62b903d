//! Tells keywords from names.
//!
//! The machine reads capitals as a keyword wherever they spell one, and lower case as a name. Here
//! keywords may be in lower case too. So `tone`, `order` and `step` are judged by their position,
//! and by whether the listing ever assigns to them.

use super::scanner::{KeywordMatch, Scanner};
use crate::basic::token::*;

/// The longest name that is looked for at the start of a word with no spaces, such as `BTHEN`.
const MAX_CRUNCHED_NAME_BYTES: usize = 32;

/// Wraps a function that says whether the program has a variable or array with a given name.
#[derive(Clone, Copy)]
pub struct KnownNames<'k>(pub &'k dyn Fn(&str) -> bool);

impl KnownNames<'_> {
    pub fn is_known(self, name: &str) -> bool {
        self.0(name)
    }

    pub fn is_at_known_name(self, scanner: Scanner) -> bool {
        scanner.name().is_some_and(|name| self.is_known(name))
    }

    /// Returns the keyword here, unless it is only the start of a lower-case name.
    pub fn keyword(self, scanner: Scanner) -> Option<KeywordMatch> {
        let (matched, name) = (scanner.keyword()?, scanner.name()?);
        let may_precede_a_new_name = matches!(
            matched.token,
            DEF | DIM | ELSE | FN | FOR | IF | INPUT | LET | LOCAL | PROC | READ | REPEAT | THEN
        );
        if matched.is_capitals || name.len() <= matched.length || may_precede_a_new_name {
            return Some(matched);
        }
        let after = scanner.after(matched.length);
        let makes_sense =
            after.is_at_digit() || after.keyword().is_some() || self.known_name(after).is_some();
        (makes_sense && !self.is_known(name)).then_some(matched)
    }

    /// Returns the known variable or array name here. A keyword may follow it with no space, as in
    /// `IFA=BTHEN`.
    pub fn known_name<'a>(self, scanner: Scanner<'a>) -> Option<&'a str> {
        let word = scanner.name()?;
        if self.is_known(word) {
            return Some(word);
        }
        if scanner.keyword().is_some_and(|matched| matched.is_capitals) {
            return None;
        }
        let is_link = |matched: KeywordMatch| {
            is_infix(matched.token) || matches!(matched.token, TO | STEP | THEN | ELSE)
        };
        (1..word.len().min(MAX_CRUNCHED_NAME_BYTES))
            .filter_map(|length| word.split_at_checked(length))
            .rfind(|(name, rest)| {
                KeywordMatch::at_start_of(rest).is_some_and(is_link) && self.is_known(name)
            })
            .map(|(name, _)| name)
    }

    pub fn is_at_statement_end(self, scanner: Scanner) -> bool {
        let is_at_else_or_remark = || {
            self.keyword(scanner).is_some_and(|matched| matches!(matched.token, ELSE | REM))
                && !self.is_at_known_name(scanner)
        };
        scanner.rest().is_empty() || scanner.is_at(":") || is_at_else_or_remark()
    }

    /// Whether this is `time=0` in a listing that assigns nothing else to `time`. It then means the
    /// clock TIME, and not a variable.
    pub fn is_at_clock_reset(self, scanner: Scanner) -> bool {
        let Some(name) = scanner.name().filter(|name| !self.is_known(name)) else { return false };
        let value = scanner.after(name.len()).rest().strip_prefix('=').map(Scanner::new);
        value.is_some_and(|value| value.is_at("0") && self.is_at_statement_end(value.after(1)))
    }
}
