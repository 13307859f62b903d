//! The library's presets as the page lists them, and the search through them.

use std::cell::OnceCell;

use crate::editor::widgets::sound_list;
use crate::settings::presets::{Library, Preset, PresetFile};

pub struct Entry {
    pub file: PresetFile,
    /// The position of the preset's category among all the categories.
    pub category_index: usize,
    about: OnceCell<String>,
    fits_a_channel: OnceCell<bool>,
}

impl Entry {
    /// Returns the preset's description. Its file is read only the first time.
    pub fn about(&self) -> &str {
        self.about.get_or_init(|| self.file.about().unwrap_or_default())
    }

    /// Whether a MIDI channel can play the preset. A damaged one is said to fit, so that picking it
    /// shows what is wrong.
    pub fn fits_a_channel(&self) -> bool {
        let is_refused = |preset: Preset| preset.setup.needs_the_whole_machine().is_some();
        *self.fits_a_channel.get_or_init(|| !self.file.load().is_ok_and(is_refused))
    }

    pub fn listed(&self, is_current: bool) -> sound_list::Entry<'_, &Self> {
        let (PresetFile { name, category, .. }, category_index) = (&self.file, self.category_index);
        sound_list::Entry { name, category, category_index, is_current, value: self }
    }

    /// Whether each word of `search` is in the preset's name, category or description.
    pub fn matches(&self, search: &str) -> bool {
        search.trim().is_empty()
            || sound_list::matches(search, &[&self.file.name, &self.file.category, self.about()])
    }
}

pub fn scan(library: &Library) -> Vec<Entry> {
    let files = library.entries();
    let categories = files.chunk_by(|a, b| a.category == b.category).enumerate();
    let entries = categories.flat_map(|(category_index, files)| {
        files.iter().cloned().map(move |file| Entry {
            file,
            category_index,
            about: OnceCell::new(),
            fits_a_channel: OnceCell::new(),
        })
    });
    entries.collect()
}
