//! Opens a listing, or offers the programs on a disc or tape.

use std::path::Path;

use anyhow::Result;
use egui::{ScrollArea, Ui};

use crate::basic::{File, Volume};
use crate::editor::layout::{Cut, ROW_HEIGHT};
use crate::editor::theme;
use crate::editor::widgets::{Button, dialog, paint, read_file};
use crate::formats::{extension, read_image};
use crate::synth::Listing;

pub enum Opened {
    Listing(Box<Listing>),
    Choice(ProgramChooser),
}

pub struct ProgramChooser {
    volume: Volume,
    /// Each program's index in the volume's files, and whether it has a SOUND statement. Programs
    /// that have one come first.
    rows: Vec<(usize, bool)>,
}

/// Opens a listing, disc or tape. If only one program on a disc or tape has sound, that program is
/// opened without asking.
pub fn open(path: &Path) -> Result<Opened> {
    let bytes = read_file(path)?;
    let Some(volume) = read_image(&bytes, &extension(path)).transpose()? else {
        return Ok(Opened::Listing(Listing::of_bytes(&bytes)?.into()));
    };
    if let Ok(only) = volume.choose(None) {
        return Ok(Opened::Listing(Listing::of_program(only, &volume).into()));
    }
    let programs = volume.files.iter().enumerate().filter(|(_, file)| file.is_program());
    let mut rows: Vec<_> = programs.map(|(index, file)| (index, file.has_sound())).collect();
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
        let chosen = dialog::show(ui.ctx(), &title, 360.0, |ui| {
            let area = ScrollArea::vertical().max_height(12.0 * ROW_HEIGHT);
            let chosen = area.show(ui, |ui| self.list(ui)).inner;
            dialog::cancel_row(ui);
            chosen
        })?;
        Some(chosen.map(|program| Listing::of_program(program, &self.volume)))
    }

    fn list(&self, ui: &mut Ui) -> Option<&File> {
        let mut chosen = None;
        for &(index, has_sound) in &self.rows {
            let (program, mut row) = (&self.volume.files[index], dialog::row(ui));
            // A tape can hold two files of the same name, so the button's name includes a number.
            let name = format!("Open {}, file {}", program.name, index + 1);
            let button =
                Button::new("Open", "Replaces the listing with this program.").named(&name);
            if button.show(ui, row.cut_left(52.0)).clicked() {
                chosen = Some(program);
            }
            if has_sound {
                paint::line(ui, row.cut_right(56.0), "SOUND", theme::VALUE, theme::MAGENTA);
            }
            paint::line(ui, row, &program.name.to_string(), theme::CODE, theme::TEXT);
        }
        chosen
    }
}
