//! Making an edit to a crate's files, or saying why it does not fit.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

/// A crate's files, by their paths within it.
pub type Files = BTreeMap<PathBuf, Vec<u8>>;

/// The changes that mend one fault.
pub struct Edit {
    pub name: &'static str,
    pub package: &'static str,
    /// Each change is a file's path, a place in that file, and the text to put there.
    pub changes: &'static [(&'static str, Change, &'static str)],
}

/// Where a change's text goes, relative to an anchor: a string that is in the file exactly once.
pub enum Change {
    Before(&'static str),
    After(&'static str),
    Instead(&'static str),
}

impl Edit {
    pub fn apply(&self, files: &mut Files) -> Result<()> {
        for (file, change, text) in self.changes {
            let bytes = files.get_mut(Path::new(file));
            let bytes = bytes.with_context(|| format!("there is no {file}"))?;
            let changed = change.apply(str::from_utf8(bytes)?, text);
            *bytes = changed.with_context(|| format!("in {file}"))?.into();
        }
        Ok(())
    }
}

impl Change {
    fn apply(&self, source: &str, text: &str) -> Result<String> {
        let (anchor, changed) = match self {
            Self::Before(anchor) => (anchor, format!("{text}\n{anchor}")),
            Self::After(anchor) => (anchor, format!("{anchor}\n{text}")),
            Self::Instead(anchor) => (anchor, text.into()),
        };
        match source.matches(anchor).count() {
            1 => Ok(source.replace(anchor, &changed)),
            0 => bail!("{anchor:?} is no longer there"),
            count => bail!("{anchor:?} is there {count} times, and must mark one place"),
        }
    }
}
