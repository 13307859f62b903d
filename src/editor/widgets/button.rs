//! Buttons, drawn to look like the BBC Micro's keycaps.

use egui::{
    Align2, Color32, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2,
};

use crate::editor::layout::Cut;
use crate::editor::theme::{self, CORNER_RADIUS};

#[derive(Clone, Copy)]
pub struct Button<'a> {
    label: &'a str,
    /// The name that screen readers say. It is also the button's id, so it must be unique on its
    /// page.
    name: &'a str,
    help: &'a str,
    face: Color32,
    /// The button's colour while it is switched on, or `None` while it is off.
    lit: Option<Color32>,
    is_enabled: bool,
}

impl<'a> Button<'a> {
    pub fn new(label: &'a str, help: &'a str) -> Self {
        Self { label, name: label, help, face: theme::BUTTON, lit: None, is_enabled: true }
    }

    pub fn named(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    pub fn red(self) -> Self {
        Self { face: theme::ACCENT, ..self }
    }

    pub fn lit(self, is_lit: bool, colour: Color32) -> Self {
        Self { lit: is_lit.then_some(colour), ..self }
    }

    pub fn enabled(self, is_enabled: bool) -> Self {
        Self { is_enabled, ..self }
    }

    pub fn show(self, ui: &Ui, rect: Rect) -> Response {
        let sense = if self.is_enabled { Sense::click() } else { Sense::hover() };
        let response = ui.interact(rect, ui.make_persistent_id(self.name), sense);
        response.widget_info(|| {
            WidgetInfo::selected(Role::Button, self.is_enabled, self.lit.is_some(), self.name)
        });
        self.paint(ui, &response);
        response.on_hover_text(self.help)
    }

    /// Draws the button for a response that the caller has made, and returns its top face.
    pub fn paint(self, ui: &Ui, response: &Response) -> Rect {
        let is_down = self.is_enabled && response.is_pointer_button_down_on();
        let is_hovered = self.is_enabled && response.hovered();
        let face = self.lit.unwrap_or(if self.is_enabled { self.face } else { theme::BUTTON });
        let face = theme::lighter(face, if is_hovered { 0.08 } else { 0.0 });
        let text_colour = match self.lit {
            Some(_) => theme::DARK_TEXT,
            None if self.is_enabled => theme::TEXT,
            None => theme::FAINT,
        };
        let top = paint_button_body(ui, response, face, is_down);
        ui.painter().text(
            top.center(),
            Align2::CENTER_CENTER,
            self.label,
            theme::LABEL,
            text_colour,
        );
        if self.lit.is_some() {
            // Thin dark letters are hard to read on a bright button, so they are drawn twice.
            let centre = top.center() + vec2(0.3, 0.0);
            ui.painter().text(centre, Align2::CENTER_CENTER, self.label, theme::LABEL, text_colour);
        }
        top
    }
}

/// Draws a button without a label, and returns its top face.
pub fn paint_button_body(ui: &Ui, response: &Response, face: Color32, is_down: bool) -> Rect {
    let (rect, painter) = (response.rect, ui.painter());
    let travel = if is_down { 1.5 } else { 0.0 };
    let top = rect.with_max_y(rect.bottom() - 2.5).translate(vec2(0.0, travel));
    painter.rect_filled(rect.with_min_y(top.top()), CORNER_RADIUS, theme::darker(face, 0.5));
    let edge = if response.has_focus() { theme::TEXT } else { theme::lighter(face, 0.07) };
    painter.rect(top, CORNER_RADIUS, face, Stroke::new(1.0, edge), StrokeKind::Inside);
    top
}

/// Shows a row of tab buttons, cut from the left of `row`. A click updates `chosen`.
pub fn tabs(ui: &Ui, row: &mut Rect, width: f32, names: &[&str], help: &str, chosen: &mut usize) {
    for (index, name) in names.iter().enumerate() {
        let button = Button::new(name, help).lit(index == *chosen, theme::series_colour(index));
        if button.show(ui, row.cut_left(width)).clicked() {
            *chosen = index;
        }
        row.min.x -= 3.0;
    }
    row.min.x += 8.0;
}
