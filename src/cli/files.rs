//! The command reads and writes every file through [`Files`], so that no output can replace a file
//! that was read, whichever flag named it.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use same_file::Handle;

use crate::formats::{FileKind, InputFile, Opened, PendingFile};

#[derive(Default)]
pub struct Files {
    read: Vec<PathBuf>,
}

impl Files {
    /// Reads a file, or a zip's directory.
    pub fn open(&mut self, path: &Path, max_bytes: usize) -> Result<Opened> {
        self.protect(path);
        Opened::read(path, max_bytes)
    }

    /// Reads a file, or a zip's one file of these kinds.
    pub fn read(&mut self, path: &Path, kinds: &[FileKind], max_bytes: usize) -> Result<InputFile> {
        self.protect(path);
        InputFile::read(path, kinds, max_bytes)
    }

    /// Keeps outputs from replacing a file. A path that leads into a zip protects the zip.
    pub fn protect(&mut self, path: &Path) {
        // A pipe is left out, since opening it again to compare it could wait for ever.
        self.read.extend(path.ancestors().find(|path| path.is_file()).map(Path::to_owned));
    }

    /// Starts an output file.
    pub fn create(&self, path: &Path) -> Result<PendingFile> {
        if path.is_file()
            && let Ok(output) = Handle::from_path(path)
        {
            self.ensure_unread(&output, &path.display().to_string())?;
        }
        PendingFile::create(path)
    }

    /// Fails if the shell has sent standard output to a file that was read.
    pub fn check_standard_output(&self) -> Result<()> {
        Handle::stdout().map_or(Ok(()), |output| self.ensure_unread(&output, "to standard output"))
    }

    fn ensure_unread(&self, output: &Handle, name: &str) -> Result<()> {
        for path in &self.read {
            ensure!(
                !Handle::from_path(path).is_ok_and(|input| input == *output),
                "cannot write {name}: it is the input file {}",
                path.display()
            );
        }
        Ok(())
    }
}
