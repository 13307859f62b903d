//! Lines of BASIC, from text as books, web pages and captures of the screen have it.

use std::collections::BTreeMap;

use super::encoding::{with_lf_line_ends, without_terminal_codes};
use super::scanner::Scanner;
use crate::basic::error::{Error, Place, Reason};
use crate::basic::limits::{MAX_LINE_BYTES, MAX_LISTING_BYTES};
use crate::basic::token::{self, AUTO, LIST, LOAD, NEW, OLD, PROC, RENUMBER, RUN, SAVE};

#[derive(Debug)]
pub struct Line {
    pub place: Place,
    /// Without the line number.
    pub text: String,
}

/// In the order of the text, with wrapped lines joined, and prompts and commands left out.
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
            _ => lines.push(Line { place: Place { number, text_line }, text: text.to_owned() }),
        }
        if let Some(line) = lines.last().filter(|line| line.text.len() > MAX_LINE_BYTES) {
            return Err(line
                .place
                .error(Reason::TooMany(MAX_LINE_BYTES, "characters in one line")));
        }
    }
    Ok(lines)
}

/// As if typed in: sorted by number, and a number used again replaces its line.
/// A line with no number stays under the one above it.
pub fn in_program_order(lines: Vec<Line>) -> Vec<Line> {
    let mut groups: BTreeMap<Option<u16>, Vec<Line>> = BTreeMap::new();
    let mut number = None;
    for line in lines {
        if line.place.number.is_some() {
            number = line.place.number;
            groups.remove(&number);
        }
        groups.entry(number).or_default().push(line);
    }
    groups.into_values().flatten().collect()
}

/// Undoes what typesetting and word processors do.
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

/// RUN, `LIST 10,50`, `SAVE "TUNE"` and their like.
fn is_command(row: &str) -> bool {
    let scanner = Scanner::new(row);
    let Some(spelling) = scanner.keyword() else {
        return false;
    };
    let arguments = scanner.after(spelling.length).rest();
    let is_range = arguments.chars().all(|c| matches!(c, '0'..='9' | ',' | ' '));
    matches!(spelling.token, AUTO | LIST | LOAD | NEW | OLD | RENUMBER | RUN | SAVE)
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
    let has_keyword = scanner.keyword().is_some_and(|spelling| {
        // In lower case, `end,1` and `repeats` are more likely the arguments that are due.
        let rest = &text[spelling.length..];
        let is_argument = rest.starts_with(|c: char| c.is_alphabetic() || ",%+-*/".contains(c));
        let is_certain = number.is_some() || spelling.is_capitals || spelling.token == PROC;
        token::begins_statement(spelling.token) && (is_certain || !is_argument)
    });
    // `20*FX15` is a line, but `20*D` is a product.
    let is_star_command = (text.strip_prefix('*').and_then(|command| command.get(..2)))
        .is_some_and(|start| start.bytes().all(|byte| byte.is_ascii_uppercase()));
    has_keyword
        || is_star_command
        || scanner.is_at_assignment()
        || text.starts_with(['?', '!', '$'])
}
