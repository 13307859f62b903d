//! Splits text into lines of BASIC, allowing for how books, web pages and screen captures print it.

use std::collections::BTreeMap;

use super::encoding::{with_lf_line_ends, without_terminal_codes};
use super::scanner::Scanner;
use crate::basic::error::{Error, Location, Reason};
use crate::basic::limits::{MAX_LINE_BYTES, MAX_LISTING_BYTES};
use crate::basic::token::{self, AUTO, LIST, LOAD, NEW, OLD, PROC, RENUMBER, RUN, SAVE};

#[derive(Debug)]
pub struct Line {
    pub location: Location,
    /// The line's text, without its line number.
    pub text: String,
}

/// Returns the lines in the order of the text. Wrapped lines are joined, and `>` prompts and
/// commands such as LIST are dropped.
pub fn read_lines(text: &str) -> Result<Vec<Line>, Error> {
    if text.len() > MAX_LISTING_BYTES {
        return Err(Reason::TooLong.into());
    }
    let mut lines: Vec<Line> = Vec::new();
    for (text_line, row) in (1..).zip(with_lf_line_ends(&without_terminal_codes(text)).lines()) {
        let row = with_plain_punctuation(row);
        let row = row.trim_start_matches([' ', '>']).trim_end();
        if row.is_empty() || is_command(row) {
            continue;
        }
        let (number, text) = split_number(row);
        match lines.last_mut() {
            Some(line) if continues(&line.text, row) => line.text.extend([" ", row]),
            _ => {
                lines.push(Line { location: Location { number, text_line }, text: text.to_owned() })
            }
        }
        if let Some(line) = lines.last().filter(|line| line.text.len() > MAX_LINE_BYTES) {
            return Err(line
                .location
                .error(Reason::TooMany(MAX_LINE_BYTES, "characters in one line")));
        }
    }
    Ok(lines)
}

/// Orders lines as the machine would if they were typed in: by number, with a repeated number
/// replacing the earlier line. A line with no number stays after the line above it.
pub fn in_program_order(lines: Vec<Line>) -> Vec<Line> {
    let mut groups: BTreeMap<Option<u16>, Vec<Line>> = BTreeMap::new();
    let mut number = None;
    for line in lines {
        if line.location.number.is_some() {
            number = line.location.number;
            groups.remove(&number);
        }
        groups.entry(number).or_default().push(line);
    }
    groups.into_values().flatten().collect()
}

/// Replaces typeset dashes, quotes and spaces with ASCII, and removes invisible characters.
fn with_plain_punctuation(row: &str) -> String {
    let mut in_plain_quotes = false;
    let plain = |character| {
        in_plain_quotes ^= character == '"';
        match character {
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => None,
            '\u{2010}'..='\u{2015}' | '−' | '﹣' | '－' => Some('-'),
            // Within a string these are teletext colours, read as Windows-1252.
            '“' | '”' | '„' if !in_plain_quotes => Some('"'),
            '×' => Some('*'),
            _ if character.is_whitespace() || character.is_control() => Some(' '),
            _ => Some(character),
        }
    };
    row.chars().filter_map(plain).collect()
}

/// Whether a row is a command typed at the prompt, such as RUN, `LIST 10,50` or `SAVE "TUNE"`.
fn is_command(row: &str) -> bool {
    let scanner = Scanner::new(row);
    let Some(matched) = scanner.keyword() else {
        return false;
    };
    let arguments = scanner.after(matched.length).rest();
    let is_range = arguments.chars().all(|c| matches!(c, '0'..='9' | ',' | ' '));
    matches!(matched.token, AUTO | LIST | LOAD | NEW | OLD | RENUMBER | RUN | SAVE)
        && (is_range || arguments.starts_with('"'))
}

fn split_number(row: &str) -> (Option<u16>, &str) {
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

/// Whether `row` is the rest of a line that was too long for its page.
fn continues(line: &str, row: &str) -> bool {
    if row.starts_with([',', ';', '"']) {
        true
    } else if line.ends_with(',') {
        !starts_statement(row)
    } else {
        ends_inside_string(line) && split_number(row).0.is_none() && !starts_statement(row)
    }
}

fn ends_inside_string(line: &str) -> bool {
    line.matches('"').count() % 2 == 1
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
