//! A line of text to type in.

use egui::{Align2, Color32, FontId, Frame, Id, Key, Rect, Response, Stroke, StrokeKind};
use egui::{TextEdit, Ui, vec2};

use super::paint;
use crate::editor::layout::within;
use crate::editor::theme;

pub struct TextField<'a> {
    /// Unique in the editor. It shows while the field is empty.
    pub name: &'a str,
    pub font: FontId,
    pub colour: Color32,
    pub is_wrong: bool,
}

impl<'a> TextField<'a> {
    pub fn new(name: &'a str) -> Self {
        Self { name, font: theme::BODY, colour: theme::TEXT, is_wrong: false }
    }

    pub fn show(self, ui: &mut Ui, rect: Rect, text: &mut String) -> Response {
        paint::screen(ui, rect);
        let room = rect.shrink2(vec2(8.0, 0.0));
        let field = TextEdit::singleline(text)
            .id(Id::unique(self.name))
            .hint_text(self.name)
            .font(self.font)
            .text_color(self.colour)
            .frame(Frame::NONE)
            .align(Align2::LEFT_CENTER);
        let mut inside = within(ui, room, self.name);
        inside.visuals_mut().weak_text_color = Some(theme::FAINT);
        let response = inside.add_sized(room.size(), field);
        if self.is_wrong || response.has_focus() {
            let edge = Stroke::new(1.0, if self.is_wrong { theme::RED } else { theme::DIM });
            ui.painter().rect_stroke(rect, theme::CORNER, edge, StrokeKind::Inside);
        }
        response.accessible_name(self.name)
    }

    /// Shows it with a tooltip. True when Enter is pressed in it.
    pub fn ask(self, ui: &mut Ui, rect: Rect, text: &mut String, help: &str) -> bool {
        self.show(ui, rect, text).on_hover_text(help).lost_focus()
            && ui.input(|input| input.key_pressed(Key::Enter))
    }
}
