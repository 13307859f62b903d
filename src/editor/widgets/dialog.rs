//! Modal dialogs, which cover the editor until they are answered.

use egui::{Context, Frame, Id, Modal, Rect, ScrollArea, Ui, vec2};

use super::{Button, paint};
use crate::editor::layout::{Cut, ROW_HEIGHT};
use crate::editor::theme;

const BUTTON_WIDTH: f32 = 84.0;

/// Shows a dialog. Returns the result of `contents`, or `None` if the user cancels.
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
    ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT)).1
}

/// Adds a dialog's last row, with Cancel and `confirm`. Returns whether `confirm` was clicked.
pub fn confirm_row(ui: &mut Ui, confirm: Button) -> bool {
    ui.add_space(8.0);
    let mut buttons = row(ui);
    let is_confirmed = confirm.red().show(ui, buttons.cut_right(BUTTON_WIDTH)).clicked();
    close_button(ui, buttons, "Cancel");
    is_confirmed
}

/// Adds a dialog's last row, with only a Cancel button.
pub fn cancel_row(ui: &mut Ui) {
    ui.add_space(8.0);
    let buttons = row(ui);
    close_button(ui, buttons, "Cancel");
}

/// Shows a button that closes the dialog, at the right of `row`.
pub fn close_button(ui: &mut Ui, mut row: Rect, label: &str) {
    let button = Button::new(label, "Closes this dialog, and changes nothing more.");
    if button.show(ui, row.cut_right(BUTTON_WIDTH).middle(ROW_HEIGHT)).clicked() {
        ui.close();
    }
}

/// Shows a list of names, each with a mark, which may be empty, and an Open button. Returns `None`
/// if it is cancelled, `Some(None)` while it stays open, and otherwise the chosen row's index.
pub fn choose_one(
    context: &Context,
    title: &str,
    help: &str,
    rows: &[(&str, &str)],
) -> Option<Option<usize>> {
    show(context, title, 480.0, |ui| {
        let mut chosen = None;
        ScrollArea::vertical().max_height(12.0 * ROW_HEIGHT).show(ui, |ui| {
            for (index, (name, mark)) in rows.iter().enumerate() {
                let (mut row, label) = (row(ui), format!("Open {name}"));
                if Button::new("Open", help).named(&label).show(ui, row.cut_left(52.0)).clicked() {
                    chosen = Some(index);
                }
                if !mark.is_empty() {
                    paint::line(ui, row.cut_right(56.0), mark, theme::VALUE, theme::MAGENTA);
                }
                paint::line(ui, row, name, theme::CODE, theme::TEXT);
            }
        });
        cancel_row(ui);
        chosen
    })
}

/// Asks whether to replace the file or preset in `question`, if there is one. Either answer clears
/// `question`, and Replace returns what it held.
pub fn confirm_replacing<T>(
    context: &Context,
    question: &mut Option<T>,
    name: impl FnOnce(&T) -> String,
) -> Option<T> {
    let name = name(question.as_ref()?);
    let answer = show(context, "Replace?", 340.0, |ui| {
        ui.label(format!("\"{name}\" already exists. Replacing it cannot be undone."));
        confirm_row(ui, Button::new("Replace", "Overwrites the existing file."))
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
