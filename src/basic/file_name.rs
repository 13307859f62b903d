//! The names of files on discs and tapes.

use std::fmt;

/// What a set of files was read from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, thiserror::Error)]
pub enum Medium {
    /// A single program file, or no file at all.
    #[default]
    #[error("file")]
    File,
    #[error("disc")]
    Disc,
    #[error("tape")]
    Tape,
}

/// A file name such as `:2.$.Tune`: an optional drive, an optional directory and the leaf name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Name {
    pub drive: Option<u8>,
    pub directory: Option<char>,
    pub leaf: String,
}

impl Name {
    /// Only names on a disc are split into parts. On a tape, dots belong to the leaf name.
    pub fn parse(text: &str, medium: Medium) -> Self {
        let mut name = Self::default();
        let mut rest = text.trim();
        if medium == Medium::Disc {
            if let [b':', drive @ b'0'..=b'3', b'.', ..] = *rest.as_bytes() {
                (name.drive, rest) = (Some(drive - b'0'), &rest[3..]);
            }
            if let [directory @ ..0x80, b'.', ..] = *rest.as_bytes() {
                (name.directory, rest) = (Some(directory.into()), &rest[2..]);
            }
        }
        Self { leaf: rest.into(), ..name }
    }

    /// Whether this name matches every part that `wanted` specifies, ignoring letter case.
    pub(super) fn matches(&self, wanted: &Self) -> bool {
        let capital = |name: &Self| name.directory.map(|directory| directory.to_ascii_uppercase());
        self.leaf.eq_ignore_ascii_case(&wanted.leaf)
            && (wanted.drive.is_none() || wanted.drive == self.drive)
            && (wanted.directory.is_none() || capital(wanted) == capital(self))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(drive @ 1..) = self.drive {
            write!(f, ":{drive}.")?;
        }
        if let Some(directory) = self.directory {
            write!(f, "{directory}.")?;
        }
        self.leaf.fmt(f)
    }
}
