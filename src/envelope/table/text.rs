//! A table as text: hex bytes, or a C array of them.

use std::fmt;
use std::str::FromStr;

use super::{END, LOOP_END, LOOP_START, Table, TableError};

const NAMES: [(&str, u8); 3] =
    [("EEF_LOOP_START", LOOP_START), ("EEF_LOOP_END", LOOP_END), ("EEF_END", END)];

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TableTextError {
    #[error("{0:?} is not a hex byte, EEF_LOOP_START, EEF_LOOP_END or EEF_END")]
    NotAByte(String),
    #[error(transparent)]
    Table(#[from] TableError),
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.bytes().try_for_each(|byte| write!(f, "{byte:02X} "))?;
        write!(f, "{END:02X}")
    }
}

impl FromStr for Table {
    type Err = TableTextError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = without_comments(text);
        let values = text.split_once('{').map_or(&*text, |(_declaration, values)| values);
        let words = values.split(|c: char| c.is_whitespace() || ",;}\u{feff}\u{1a}".contains(c));
        let bytes =
            words.filter(|word| !word.is_empty()).map(byte).collect::<Result<Vec<_>, _>>()?;
        Ok(match bytes.as_slice() {
            [0xf0, .., 0xf7] => Self::from_sysex(&bytes)?,
            _ => Self::from_bytes(&bytes)?,
        })
    }
}

fn byte(word: &str) -> Result<u8, TableTextError> {
    let upper = word.to_ascii_uppercase();
    let digits =
        ["0X", "$", "&"].iter().find_map(|prefix| upper.strip_prefix(prefix)).unwrap_or(&upper);
    let named = NAMES.iter().find(|(name, _)| *name == upper).map(|(_, byte)| *byte);
    let hex = || u8::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'));
    named.or_else(hex).ok_or_else(|| TableTextError::NotAByte(word.chars().take(24).collect()))
}

fn without_comments(mut text: &str) -> String {
    let mut kept = String::new();
    while let Some(start) = text.find(['/', '#']) {
        kept.push_str(&text[..start]);
        text = &text[start..];
        text = if let Some(comment) = text.strip_prefix("/*") {
            kept.push(' ');
            comment.split_once("*/").map_or("", |(_, rest)| rest)
        } else if text.starts_with("//") || text.starts_with('#') {
            text.find(['\n', '\r']).map_or("", |end| &text[end..])
        } else {
            kept.push('/');
            &text[1..]
        };
    }
    kept + text
}
