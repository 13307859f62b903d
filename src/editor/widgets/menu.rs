//! A drop-down menu whose items are not the choices of a host parameter.

use egui::{Align2, Color32, Popup, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use super::Button;
use crate::editor::theme;

const MAX_ROWS: usize = 9;

pub struct Menu<'a> {
    /// The name that screen readers say. It is also the menu's id, so it must be unique on its
    /// page.
    pub name: &'a str,
    /// The text on the menu's button.
    pub text: &'a str,
    pub help: &'a str,
    pub colour: Color32,
    pub column_width: f32,
}

impl Menu<'_> {
    /// Shows the menu, and returns the value of the item that is clicked. `items` gives each item's
    /// label and value, and is called only while the menu is open.
    pub fn show<T: Copy>(
        self,
        ui: &Ui,
        rect: Rect,
        items: impl FnOnce() -> Vec<(String, T)>,
    ) -> Option<T> {
        let response = ui.interact(rect, ui.make_persistent_id(self.name), Sense::click());
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.text.into()),
            ..WidgetInfo::labeled(Role::ComboBox, true, self.name)
        });
        let face = Button::new("", "").paint(ui, &response).shrink2(vec2(7.0, 0.0));
        let painter = ui.painter_at(face);
        painter.text(face.left_center(), Align2::LEFT_CENTER, self.text, theme::LABEL, theme::TEXT);
        painter.text(face.right_center(), Align2::RIGHT_CENTER, "▾", theme::VALUE, self.colour);
        let popup = Popup::menu(&response).show(|ui| self.list(ui, &items()));
        response.on_hover_text(self.help);
        popup?.inner
    }

    fn list<T: Copy>(&self, ui: &mut Ui, items: &[(String, T)]) -> Option<T> {
        let count = items.len().div_ceil(MAX_ROWS).max(1);
        let columns = items.chunks(items.len().div_ceil(count).max(1));
        ui.set_width(self.column_width * count as f32);
        let mut clicked = None;
        ui.columns(count, |uis| {
            for (ui, column) in uis.iter_mut().zip(columns) {
                for (label, value) in column {
                    let item = ui.selectable_label(label == self.text, label);
                    if item.accessible_name(format!("{label} in {}", self.name)).clicked() {
                        clicked = Some(*value);
                    }
                }
            }
        });
        clicked
    }
}
