//! The column of menus and buttons beside the open lane.

use anyhow::Result;
use egui::{Color32, Rangef, Rect, Ui};

use super::lane::Lane;
use super::patterns::{self, VIBRATOS};
use super::steps::Steps;
use super::tab::Tab;
use crate::editor::layout::{Cut, GAP, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::widgets::{Button, Menu, NumberField};
use crate::envelope::table::{BANK, MAX_STEPS};

/// The spans of semitones that the Notes lane can be set to show.
pub const NOTE_RANGES: [(&str, Rangef); 5] = [
    ("0 to +12", Rangef { min: 0.0, max: 12.0 }),
    ("-12 to 0", Rangef { min: -12.0, max: 0.0 }),
    ("-12 to +12", Rangef { min: -12.0, max: 12.0 }),
    ("0 to +24", Rangef { min: 0.0, max: 24.0 }),
    ("-24 to +24", Rangef { min: -24.0, max: 24.0 }),
];

pub struct Tools {
    pub tab: Tab,
    pub lane: Lane,
    pub colour: Color32,
    /// The part of the column that is still empty.
    pub rect: Rect,
}

impl Tools {
    fn next_row(&mut self) -> Rect {
        let row = self.rect.cut_top(ROW_HEIGHT);
        self.rect.min.y -= GAP / 3.0;
        row
    }

    fn menu<'a>(&self, name: &'a str, help: &'a str, column_width: f32) -> Menu<'a> {
        Menu { name, text: name, help, colour: self.colour, column_width }
    }

    /// Shows the menu that fills the lane with something ready-made.
    pub fn fill(&mut self, ui: &Ui, state: &mut EditorState) -> Result<()> {
        let (tab, lane) = (self.tab, self.lane);
        match (lane, tab.part) {
            (Lane::Level, None) => {}
            (Lane::Level, Some(part)) => {
                let help = "Plays a built-in table. Drawing on one makes it the User table.";
                let menu = self.menu("Shapes", help, 100.0);
                let chosen = BANK.get(usize::from(state.patch().sound.parts[part].table));
                let menu = Menu { text: chosen.map_or(menu.text, |(name, _)| name), ..menu };
                let names = BANK.iter().map(|(name, _)| *name).chain(["User"]);
                let items = || names.map(String::from).zip(0..).collect();
                if let Some(choice) = menu.show(ui, self.next_row(), items) {
                    state.patch().sound.parts[part].table = choice;
                    tab.play_table(state);
                }
            }
            (Lane::Pitch, _) => {
                let help = "Fills the lane with a vibrato, and keeps the levels.";
                let items = || VIBRATOS.map(|(name, vibrato)| (name.into(), vibrato)).into();
                let menu = self.menu("Vibrato", help, 120.0);
                if let Some(vibrato) = menu.show(ui, self.next_row(), items) {
                    tab.store_table(vibrato.applied_to(&tab.table(&state.document.setup))?, state);
                }
            }
            _ => {
                let (name, patterns) = patterns::for_sequence(lane);
                let item = |&(name, text): &(&str, &'static str)| match lane {
                    Lane::Notes => (format!("{name} ({})", text.trim_start_matches("| ")), text),
                    _ => (name.into(), text),
                };
                let menu = self.menu(name, "Replaces the lane's steps with a pattern.", 160.0);
                let items = || patterns.iter().map(item).collect();
                if let Some(text) = menu.show(ui, self.next_row(), items) {
                    tab.set_text(lane, text, state)?;
                }
            }
        }
        Ok(())
    }

    /// Shows the controls for the lane's length and marks.
    pub fn marks(&mut self, ui: &mut Ui, steps: &mut Steps) {
        let field = NumberField {
            label: "Steps",
            unit: "",
            help: "The number of steps.",
            range: steps.min_len()..=MAX_STEPS,
            default: steps.min_len(),
        };
        if let Some(length) = field.show(ui, self.next_row(), steps.len()) {
            steps.resize(length);
        }
        let [loop_cell, release_cell] = self.next_row().columns([4.0, 5.0]);
        let has_steps = steps.len() > 0;
        let toggle = |label, help, is_on, cell| {
            let button = Button::new(label, help).lit(is_on, self.colour);
            button.enabled(has_steps).show(ui, cell).clicked()
        };
        let help = "Repeats steps. Drag the handle above the lane to move the loop's start.";
        if toggle("Loop", help, steps.loop_start.is_some(), loop_cell) {
            steps.toggle_loop();
        }
        let help = "Marks the end, so that steps drawn after it wait for key-up.";
        if toggle("Release", help, steps.release.is_some(), release_cell) {
            steps.toggle_release();
        }
    }

    pub fn clear(&mut self, ui: &Ui, state: &mut EditorState) -> Result<()> {
        if Button::new("Clear", "Empties this lane.").show(ui, self.next_row()).clicked() {
            self.tab.clear(self.lane, state)?;
        }
        Ok(())
    }

    /// Shows the menu that sets `chosen`, which is an index into [`NOTE_RANGES`].
    pub fn note_range(&mut self, ui: &Ui, chosen: &mut usize) {
        let help = "The semitones that the lane shows. It always grows to show every step.";
        let menu = Menu { text: NOTE_RANGES[*chosen].0, ..self.menu("Range", help, 96.0) };
        let items = || NOTE_RANGES.iter().map(|(name, _)| name.to_string()).zip(0..).collect();
        *chosen = menu.show(ui, self.next_row(), items).unwrap_or(*chosen);
    }
}
