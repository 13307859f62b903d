//! The Presets page: every preset at a glance, and saving and opening the user's own.

mod index;

use egui::{Rect, Ui};

use super::HINT_HEIGHT;
use crate::editor::document::Document;
use crate::editor::layout::{Cut, ROW};
use crate::editor::state::EditorState;
use crate::editor::widgets::{FileChooser, Keycap, TextField, dialog, paint};
use crate::settings::Setup;
use crate::settings::presets::{Library, Preset, PresetFile, load_file};

const WELCOME: &str = "Play the keys below, or step through the presets above.";

/// What the header says of the sound.
pub struct Current {
    pub name: String,
    pub category: String,
    pub about: String,
    pub is_edited: bool,
}

/// The preset that the sound started as.
struct Original {
    name: String,
    /// `None` if it is not in the library.
    entry: Option<PresetFile>,
    preset: Option<Preset>,
}

pub struct PresetsPage {
    library: Library,
    entries: Vec<PresetFile>,
    original: Option<Original>,
    /// The last one tried, so that stepping can pass a damaged file.
    refused: Option<PresetFile>,
    search: String,
    new_name: String,
    to_replace: Option<String>,
    opener: FileChooser,
}

impl PresetsPage {
    pub fn new(library: Library) -> Self {
        let (entries, original, refused, search, new_name, to_replace, opener) = Default::default();
        Self { library, entries, original, refused, search, new_name, to_replace, opener }
    }

    pub fn rescan(&mut self) {
        self.entries = self.library.entries();
    }

    /// Only a name is saved with a project or kept for undo, so the rest is looked up from that.
    fn original(&mut self, name: &str) -> &Original {
        if self.original.as_ref().is_some_and(|original| original.name != name) {
            self.original = None;
        }
        self.original.get_or_insert_with(|| {
            let entry = self.entries.iter().rfind(|entry| entry.name == name).cloned();
            let preset = match name {
                "" => Some(Preset { about: WELCOME.into(), ..Preset::default() }),
                _ => entry.as_ref().and_then(|entry| entry.load().ok()),
            };
            Original { name: name.into(), entry, preset }
        })
    }

    pub fn current(&mut self, document: &Document) -> Current {
        let Original { name, entry, preset } = self.original(&document.preset_name);
        Current {
            name: if name.is_empty() { "Default" } else { name }.into(),
            category: entry.as_ref().map_or("Preset", |entry| &entry.category).into(),
            about: preset.as_ref().map(|preset| preset.about.clone()).unwrap_or_default(),
            is_edited: preset.as_ref().is_some_and(|preset| preset.setup != document.setup),
        }
    }

    /// Loads the preset so many places on, round the ends.
    pub fn step(&mut self, state: &mut EditorState, places: isize) {
        let from = self.refused.take().or(self.original(&state.document.preset_name).entry.clone());
        let place = self.entries.iter().position(|entry| Some(entry) == from.as_ref());
        let wanted = place.map_or(places.min(0), |place| place as isize + places);
        if let Some(index) = wanted.checked_rem_euclid(self.entries.len() as isize) {
            self.load_entry(state, self.entries[index as usize].clone());
        }
    }

    fn load_entry(&mut self, state: &mut EditorState, entry: PresetFile) {
        match state.check(entry.load()) {
            Some(preset) => self.load(state, entry.name.clone(), Some(entry), preset),
            None => self.refused = Some(entry),
        }
    }

    fn load(
        &mut self,
        state: &mut EditorState,
        name: String,
        entry: Option<PresetFile>,
        preset: Preset,
    ) {
        state.document.load(&name, preset.setup.clone());
        (self.original, self.refused) =
            (Some(Original { name, entry, preset: Some(preset) }), None);
    }

    fn save(&mut self, state: &mut EditorState, name: String) {
        // Saving over a preset must not lose what its file says of it.
        let replaced =
            self.library.find(&name).ok().filter(|entry| entry.name == name && entry.is_users());
        let about = replaced.and_then(|entry| entry.load().ok()).map(|preset| preset.about);
        let preset =
            Preset { about: about.unwrap_or_default(), setup: state.document.setup.clone() };
        if state.check(self.library.save(&name, &preset)).is_some() {
            state.tell(format!("Saved \"{name}\"."));
            (state.document.preset_name, self.original) = (name, None);
            (self.search, self.new_name) = Default::default();
            self.rescan();
        }
    }

    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        self.toolbar(ui, rect.cut_top(ROW), state);
        let hint = match &self.library.user_folder {
            Some(folder) => format!("Your own presets are files in {}", folder.display()),
            None => "This user has no data folder, so presets cannot be saved.".into(),
        };
        paint::hint(ui, rect.cut_bottom(HINT_HEIGHT), &hint);
        let current = self.original(&state.document.preset_name).entry.clone();
        if let Some(entry) = index::show(ui, rect, &self.entries, &self.search, current.as_ref()) {
            self.load_entry(state, entry.clone());
        }

        if let Some(name) = dialog::confirm_replacing(ui.ctx(), &mut self.to_replace, String::clone)
        {
            self.save(state, name);
        }
        if let Some(path) = self.opener.show(ui.ctx())
            && let Some(preset) = state.check(load_file(&path))
        {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            self.load(state, name.into(), None, preset);
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        let search = TextField::new("Search").show(ui, row.cut_left(150.0), &mut self.search);
        search.on_hover_text("Shows only the presets with this in their name or category.");
        if Keycap::new("New", "Starts again from the default sound.")
            .show(ui, row.cut_left(52.0))
            .clicked()
        {
            state.document.load("", Setup::default());
        }
        if Keycap::new("Open…", "Loads a preset from any file.")
            .show(ui, row.cut_left(64.0))
            .clicked()
        {
            self.opener.ask_to_open("Open a preset");
        }

        let key =
            Keycap::new("Save", "Saves the sound under this name, or with none, under its own.");
        let is_pressed = key.red().show(ui, row.cut_right(60.0)).clicked();
        let (field, help) =
            (TextField::new("Name to save as"), "The new preset's name. Enter saves.");
        if field.ask(ui, row.cut_right(200.0), &mut self.new_name, help) || is_pressed {
            let name = match self.new_name.trim() {
                "" => state.document.preset_name.clone(),
                typed => typed.into(),
            };
            if self.library.would_overwrite(&name) {
                self.to_replace = Some(name);
            } else {
                self.save(state, name);
            }
        }
    }
}
