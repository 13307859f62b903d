//! The Song page: voice priority, each MIDI channel's General MIDI program, and the tuning.

mod channels;
mod tuning;

use egui::{Rect, Ui, vec2};

use super::HINT_HEIGHT;
use crate::editor::layout::{Cut, GAP, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Controls, paint};
use crate::settings::relevance::Relevance;
use crate::synth::{Patch, Priority};

#[derive(Default)]
pub struct SongPage {
    tuning: tuning::TuningCard,
}

impl SongPage {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        let document = &state.document;
        hint(ui, rect.cut_bottom(HINT_HEIGHT), &document.setup.patch, &document.relevance);
        let mut row = rect.cut_top(ROW_HEIGHT);
        let controls = &mut Controls::new(ui, state, theme::CYAN);
        controls.switch(row.cut_left(124.0), "general_midi", "General MIDI");
        controls.selector(row.cut_left(196.0), "priority", "Priority");
        controls.switch(row.cut_left(116.0), "tone_drums", "Tone drums");
        controls.knob(row.cut_left(98.0).expand2(vec2(0.0, 2.0)), "timbre", "Timbre");
        controls.switch(row.cut_right(80.0), "bypass", "Bypass");

        self.tuning.show(ui, rect.cut_bottom(3.0 * ROW_HEIGHT + 4.0 * GAP), state);
        channels::show(ui, rect, state);
    }
}

fn hint(ui: &mut Ui, row: Rect, patch: &Patch, relevance: &Relevance) {
    if let (true, Err(reason)) = (patch.machine.priority != Priority::Newest, relevance.priority())
    {
        paint::warning(ui, row, &reason.to_string());
    } else if let (true, Err(reason)) = (patch.sound.tone_drums, relevance.room_for_tone_drums()) {
        paint::warning(ui, row, &reason.to_string());
    } else if let (true, Err(reason)) = (patch.machine.general_midi, relevance.programs()) {
        paint::warning(ui, row, &reason.to_string());
    } else if patch.machine.general_midi {
        paint::hint(
            ui,
            row,
            "Each MIDI channel plays its program, until a program change picks another.",
        );
    } else {
        paint::hint(ui, row, "Turn on General MIDI to give each channel its own sound.");
    }
}
