//! A box over the editor that waits for an answer.

use egui::{Context, Frame, Id, Modal, Rect, Ui, vec2};

use super::{Keycap, paint};
use crate::editor::layout::{Cut, ROW};
use crate::editor::theme;

const KEY_WIDTH: f32 = 84.0;

/// `None` once it is cancelled.
pub fn show<T>(
    context: &Context,
    title: &str,
    width: f32,
    contents: impl FnOnce(&mut Ui) -> T,
) -> Option<T> {
    let frame = Frame::popup(&context.global_style()).inner_margin(14);
    let shown = Modal::new(Id::unique(title)).frame(frame).show(context, |ui| {
        ui.set_width(width);
        let title_row = row(ui);
        paint::heading(ui, title_row, title, theme::YELLOW);
        contents(ui)
    });
    (!shown.should_close()).then_some(shown.inner)
}

pub fn row(ui: &mut Ui) -> Rect {
    ui.allocate_space(vec2(ui.available_width(), ROW)).1
}

/// Ends a dialog with Cancel and another key. True when that one is pressed.
pub fn key_row(ui: &mut Ui, confirm: Keycap) -> bool {
    ui.add_space(8.0);
    let mut keys = row(ui);
    let is_confirmed = confirm.red().show(ui, keys.cut_right(KEY_WIDTH)).clicked();
    cancel_key(ui, keys);
    is_confirmed
}

/// Ends a dialog with Cancel alone.
pub fn cancel_row(ui: &mut Ui) {
    ui.add_space(8.0);
    let keys = row(ui);
    cancel_key(ui, keys);
}

fn cancel_key(ui: &mut Ui, mut keys: Rect) {
    if Keycap::new("Cancel", "Changes nothing.").show(ui, keys.cut_right(KEY_WIDTH)).clicked() {
        ui.close();
    }
}

/// Asks while there is a `question`, and hands it back if the answer is yes.
pub fn confirm_replacing<T>(
    context: &Context,
    question: &mut Option<T>,
    name: impl FnOnce(&T) -> String,
) -> Option<T> {
    let name = name(question.as_ref()?);
    let answer = show(context, "Replace?", 340.0, |ui| {
        ui.label(format!("\"{name}\" already exists. Replacing it cannot be undone."));
        key_row(ui, Keycap::new("Replace", "Writes over it."))
    });
    match answer {
        Some(true) => question.take(),
        Some(false) => None,
        None => {
            *question = None;
            None
        }
    }
}
