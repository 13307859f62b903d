//! A field to drag or type in, for a number that is not a host parameter.

use std::ops::RangeInclusive;

use egui::emath::Numeric;
use egui::{Align2, DragValue, Rect, Ui};

use super::value_input;
use crate::editor::layout::child_ui;
use crate::editor::theme;
use crate::settings::params::read_whole;

pub struct NumberField<'a, N> {
    pub label: &'a str,
    pub unit: &'a str,
    pub help: &'a str,
    pub range: RangeInclusive<N>,
    pub default: N,
}

impl<N: Numeric> NumberField<'_, N> {
    /// Shows the field, and returns the new value when it changes.
    pub fn show(self, ui: &mut Ui, rect: Rect, mut value: N) -> Option<N> {
        let Self { label, unit, help, range, default } = self;
        let written = ui.painter().text(
            rect.left_center(),
            Align2::LEFT_CENTER,
            label,
            theme::LABEL,
            theme::DIM,
        );
        let field = rect.with_min_x(written.right() + 5.0);
        let speed = (value.to_f64() / 200.0).max(0.1);
        let widget =
            DragValue::new(&mut value).range(range).speed(speed).max_decimals(0).suffix(unit);
        let widget = widget.clamp_existing_to_range(false).update_while_editing(false);
        let widget = widget.custom_parser(|text| read_whole(text, unit));
        let response = child_ui(ui, field, label).add_sized(field.size(), widget);
        let response = response
            .accessible_name(label)
            .on_hover_text(format!("{help} Drag, click to type, or double-click to reset."));
        if response.secondary_clicked() {
            // The field is open for typing whenever it has the focus.
            response.request_focus();
            let text = format!("{:.0}", value.to_f64());
            value_input::select_start(ui.ctx(), response.id, text.len());
        }
        if response.double_clicked() {
            // The first click opened the field for typing, and closing it would restore the old
            // number. So the typed text is discarded.
            response.surrender_focus();
            ui.data_mut(|data| data.remove::<String>(response.id));
            return Some(default);
        }
        response.changed().then_some(value)
    }
}
