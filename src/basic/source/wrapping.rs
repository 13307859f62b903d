//! Tells a new line of BASIC from the rest of a line that was too long for its page.

use super::scanner::Scanner;
use crate::basic::token::{self, ELSE, PROC};

/// The widths of the machine's screens, at which LIST breaks a line even inside a word.
const SCREEN_WIDTHS: [usize; 2] = [40, 80];
/// The keywords that cannot end a line.
const OPEN_KEYWORDS: &str = "AND DIV EOR MOD OR NOT IF THEN ELSE FOR TO STEP ON GOTO GOSUB DEF LET \
    DIM LOCAL READ INPUT UNTIL SOUND ENVELOPE";

/// One row of the text that is not blank.
pub struct Row {
    /// The row's place in the text, counted from 1.
    pub text_line: usize,
    /// The row's text, without its indent or prompt.
    pub text: String,
    /// The number of characters in the row, with its indent.
    pub width: usize,
}

/// Whether a listing's lines have numbers as a rule, and not only where GOTO needs them.
pub fn is_numbered(rows: &[Row]) -> bool {
    let has_number = |row: &&Row| split_number(&row.text).0.is_some();
    let without = rows.iter().filter(|row| !has_number(row) && starts_statement(&row.text));
    rows.iter().filter(has_number).count() > without.count()
}

/// If `row` continues `line`, returns the text to put between them. `above` is the line's last row,
/// and `is_numbered` says that the line has a number in a listing that [`is_numbered`].
pub fn joint(line: &str, above: &Row, row: &Row, is_numbered: bool) -> Option<&'static str> {
    let is_adjacent = row.text_line == above.text_line + 1;
    let continues = continues_any_line(line, &row.text)
        || (is_numbered && continues_numbered_line(line, &row.text, is_adjacent));
    let is_cut_by_screen = is_numbered
        && SCREEN_WIDTHS.contains(&above.width)
        && row.width == row.text.chars().count();
    continues.then_some(if is_cut_by_screen { "" } else { " " })
}

fn continues_any_line(line: &str, row: &str) -> bool {
    if row.starts_with([',', ';', '"']) {
        true
    } else if line.ends_with(',') {
        !starts_statement(row)
    } else {
        ends_inside_string(line) && split_number(row).0.is_none() && !starts_statement(row)
    }
}

/// A row with no number continues the line unless it is a statement. A book's next sentence or
/// caption is left as a line of its own, so that it cannot spoil the program's last line.
fn continues_numbered_line(line: &str, row: &str, is_adjacent: bool) -> bool {
    let (has_number, is_statement) = (split_number(row).0.is_some(), starts_statement(row));
    let code = line.split('"').step_by(2).collect::<Vec<_>>().join("\"").to_ascii_uppercase();
    let ends_in_text = code.contains("REM")
        || code.contains("DATA")
        || code.contains(":*")
        || code.starts_with('*');
    if !ends_in_text && !ends_inside_string(line) && is_unfinished(&code) {
        return !(has_number && is_statement);
    }
    let is_else = Scanner::new(row).keyword().is_some_and(|matched| matched.token == ELSE);
    !has_number && (is_else || (!is_statement && is_adjacent && (ends_in_text || !is_prose(row))))
}

/// Whether code, in capitals, ends with an operator or a keyword that needs something after it.
fn is_unfinished(code: &str) -> bool {
    let last_word = code.rsplit(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    code.ends_with(['+', '-', '*', '/', '^', '=', '<', '>', '('])
        || OPEN_KEYWORDS.split(' ').any(|keyword| keyword == last_word)
}

/// Whether a row starts with two plain words, which no expression does.
fn is_prose(row: &str) -> bool {
    let is_plain = |word: &&str| {
        word.trim_end_matches([',', '.']).chars().all(char::is_alphabetic)
            && Scanner::new(word)
                .keyword()
                .is_none_or(|matched| !matched.is_capitals && matched.length < word.len())
    };
    row.split_whitespace().take(2).filter(is_plain).count() == 2
}

fn ends_inside_string(line: &str) -> bool {
    line.matches('"').count() % 2 == 1
}

pub fn split_number(row: &str) -> (Option<u16>, &str) {
    let rest = row.trim_start_matches(|c: char| c.is_ascii_digit());
    let (digits, text) = (&row[..row.len() - rest.len()], rest.trim_start());
    // A dot may be a decimal point, or start an assembler's label.
    let is_label =
        text.strip_prefix('.').is_some_and(|label| label.starts_with(char::is_alphabetic));
    match digits.parse() {
        Ok(number) if is_label || !text.starts_with([',', '.']) => (Some(number), text),
        _ => (None, row),
    }
}

fn starts_statement(row: &str) -> bool {
    let (number, text) = split_number(row);
    let scanner = Scanner::new(text);
    let has_keyword = scanner.keyword().is_some_and(|matched| {
        // In lower case, `end,1` or `repeats` more likely continues the previous row's arguments.
        let rest = &text[matched.length..];
        let is_argument = rest.starts_with(|c: char| c.is_alphabetic() || ",%+-*/".contains(c));
        let is_certain = number.is_some() || matched.is_capitals || matched.token == PROC;
        token::begins_statement(matched.token) && (is_certain || !is_argument)
    });
    // `20*FX15` is a line, but `20*D` is a product.
    let is_star_command = (text.strip_prefix('*').and_then(|command| command.get(..2)))
        .is_some_and(|start| start.bytes().all(|byte| byte.is_ascii_uppercase()));
    has_keyword
        || is_star_command
        || scanner.is_at_assignment()
        || text.starts_with(['?', '!', '$'])
}
