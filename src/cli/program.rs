//! `--program`: picks a file from a zip, and a program from a disc or tape.

use std::path::Path;

use anyhow::{Result, anyhow, ensure};

use super::files::Files;
use crate::basic::{File, Volume};
use crate::formats::{Archive, Entry, FileKind, InputFile, Opened, read_image};

pub const MAX_INPUT_BYTES: usize = 64 << 20;

/// The flag's value, and whether any file has had a use for it.
pub struct ProgramFlag<'a> {
    name: Option<&'a str>,
    is_used: bool,
}

/// A file, and the name of the program to take from it if it is a disc or tape.
pub struct Picked<'a> {
    pub file: InputFile,
    pub program: Option<&'a str>,
}

impl<'a> ProgramFlag<'a> {
    pub fn new(name: Option<&'a str>) -> Self {
        Self { name, is_used: false }
    }

    /// Reads a file, or picks one of these kinds from a zip.
    pub fn open(
        &mut self,
        files: &mut Files,
        path: &Path,
        kinds: &[FileKind],
    ) -> Result<Picked<'a>> {
        let archive = match files.open(path, MAX_INPUT_BYTES)? {
            Opened::File(file) => return Ok(Picked { file, program: self.name }),
            Opened::Zip(archive) => archive,
        };
        let (entry, program) = pick(&archive, kinds, self.name)?;
        self.is_used |= program != self.name;
        Ok(Picked { file: archive.unpack(entry, MAX_INPUT_BYTES)?, program })
    }

    /// Returns the program that was picked, or the volume's obvious one if there was no name.
    pub fn choose<'v>(&mut self, volume: &'v Volume, program: Option<&str>) -> Result<&'v File> {
        self.is_used = true;
        volume.choose(program).map_err(|error| match (program, self.name) {
            (Some(_), _) => error,
            _ if volume.programs().next().is_none() => error,
            (None, None) => anyhow!("{error} with --program"),
            (None, Some(image)) => anyhow!("{error} with --program {image}/NAME"),
        })
    }

    /// Fails if the flag was given, and `input` and the other files had no use for it.
    pub fn ensure_used(&self, input: &Path) -> Result<()> {
        ensure!(
            self.is_used || self.name.is_none(),
            "--program is for a disc or tape image or a zip, and {} is not one",
            input.display()
        );
        Ok(())
    }
}

/// Returns the file that a name means, and any of the name that is left for a program. It tries
/// the name as `FILE`, as `FILE/PROGRAM`, as a program on any image, and as a file's stem.
fn pick<'z, 'a>(
    archive: &'z Archive,
    kinds: &[FileKind],
    name: Option<&'a str>,
) -> Result<(&'z Entry, Option<&'a str>)> {
    let Some(name) = name else {
        return match archive.usable(kinds)?[..] {
            [only] => Ok((only, None)),
            ref several => Err(archive.needs_a_name(several, "with --program")),
        };
    };
    // A program's own name can hold a slash, so each one is tried as the end of the file's name.
    let splits = name.match_indices('/').map(|(at, _)| (&name[..at], Some(&name[at + 1..])));
    for (file, program) in [(name, None)].into_iter().chain(splits) {
        let found = archive.find(file);
        if !found.is_empty() {
            return Ok((archive.only(file, &found)?, program));
        }
    }
    let usable = archive.usable(kinds)?;
    let those = |test: &dyn Fn(&Entry) -> bool| -> Vec<_> {
        usable.iter().copied().filter(|entry| test(entry)).collect()
    };
    let holders = those(&|entry| {
        volume_in(archive, entry).is_some_and(|volume| volume.choose(Some(name)).is_ok())
    });
    let by_stem = those(&|entry| {
        Path::new(&entry.name).file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(name))
    });
    match (&holders[..], &usable[..]) {
        ([only], _) => Ok((only, Some(name))),
        _ if !by_stem.is_empty() => Ok((archive.only(name, &by_stem)?, None)),
        // The only file may say better what is wrong, or the name may be meant for another file.
        ([], [only]) => Ok((only, Some(name))),
        ([], _) => Ok((archive.named(name)?, None)),
        _ => Err(archive.needs_a_name(&holders, &format!("with --program FILE/{name}"))),
    }
}

/// Returns `None` unless the zip's file is a disc or tape that can be read.
pub fn volume_in(archive: &Archive, entry: &Entry) -> Option<Volume> {
    let file = archive.unpack(entry, MAX_INPUT_BYTES).ok()?;
    read_image(&file.bytes, &file.extension())?.ok()
}
