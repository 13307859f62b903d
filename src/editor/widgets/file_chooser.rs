//! Picks a file to open or save, inside the editor's window. The system's dialog could outlive the
//! plugin, and some Linux desktops have none.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use egui::{Align2, Context, Frame, Id, LayerId, Modal, Order, TextEdit};
use egui_file::FileDialog;

use super::{dialog, value_input};
use crate::formats::{FileKind, InputFile, Opened, instrument};

/// No kind of file that the editor opens has a higher limit than an instrument's.
const MAX_FILE_BYTES: usize = instrument::MAX_BYTES;
const ID: &str = "file chooser";
/// Selecting this many characters selects the whole of any path.
const WHOLE_NAME: usize = u16::MAX as usize;
/// Where each kind of file is opened, for a user who has tried to open it somewhere else.
const PLACES: [(FileKind, &str); 9] = [
    (FileKind::Midi, "in your host, or with the beebtone command"),
    (FileKind::Vgm, "with the beebtone command"),
    (FileKind::Image, "on the Listing page"),
    (FileKind::Listing, "on the Listing page"),
    (FileKind::Instrument, "on the Table page"),
    (FileKind::Preset, "on the Presets page"),
    (FileKind::Table, "on the Table page"),
    (FileKind::Scale, "as the Scale, with the header's Scale button"),
    (FileKind::Keymap, "as the Keymap, with the header's Scale button"),
];

#[derive(Default)]
pub struct FileChooser {
    /// The dialog is kept after it closes, so that the next one can start in the same folder.
    dialog: Option<FileDialog>,
    is_saving: bool,
    to_replace: Option<PathBuf>,
    /// How much of the name to select when its field next takes the focus, in characters.
    name_selection: usize,
    /// The kinds of file that the page can open.
    kinds: &'static [FileKind],
    /// The name and path of each usable file in a zip, while the user is choosing one.
    in_zip: Vec<(String, PathBuf)>,
}

impl FileChooser {
    pub fn ask_to_open(&mut self, title: &str, kinds: &'static [FileKind]) {
        // This uses `egui_file`'s save dialog, because its open dialog ignores a typed name when
        // its button is clicked.
        self.ask(FileDialog::save_file().save_button_text("Open file".into()), title);
        (self.is_saving, self.kinds, self.name_selection) = (false, kinds, WHOLE_NAME);
    }

    pub fn ask_to_save(&mut self, title: &str, name: &str) {
        self.ask(FileDialog::save_file().default_filename(name), title);
        // Typing replaces the name, and leaves its extension.
        let stem = name.chars().take_while(|character| *character != '.');
        (self.is_saving, self.name_selection) = (true, stem.count());
    }

    fn ask(&mut self, dialog: FileDialog, title: &str) {
        let last = self.dialog.take().map(|last| last.directory().to_owned());
        let folder = last.filter(|folder| folder.is_dir()).or_else(dirs::home_dir);
        let dialog = dialog
            .id(Id::unique(ID))
            .title(title)
            .initial_path(folder.unwrap_or("/".into()))
            .file_label_text("File name".into())
            .show_rename(false)
            .show_new_folder(false)
            .anchor(Align2::CENTER_CENTER, [0.0; 2])
            .default_size([540.0, 420.0])
            .resizable(false);
        self.dialog.insert(dialog).open();
    }

    /// Whether the chooser, or a question that follows it, is on show.
    pub fn is_open(&self) -> bool {
        self.dialog.as_ref().is_some_and(FileDialog::visible)
            || self.to_replace.is_some()
            || !self.in_zip.is_empty()
    }

    /// Like [`Self::show`], but reads the file. If it is a zip with several usable files, a second
    /// dialog asks which.
    pub fn show_and_read(&mut self, context: &Context) -> Option<Result<InputFile>> {
        if let Some(path) = self.show(context) {
            context.request_repaint();
            return self.read_or_offer(&path).transpose();
        }
        if self.in_zip.is_empty() {
            return None;
        }
        let rows: Vec<_> = self.in_zip.iter().map(|(name, _)| (name.as_str(), "")).collect();
        let answer = dialog::choose_one(context, "Files in this zip", "Opens this file.", &rows);
        if answer == Some(None) {
            return None;
        }
        let (_, path) = &std::mem::take(&mut self.in_zip)[answer??];
        Some(InputFile::read(path, self.kinds, MAX_FILE_BYTES))
    }

    fn read_or_offer(&mut self, path: &Path) -> Result<Option<InputFile>> {
        let archive = match Opened::read(path, MAX_FILE_BYTES)? {
            Opened::File(file) => return self.refuse_other_kinds(file).map(Some),
            Opened::Zip(archive) => archive,
        };
        let usable = archive.usable(self.kinds)?;
        if let [only] = usable[..] {
            return archive.unpack(only, MAX_FILE_BYTES).map(Some);
        }
        self.in_zip =
            usable.iter().map(|entry| (entry.name.clone(), archive.path_of(entry))).collect();
        Ok(None)
    }

    fn refuse_other_kinds(&self, file: InputFile) -> Result<InputFile> {
        if !self.kinds.iter().any(|kind| file.is_a(*kind))
            && let Some((kind, place)) = PLACES.iter().find(|(kind, _)| file.is_a(*kind))
        {
            let name = file.path.file_name().unwrap_or_default().display();
            bail!("the file {name} is a {}, so open it {place}", kind.noun());
        }
        Ok(file)
    }

    /// Shows the dialog if it is open. Returns the file in the frame in which it is chosen.
    pub fn show(&mut self, context: &Context) -> Option<PathBuf> {
        let chooser = self.dialog.as_mut()?;
        if self.to_replace.is_some() {
            let name = |path: &PathBuf| path.display().to_string();
            let path = dialog::confirm_replacing(context, &mut self.to_replace, name);
            if path.is_none() && self.to_replace.is_none() {
                chooser.open();
            }
            return path;
        }
        let path = pick(chooser, context);
        if chooser.visible() {
            focus_name_field(context, &mut self.name_selection);
        }
        let path = path?;
        if self.is_saving && path.exists() {
            self.to_replace = Some(path);
            return None;
        }
        Some(path)
    }
}

fn pick(chooser: &mut FileDialog, context: &Context) -> Option<PathBuf> {
    if !chooser.visible() {
        return None;
    }
    block_input_to_page(context);
    if !chooser.show(context).visible() {
        context.request_repaint();
    }
    let path = chooser.path()?.to_owned();
    if chooser.selected() && path.is_dir() {
        chooser.set_path(path);
        chooser.open();
        return None;
    }
    let is_chosen = chooser.selected();
    // When the user types a full path, the dialog moves to that path's folder.
    if let Some(folder) =
        path.parent().filter(|folder| *folder != chooser.directory() && folder.is_dir())
    {
        chooser.set_path(folder);
    }
    is_chosen.then_some(path)
}

fn layer() -> LayerId {
    LayerId::new(Order::Middle, Id::unique(ID))
}

/// Gives the name field the focus, unless something else in the dialog has it. `egui_file` does not
/// tell the field's id, but it is the lowest text field in the dialog.
fn focus_name_field(context: &Context, selection: &mut usize) {
    let widgets: Vec<_> =
        context.viewport(|it| it.this_pass.widgets.get_layer(layer()).copied().collect());
    let focused = context.memory(|memory| memory.focused());
    let fields = widgets.iter().filter(|it| TextEdit::load_state(context, it.id).is_some());
    let Some(name) = fields.max_by(|a, b| a.rect.top().total_cmp(&b.rect.top())) else { return };
    if name.enabled && !widgets.iter().any(|widget| Some(widget.id) == focused) {
        context.memory_mut(|memory| memory.request_focus(name.id));
        value_input::select_start(context, name.id, std::mem::replace(selection, WHOLE_NAME));
    }
}

/// Keeps input from the page. The chooser is not modal, so an empty modal dialog is put just behind
/// it.
fn block_input_to_page(context: &Context) {
    let id = Id::unique("behind the file chooser");
    let area = Modal::default_area(id).order(Order::Middle);
    context.set_sublayer(area.layer(), layer());
    Modal::new(id).area(area).frame(Frame::NONE).show(context, |_| {});
}
