//! Copying a file or a bundle over an older one that a host may have loaded.
//!
//! Writing into a loaded library crashes its host, so each file is copied beside its place and
//! renamed. That goes file by file because Windows will not rename a folder that is in use.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// How many replaced copies of one file may still be loaded, on Windows.
const MAX_SET_ASIDE: usize = 16;

pub fn replace(new: &Path, place: &Path) -> Result<()> {
    copy(new, place).with_context(|| format!("cannot put {} at {}", new.display(), place.display()))
}

fn copy(new: &Path, place: &Path) -> io::Result<()> {
    if fs::metadata(new)?.is_dir() { copy_folder(new, place) } else { copy_file(new, place) }
}

fn copy_folder(new: &Path, place: &Path) -> io::Result<()> {
    // A link is replaced, not followed: what it points to is not ours to change.
    if place.symlink_metadata().is_ok_and(|old| !old.is_dir()) {
        remove(place)?;
    }
    fs::create_dir_all(place)?;
    for entry in fs::read_dir(new)? {
        let name = entry?.file_name();
        copy(&new.join(&name), &place.join(&name))?;
    }
    for entry in fs::read_dir(place)? {
        let entry = entry?;
        if !new.join(entry.file_name()).exists() {
            // A file that is still loaded cannot be removed. The next install will remove it.
            let _ = remove(&entry.path());
        }
    }
    Ok(())
}

fn copy_file(new: &Path, place: &Path) -> io::Result<()> {
    let folder = place.parent().ok_or(io::ErrorKind::InvalidInput)?;
    fs::create_dir_all(folder)?;
    let pending = tempfile::NamedTempFile::new_in(folder)?.into_temp_path();
    fs::copy(new, &pending)?;
    for aside in aside_names(place) {
        let _ = remove(&aside);
    }
    fs::rename(&pending, place).or_else(|refusal| {
        // Windows lets a loaded library be renamed, though not replaced or removed.
        let aside = aside_names(place).find(|aside| !aside.exists()).ok_or(refusal)?;
        fs::rename(place, &aside)?;
        fs::rename(&pending, place).inspect_err(|_| drop(fs::rename(&aside, place)))?;
        let _ = remove(&aside);
        Ok(())
    })
}

fn aside_names(place: &Path) -> impl Iterator<Item = PathBuf> {
    (0..MAX_SET_ASIDE).map(|number| place.with_added_extension(format!("replaced{number}")))
}

fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path).or_else(|_| fs::remove_dir_all(path))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        folder
    }

    fn names_in(folder: &Path) -> Vec<String> {
        let entries = fs::read_dir(folder).unwrap();
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
    }

    #[test]
    fn a_host_keeps_the_copy_that_it_has_open() {
        let folder = folder_with(&[("new/Contents/lib", "new"), ("old/Contents/lib", "old")]);
        let library = folder.path().join("old/Contents/lib");
        let loaded = fs::File::open(&library).unwrap();
        replace(&folder.path().join("new"), &folder.path().join("old")).unwrap();
        assert_eq!(io::read_to_string(loaded).unwrap(), "old");
        assert_eq!(fs::read_to_string(library).unwrap(), "new");
    }

    #[test]
    fn nothing_of_the_older_bundle_is_left() {
        let folder = folder_with(&[("new/lib", "new"), ("old/lib", "old"), ("old/gone/x", "")]);
        replace(&folder.path().join("new"), &folder.path().join("old")).unwrap();
        assert_eq!(names_in(&folder.path().join("old")), ["lib"]);
    }

    #[test]
    fn a_file_that_cannot_be_renamed_over_is_set_aside() {
        // A folder in the way is refused everywhere, as a loaded library is on Windows.
        let folder = folder_with(&[("new", "new"), ("plugins/a.clap/lib", "old")]);
        let place = folder.path().join("plugins/a.clap");
        replace(&folder.path().join("new"), &place).unwrap();
        assert_eq!(fs::read_to_string(place).unwrap(), "new");
        assert_eq!(names_in(&folder.path().join("plugins")), ["a.clap"]);
    }

    #[test]
    fn a_failure_leaves_the_older_copy() {
        let folder = folder_with(&[("old", "old")]);
        assert!(replace(&folder.path().join("missing"), &folder.path().join("old")).is_err());
        assert_eq!(fs::read_to_string(folder.path().join("old")).unwrap(), "old");
    }

    #[cfg(unix)]
    #[test]
    fn a_link_is_replaced_and_its_target_is_untouched() {
        let folder = folder_with(&[("new/lib", "new"), ("elsewhere/mine", "")]);
        let link = folder.path().join("link");
        std::os::unix::fs::symlink("elsewhere", &link).unwrap();
        replace(&folder.path().join("new"), &link).unwrap();
        assert_eq!(names_in(&link), ["lib"]);
        assert_eq!(names_in(&folder.path().join("elsewhere")), ["mine"]);
    }
}
