//! One file's name and bytes.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::kind::{FileKind, is_zip};
use crate::formats::file::{ensure_within_limit, extension};
use crate::formats::image::Unsupported;

/// A file that has been read, from the disk or from a zip.
#[derive(Debug)]
pub struct InputFile {
    /// For a file in a zip, this is the zip's path and then the file's name.
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

impl InputFile {
    pub(super) fn new(path: PathBuf, bytes: Vec<u8>) -> Result<Self> {
        let (shown, extension) = (path.display(), extension(&path));
        ensure!(
            !is_zip(&bytes),
            "{shown}: this is a zip inside a zip, which Beebtone does not open; unpack the outer one"
        );
        if let Some(unsupported) = Unsupported::of(&bytes, &extension)
            && !FileKind::is_any_in(&bytes, &extension)
        {
            return Err(unsupported).context(shown.to_string());
        }
        Ok(Self { path, bytes })
    }

    /// Returns the extension in lower case, or an empty string if the file has none.
    pub fn extension(&self) -> String {
        extension(&self.path)
    }

    /// Whether the file is clearly of this kind, by its contents or its name.
    pub fn is_a(&self, kind: FileKind) -> bool {
        kind.is_in(&self.bytes, &self.extension())
    }

    /// Whether the file is meant as a tracker instrument, even if it cannot be read as one.
    pub fn is_instrument(&self) -> bool {
        FileKind::Instrument.has_extension(&self.extension()) || self.is_a(FileKind::Instrument)
    }

    /// Hands the file to a reader, and puts the file's path before any error.
    #[cfg(feature = "plugin")]
    pub fn use_with<T>(self, reader: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        reader(&self).with_context(|| format!("cannot use {}", self.path.display()))
    }

    /// Applies a lower limit, once the kind of file is known.
    pub fn ensure_at_most(&self, max_bytes: usize) -> Result<()> {
        ensure_within_limit(&self.path, self.bytes.len() as u64, max_bytes)
    }
}
