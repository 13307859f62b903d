//! The Table page: each part's table of levels and pitch shifts (in the EEF format), and any table
//! that has arrived by SysEx.

mod editable;
mod lanes;

use std::path::Path;

use anyhow::{Context, Result};
use egui::{Rect, Ui};

use self::editable::EditableTable;
use super::HINT_HEIGHT;
use crate::basic;
use crate::editor::layout::{Cut, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{
    Button, Controls, FileChooser, NumberField, TextBar, paint, read_file, tabs,
};
use crate::envelope::table::{MAX_STEPS, Table};
use crate::formats::write_whole;
use crate::settings::Setup;
use crate::settings::params::part_id;
use crate::synth::{Part, Source, USER_TABLE};

#[derive(Default)]
pub struct TablePage {
    /// The selected tab: an index into [`Part::AS_SHOWN`], or one past its end for the SysEx table.
    pub tab: usize,
    opener: FileChooser,
    exporter: FileChooser,
}

impl TablePage {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        self.toolbar(ui, rect.cut_top(ROW_HEIGHT), state);
        self.hint(ui, rect.cut_bottom(HINT_HEIGHT), state);
        let bar = TextBar {
            name: "Table bytes",
            help: "Takes hex bytes, or a C array of them, from the clipboard.",
            text: self.table(&state.document.setup).to_string(),
            colour: self.colour(),
        };
        bar.show(ui, rect.cut_bottom(ROW_HEIGHT + 2.0), state, |state, text| {
            self.store(state, text.parse()?);
            Ok(())
        });

        let mut inner = paint::card(ui, rect);
        let original = EditableTable::of(&self.table(&state.document.setup));
        let mut editable = original.clone();
        self.settings(ui, inner.cut_top(ROW_HEIGHT), state, &mut editable);
        let is_shown = |part| self.part().is_none_or(|shown| shown == part);
        let notes = state.report.notes().filter(|(_, note)| is_shown(note.part));
        let playing: Vec<_> = notes.filter_map(|(_, note)| note.table_step).collect();
        let step_seconds = 1.0 / state.patch().table_rate.hz() as f32;
        lanes::show(
            ui,
            inner,
            &mut editable,
            &lanes::LaneStyle { colour: self.colour(), step_seconds, playing },
        );
        if editable != original
            && let Some(table) = state.ok_or_show_error(editable.to_table().map_err(Into::into))
        {
            self.store(state, table);
        }
        self.files(ui, state);
    }

    /// Returns the part whose table is shown, or `None` on the SysEx tab.
    fn part(&self) -> Option<Part> {
        Part::AS_SHOWN.get(self.tab).copied()
    }

    fn colour(&self) -> egui::Color32 {
        theme::series_colour(self.tab)
    }

    fn table(&self, setup: &Setup) -> Table {
        match self.part().map(|part| &setup.patch.parts[part]) {
            Some(part) => *part.table_at(part.table),
            None => setup.sysex_table.unwrap_or_default(),
        }
    }

    /// Stores an edited table. An edit of a built-in table becomes the part's user table.
    fn store(&self, state: &mut EditorState, table: Table) {
        match self.part() {
            Some(part) => {
                let part = &mut state.patch().parts[part];
                (part.table, part.user_table) = (USER_TABLE, table);
            }
            None => state.document.setup.sysex_table = Some(table),
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        let sysex = state.document.setup.sysex_table.map(|_| "SysEx");
        let names: Vec<_> = Part::AS_SHOWN.into_iter().map(Part::name).chain(sysex).collect();
        if self.tab >= names.len() {
            self.tab = 0;
        }
        tabs(ui, &mut row, 66.0, &names, "Chooses which part's table to edit.", &mut self.tab);
        let export = Button::new("Export .syx…", "Writes this table as a SysEx file.");
        if export.show(ui, row.cut_right(92.0)).clicked() {
            self.exporter.ask_to_save("Export the table", "table.syx");
        }
        let open = Button::new("Open…", "Reads a table from a SysEx or text file.");
        if open.show(ui, row.cut_right(64.0)).clicked() {
            self.opener.ask_to_open("Open a table");
        }
    }

    fn settings(
        &self,
        ui: &mut Ui,
        mut row: Rect,
        state: &mut EditorState,
        editable: &mut EditableTable,
    ) {
        if let Some(part) = self.part() {
            Controls::new(ui, state, self.colour()).with_prefix(part_id(part)).selector(
                row.cut_left(160.0),
                "table",
                "Table",
            );
        }
        Controls::new(ui, state, self.colour()).selector(row.cut_left(100.0), "table_rate", "Rate");
        let help = "Repeats the steps between the loop's handles while the key is held.";
        let button = Button::new("Loop", help).lit(editable.loop_range.is_some(), self.colour());
        if button.show(ui, row.cut_right(56.0)).clicked() {
            editable.toggle_loop();
        }
        let field = NumberField {
            label: "Steps",
            unit: "",
            help: "The table's length.",
            range: 1..=MAX_STEPS,
            default: Table::default().steps().len(),
        };
        if let Some(length) = field.show(ui, row.cut_right(92.0), editable.steps.len()) {
            editable.resize(length);
        }
    }

    fn hint(&self, ui: &mut Ui, row: Rect, state: &mut EditorState) {
        let setup = &mut state.document.setup;
        match self.part() {
            _ if setup.sysex_table.is_some() => {
                let text = "A table that came by SysEx is playing on every tone part, \
                    whatever its source.";
                let fix_button =
                    Button::new("Clear SysEx", "Gives the parts their own sources back.");
                if paint::warning_with_button(ui, row, text, fix_button) {
                    setup.sysex_table = None;
                }
            }
            Some(part) if setup.patch.parts[part].source != Source::Table => {
                let text = format!("{} is not playing a table.", part.name());
                let fix_button =
                    Button::new("Play this table", "Sets this part's source to Table.");
                if paint::warning_with_button(ui, row, &text, fix_button) {
                    setup.patch.parts[part].source = Source::Table;
                }
            }
            Some(part) if state.document.effects.table(part).is_err() => {
                paint::warning(
                    ui,
                    row,
                    "This part's table is not played in this mode or noise type.",
                );
            }
            _ => paint::hint(
                ui,
                row,
                "Draw in either lane. Key-up in the loop plays the steps after it. \
                 Key-up elsewhere stops the note.",
            ),
        }
    }

    fn files(&mut self, ui: &Ui, state: &mut EditorState) {
        if let Some(table) =
            self.opener.show(ui.ctx()).and_then(|path| state.ok_or_show_error(read(&path)))
        {
            self.store(state, table);
        }
        if let Some(path) = self.exporter.show(ui.ctx())
            && state
                .ok_or_show_error(write_whole(&path, &self.table(&state.document.setup).to_sysex()))
                .is_some()
        {
            state.show_notice(format!("Wrote {}.", path.display()));
        }
    }
}

fn read(path: &Path) -> Result<Table> {
    let bytes = read_file(path)?;
    let table = match bytes.first() {
        Some(0xf0) => Table::from_sysex(&bytes).map_err(Into::into),
        _ => basic::decode_text(&bytes).parse(),
    };
    table.with_context(|| format!("cannot use {}", path.display()))
}
