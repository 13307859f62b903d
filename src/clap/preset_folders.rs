//! The folders in which a host's browser finds presets.
//!
//! The factory presets are inside the plugin, but a host is shown a copy of each as a file. CLAP
//! also lets a plugin list many presets under one location, but clap-validator 0.4.1 deadlocks on
//! such a list, so Beebtone offers it only when the copies cannot be written.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crc::{CRC_32_ISO_HDLC, Crc};

use crate::formats::{read_limited, write_whole};
use crate::settings::presets::{Library, Origin, PresetFile};

const FACTORY_FOLDER: &str = "factory-presets";
const NOTICE: &str =
    "# Beebtone writes this copy for a host's browser, and ignores any change to it.\n";
const MAX_COPY_BYTES: usize = 1 << 20;
static CHECKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

pub fn factory_presets() -> Vec<PresetFile> {
    Library { user_folder: None }.entries()
}

/// Brings the copies of the factory presets up to date, and returns their folder.
pub fn factory_folder() -> Option<PathBuf> {
    let folder = folder_for_copies()?;
    fs::create_dir_all(&folder).ok()?;
    // Hosts scan in several processes at once, and Windows refuses to replace a file that another
    // process is reading. If the disk has no locks, the copies are still worth trying.
    let lock = folder.with_extension("lock");
    let lock = File::options().write(true).create(true).truncate(false).open(lock);
    let _lock = lock.inspect(|file| drop(file.lock()));
    for preset in factory_presets() {
        let Origin::Factory(bytes) = preset.origin else { continue };
        let (path, text) = (copy_in(&folder, &preset), [NOTICE.as_bytes(), bytes].concat());
        if needs_writing(&path, &text) {
            write_whole(&path, &with_checksum(&text)).ok()?;
        }
    }
    Some(folder)
}

/// Returns the folder for the copies, unless the user has made it a link or keeps their own presets
/// in it.
fn folder_for_copies() -> Option<PathBuf> {
    let folder = dirs::data_local_dir()?.join("Beebtone").join(FACTORY_FOLDER);
    let users = Library::default().user_folder.and_then(|users| users.canonicalize().ok());
    let is_users = users.is_some() && users == folder.canonicalize().ok();
    (!folder.is_symlink() && !is_users).then_some(folder)
}

fn copy_in(folder: &Path, preset: &PresetFile) -> PathBuf {
    folder.join(&preset.name).with_added_extension("toml")
}

/// Whether the copy of this text is missing, or is out of date and still as Beebtone wrote it. A
/// copy that is right is left alone, as a new date would make the host read it again.
fn needs_writing(path: &Path, text: &[u8]) -> bool {
    match path.symlink_metadata() {
        Ok(file) if file.is_file() => read_limited(path, MAX_COPY_BYTES).is_ok_and(|old| {
            // The first release wrote its copies with no checksum.
            old == text || text_if_unedited(&old).is_some_and(|old| old != text)
        }),
        Ok(_) => false,
        Err(error) => error.kind() == ErrorKind::NotFound,
    }
}

/// Puts a line before the text, by which a later scan can tell whether the user has edited it.
fn with_checksum(text: &[u8]) -> Vec<u8> {
    [format!("# CRC-32: {:08x}\n", CHECKSUM.checksum(text)).as_bytes(), text].concat()
}

fn text_if_unedited(copy: &[u8]) -> Option<&[u8]> {
    let text = copy.splitn(2, |byte| *byte == b'\n').nth(1)?;
    (with_checksum(text) == copy).then_some(text)
}

/// Returns the folder of the user's presets. It is made if need be, because a host may ask only
/// once, and cannot watch a folder that is not there.
pub fn user_folder() -> Option<PathBuf> {
    Library::default().user_folder.filter(|folder| fs::create_dir_all(folder).is_ok())
}

/// Returns the file by which a host knows a preset, or `None` for a factory preset with no copy.
pub fn file_of(preset: &PresetFile) -> Option<PathBuf> {
    match &preset.origin {
        Origin::User(path) => Some(path.clone()),
        Origin::Factory(_) => Some(copy_in(&folder_for_copies()?, preset)).filter(|it| it.exists()),
    }
}

/// Returns the preset that a file stands for. The copy of a factory preset is known by its path
/// alone, so it loads even if it is missing or comes from another version.
pub fn preset_in(path: &Path) -> PresetFile {
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let is_copy = path.parent().is_some_and(|folder| folder.ends_with(FACTORY_FOLDER));
    let original = is_copy.then(|| factory_presets().into_iter().find(|each| each.name == name));
    original.flatten().unwrap_or_else(|| PresetFile {
        name,
        category: "User".into(),
        origin: Origin::User(path.into()),
    })
}
