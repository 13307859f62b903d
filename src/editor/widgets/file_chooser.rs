//! Picks a file to open or save. It is our own, since a plugin cannot count on the desktop's.

use std::path::{Path, PathBuf};

use anyhow::Result;
use egui::{Button, Context, RichText, ScrollArea, Ui};

use super::{Keycap, TextField, dialog, paint};
use crate::editor::layout::{Cut, ROW, within};
use crate::editor::theme;
use crate::formats::read_limited;

const MOST_FILE_BYTES: usize = 4 << 20;

pub fn read_file(path: &Path) -> Result<Vec<u8>> {
    read_limited(path, MOST_FILE_BYTES)
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Open,
    Save,
}

#[derive(Clone)]
struct Item {
    name: String,
    is_folder: bool,
}

#[derive(Default)]
pub struct FileChooser {
    /// With the title, while it is showing.
    purpose: Option<(Purpose, &'static str)>,
    folder: PathBuf,
    items: Vec<Item>,
    /// A name in the folder, or any path.
    name: String,
    problem: Option<String>,
    to_replace: Option<PathBuf>,
}

impl FileChooser {
    pub fn ask_to_open(&mut self, title: &'static str) {
        self.ask(Purpose::Open, title, "");
    }

    pub fn ask_to_save(&mut self, title: &'static str, name: &str) {
        self.ask(Purpose::Save, title, name);
    }

    fn ask(&mut self, purpose: Purpose, title: &'static str, name: &str) {
        (self.purpose, self.name) = (Some((purpose, title)), name.into());
        self.enter(if self.folder.is_dir() { self.folder.clone() } else { home() });
    }

    /// Gives the file, once one is chosen.
    pub fn show(&mut self, context: &Context) -> Option<PathBuf> {
        let (purpose, title) = self.purpose?;
        let chosen = if self.to_replace.is_some() {
            dialog::confirm_replacing(context, &mut self.to_replace, |path| {
                path.display().to_string()
            })
        } else {
            match dialog::show(context, title, 520.0, |ui| self.contents(ui, purpose)) {
                Some(true) => self.accept(purpose),
                Some(false) => None,
                None => {
                    self.purpose = None;
                    None
                }
            }
        };
        if chosen.is_some() {
            self.purpose = None;
        }
        chosen
    }

    fn enter(&mut self, folder: PathBuf) {
        match folder.read_dir() {
            Ok(entries) => {
                let items = entries.flatten().filter_map(|entry| {
                    let name = entry.file_name().into_string().ok()?;
                    (!name.starts_with('.'))
                        .then(|| Item { name, is_folder: entry.path().is_dir() })
                });
                self.items = items.collect();
                self.items.sort_by_cached_key(|item| (!item.is_folder, item.name.to_lowercase()));
                (self.folder, self.problem) = (folder, None);
            }
            Err(error) => {
                self.problem = Some(format!("Cannot open {}: {error}.", folder.display()))
            }
        }
    }

    fn accept(&mut self, purpose: Purpose) -> Option<PathBuf> {
        let path = self.folder.join(self.name.trim());
        if path.is_dir() {
            self.name.clear();
            self.enter(path);
        } else if purpose == Purpose::Save && path.exists() {
            self.to_replace = Some(path);
        } else if purpose == Purpose::Open && !path.is_file() {
            self.problem = Some(format!("There is no file {}.", path.display()));
        } else {
            return Some(path);
        }
        None
    }

    /// True when the user accepts the name.
    fn contents(&mut self, ui: &mut Ui, purpose: Purpose) -> bool {
        let mut place = dialog::row(ui);
        let parent = self.folder.parent().map(Path::to_path_buf);
        let up = Keycap::new("Up", "Goes to the folder above.").enabled(parent.is_some());
        if let (true, Some(parent)) = (up.show(ui, place.cut_left(48.0)).clicked(), parent) {
            self.enter(parent);
        }
        if Keycap::new("Home", "Goes to your home folder.").show(ui, place.cut_left(56.0)).clicked()
        {
            self.enter(home());
        }
        paint::line(ui, place, &self.folder.display().to_string(), theme::VALUE, theme::DIM);

        let is_double_clicked = self.list(ui);
        let (row, help) = (dialog::row(ui), "A name in this folder, or a whole path.");
        let is_entered = TextField::new("File name").ask(ui, row, &mut self.name, help);
        if let Some(problem) = &self.problem {
            ui.colored_label(theme::RED, problem);
        }
        let confirm = match purpose {
            Purpose::Open => Keycap::new("Open", "Opens this file."),
            Purpose::Save => Keycap::new("Write", "Writes this file."),
        };
        let confirm = confirm.enabled(!self.name.trim().is_empty());
        dialog::key_row(ui, confirm) || is_entered || is_double_clicked
    }

    /// True when a file is double-clicked.
    fn list(&mut self, ui: &mut Ui) -> bool {
        let rect = ui.allocate_space(egui::vec2(ui.available_width(), 280.0)).1;
        paint::screen(ui, rect);
        let mut ui = within(ui, rect.shrink(4.0), "files");
        if self.items.is_empty() {
            ui.weak("This folder is empty.");
        }
        let mut picked = None;
        let area = ScrollArea::vertical().id_salt(&self.folder).auto_shrink(false);
        area.show_rows(&mut ui, ROW - 2.0, self.items.len(), |ui, rows| {
            for item in &self.items[rows] {
                let text = match item.is_folder {
                    true => RichText::new(format!("▸ {}", item.name)).color(theme::CYAN),
                    false => RichText::new(&item.name),
                };
                let response = ui.add(Button::selectable(item.name == self.name, text).truncate());
                if response.clicked() {
                    picked = Some((item.clone(), response.double_clicked()));
                }
            }
        });
        match picked {
            Some((Item { name, is_folder: true }, _)) => self.enter(self.folder.join(name)),
            Some((Item { name, .. }, is_double)) => {
                let was_picked_already = self.name == name;
                self.name = name;
                return was_picked_already && is_double;
            }
            None => {}
        }
        false
    }
}

fn home() -> PathBuf {
    dirs::home_dir().unwrap_or_else(|| "/".into())
}
