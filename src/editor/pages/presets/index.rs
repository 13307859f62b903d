//! The library's presets as the page lists them, and the search through them.

use std::cell::OnceCell;

use crate::settings::presets::{Library, PresetFile};

pub struct Entry {
    pub file: PresetFile,
    /// The position of the preset's category among all the categories.
    pub category_index: usize,
    about: OnceCell<String>,
}

impl Entry {
    /// Returns the preset's description. Its file is read only the first time.
    pub fn about(&self) -> &str {
        self.about.get_or_init(|| self.file.about().unwrap_or_default())
    }

    /// Whether each word of `search` is in the preset's name, category or description.
    pub fn matches(&self, search: &str) -> bool {
        search.split_whitespace().all(|word| {
            let word = word.to_lowercase();
            let has_word = |text: &str| text.to_lowercase().contains(&word);
            has_word(&self.file.name) || has_word(&self.file.category) || has_word(self.about())
        })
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
        })
    });
    entries.collect()
}
