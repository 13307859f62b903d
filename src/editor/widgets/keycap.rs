//! Buttons, drawn as the keys of a computer.

use egui::{
    Align2, Color32, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2,
};

use crate::editor::layout::Cut;
use crate::editor::theme::{self, CORNER};

#[derive(Clone, Copy)]
pub struct Keycap<'a> {
    legend: &'a str,
    /// Unique on its page. Screen readers say it.
    name: &'a str,
    help: &'a str,
    face: Color32,
    /// The colour that it takes while it is on.
    lit: Option<Color32>,
    is_enabled: bool,
}

impl<'a> Keycap<'a> {
    pub fn new(legend: &'a str, help: &'a str) -> Self {
        Self { legend, name: legend, help, face: theme::KEY, lit: None, is_enabled: true }
    }

    pub fn named(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    pub fn red(self) -> Self {
        Self { face: theme::FUNCTION_KEY, ..self }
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

    /// Draws it for a response that the caller has made, and gives its top face.
    pub fn paint(self, ui: &Ui, response: &Response) -> Rect {
        let is_down = self.is_enabled && response.is_pointer_button_down_on();
        let is_hovered = self.is_enabled && response.hovered();
        let face = self.lit.unwrap_or(if self.is_enabled { self.face } else { theme::KEY });
        let face = theme::lighter(face, if is_hovered { 0.08 } else { 0.0 });
        let ink = match self.lit {
            Some(_) => theme::INK,
            None if self.is_enabled => theme::TEXT,
            None => theme::FAINT,
        };
        let top = paint_cap(ui, response, face, is_down);
        ui.painter().text(top.center(), Align2::CENTER_CENTER, self.legend, theme::LABEL, ink);
        if self.lit.is_some() {
            // Thin dark letters need a second coat on a bright key.
            let centre = top.center() + vec2(0.3, 0.0);
            ui.painter().text(centre, Align2::CENTER_CENTER, self.legend, theme::LABEL, ink);
        }
        top
    }
}

/// Draws a blank key, and gives its top face.
pub fn paint_cap(ui: &Ui, response: &Response, face: Color32, is_down: bool) -> Rect {
    let (rect, painter) = (response.rect, ui.painter());
    let travel = if is_down { 1.5 } else { 0.0 };
    let top = rect.with_max_y(rect.bottom() - 2.5).translate(vec2(0.0, travel));
    painter.rect_filled(rect.with_min_y(top.top()), CORNER, theme::darker(face, 0.5));
    let edge = if response.has_focus() { theme::TEXT } else { theme::lighter(face, 0.07) };
    painter.rect(top, CORNER, face, Stroke::new(1.0, edge), StrokeKind::Inside);
    top
}

/// A row of keys, one of them lit, cut from the left of `row`.
pub fn tabs(ui: &Ui, row: &mut Rect, width: f32, names: &[&str], help: &str, chosen: &mut usize) {
    for (index, name) in names.iter().enumerate() {
        let key = Keycap::new(name, help).lit(index == *chosen, theme::series_colour(index));
        if key.show(ui, row.cut_left(width)).clicked() {
            *chosen = index;
        }
        row.min.x -= 3.0;
    }
    row.min.x += 8.0;
}
