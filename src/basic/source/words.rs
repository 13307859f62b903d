//! Tells keywords from names.
//!
//! The machine takes capitals as a keyword wherever they spell one, and all lower case as names.
//! Here keywords may be in lower case too, so `tone`, `order` and `step` must be judged by where
//! they stand, and by whether the listing ever gives them a value.

use super::scanner::{Scanner, Spelling};
use crate::basic::token::*;

/// The longest name that is looked for at the start of a crunched word.
const LONGEST_CRUNCHED_NAME: usize = 32;

/// Says whether a variable or an array has that name.
#[derive(Clone, Copy)]
pub struct Words<'k>(pub &'k dyn Fn(&str) -> bool);

impl Words<'_> {
    pub fn is_known(self, name: &str) -> bool {
        self.0(name)
    }

    pub fn is_at_known_name(self, scanner: Scanner) -> bool {
        scanner.name().is_some_and(|name| self.is_known(name))
    }

    /// The keyword here, unless it is only the start of a lower-case name.
    pub fn keyword(self, scanner: Scanner) -> Option<Spelling> {
        let (spelling, name) = (scanner.keyword()?, scanner.name()?);
        let may_precede_a_new_name = matches!(
            spelling.token,
            DEF | DIM | ELSE | FN | FOR | IF | INPUT | LET | LOCAL | PROC | READ | REPEAT | THEN
        );
        if spelling.is_capitals || name.len() <= spelling.length || may_precede_a_new_name {
            return Some(spelling);
        }
        let after = scanner.after(spelling.length);
        let makes_sense =
            after.is_at_digit() || after.keyword().is_some() || self.known_name(after).is_some();
        (makes_sense && !self.is_known(name)).then_some(spelling)
    }

    /// The variable or array here. A packed program lists as `IFA=BTHEN`, so a keyword may follow it
    /// directly.
    pub fn known_name<'a>(self, scanner: Scanner<'a>) -> Option<&'a str> {
        let word = scanner.name()?;
        if self.is_known(word) {
            return Some(word);
        }
        if scanner.keyword().is_some_and(|spelling| spelling.is_capitals) {
            return None;
        }
        let is_link = |spelling: Spelling| {
            is_infix(spelling.token) || matches!(spelling.token, TO | STEP | THEN | ELSE)
        };
        (1..word.len().min(LONGEST_CRUNCHED_NAME))
            .filter_map(|length| word.split_at_checked(length))
            .rfind(|(name, rest)| {
                Spelling::at_start_of(rest).is_some_and(is_link) && self.is_known(name)
            })
            .map(|(name, _)| name)
    }

    pub fn is_at_statement_end(self, scanner: Scanner) -> bool {
        let is_at_else_or_remark = || {
            self.keyword(scanner).is_some_and(|spelling| matches!(spelling.token, ELSE | REM))
                && !self.is_at_known_name(scanner)
        };
        scanner.rest().is_empty() || scanner.is_at(":") || is_at_else_or_remark()
    }

    /// A `time` that is never set to anything but 0 is the clock.
    pub fn is_at_clock_reset(self, scanner: Scanner) -> bool {
        let Some(name) = scanner.name().filter(|name| !self.is_known(name)) else { return false };
        let value = scanner.after(name.len()).rest().strip_prefix('=').map(Scanner::new);
        value.is_some_and(|value| value.is_at("0") && self.is_at_statement_end(value.after(1)))
    }
}
