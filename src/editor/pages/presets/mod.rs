//! The Presets page: every preset at a glance, and saving and opening the user's own.

mod index;

use egui::{Rect, Ui};

pub use self::index::Entry;
use super::HINT_HEIGHT;
use crate::editor::document::Document;
use crate::editor::layout::{Cut, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::widgets::{Button, FileChooser, TextField, dialog, paint, sound_list};
use crate::editor::{phrases, theme};
use crate::formats::instrument::Instrument;
use crate::formats::{FileKind, InputFile};
use crate::settings::presets::{Library, Preset, PresetFile};
use crate::settings::{Setup, machine_remark};
use crate::synth::{Part, SoundId};

const WELCOME: &str = "Play the keys below, or step through the presets above.";

/// What the header and the message strip show about the current sound.
pub struct CurrentPreset {
    pub name: String,
    pub category: String,
    pub about: String,
    pub is_edited: bool,
}

/// The preset that the sound started as.
struct OriginalPreset {
    name: String,
    /// The preset's file, or `None` if it is not in the library.
    file: Option<PresetFile>,
    preset: Option<Preset>,
}

pub struct PresetsPage {
    library: Library,
    entries: Vec<Entry>,
    original: Option<OriginalPreset>,
    /// The preset that last failed to load, so that Next and Previous can step past a damaged file.
    failed: Option<PresetFile>,
    /// The preset that the list last showed as the current one.
    listed_as_current: Option<PresetFile>,
    search: String,
    new_name: String,
    to_replace: Option<String>,
    opener: FileChooser,
}

impl PresetsPage {
    pub fn new(library: Library) -> Self {
        let (entries, original, failed, listed_as_current) = Default::default();
        let (search, new_name, to_replace, opener) = Default::default();
        Self {
            library,
            entries,
            original,
            failed,
            listed_as_current,
            search,
            new_name,
            to_replace,
            opener,
        }
    }

    pub fn rescan(&mut self) {
        self.entries = index::scan(&self.library);
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Returns the presets that can take the edited sound's place.
    fn loadable(&self, document: &Document) -> impl Iterator<Item = &Entry> + use<'_> {
        let takes_any = document.edited() == SoundId::MAIN;
        self.entries.iter().filter(move |entry| takes_any || entry.fits_a_channel())
    }

    /// Looks up the original preset by name, since projects and undo steps store only the name.
    fn original(&mut self, name: &str) -> &OriginalPreset {
        if self.original.as_ref().is_some_and(|original| original.name != name) {
            self.original = None;
        }
        self.original.get_or_insert_with(|| {
            let mut files = self.entries.iter().map(|entry| &entry.file);
            let file = files.rfind(|file| file.name == name).cloned();
            let preset = match name {
                "" => Some(Preset { about: WELCOME.into(), ..Preset::default() }),
                _ => file.as_ref().and_then(|file| file.load().ok()),
            };
            OriginalPreset { name: name.into(), file, preset }
        })
    }

    pub fn current(&mut self, document: &Document) -> CurrentPreset {
        let OriginalPreset { name, file, preset } = self.original(&document.preset_name);
        CurrentPreset {
            name: if name.is_empty() { "Default" } else { name }.into(),
            category: file.as_ref().map_or("Preset", |file| &file.category).into(),
            about: preset.as_ref().map(|preset| preset.about.clone()).unwrap_or_default(),
            is_edited: preset.as_ref().is_some_and(|preset| !document.matches(&preset.setup)),
        }
    }

    /// Loads the preset that is `offset` places from the current one, wrapping at the list's ends.
    pub fn step(&mut self, state: &mut EditorState, offset: isize) {
        let from = self.failed.take().or(self.original(&state.document.preset_name).file.clone());
        let files: Vec<_> = self.loadable(&state.document).map(|entry| &entry.file).collect();
        let position = files.iter().position(|file| Some(*file) == from.as_ref());
        let wanted = position.map_or(offset.min(0), |position| position as isize + offset);
        if let Some(index) = wanted.checked_rem_euclid(files.len() as isize) {
            self.load_from_library(state, files[index as usize].clone());
        }
    }

    fn load_from_library(&mut self, state: &mut EditorState, file: PresetFile) {
        match state.ok_or_show_error(file.load()) {
            Some(preset) => {
                let is_whole = state.document.edited() == SoundId::MAIN;
                state.document.loaded_file = is_whole.then(|| file.clone());
                self.load(state, file.name.clone(), Some(file), preset);
            }
            None => self.failed = Some(file),
        }
    }

    fn load(
        &mut self,
        state: &mut EditorState,
        name: String,
        file: Option<PresetFile>,
        preset: Preset,
    ) {
        let document = &state.document;
        let loses_band = document.edited() == SoundId::MAIN
            && document.setup.band.has_sounds()
            && self.current(document).is_edited;
        let loaded = state.document.load(&name, preset.setup.clone());
        if state.ok_or_show_error(loaded).is_none() {
            return;
        }
        state.notice = None;
        if loses_band {
            state.show_warning("that preset has replaced the whole band, and Undo brings it back");
        }
        introduce(state, &preset, file.as_ref().map_or("", |file| &file.category), &name);
        (self.original, self.failed) =
            (Some(OriginalPreset { name, file, preset: Some(preset) }), None);
    }

    fn save(&mut self, state: &mut EditorState, name: String) {
        // Saving over a preset keeps the description in its file.
        let replaced =
            self.library.find(&name).ok().filter(|file| file.name == name && file.is_users());
        let about = replaced.and_then(|file| file.load().ok()).map(|preset| preset.about);
        let (about, setup) = (about.unwrap_or_default(), state.document.setup_to_save());
        let preset = Preset { about, setup, warnings: Vec::new() };
        if state.ok_or_show_error(self.library.save(&name, &preset)).is_some() {
            state.show_notice(format!("Saved \"{name}\"."));
            (state.document.preset_name, self.original) = (name, None);
            (self.search, self.new_name) = Default::default();
            self.rescan();
        }
    }

    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        self.toolbar(ui, rect.cut_top(ROW_HEIGHT), state);
        let foot = rect.cut_bottom(HINT_HEIGHT);
        if let Some(channel) = state.document.edited().channel() {
            let text = format!(
                "A preset replaces only channel {}'s sound, and Save keeps only that sound.",
                channel.ordinal()
            );
            let button =
                Button::new("Whole band", "Edits the main sound, whose presets hold the band.");
            if paint::warning_with_button(ui, rect.cut_top(HINT_HEIGHT), &text, button) {
                state.document.edit(SoundId::MAIN);
            }
        }
        let current = self.original(&state.document.preset_name).file.clone();
        let found = self.loadable(&state.document).filter(|entry| entry.matches(&self.search));
        let found: Vec<_> =
            found.map(|entry| entry.listed(Some(&entry.file) == current.as_ref())).collect();
        let pointed = sound_list::show(ui, rect, &found, current != self.listed_as_current);
        paint::hint(ui, foot, &self.hint(pointed.hovered));
        let clicked = pointed.clicked.map(|entry| entry.file.clone());
        self.listed_as_current = current;
        if let Some(file) = clicked {
            self.load_from_library(state, file);
        }

        if let Some(name) = dialog::confirm_replacing(ui.ctx(), &mut self.to_replace, String::clone)
        {
            self.save(state, name);
        }
        if let Some(file) = self.opener.show_and_read(ui.ctx())
            && let Some(file) = state.ok_or_show_error(file)
        {
            self.open(state, &file);
        }
    }

    fn hint(&self, hovered: Option<&Entry>) -> String {
        match (hovered, &self.library.user_folder) {
            (Some(entry), _) if entry.about().is_empty() => entry.file.name.clone(),
            (Some(entry), _) => format!("{}: {}", entry.file.name, entry.about()),
            (None, Some(folder)) => format!("Your own presets are files in {}", folder.display()),
            (None, None) => "This user has no data folder, so presets cannot be saved.".into(),
        }
    }

    fn open(&mut self, state: &mut EditorState, file: &InputFile) {
        if file.is_instrument() {
            open_instrument(state, file);
        } else if let Some(preset) = state.ok_or_show_error(Preset::of_file(file)) {
            let name = file.path.file_stem().unwrap_or_default().to_string_lossy();
            self.load(state, name.into(), None, preset);
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        let search = TextField::new("Search").show(ui, row.cut_left(136.0), &mut self.search);
        search.on_hover_text(
            "Shows only the presets with all these words in their name, category or description.",
        );
        if Button::new("New", "Starts again from the default sound.")
            .show(ui, row.cut_left(46.0))
            .clicked()
        {
            let loaded = state.document.load("", Setup::default());
            state.ok_or_show_error(loaded);
            state.audition.preview(None);
        }
        let help =
            "Loads a preset from any file, or a .dmp or .fui tracker instrument into Part 1.";
        if Button::new("Open…", help).show(ui, row.cut_left(58.0)).clicked() {
            let kinds = &[FileKind::Preset, FileKind::Instrument];
            self.opener.ask_to_open("Open a preset or a tracker instrument", kinds);
        }
        row.min.x += 6.0;
        switches(ui, &mut row, state);
        row.min.x += 6.0;

        let button = Button::new(
            "Save",
            "Saves the sound under the typed name, or else under its current name.",
        );
        let is_pressed = button.red().show(ui, row.cut_right(52.0)).clicked();
        let (field, help) =
            (TextField::new("Name to save as"), "The new preset's name. Enter saves.");
        if field.show_and_submit(
            ui,
            row.cut_right(row.width().min(200.0)),
            &mut self.new_name,
            help,
        ) || is_pressed
        {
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

/// Puts a tracker instrument into Part 1 of the present sound.
fn open_instrument(state: &mut EditorState, file: &InputFile) {
    let instrument = Instrument::from_bytes(&file.bytes, &file.path);
    let Some(instrument) = state.ok_or_show_error(instrument) else { return };
    let name = file.path.file_name().unwrap_or_default().to_string_lossy();
    match state.document.setup.load_instrument(Part::One, &instrument) {
        Some(warning) => state.show_warning(&format!("opened {name}: {warning}")),
        None => state.show_notice(format!("Opened {name} in Part 1.")),
    }
    state.audition.retrigger();
    preview(state, "", &name);
}

/// Shows the Preview and Lock tuning switches, cut from the left of `row`.
fn switches(ui: &Ui, row: &mut Rect, state: &mut EditorState) {
    let mut switches = state.document.preset_switches();
    let help = "Plays a short phrase whenever a preset is picked, unless a key is held.";
    let button = Button::new("Preview", help).lit(switches.previews, theme::GREEN);
    if button.show(ui, row.cut_left(64.0)).clicked() {
        switches.previews = !switches.previews;
        state.audition.preview(None);
    }
    let help = "Keeps MPE, the bend range, A4, the scale and any MTS tuning while presets change.";
    let button = Button::new("Lock tuning", help).lit(switches.locks_tuning, theme::AMBER);
    switches.locks_tuning ^= button.show(ui, row.cut_left(84.0)).clicked();
    if switches != state.document.preset_switches() {
        state.document.set_preset_switches(switches);
    }
}

/// Says what the user should know of a preset that has just been loaded, and previews it.
pub fn introduce(state: &mut EditorState, preset: &Preset, category: &str, name: &str) {
    let remark = machine_remark(name, &preset.setup, &state.document.setup)
        .filter(|_| state.document.edited() != SoundId::MAIN);
    if let Some(warning) = preset.warnings.first().or(remark.as_ref()) {
        state.show_warning(warning);
    }
    preview(state, category, name);
}

/// Plays a phrase that suits the sound which has just been loaded, if Preview is on.
fn preview(state: &mut EditorState, category: &str, name: &str) {
    let document = &state.document;
    let phrase = document.preset_switches().previews.then(|| match document.edited().channel() {
        Some(channel) => phrases::for_sound(&document.setup.patch.sound, channel, category, name),
        None => phrases::for_preset(&document.setup, category, name),
    });
    state.audition.preview(phrase);
}
