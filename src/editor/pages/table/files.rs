//! Opens a table or a tracker's instrument into a tab, and exports a table.

use anyhow::Result;
use egui::{Rect, Ui};

use super::tab::Tab;
use crate::editor::formatting::sentence;
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::widgets::{Button, FileChooser};
use crate::envelope::table::Table;
use crate::formats::instrument::Instrument;
use crate::formats::{FileKind, InputFile, write_whole};
use crate::synth::Part;
use crate::text::{decode_text, without_code_fence};

#[derive(Default)]
pub struct Files {
    opener: FileChooser,
    exporter: FileChooser,
    /// What was left out of the instrument that has just been opened.
    warning: Option<String>,
}

impl Files {
    /// Shows the buttons, cut from the right of `row`.
    pub fn buttons(&mut self, ui: &Ui, row: &mut Rect) {
        let export = Button::new("Export .syx…", "Writes Level and Pitch as a SysEx file.");
        if export.show(ui, row.cut_right(86.0)).clicked() {
            self.exporter.ask_to_save("Export the table", "table.syx");
        }
        let help = "Reads a DefleMask (.dmp) or Furnace (.fui) instrument into this part, \
            or a table from a SysEx or text file.";
        if Button::new("Open…", help).show(ui, row.cut_right(58.0)).clicked() {
            let kinds = &[FileKind::Instrument, FileKind::Table];
            self.opener.ask_to_open("Open an instrument or a table", kinds);
        }
    }

    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }

    /// Shows a file chooser if one is open, and acts on its file.
    pub fn show(&mut self, ui: &Ui, tab: Tab, state: &mut EditorState) {
        // The warning lasts as long as the notice that came with it.
        if state.notice.is_none() && self.warning.take().is_some() {
            ui.ctx().request_repaint();
        }
        if let Some(file) = self.opener.show_and_read(ui.ctx()) {
            let opened = file.and_then(|file| open(file, tab, state));
            self.warning = state.ok_or_show_error(opened).flatten();
            ui.ctx().request_repaint();
        }
        if let Some(path) = self.exporter.show(ui.ctx()) {
            let written = write_whole(&path, &tab.table(&state.document.setup).to_sysex());
            if state.ok_or_show_error(written).is_some() {
                state.show_notice(format!("Wrote {}.", path.display()));
            }
        }
    }
}

/// Reads a file into the tab, and returns a warning if some of it was left out.
fn open(file: InputFile, tab: Tab, state: &mut EditorState) -> Result<Option<String>> {
    if file.is_instrument() {
        let instrument = Instrument::from_bytes(&file.bytes, &file.path)?;
        let part = tab.part.unwrap_or(Part::One);
        let warning = state.document.setup.load_instrument(part, &instrument);
        state.show_notice(format!("Opened {} in {}.", instrument.name, part.name()));
        return Ok(warning.as_deref().map(sentence));
    }
    let table = file.use_with(|InputFile { bytes, .. }| match bytes.first() {
        Some(0xf0) => Ok(Table::from_sysex(bytes)?),
        _ => Ok(without_code_fence(&decode_text(bytes)).parse()?),
    })?;
    tab.store_table(table, state);
    Ok(None)
}
