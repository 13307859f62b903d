//! The folders in which a host's browser finds presets.
//!
//! The factory presets are inside the plugin, but a host is shown a copy of each as a file. CLAP
//! also lets a plugin list many presets under one location, but clap-validator 0.4.1 deadlocks on
//! such a list, so Beebtone offers it only when the copies cannot be written.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::formats::write_whole;
use crate::settings::presets::{Library, Origin, PresetFile};

const FACTORY_FOLDER: &str = "factory-presets";
const NOTICE: &str =
    "# Beebtone writes this copy for a host's browser, and ignores any change to it.\n";

pub fn factory_presets() -> Vec<PresetFile> {
    Library { user_folder: None }.entries()
}

/// Brings the copies of the factory presets up to date, and returns their folder.
pub fn factory_folder() -> Option<PathBuf> {
    let folder = dirs::data_local_dir()?.join("Beebtone").join(FACTORY_FOLDER);
    fs::create_dir_all(&folder).ok()?;
    // Hosts scan in several processes at once, and Windows refuses to replace a file that another
    // process is reading. If the disk has no locks, the copies are still worth trying.
    let _lock = File::create(folder.with_extension("lock")).inspect(|file| drop(file.lock()));
    for preset in factory_presets() {
        let Origin::Factory(bytes) = preset.origin else { continue };
        let path = folder.join(&preset.name).with_added_extension("toml");
        let copy = [NOTICE.as_bytes(), bytes].concat();
        // A copy that is right is left alone, as a new date would make the host read it again.
        if !fs::read(&path).is_ok_and(|old| old == copy) {
            write_whole(&path, &copy).ok()?;
        }
    }
    Some(folder)
}

/// Returns the folder of the user's presets. It is made if need be, because a host may ask only
/// once, and cannot watch a folder that is not there.
pub fn user_folder() -> Option<PathBuf> {
    Library::default().user_folder.filter(|folder| fs::create_dir_all(folder).is_ok())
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
