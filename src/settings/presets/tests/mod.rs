mod band;
mod factory;
mod fingerprints;
mod format;
mod library;
mod sound;

use std::sync::LazyLock;

use super::{Library, Preset, PresetFile};

/// A user's preset in format 1. Every release must open it, so it must never be changed.
const FORMAT_1: &str = include_str!("../../../../tests/fixtures/preset-format-1.toml");
const DEFAULT_NAME: &str = "Plain Square";

static FACTORY: LazyLock<Vec<(PresetFile, Preset)>> = LazyLock::new(|| {
    let entries = Library { user_folder: None }.entries();
    entries.into_iter().map(|entry| (entry.clone(), entry.load().unwrap())).collect()
});

fn factory_preset(name: &str) -> &'static Preset {
    &FACTORY.iter().find(|(entry, _)| entry.name == name).unwrap().1
}

/// Returns an error's whole message, as the user is shown it.
fn reason<T>(result: anyhow::Result<T>) -> String {
    format!("{:#}", result.err().expect("it should have been refused"))
}
