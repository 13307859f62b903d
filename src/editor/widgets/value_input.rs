//! A field that opens over a control, for typing its value.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{Area, Context, Id, Key, Order, Rect, TextEdit, Ui};

use crate::editor::theme;

#[derive(Clone)]
struct ValueInput {
    text: String,
    has_had_focus: bool,
}

pub fn start(ui: &Ui, control: Id, text: String) {
    ui.data_mut(|data| data.insert_temp(control, ValueInput { text, has_had_focus: false }));
}

/// Shows the field if it is open, and returns its text when Enter is pressed. Leaving the field in
/// any other way cancels.
pub fn show(ui: &Ui, control: Id, rect: Rect) -> Option<String> {
    let mut value_input: ValueInput = ui.data(|data| data.get_temp(control))?;
    let area = Area::new(control.with("area")).order(Order::Foreground).fade_in(false);
    let field = TextEdit::singleline(&mut value_input.text)
        .id(control.with("field"))
        .font(theme::VALUE)
        .align(egui::Align2::CENTER_CENTER)
        .desired_width(rect.width());
    let shown = area
        .fixed_pos(rect.left_center() - egui::vec2(0.0, 9.0))
        .show(ui.ctx(), |ui| ui.add(field));
    let response = shown.inner.accessible_name("Typed value");
    if value_input.has_had_focus && !response.has_focus() {
        ui.data_mut(|data| data.remove::<ValueInput>(control));
        return ui.input(|input| input.key_pressed(Key::Enter)).then_some(value_input.text);
    }
    value_input.has_had_focus = response.has_focus();
    if !value_input.has_had_focus {
        response.request_focus();
        select_start(ui.ctx(), response.id, value_input.text.chars().count());
    }
    ui.data_mut(|data| data.insert_temp(control, value_input));
    None
}

/// Selects the first characters of a text field, so that typing replaces them.
pub fn select_start(context: &Context, field: Id, characters: usize) {
    let mut state = TextEditState::default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(characters))));
    state.store(context, field);
}
