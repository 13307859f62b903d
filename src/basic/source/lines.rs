//! Splits text into lines of BASIC, allowing for how books, web pages and screen captures print it.

use std::collections::BTreeMap;

use super::scanner::Scanner;
use super::wrapping::{Row, is_numbered, joint, split_number};
use crate::basic::error::{Error, Location, Reason};
use crate::basic::limits::{MAX_LINE_BYTES, MAX_LISTING_BYTES};
use crate::basic::token::{AUTO, LIST, LOAD, NEW, OLD, RENUMBER, RUN, SAVE};
use crate::text::{with_lf_line_ends, without_terminal_codes};

#[derive(Debug)]
pub struct Line {
    pub location: Location,
    /// The line's text, without its line number.
    pub text: String,
}

/// Returns the lines in the order of the text. Wrapped lines are joined, and `>` prompts,
/// commands such as LIST and Markdown's code fences are dropped.
pub fn read_lines(text: &str) -> Result<Vec<Line>, Error> {
    if text.len() > MAX_LISTING_BYTES {
        return Err(Reason::TooLong.into());
    }
    let rows = read_rows(text);
    let is_numbered = is_numbered(&rows);
    let mut lines: Vec<Line> = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let joined = lines.last_mut().and_then(|line| {
            let has_number = is_numbered && line.location.number.is_some();
            Some((joint(&line.text, &rows[index - 1], row, has_number)?, line))
        });
        if let Some((joint, line)) = joined {
            line.text.extend([joint, &row.text]);
        } else {
            let (number, text) = split_number(&row.text);
            let location = Location { number, text_line: row.text_line };
            lines.push(Line { location, text: text.into() });
        }
        if let Some(line) = lines.last().filter(|line| line.text.len() > MAX_LINE_BYTES) {
            return Err(line
                .location
                .error(Reason::TooMany(MAX_LINE_BYTES, "characters in one line")));
        }
    }
    Ok(lines)
}

fn read_rows(text: &str) -> Vec<Row> {
    let text = with_lf_line_ends(&without_terminal_codes(text));
    let rows = (1..).zip(text.lines()).map(|(text_line, row)| {
        let row = with_plain_punctuation(row);
        let (text, width) =
            (row.trim_start_matches([' ', '>']).trim_end(), row.trim_end().chars().count());
        Row { text_line, text: text.into(), width }
    });
    let is_code_fence = |row: &str| row.starts_with("```");
    rows.filter(|Row { text, .. }| !(text.is_empty() || is_command(text) || is_code_fence(text)))
        .collect()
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
