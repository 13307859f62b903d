//! Reads files with a limit on their size, and writes them either completely or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use tempfile::NamedTempFile;

pub fn read_limited(path: &Path, max_bytes: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(max_bytes as u64 + 1).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read {}", path.display()))?;
    ensure_within_limit(path, bytes.len() as u64, max_bytes)?;
    Ok(bytes)
}

pub(super) fn ensure_within_limit(path: &Path, bytes: u64, max_bytes: usize) -> Result<()> {
    ensure!(
        bytes <= max_bytes as u64,
        "{} is larger than the limit of {} MiB",
        path.display(),
        max_bytes >> 20
    );
    Ok(())
}

/// Returns the path's extension in lower case, or an empty string if it has none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Writes all of the bytes, or leaves the path as it was, even if the power is cut.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    PendingFile::create(path)?.commit_bytes(bytes)
}

/// A temporary file that replaces its destination when it is committed, and is deleted if it is
/// dropped first.
pub struct PendingFile {
    temporary: NamedTempFile,
    path: PathBuf,
}

impl PendingFile {
    pub fn create(path: &Path) -> Result<Self> {
        Self::beside(path).with_context(|| cannot_write(path))
    }

    fn beside(path: &Path) -> Result<Self> {
        let path = linked_file(path)?;
        // A name that the file system refuses must fail now, before any other file is committed.
        let existing = match fs::metadata(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            metadata => Some(metadata?),
        };
        let mut builder = tempfile::Builder::new();
        builder.prefix(".beebtone-");
        if let Some(existing) = &existing {
            ensure!(existing.is_file(), "it is not a regular file");
            ensure!(!existing.permissions().readonly(), "it is read-only");
        } else {
            #[cfg(unix)]
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        }
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // The error's own text would name the temporary file.
        let temporary = builder.tempfile_in(folder).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => anyhow!("its folder does not exist"),
            kind => anyhow!("{kind}"),
        })?;
        if let Some(existing) = existing {
            // The mode is set after creation, because at creation the umask would clear some of its
            // bits. A file system that has no modes may refuse, which does no harm.
            temporary.as_file().set_permissions(existing.permissions()).ok();
        }
        Ok(Self { temporary, path })
    }

    /// Writes the file's bytes, syncs them to the disk, and moves the file into place.
    pub fn commit_bytes(mut self, bytes: &[u8]) -> Result<()> {
        self.write_all(bytes).with_context(|| cannot_write(&self.path))?;
        self.sync()?;
        self.move_into_place()
    }

    /// Moves files into place, once all of them are complete. A file that replaces another is first
    /// synced to the disk, so that a power cut cannot lose both. A new file is not, as that would
    /// double the time of a render.
    pub fn commit_all(files: Vec<Self>) -> Result<()> {
        files.iter().filter(|file| file.path.exists()).try_for_each(Self::sync)?;
        files.into_iter().try_for_each(Self::move_into_place)
    }

    fn sync(&self) -> Result<()> {
        self.temporary.as_file().sync_all().with_context(|| cannot_write(&self.path))
    }

    fn move_into_place(self) -> Result<()> {
        let Self { temporary, path } = self;
        let moved = temporary.persist(&path).map(drop).map_err(io::Error::from);
        moved.with_context(|| cannot_write(&path))
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Follows symbolic links to the file that should be written, even if that does not exist yet.
fn linked_file(path: &Path) -> Result<PathBuf> {
    const MAX_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    bail!("its symbolic links form a loop")
}

impl Write for PendingFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.temporary.as_file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.temporary.as_file().flush()
    }
}

impl Seek for PendingFile {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.temporary.as_file().seek(position)
    }
}
