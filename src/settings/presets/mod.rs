//! Presets: the factory's, which are embedded, and the user's, which are files in a folder.

mod format;
mod syntax;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use include_dir::{Dir, include_dir};

pub use format::Preset;
pub(super) use format::{member_text, parse_member};

use super::suggestion::suggestion;
use crate::formats::instrument::Instrument;
use crate::formats::{FileKind, InputFile, read_limited, write_whole};
use crate::text::decode_text;

const EXTENSION: &str = "toml";
pub const MAX_FILE_BYTES: usize = 4 << 20;
const MAX_NAME_BYTES: usize = 100;

static FACTORY: Dir = include_dir!("$CARGO_MANIFEST_DIR/presets");

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    Factory(&'static [u8]),
    User(PathBuf),
}

/// A preset that has been found but not read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PresetFile {
    pub name: String,
    /// A factory preset's folder, or "User".
    pub category: String,
    pub origin: Origin,
}

impl PresetFile {
    pub fn is_users(&self) -> bool {
        matches!(self.origin, Origin::User(_))
    }

    pub fn load(&self) -> Result<Preset> {
        match &self.origin {
            Origin::Factory(bytes) => {
                Preset::parse(&decode_text(bytes)).with_context(|| self.name.clone())
            }
            Origin::User(path) => {
                Preset::of_file(&InputFile::read(path, &[FileKind::Preset], MAX_FILE_BYTES)?)
            }
        }
    }

    /// Reads only the preset's description.
    pub fn about(&self) -> Result<String> {
        format::parse_about(&match &self.origin {
            Origin::Factory(bytes) => decode_text(bytes),
            Origin::User(path) => decode_text(&read_limited(path, MAX_FILE_BYTES)?),
        })
    }
}

impl Preset {
    pub fn of_file(file: &InputFile) -> Result<Self> {
        file.ensure_at_most(MAX_FILE_BYTES)?;
        Self::parse(&decode_text(&file.bytes))
            .with_context(|| format!("{} is not a usable preset", file.path.display()))
    }

    /// Reads a file as a sound for a MIDI channel. A tracker instrument becomes the default sound's
    /// Part 1, or its noise on every key if the instrument is one of noise.
    pub fn of_preset_or_instrument(file: &InputFile) -> Result<Self> {
        if !file.is_instrument() {
            return Self::of_file(file);
        }
        let (instrument, mut preset) =
            (Instrument::from_bytes(&file.bytes, &file.path)?, Self::default());
        let warning = preset.setup.load_instrument_alone(&instrument);
        preset.warnings.extend(warning.map(|text| format!("{}: {text}", instrument.name)));
        Ok(preset)
    }
}

#[derive(Clone, Debug)]
pub struct Library {
    /// The folder of the user's presets. It is `None` if the platform has no data folder for this
    /// user.
    pub user_folder: Option<PathBuf>,
}

impl Default for Library {
    fn default() -> Self {
        Self { user_folder: dirs::data_dir().map(|data| data.join("Beebtone").join("presets")) }
    }
}

impl Library {
    /// Lists the factory presets by category, and then the user's. Each group is in order of name.
    pub fn entries(&self) -> Vec<PresetFile> {
        let factory = FACTORY.dirs().flat_map(|folder| {
            let category = folder.path().to_string_lossy();
            folder.files().filter_map(move |file| {
                entry(file.path(), &category, Origin::Factory(file.contents()))
            })
        });
        let files =
            self.user_folder.iter().filter_map(|folder| folder.read_dir().ok()).flatten().flatten();
        let user = files
            .filter(|file| file.path().is_file())
            .filter_map(|file| entry(&file.path(), "User", Origin::User(file.path())));
        let mut entries: Vec<_> = factory.chain(user).collect();
        entries.sort_by_cached_key(|entry| {
            (entry.is_users(), entry.category.clone(), entry.name.to_lowercase())
        });
        entries
    }

    /// Finds a preset by its name, in any letter case. A user's preset wins over a factory one, so
    /// that a new release cannot hide it.
    pub fn find(&self, name: &str) -> Result<PresetFile> {
        let entries = self.entries();
        let exact_user = entries.iter().find(|entry| entry.name == name && entry.is_users());
        match exact_user.or_else(|| {
            entries.iter().rfind(|entry| entry.name.to_lowercase() == name.trim().to_lowercase())
        }) {
            Some(entry) => Ok(entry.clone()),
            None => {
                let stem = name.strip_suffix(&format!(".{EXTENSION}")).unwrap_or(name);
                let names = entries.into_iter().map(|entry| entry.name);
                bail!("there is no preset or file {name:?}{}", suggestion(stem, names))
            }
        }
    }

    /// Whether saving under this name would replace a file.
    pub fn would_overwrite(&self, name: &str) -> bool {
        self.path_for(name).is_ok_and(|path| path.exists())
    }

    pub fn save(&self, name: &str, preset: &Preset) -> Result<()> {
        let path = self.path_for(name)?;
        if let Some(folder) = path.parent() {
            std::fs::create_dir_all(folder)
                .with_context(|| format!("cannot make {}", folder.display()))?;
        }
        write_whole(&path, preset.to_string().as_bytes())
    }

    /// Returns the file for a user's preset. The name must be a valid file name on every platform,
    /// so that presets can be shared.
    fn path_for(&self, name: &str) -> Result<PathBuf> {
        let name = name.trim();
        ensure!(!name.is_empty(), "a preset needs a name");
        ensure!(
            name.len() <= MAX_NAME_BYTES,
            "a preset's name can be {MAX_NAME_BYTES} bytes long at most"
        );
        ensure!(!name.starts_with('.'), "a preset's name cannot start with a dot");
        if let Some(forbidden) =
            name.chars().find(|c| c.is_control() || r#"/\:*?"<>|"#.contains(*c))
        {
            bail!("a preset's name cannot contain {forbidden:?}");
        }
        let stem = name.split('.').next().unwrap_or(name).to_uppercase();
        let is_port = stem.len() == 4
            && matches!(stem.trim_end_matches(|c: char| c.is_ascii_digit()), "COM" | "LPT");
        ensure!(
            !is_port && !matches!(&*stem, "CON" | "PRN" | "AUX" | "NUL"),
            "{name:?} cannot be a file name on Windows"
        );
        let folder =
            self.user_folder.as_ref().context("this user has no data folder to save presets in")?;
        Ok(folder.join(format!("{name}.{EXTENSION}")))
    }
}

fn entry(path: &Path, category: &str, origin: Origin) -> Option<PresetFile> {
    let name = path.file_stem()?.to_str().filter(|name| !name.starts_with('.'))?;
    path.extension()?.eq_ignore_ascii_case(EXTENSION).then(|| PresetFile {
        name: name.into(),
        category: category.into(),
        origin,
    })
}
