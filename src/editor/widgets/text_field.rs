//! A single-line text field.

use egui::{Align2, Color32, FontId, Frame, Id, Key, Rect, Response, Stroke, StrokeKind};
use egui::{TextEdit, Ui, vec2};

use super::paint;
use crate::editor::layout::child_ui;
use crate::editor::theme;

pub struct TextField<'a> {
    /// The placeholder shown while the field is empty. It is also the field's id, so it must be
    /// unique in the editor.
    pub name: &'a str,
    pub font: FontId,
    pub colour: Color32,
    pub has_error: bool,
}

impl<'a> TextField<'a> {
    pub fn new(name: &'a str) -> Self {
        Self { name, font: theme::BODY, colour: theme::TEXT, has_error: false }
    }

    pub fn show(self, ui: &mut Ui, rect: Rect, text: &mut String) -> Response {
        paint::screen(ui, rect);
        let inner = rect.shrink2(vec2(8.0, 0.0));
        let field = TextEdit::singleline(text)
            .id(Id::unique(self.name))
            .hint_text(self.name)
            .font(self.font)
            .text_color(self.colour)
            .frame(Frame::NONE)
            .align(Align2::LEFT_CENTER);
        let mut inside = child_ui(ui, inner, self.name);
        inside.visuals_mut().weak_text_color = Some(theme::FAINT);
        let response = inside.add_sized(inner.size(), field);
        if self.has_error || response.has_focus() {
            let edge = Stroke::new(1.0, if self.has_error { theme::RED } else { theme::DIM });
            ui.painter().rect_stroke(rect, theme::CORNER_RADIUS, edge, StrokeKind::Inside);
        }
        response.accessible_name(self.name)
    }

    /// Shows the field with a tooltip, and returns whether Enter was pressed in it.
    pub fn show_and_submit(self, ui: &mut Ui, rect: Rect, text: &mut String, help: &str) -> bool {
        self.show(ui, rect, text).on_hover_text(help).lost_focus()
            && ui.input(|input| input.key_pressed(Key::Enter))
    }
}
