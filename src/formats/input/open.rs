//! Follows a path to a file or a zip on the disk, or to a file inside a zip.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};

use super::archive::{self, Archive};
use super::file::InputFile;
use super::kind::{FileKind, is_zip};
use crate::formats::file::{ensure_within_limit, read_limited};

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
        let is_zip = is_zip(&bytes);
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
        is_zip(&start).then(|| Self::new(path, read_limited(path, archive::MAX_BYTES)?))
    }
}
