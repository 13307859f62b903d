//! The editor's settings that belong to the user, and not to a project. They are kept in a small
//! file that every instance shares.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use toml::{Table, Value};

use crate::formats::{read_limited, write_whole};
use crate::plugin::Zoom;
use crate::settings::presets::Library;

const FILE_NAME: &str = "editor.toml";
const MAX_BYTES: usize = 1 << 20;
const ZOOM: &str = "zoom";
const COMPUTER_KEYS: &str = "computer_keys";

/// The preferences' file. Each method reads it afresh, since another instance may have changed it.
/// A value that is missing or damaged takes its default.
#[derive(Clone, Debug)]
pub struct Preferences {
    /// The path is `None` if the platform has no data folder for this user.
    path: Option<PathBuf>,
}

impl Preferences {
    /// Names the file beside the folder of the user's presets, and does not read it yet.
    pub fn beside(library: &Library) -> Self {
        Self { path: library.user_folder.as_ref().map(|folder| folder.with_file_name(FILE_NAME)) }
    }

    #[cfg(test)]
    pub fn in_folder(folder: &Path) -> Self {
        Self { path: Some(folder.join(FILE_NAME)) }
    }

    /// Returns the zoom that the user last chose, if they have chosen one.
    pub fn zoom(&self) -> Option<Zoom> {
        Zoom::from_percent(self.read().get(ZOOM)?.as_integer()?)
    }

    pub fn set_zoom(&self, zoom: Zoom) -> Result<()> {
        self.write(ZOOM, i64::from(zoom.percent()).into())
            .context("the zoom will not be remembered")
    }

    /// Whether computer keys play the on-screen piano.
    pub fn plays_computer_keys(&self) -> bool {
        self.read().get(COMPUTER_KEYS).and_then(Value::as_bool).unwrap_or(true)
    }

    pub fn set_plays_computer_keys(&self, is_on: bool) -> Result<()> {
        self.write(COMPUTER_KEYS, is_on.into()).context("the Keys switch will not be remembered")
    }

    fn read(&self) -> Table {
        self.path.as_deref().and_then(read_table).unwrap_or_default()
    }

    /// Changes one value and keeps the others, even those that only a later version knows.
    fn write(&self, name: &str, value: Value) -> Result<()> {
        let path = self.path.as_ref().context("this user has no data folder")?;
        let mut table = self.read();
        table.insert(name.into(), value);
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder)
                .with_context(|| format!("cannot make {}", folder.display()))?;
        }
        write_whole(path, table.to_string().as_bytes())
    }
}

fn read_table(path: &Path) -> Option<Table> {
    // Opening a named pipe would hang the host.
    if !path.is_file() {
        return None;
    }
    String::from_utf8(read_limited(path, MAX_BYTES).ok()?).ok()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use tempfile::TempDir;

    use super::*;

    #[test]
    fn the_file_is_made_beside_the_presets_folder() {
        let home = TempDir::new().unwrap();
        let library = Library { user_folder: Some(home.path().join("Beebtone/presets")) };
        Preferences::beside(&library).set_zoom(Zoom::MAX).unwrap();
        let text = fs::read_to_string(home.path().join("Beebtone/editor.toml")).unwrap();
        assert_eq!(text, "zoom = 200\n");
    }

    #[test]
    fn a_damaged_file_gives_the_defaults_and_can_be_written_again() {
        let folder = TempDir::new().unwrap();
        let preferences = Preferences::in_folder(folder.path());
        let wrong_types = b"zoom = \"big\"\ncomputer_keys = 0";
        for bytes in [&b""[..], b"\xff\0", b"zoom = ", b"zoom = 0", b"zoom = 65636", wrong_types] {
            fs::write(folder.path().join(FILE_NAME), bytes).unwrap();
            assert_eq!((preferences.zoom(), preferences.plays_computer_keys()), (None, true));
            preferences.set_zoom(Zoom::MIN).unwrap();
            assert_eq!(preferences.zoom(), Some(Zoom::MIN));
        }
    }

    #[test]
    fn changing_one_value_keeps_the_others() {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join(FILE_NAME), "later = 1\nzoom = 200").unwrap();
        let preferences = Preferences::in_folder(folder.path());
        preferences.set_plays_computer_keys(false).unwrap();
        assert_eq!(preferences.zoom(), Some(Zoom::MAX));
        assert!(!preferences.plays_computer_keys());
        assert!(preferences.read().contains_key("later"));
    }
}
