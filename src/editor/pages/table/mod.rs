//! The Table page: a step editor with four lanes on one time axis. Level and Pitch are the part's
//! table (in the EEF format), and Notes and Wave are its sequences. One lane is open for drawing,
//! and the others are thin strips. A table that has arrived by SysEx has a tab of its own.

mod canvas;
mod files;
mod lane;
mod patterns;
mod steps;
mod tab;
mod tools;

use egui::{Color32, CursorIcon, Id, Rect, Sense, Ui, vec2};

use self::canvas::Canvas;
use self::files::Files;
use self::lane::Lane;
use self::tab::Tab;
use self::tools::{NOTE_RANGES, Tools};
use super::HINT_HEIGHT;
use crate::editor::layout::{Cut, GAP, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Button, Controls, TextBar, paint, tabs};
use crate::settings::relevance::Relevance;
use crate::synth::{ChannelStatus, Part, PartSettings, Patch};

const TOOLS_WIDTH: f32 = 112.0;
const LANE_GAP: f32 = GAP / 2.0;

#[derive(Default)]
pub struct TablePage {
    /// The selected tab: an index into [`Part::AS_SHOWN`], or one past its end for the SysEx table.
    tab: usize,
    /// The open lane, as an index into the tab's lanes.
    lane: usize,
    /// An index into [`NOTE_RANGES`].
    note_range: usize,
    files: Files,
}

impl TablePage {
    /// Selects the first part whose table or sequences are heard, and opens a lane that it uses.
    pub fn select_used(&mut self, patch: &Patch, relevance: &Relevance) {
        let mut used = Part::AS_SHOWN.into_iter().enumerate().filter_map(|(tab, part)| {
            let PartSettings { notes, wave, .. } = &patch.sound.parts[part];
            let is_used = |lane: &Lane| match lane {
                Lane::Level | Lane::Pitch => relevance.table(part).is_ok(),
                Lane::Notes => relevance.notes(part).is_ok() && !notes.is_empty(),
                Lane::Width | Lane::NoiseKind => relevance.wave(part).is_ok() && !wave.is_empty(),
            };
            Some((tab, Lane::all_of(Some(part)).iter().position(is_used)?))
        });
        (self.tab, self.lane) = used.next().unwrap_or((0, self.lane));
    }

    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        self.toolbar(ui, rect.cut_top(ROW_HEIGHT), state);
        if self.lane >= self.lanes().len() {
            self.lane = 0;
        }
        let (hint_row, text_row) =
            (rect.cut_bottom(HINT_HEIGHT), rect.cut_bottom(ROW_HEIGHT + 2.0));
        self.text_bar(ui, text_row, state);
        self.show_lanes(ui, paint::card(ui, rect), state);
        self.hint(ui, hint_row, state);
        self.files.show(ui, self.tab(), state);
    }

    /// Returns the part on show, or `None` on the SysEx tab.
    pub fn part(&self) -> Option<Part> {
        Part::AS_SHOWN.get(self.tab).copied()
    }

    fn tab(&self) -> Tab {
        Tab { part: self.part() }
    }

    fn lanes(&self) -> &'static [Lane] {
        Lane::all_of(self.tab().part)
    }

    fn open_lane(&self) -> Lane {
        self.lanes()[self.lane]
    }

    fn colour(&self) -> Color32 {
        theme::series_colour(self.tab)
    }

    fn toolbar(&mut self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        let sysex = state.document.setup.sysex_table.map(|_| "SysEx");
        let names: Vec<_> = Part::AS_SHOWN.into_iter().map(Part::name).chain(sysex).collect();
        if self.tab >= names.len() {
            self.tab = 0;
        }
        tabs(ui, &mut row, 50.0, &names, "Chooses which part to edit.", &mut self.tab);
        self.files.buttons(ui, &mut row);
        let mut controls = Controls::new(ui, state, self.colour());
        controls.selector(row.cut_left(88.0), "table_rate", "Rate");
        let cell = row.cut_left(row.width().min(150.0)).expand2(vec2(0.0, 3.0));
        controls.rate_knob(cell, "sequence_step", "Sequence step");
    }

    fn text_bar(&self, ui: &mut Ui, row: Rect, state: &mut EditorState) {
        let (tab, lane) = (self.tab(), self.open_lane());
        let tracker = "Takes steps in tracker notation, where | starts the loop and / the release.";
        let (name, help) = match lane {
            Lane::Level | Lane::Pitch => {
                ("Table bytes", "Takes hex bytes, or a C array of them, from the clipboard.")
            }
            Lane::Notes => ("Notes, such as 12 | 0 4 7 / 0", tracker),
            Lane::Width => ("Widths, such as 50 | 25 12.5", tracker),
            Lane::NoiseKind => ("Kinds of noise, such as 6 | 5 4", tracker),
        };
        let text = tab.text(lane, &state.document.setup);
        let bar = TextBar { name, help, text, colour: self.colour() };
        bar.show(ui, row, state, |state, text| tab.set_text(lane, text, state));
    }

    fn show_lanes(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        let (lanes, open) = (self.lanes(), self.lane);
        let strip_height = (rect.height() * 0.075).clamp(ROW_HEIGHT, 64.0).round();
        let open_height = rect.height() - (strip_height + LANE_GAP) * (lanes.len() - 1) as f32;
        let mut rows = Vec::new();
        for index in 0..lanes.len() {
            let mut row = rect.cut_top(if index == open { open_height } else { strip_height });
            rect.min.y -= GAP - LANE_GAP;
            rows.push((row.cut_left(TOOLS_WIDTH), row));
        }

        let seconds = self.show_open_lane(ui, rows[open], state);
        for (index, (&lane, (mut side, screen))) in lanes.iter().zip(rows).enumerate() {
            let button = Button::new(lane.name(), lane.purpose()).lit(index == open, self.colour());
            let mut is_clicked = button.show(ui, side.cut_top(ROW_HEIGHT)).clicked();
            if index != open {
                self.show_strip(ui, screen, lane, seconds, state);
                let strip = ui.interact(screen, Id::unique(("lane strip", index)), Sense::CLICK);
                is_clicked |= strip.on_hover_cursor(CursorIcon::PointingHand).clicked();
            }
            if is_clicked {
                self.lane = index;
                ui.ctx().request_repaint();
            }
        }
    }

    /// Shows the open lane and its tools. Returns the number of seconds that the lane shows.
    fn show_open_lane(
        &mut self,
        ui: &mut Ui,
        (mut side, screen): (Rect, Rect),
        state: &mut EditorState,
    ) -> f32 {
        let (tab, lane) = (self.tab(), self.open_lane());
        side.cut_top(ROW_HEIGHT + GAP / 3.0);
        let mut tools = Tools { tab, lane, colour: self.colour(), rect: side };
        let filled = tools.fill(ui, state);

        let original = tab.steps(lane, &state.document.setup);
        let mut steps = original.clone();
        tools.marks(ui, &mut steps);
        let seconds = self.canvas(screen, lane, state).edit(ui, &mut steps);
        let stored = if steps == original { Ok(()) } else { tab.store(&steps, state) };

        let cleared = tools.clear(ui, state);
        if lane == Lane::Notes {
            tools.note_range(ui, &mut self.note_range);
        }
        state.ok_or_show_error(filled.and(stored).and(cleared));
        seconds
    }

    fn show_strip(&self, ui: &Ui, rect: Rect, lane: Lane, seconds: f32, state: &EditorState) {
        let steps = self.tab().steps(lane, &state.document.setup);
        let is_unused = steps.len() == steps.min_len() && steps.is_flat();
        let reason = self.why_dimmed(lane, state);
        let remark = reason.as_deref().unwrap_or(if is_unused { lane.purpose() } else { "" });
        self.canvas(rect, lane, state).preview(ui, &steps, seconds, remark);
    }

    fn why_dimmed(&self, lane: Lane, state: &EditorState) -> Option<String> {
        let (tab, document) = (self.tab(), &state.document);
        let source = || Some(format!("{} plays instead", tab.other_source(lane, &document.setup)?));
        tab.why_unheard(lane, &document.relevance).or_else(source)
    }

    fn canvas(&self, rect: Rect, lane: Lane, state: &EditorState) -> Canvas {
        let patch = &state.document.setup.patch;
        let is_shown = |note: &ChannelStatus| self.tab().part.is_none_or(|part| part == note.part);
        let step_of = |note: &ChannelStatus| match lane {
            Lane::Level | Lane::Pitch => note.table_step,
            Lane::Notes => note.notes_step,
            Lane::Width | Lane::NoiseKind => note.wave_step,
        };
        let notes = state.notes().filter(|(_, note)| is_shown(note));
        let table_steps = if lane.is_table() { 1 } else { patch.sound.sequence_step };
        // Only the steps are dimmed, so that the labels can still be read.
        let is_heard = self.why_dimmed(lane, state).is_none();
        Canvas {
            rect,
            colour: self.colour().gamma_multiply(if is_heard {
                1.0
            } else {
                theme::INACTIVE_OPACITY
            }),
            step_seconds: f32::from(table_steps) / patch.sound.table_rate.hz() as f32,
            playing: notes.filter_map(|(_, note)| step_of(&note)).collect(),
            note_range: NOTE_RANGES[self.note_range].1,
        }
    }

    fn hint(&self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        let (tab, lane, setup) = (self.tab(), self.open_lane(), &mut state.document.setup);
        if let Some(warning) = self.files.warning() {
            paint::warning(ui, row, warning);
        } else if setup.sysex_table.is_some() && lane.is_table() {
            let text = "A table that came by SysEx takes the place of every tone part's source.";
            let fix_button = Button::new("Clear SysEx", "Gives the parts their own sources back.");
            if paint::warning_with_button(ui, row, text, fix_button) {
                setup.sysex_table = None;
            }
        } else if let Some(reason) = tab.why_unheard(lane, &state.document.relevance) {
            if tab.part == Some(Part::Noise) {
                let cell = row.cut_right(152.0).translate(vec2(0.0, -1.0));
                Controls::new(ui, state, self.colour()).selector(cell, "noise_type", "Type");
            }
            paint::warning(ui, row, &reason);
        } else if let Some(source) = tab.other_source(lane, setup) {
            let text =
                format!("This part plays {source}. Draw here, and it plays the table instead.");
            let fix_button = Button::new("Play this table", "Sets this part's source to Table.");
            let table = tab.table(setup);
            if paint::warning_with_button(ui, row, &text, fix_button) {
                tab.play_table(state);
                // The blank table is only shown until it is stored.
                if tab.table(&state.document.setup) != table {
                    tab.store_table(table, state);
                }
            }
        } else if state.patch().sound.adsr.has_release()
            && matches!(lane, Lane::Level | Lane::Pitch)
        {
            let text = "The Play page has a Release time, so after key-up the loop plays on while the note fades.";
            paint::hint(ui, row, text);
        } else {
            paint::hint(ui, row, lane.hint());
        }
    }
}
