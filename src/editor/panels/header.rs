//! The header: the logo, the zoom, the current preset, undo and redo, and the settings of the
//! whole instrument.

use egui::{Align2, Id, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use super::tuning::TuningDialog;
use super::{logo, sound_menu, zoom_menu};
use crate::editor::history::Direction;
use crate::editor::layout::{Cut, GAP, ROW_HEIGHT, child_ui};
use crate::editor::pages::{Page, Pages};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Button, Controls, paint};

#[derive(Default)]
pub struct Header {
    tuning: TuningDialog,
}

impl Header {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        state: &mut EditorState,
        pages: &mut Pages,
    ) {
        let corner = rect.cut_left(logo::WIDTH + 8.0);
        logo::show(ui, corner);
        let menu = corner.left_bottom() + vec2(logo::SUBTITLE_WIDTH + GAP, -15.0);
        zoom_menu::show(ui, Rect::from_min_max(menu, corner.max + vec2(-1.0, 5.0)), state);
        self.tuning.is_open |= settings(ui, rect.cut_right(378.0), state);
        history_and_preset(ui, rect, state, pages);
        self.tuning.show(ui.ctx(), state);
    }
}

fn history_and_preset(ui: &mut Ui, rect: Rect, state: &mut EditorState, pages: &mut Pages) {
    let spare = (rect.width() - 480.0).max(0.0);
    let mut rect = rect.shrink2(vec2(spare / 2.0, 0.0));

    let [undo, redo] = rect.cut_right(44.0).rows();
    for (direction, label, help, cell) in [
        (Direction::Undo, "Undo", "Takes back the last edit, paste or preset (Ctrl+Z).", undo),
        (Direction::Redo, "Redo", "Restores the last change that was undone (Ctrl+Y).", redo),
    ] {
        if Button::new(label, help)
            .enabled(state.document.can_apply_history(direction))
            .show(ui, cell)
            .clicked()
        {
            state.document.apply_history(direction);
        }
    }
    preset(ui, rect, state, pages);
}

fn preset(ui: &mut Ui, mut rect: Rect, state: &mut EditorState, pages: &mut Pages) {
    for (label, name, step, cell) in [
        ("◀", "Previous preset", -1, rect.cut_left(26.0)),
        ("▶", "Next preset", 1, rect.cut_right(26.0)),
    ] {
        if Button::new(label, name).named(name).show(ui, cell).clicked() {
            pages.presets.step(state, step);
        }
    }

    let display = rect.expand2(vec2(3.0, 0.0));
    let response = ui.interact(display, Id::unique("preset display"), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Browse presets"));
    if response.on_hover_text("Click to browse, save or open presets.").clicked() {
        pages.toggle(Page::Presets);
    }
    paint::screen(ui, display);
    let (painter, inner) = (ui.painter_at(display.shrink(5.0)), display.shrink2(vec2(8.0, 6.0)));
    let badge = sound_menu::show(ui, inner.left_top() - vec2(2.0, 2.0), state);
    let current = pages.presets.current(&state.document);
    painter.text(
        inner.left_top() + vec2(badge.width() + 3.0, 0.0),
        Align2::LEFT_TOP,
        current.category.to_uppercase(),
        theme::SMALL,
        theme::CYAN,
    );
    if current.is_edited {
        let mark = painter.text(
            inner.right_top(),
            Align2::RIGHT_TOP,
            "EDITED",
            theme::SMALL,
            theme::AMBER,
        );
        let response = ui.interact(mark, Id::unique("edited"), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Status, true, "Edited"));
    }
    let font = egui::FontId::monospace(15.0);
    painter.text(
        inner.left_bottom() + vec2(0.0, 1.0),
        Align2::LEFT_BOTTOM,
        current.name,
        font,
        theme::TEXT,
    );
}

/// Returns whether the user has asked for the tuning dialog.
fn settings(ui: &mut Ui, rect: Rect, state: &mut EditorState) -> bool {
    let mut ui = child_ui(ui, rect, "settings");
    let [mode, tuning, output, gain] = rect.columns([80.0, 94.0, 94.0, 94.0]);
    for (mut cell, id) in [(mode, "mode"), (tuning, "tuning"), (output, "output")] {
        Controls::new(&mut ui, state, theme::DIM).selector(cell.cut_bottom(ROW_HEIGHT), id, "");
        let corner = cell.left_center() + vec2(2.0, 2.0);
        ui.painter().text(
            corner,
            Align2::LEFT_CENTER,
            id.to_uppercase(),
            theme::SMALL,
            theme::DARK_TEXT,
        );
    }
    let beside_label =
        |mut cell: Rect| cell.cut_top(19.0).cut_right(50.0).translate(vec2(0.0, -1.0));
    let help = "Sets the pitch of A4, or opens a Scala scale.";
    let wants_tuning = Button::new("Scale…", help).show(&ui, beside_label(tuning)).clicked();
    Controls::new(&mut ui, state, theme::AMBER).switch(beside_label(output), "bypass", "Bypass");
    ui.visuals_mut().override_text_color = Some(theme::DARK_TEXT);
    ui.visuals_mut().weak_text_color = Some(theme::DARK_TEXT);
    Controls::new(&mut ui, state, theme::ACCENT).knob(
        gain.translate(vec2(4.0, 0.0)),
        "gain",
        "Gain",
    );
    wants_tuning
}
