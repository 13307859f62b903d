//! The Save WAV button, with the dialog that asks for its file.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use egui::{Rect, Ui};

use super::{Button, FileChooser};
use crate::editor::state::EditorState;
use crate::export::WavFile;
use crate::formats::{extension, write_whole};
use crate::settings::Setup;

#[derive(Default)]
pub struct WavSaver {
    chooser: FileChooser,
}

impl WavSaver {
    pub fn button(help: &str) -> Button<'_> {
        Button::new("Save WAV…", help)
    }

    /// Shows a [`Self::button`]. Once a file is chosen, `render` is given the present setup, and
    /// makes the WAV. The file's name starts as `name`, or as the preset's if that is `None`.
    pub fn show(
        &mut self,
        ui: &Ui,
        rect: Rect,
        state: &mut EditorState,
        button: Button,
        name: Option<&str>,
        render: impl FnOnce(&Setup) -> Result<WavFile>,
    ) {
        if button.show(ui, rect).clicked() {
            let name = file_name(name.unwrap_or(&state.document.preset_name));
            self.chooser.ask_to_save("Save a WAV", &name);
        }
        let Some(chosen) = self.chooser.show(ui.ctx()) else { return };
        let saved = wav_path(&chosen).and_then(|path| {
            let file = render(&state.document.setup)?;
            write_whole(&path, &file.bytes).map(|()| (path, file.warnings))
        });
        let saved = saved.with_context(|| format!("cannot save {}", chosen.display()));
        match state.ok_or_show_error(saved) {
            Some((path, warnings)) if warnings.is_empty() => {
                state.show_notice(format!("Saved {}.", path.display()))
            }
            Some((path, warnings)) => {
                let name = path.file_name().unwrap_or_default().display();
                state.show_warning(&format!("saved {name}, but {}", warnings.join(", and ")))
            }
            None => {}
        }
    }
}

/// Returns a name such as `laser-7.wav`, which any file system and any game's code can take.
fn file_name(name: &str) -> String {
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let stem = words.collect::<Vec<_>>().join("-").to_lowercase();
    format!("{}.wav", if stem.is_empty() { "sound" } else { &stem })
}

/// Gives a name its extension, if it has none.
fn wav_path(chosen: &Path) -> Result<PathBuf> {
    if extension(chosen) == "wav" {
        return Ok(chosen.into());
    }
    // The dialog has asked only about replacing a file of the name that was typed.
    let path = chosen.with_extension("wav");
    ensure!(chosen.extension().is_none(), "its name must end in .wav");
    ensure!(!path.exists(), "{} exists, so type that name in full to replace it", path.display());
    Ok(path)
}
