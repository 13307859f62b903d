//! Tells keywords from names.
//!
//! The machine takes capitals as a keyword wherever they spell one, and all lower case as names.
//! Here keywords may be in lower case too, so `tone`, `order` and `step` must be judged by where
//! they stand, and by whether the listing ever gives them a value.

use super::{Compiled, Compiler};
use crate::basic::error::Reason;
use crate::basic::keyword::Keyword::{self, *};
use crate::basic::keyword::Spelling;
use crate::basic::source::Scanner;

/// The longest name that is looked for at the start of a crunched word.
const LONGEST_CRUNCHED_NAME: usize = 32;

impl<'a> Compiler<'a> {
    /// The keyword here, unless it is only the start of a lower-case name.
    pub(super) fn keyword(&self) -> Option<Spelling> {
        let spelling = self.scanner.keyword()?;
        let name = self.scanner.name()?;
        let may_precede_a_new_name = matches!(
            spelling.keyword(),
            Def | Dim | Else | Fn | For | If | Let | Local | Proc | Read | Repeat | Then
        );
        if spelling.is_capitals || name.len() <= spelling.length || may_precede_a_new_name {
            return Some(spelling);
        }
        let after = self.scanner.after(spelling);
        let makes_sense =
            after.is_at_digit() || after.keyword().is_some() || self.known_name(after).is_some();
        (makes_sense && !self.is_known(name)).then_some(spelling)
    }

    pub(super) fn eat_keyword(&mut self, keyword: Keyword) -> bool {
        let found = self.keyword().filter(|found| found.keyword() == keyword);
        if let Some(spelling) = found {
            self.scanner.advance(spelling.length);
        }
        found.is_some()
    }

    fn is_known(&self, name: &str) -> bool {
        self.symbols.variables.find(name).is_some() || self.symbols.arrays.find(name).is_some()
    }

    fn is_at_known_name(&self) -> bool {
        self.scanner.name().is_some_and(|name| self.is_known(name))
    }

    /// The variable or array at `scanner`. A packed program lists as `IFA=BTHEN`, so a keyword may
    /// follow it directly.
    pub(super) fn known_name(&self, scanner: Scanner<'a>) -> Option<&'a str> {
        let word = scanner.name()?;
        if self.is_known(word) {
            return Some(word);
        }
        if scanner.keyword().is_some_and(|spelling| spelling.is_capitals) {
            return None;
        }
        let is_link =
            |spelling: Spelling| matches!(spelling.keyword(), Infix(_) | To | Step | Then | Else);
        (1..word.len().min(LONGEST_CRUNCHED_NAME))
            .filter_map(|length| word.split_at_checked(length))
            .rfind(|(name, rest)| {
                self.is_known(name) && Spelling::at_start_of(rest).is_some_and(is_link)
            })
            .map(|(name, _)| name)
    }

    /// Takes a name where nothing else can stand.
    pub(super) fn name(&mut self) -> Compiled<&'a str> {
        let name = self.scanner.name().ok_or_else(|| self.scanner.expected("a variable"))?;
        self.scanner.advance(name.len());
        if name.ends_with('$') {
            return Err(Reason::Strings);
        }
        Ok(name)
    }

    /// Whether the statement that starts here gives a variable a value.
    pub(super) fn is_at_assignment(&mut self) -> bool {
        let Some(spelling) = self.keyword() else {
            return self.scanner.is_at_assignment();
        };
        let after = self.scanner.after(spelling);
        let may_be_a_name = match spelling.keyword() {
            _ if spelling.is_capitals => {
                let is_whole_name = self.scanner.name().map(str::len) == Some(spelling.length);
                !is_whole_name && !spelling.entry.begins_statement()
            }
            Def => after.keyword().map(Spelling::keyword) != Some(Fn),
            Else => self.jumps_to_else.is_empty() || self.is_at_known_name(),
            Time => !self.is_at_clock_reset(),
            Until => after.is_at("="),
            // `form=1` is one, but `form=1to8` is not.
            For | If | Rem => return self.would_compile(Self::whole_assignment),
            _ => true,
        };
        may_be_a_name && self.scanner.is_at_assignment()
    }

    /// A `time` that is never set to anything but 0 is the clock.
    fn is_at_clock_reset(&mut self) -> bool {
        self.would_compile(|compiler| {
            let name = compiler.name()?;
            if compiler.is_known(name) || !compiler.scanner.eat("=") {
                return Err(Reason::NotAStatement(name.into()));
            }
            compiler.expect("0", "zero")?;
            compiler.end_of_statement()
        })
    }

    fn whole_assignment(&mut self) -> Compiled {
        self.assignment()?;
        self.end_of_statement()
    }

    pub(super) fn is_at_statement_end(&self) -> bool {
        self.scanner.is_at_end()
            || self.scanner.is_at(":")
            || matches!(self.keyword().map(Spelling::keyword), Some(Else | Rem))
                && !self.is_at_known_name()
    }

    pub(super) fn end_of_statement(&self) -> Compiled {
        if !self.is_at_statement_end() {
            return Err(self.scanner.expected("the end of the statement"));
        }
        Ok(())
    }

    pub(super) fn skip_statement(&mut self) -> Compiled {
        while !self.is_at_statement_end() {
            self.scanner.skip_token()?;
        }
        Ok(())
    }
}
