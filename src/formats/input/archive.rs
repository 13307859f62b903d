//! A zip, held in memory. Its files are unpacked one at a time, and never to the disk.

use std::collections::{HashMap, HashSet};
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, anyhow, bail, ensure};
use zip::read::OwnedZipFileEntry;
use zip::unstable::read::ZipIterable;
use zip::{CompressionMethod, ZipReadOptions};

use super::file::InputFile;
use super::kind::{FileKind, Fit};
use crate::formats::file::ensure_within_limit;

/// The limit on a zip's own size, and on the total size of its files once they are unpacked.
pub const MAX_BYTES: usize = 64 << 20;
/// Folders count as entries too.
const MAX_ENTRIES: usize = 4096;
/// The limit on an entry's name, with its folders.
const MAX_NAME_BYTES: usize = 1024;
const MAX_NAMES_IN_A_MESSAGE: usize = 100;
const DAMAGED: &str = "this zip is damaged or cut short";

pub struct Archive {
    path: PathBuf,
    bytes: Vec<u8>,
    /// The files, in order of name.
    entries: Vec<Entry>,
}

pub struct Entry {
    /// The name with its folders, which are parted by `/`.
    pub name: String,
    header: OwnedZipFileEntry,
}

impl Archive {
    /// Reads the zip's directory, and checks the limits before anything is unpacked. The `path` is
    /// not opened: it names the zip in messages.
    pub fn new(path: &Path, bytes: Vec<u8>) -> Result<Self> {
        let entries = read_directory(&bytes).with_context(|| path.display().to_string())?;
        Ok(Self { path: path.into(), bytes, entries })
    }

    /// Returns the files that are most clearly of these kinds, which leaves out any notes. Equal
    /// copies count once. It is an error if there are none.
    pub fn usable(&self, kinds: &[FileKind]) -> Result<Vec<&Entry>> {
        let fit = |entry: &Entry| {
            Fit::of(Path::new(&entry.name), self.contents(entry).ok().as_deref(), kinds)
        };
        let fits: Vec<_> = self.entries.iter().map(fit).collect();
        let best = fits.iter().copied().max();
        let best = best.with_context(|| format!("{}: this zip is empty", self.path.display()))?;
        let mut seen = HashSet::new();
        let mut usable: Vec<_> = (self.entries.iter().zip(fits))
            .filter(|(_, fit)| *fit == best)
            .map(|(entry, _)| entry)
            .filter(|entry| seen.insert((entry.header.crc32(), entry.header.size())))
            .collect();
        match best {
            // There is nothing to choose from, and the first file's own error will say why.
            Fit::Unreadable => usable.truncate(1),
            Fit::Note | Fit::Unknown if usable.len() > 1 => bail!(
                "{}: this zip holds no {}; its files are {}",
                self.path.display(),
                FileKind::nouns(kinds),
                names(&self.entries.iter().collect::<Vec<_>>())
            ),
            _ => {}
        }
        Ok(usable)
    }

    /// Returns the files that a name could mean. It may leave out the folders, and letter case
    /// matters only where it tells two files apart.
    pub fn find(&self, name: &str) -> Vec<&Entry> {
        let name = plain_name(name.trim());
        let (lower, ending) = (name.to_lowercase(), format!("/{name}"));
        let lower_ending = ending.to_lowercase();
        let tests: [&dyn Fn(&str) -> bool; 4] = [
            &|other| other == name,
            &|other| other.to_lowercase() == lower,
            &|other| other.ends_with(&ending),
            &|other| other.to_lowercase().ends_with(&lower_ending),
        ];
        let mut found = tests
            .into_iter()
            .map(|test| self.entries.iter().filter(|entry| test(&entry.name)).collect::<Vec<_>>());
        found.find(|entries| !entries.is_empty()).unwrap_or_default()
    }

    /// Returns the one file that a name means.
    pub fn named(&self, name: &str) -> Result<&Entry> {
        self.only(name, &self.find(name))
    }

    /// Returns the file that was `found` for a name, or an error if there were none or several.
    pub fn only<'a>(&self, name: &str, found: &[&'a Entry]) -> Result<&'a Entry> {
        let zip = self.path.display();
        match found {
            [only] => Ok(only),
            [] => bail!(
                "{zip}: there is no {name} in this zip; its files are {}",
                names(&self.entries.iter().collect::<Vec<_>>())
            ),
            _ => bail!("{zip}: in this zip, {name} could be any of {}", names(found)),
        }
    }

    /// Returns the error for a zip with several usable files. `advice` says how to name one.
    pub fn needs_a_name(&self, usable: &[&Entry], advice: &str) -> Error {
        let (zip, names) = (self.path.display(), names(usable));
        anyhow!("{zip}: this zip holds several usable files; name one of {names} {advice}")
    }

    pub fn path_of(&self, entry: &Entry) -> PathBuf {
        // `join` would drop the zip's path on Windows if the name started with a drive.
        let mut path = self.path.clone().into_os_string();
        path.push("/");
        path.push(&entry.name);
        path.into()
    }

    pub fn unpack(&self, entry: &Entry, max_bytes: usize) -> Result<InputFile> {
        let path = self.path_of(entry);
        ensure_within_limit(&path, entry.header.size(), max_bytes)?;
        let bytes = self.contents(entry).with_context(|| path.display().to_string())?;
        InputFile::new(path, bytes)
    }

    fn contents(&self, Entry { header, .. }: &Entry) -> Result<Vec<u8>> {
        ensure!(!header.encrypted(), "this file is locked with a password; unpack the zip first");
        ensure!(
            [CompressionMethod::STORE, CompressionMethod::DEFLATE].contains(&header.compression()),
            "this file is packed by a method other than Deflate; unpack the zip first"
        );
        let mut zip = Cursor::new(&self.bytes[..]);
        let mut bytes = Vec::with_capacity(header.size() as usize + 1);
        // The limits were checked against the stated size, so no more than that is unpacked. Asking
        // for one more byte makes the reader reach the end, where it checks the CRC.
        let file = header.as_ref().with_reader(&mut zip, ZipReadOptions::new()).ok();
        let length =
            file.and_then(|file| file.take(header.size() + 1).read_to_end(&mut bytes).ok());
        ensure!(length == Some(header.size() as usize), "this file is damaged in its zip");
        Ok(bytes)
    }
}

fn read_directory(bytes: &[u8]) -> Result<Vec<Entry>> {
    // `ZipArchive` would take memory for every entry before their number could be checked.
    let mut zip =
        ZipIterable::try_new(Cursor::new(bytes), Default::default()).ok().context(DAMAGED)?;
    ensure!(
        zip.len() <= MAX_ENTRIES,
        "this zip has {} entries, and the limit is {MAX_ENTRIES}",
        zip.len()
    );
    let (mut packed, mut unpacked, mut headers) = (0_u64, 0_u64, HashMap::new());
    for header in zip.files().ok().context(DAMAGED)? {
        let header = header.ok().context(DAMAGED)?;
        packed = packed.saturating_add(header.compressed_size());
        unpacked = unpacked.saturating_add(header.size());
        ensure!(
            unpacked <= MAX_BYTES as u64,
            "unpacked, this zip is over the limit of {} MiB",
            MAX_BYTES >> 20
        );
        // Files that share their packed bytes could make a small zip take hours to read.
        ensure!(packed <= bytes.len() as u64, DAMAGED);
        ensure!(
            header.name_raw().len() <= MAX_NAME_BYTES,
            "a name in this zip is over the limit of {MAX_NAME_BYTES} bytes"
        );
        let name = plain_name(
            &header.name().unwrap_or_else(|_| String::from_utf8_lossy(header.name_raw())),
        );
        if header.is_file() && !is_clutter(&name) {
            // A later file replaces an earlier one of its name, as it would if they were unpacked.
            headers.insert(name, header.into());
        }
    }
    let mut entries: Vec<_> =
        headers.into_iter().map(|(name, header)| Entry { name, header }).collect();
    entries.sort_by_cached_key(|entry| (entry.name.to_lowercase(), entry.name.clone()));
    Ok(entries)
}

/// Parts the folders with `/`, as old Windows tools did not, and drops whatever a path could not
/// carry unchanged or a terminal would act on.
fn plain_name(name: &str) -> String {
    let printable = name.replace(char::is_control, "");
    let parts = printable.split(['/', '\\']).map(str::trim);
    parts.filter(|part| !matches!(*part, "" | "." | "..")).collect::<Vec<_>>().join("/")
}

/// macOS adds a file of attributes beside each real one, with the same extension.
fn is_clutter(name: &str) -> bool {
    let is_attributes = |part: &str| part == "__MACOSX" || part.starts_with("._");
    name.is_empty() || name.split('/').any(is_attributes) || name.ends_with(".DS_Store")
}

fn names(entries: &[&Entry]) -> String {
    let shown = entries.iter().take(MAX_NAMES_IN_A_MESSAGE).map(|entry| entry.name.as_str());
    let list = shown.collect::<Vec<_>>().join(", ");
    match entries.len().saturating_sub(MAX_NAMES_IN_A_MESSAGE) {
        0 => list,
        more => format!("{list} and {more} more"),
    }
}
