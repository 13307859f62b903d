//! Opens a file that the user has named. Everything that reads such a file comes through here, so
//! any of them can be in a zip, and an image that Beebtone does not read is always named.
//!
//! A path can lead into a zip as if it were a folder: `tunes.zip/side1.ssd`.

mod archive;
mod kind;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

pub use archive::{Archive, Entry};
pub use kind::FileKind;

use super::file::ensure_within_limit;
use super::image::Unsupported;
use super::{extension, read_limited};

/// A file that has been read, from the disk or from a zip.
#[derive(Debug)]
pub struct InputFile {
    /// For a file in a zip, this is the zip's path and then the file's name.
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

pub enum Opened {
    File(InputFile),
    Zip(Archive),
}

impl Opened {
    /// `max_bytes` limits a file that is not a zip, since a zip has limits of its own.
    pub fn read(path: &Path, max_bytes: usize) -> Result<Self> {
        if let Some((zip, name)) = split_at_zip(path)
            && let Some(archive) = Archive::at(zip)
        {
            let archive = archive?;
            return Ok(Self::File(archive.unpack(archive.named(&name)?, max_bytes)?));
        }
        let cannot_read = || format!("cannot read {}", path.display());
        let (mut file, mut bytes) = (File::open(path).with_context(cannot_read)?, Vec::new());
        (&mut file).take(4).read_to_end(&mut bytes).with_context(cannot_read)?;
        let is_zip = archive::is_zip(&bytes);
        let max_bytes = if is_zip { archive::MAX_BYTES } else { max_bytes };
        file.take(max_bytes as u64).read_to_end(&mut bytes).with_context(cannot_read)?;
        ensure_within_limit(path, bytes.len() as u64, max_bytes)?;
        Ok(match is_zip {
            true => Self::Zip(Archive::new(path, bytes)?),
            false => Self::File(InputFile::new(path.into(), bytes)?),
        })
    }
}

impl InputFile {
    /// Reads a file. A zip opens as its one file of these kinds, and is refused if it has several.
    pub fn read(path: &Path, kinds: &[FileKind], max_bytes: usize) -> Result<Self> {
        let archive = match Opened::read(path, max_bytes)? {
            Opened::File(file) => return Ok(file),
            Opened::Zip(archive) => archive,
        };
        match archive.usable(kinds)?[..] {
            [only] => archive.unpack(only, max_bytes),
            ref several => {
                let advice = format!("as in {}", archive.path_of(several[0]).display());
                Err(archive.needs_a_name(several, &advice))
            }
        }
    }

    fn new(path: PathBuf, bytes: Vec<u8>) -> Result<Self> {
        let (shown, extension) = (path.display(), extension(&path));
        ensure!(
            !archive::is_zip(&bytes),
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

    /// Whether the file is meant as a tracker instrument, even if it cannot be read as one.
    pub fn is_instrument(&self) -> bool {
        let (kind, extension) = (FileKind::Instrument, self.extension());
        kind.has_extension(&extension) || kind.is_in(&self.bytes, &extension)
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

    /// Whether a path is that of a file, or leads on from a file as a path into a zip does.
    pub fn exists(path: &Path) -> bool {
        path.is_file() || split_at_zip(path).is_some()
    }
}

/// Splits a path that goes on past a file into that file and the rest.
fn split_at_zip(path: &Path) -> Option<(&Path, String)> {
    let zip = path.ancestors().skip(1).find(|ancestor| ancestor.is_file())?;
    Some((zip, path.strip_prefix(zip).ok()?.to_string_lossy().into()))
}

impl Archive {
    /// Opens the zip at a path. Returns `None` unless a zip is there.
    pub fn at(path: &Path) -> Option<Result<Self>> {
        let mut start = [0; 4];
        File::open(path).and_then(|mut file| file.read_exact(&mut start)).ok()?;
        archive::is_zip(&start).then(|| Self::new(path, read_limited(path, archive::MAX_BYTES)?))
    }
}
