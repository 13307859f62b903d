//! Reads the TOML of a preset file, as people type it and as web pages change it.

use anyhow::{Result, anyhow};
use toml::{Table, Value};

use crate::text::without_code_fence;

/// A file's own lines, and each of the sections that follow them. A section is read apart from the
/// others, so that a mistake in it spoils only itself.
pub struct Sections {
    pub top: Table,
    /// Each section's heading, in lower case and without spaces, and its lines.
    pub others: Vec<(String, Result<Table>)>,
}

impl Sections {
    pub fn parse(text: &str) -> Result<Self> {
        // A listing may have a line that looks like a heading, so a sound file is never cut up.
        let Ok(mut top) = parse_toml(text) else {
            return Self::parse_apart(&without_code_fence(text));
        };
        let mut others = Vec::new();
        top.retain(|name, value| {
            let Value::Table(table) = value else { return true };
            let heading = heading_of(&format!("[{name}]"));
            heading.map(|heading| others.push((heading, Ok(std::mem::take(table))))).is_none()
        });
        Ok(Self { top, others })
    }

    fn parse_apart(text: &str) -> Result<Self> {
        let mut pieces = vec![(String::new(), String::new())];
        for (index, line) in text.lines().enumerate() {
            match (heading_of(line), pieces.last_mut()) {
                // The blank lines keep the line numbers in an error right.
                (Some(heading), _) => pieces.push((heading, "\n".repeat(index + 1))),
                (None, Some((_, piece))) => piece.extend([line, "\n"]),
                (None, None) => {}
            }
        }
        let top = parse_toml(&pieces.remove(0).1)?;
        let others = pieces.into_iter().map(|(heading, piece)| (heading, parse_toml(&piece)));
        Ok(Self { top, others: others.collect() })
    }
}

/// Returns the name in a line such as `[channel2]` or `[Channel 2]  # bass`.
fn heading_of(line: &str) -> Option<String> {
    let line: String =
        line.chars().filter_map(plain_space).filter(|c| !c.is_whitespace()).collect();
    let name = line.split('#').next()?.strip_prefix('[')?.strip_suffix(']')?.to_lowercase();
    name.strip_prefix("channel")?.parse::<u8>().is_ok().then_some(name)
}

/// Text that has been through a web page or a word processor has code fences, spaces and quotes
/// that TOML does not know. They are dealt with only if it cannot be read as it is, since a string
/// may mean them.
pub fn parse_toml(text: &str) -> Result<Table> {
    if let Ok(table) = text.parse() {
        return Ok(table);
    }
    let text = without_code_fence(text);
    let plain_spaces: String = text.chars().filter_map(plain_space).collect();
    let plain_punctuation = plain_spaces.replace(['“', '”'], "\"").replace(['−', '–'], "-");
    let table =
        text.parse().or_else(|_| plain_spaces.parse()).or_else(|_| plain_punctuation.parse());
    table.map_err(|error: toml::de::Error| {
        let before = plain_punctuation.bytes().take(error.span().map_or(0, |span| span.start));
        anyhow!("line {}: {}", 1 + before.filter(|byte| *byte == b'\n').count(), error.message())
    })
}

fn plain_space(character: char) -> Option<char> {
    match character {
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => None,
        _ if character.is_whitespace() && !character.is_ascii() => Some(' '),
        _ => Some(character),
    }
}
