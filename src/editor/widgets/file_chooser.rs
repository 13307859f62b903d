//! Picks a file to open or save, inside the editor's window. The system's dialog could outlive the
//! plugin, and some Linux desktops have none.

use std::path::{Path, PathBuf};

use anyhow::Result;
use egui::{Align2, Context, Frame, Id, LayerId, Modal, Order};
use egui_file::{DialogType, FileDialog};

use super::dialog;
use crate::formats::read_limited;

const MOST_FILE_BYTES: usize = 4 << 20;
const ID: &str = "file chooser";

pub fn read_file(path: &Path) -> Result<Vec<u8>> {
    read_limited(path, MOST_FILE_BYTES)
}

#[derive(Default)]
pub struct FileChooser {
    /// It is kept once it has closed, for its folder.
    dialog: Option<FileDialog>,
    to_replace: Option<PathBuf>,
}

impl FileChooser {
    pub fn ask_to_open(&mut self, title: &str) {
        self.ask(FileDialog::open_file().show_new_folder(false), title);
    }

    pub fn ask_to_save(&mut self, title: &str, name: &str) {
        self.ask(FileDialog::save_file().default_filename(name), title);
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
            .anchor(Align2::CENTER_CENTER, [0.0; 2])
            .default_size([540.0, 420.0])
            .resizable(false);
        self.dialog.insert(dialog).open();
    }

    /// Gives the file, once one is chosen.
    pub fn show(&mut self, context: &Context) -> Option<PathBuf> {
        if self.to_replace.is_some() {
            let name = |path: &PathBuf| path.display().to_string();
            return dialog::confirm_replacing(context, &mut self.to_replace, name);
        }
        let dialog = self.dialog.as_mut().filter(|dialog| dialog.visible())?;
        shut_off_the_page(context);
        if !dialog.show(context).visible() {
            context.request_repaint();
        }

        let path = dialog.path().filter(|_| dialog.selected())?.to_owned();
        if dialog.dialog_type() == DialogType::SaveFile && path.exists() {
            self.to_replace = Some(path);
            return None;
        }
        Some(path)
    }
}

/// The chooser is a plain window, so an empty modal dialog goes just behind it.
fn shut_off_the_page(context: &Context) {
    let id = Id::unique("behind the file chooser");
    let area = Modal::default_area(id).order(Order::Middle);
    context.set_sublayer(area.layer(), LayerId::new(Order::Middle, Id::unique(ID)));
    Modal::new(id).area(area).frame(Frame::NONE).show(context, |_| {});
}
