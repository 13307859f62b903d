//! Opens a listing, or offers the programs on a disc or tape.

use anyhow::Result;
use egui::Ui;

use crate::basic::{Listing, Volume};
use crate::editor::widgets::dialog;
use crate::formats::{InputFile, read_image};

pub enum Opened {
    Listing(Box<Listing>),
    Choice(ProgramChooser),
}

pub struct ProgramChooser {
    volume: Volume,
    /// Each program's name, and whether it has a SOUND statement. Programs that have one come first.
    rows: Vec<(String, bool)>,
}

/// Opens a listing, disc or tape. If only one program on a disc or tape has sound, that program is
/// opened without asking.
pub fn open(file: &InputFile) -> Result<Opened> {
    let Some(volume) = read_image(&file.bytes, &file.extension()).transpose()? else {
        return Ok(Opened::Listing(Listing::of_bytes(&file.bytes)?.into()));
    };
    if let Ok(only) = volume.choose(None) {
        return Ok(Opened::Listing(Listing::of_program(only, &volume).into()));
    }
    let programs = volume.choices().into_iter();
    let mut rows: Vec<_> = programs.map(|(name, file)| (name, file.has_sound())).collect();
    if rows.is_empty() {
        return Err(volume.lack_of_programs());
    }
    rows.sort_by_key(|(_, has_sound)| !has_sound);
    Ok(Opened::Choice(ProgramChooser { volume, rows }))
}

impl ProgramChooser {
    /// Shows the dialog. Returns `None` if it is cancelled, `Some(None)` while it stays open, and
    /// otherwise the chosen program.
    pub fn show(&self, ui: &Ui) -> Option<Option<Listing>> {
        let title = format!("Programs on this {}", self.volume.medium);
        let rows: Vec<_> = (self.rows.iter())
            .map(|(name, has_sound)| (name.as_str(), if *has_sound { "SOUND" } else { "" }))
            .collect();
        let help = "Replaces the listing with this program.";
        let chosen = dialog::choose_one(ui.ctx(), &title, help, &rows)?;
        let program = chosen.and_then(|index| self.volume.choose(Some(rows[index].0)).ok());
        Some(program.map(|program| Listing::of_program(program, &self.volume)))
    }
}
