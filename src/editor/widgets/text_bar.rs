//! The text form of an envelope, a table or a graph: to read, edit, copy or paste over.

use anyhow::Result;
use egui::{Align, Color32, Frame, Id, Key, Rect, Stroke, StrokeKind, TextEdit, Ui, vec2};

use super::{Keycap, clipboard, paint};
use crate::editor::desk::Desk;
use crate::editor::layout::{Cut, within};
use crate::editor::theme;

/// Typing that has not been taken. It is kept until the thing itself changes.
#[derive(Clone)]
struct Draft {
    text: String,
    made_from: String,
    was_refused: bool,
}

pub struct TextBar<'a> {
    pub name: &'a str,
    pub help: &'a str,
    pub text: String,
    pub colour: Color32,
}

impl TextBar<'_> {
    /// `take` gets whatever is entered or pasted, and must change nothing if it refuses.
    pub fn show(
        self,
        ui: &mut Ui,
        mut row: Rect,
        desk: &mut Desk,
        take: impl FnOnce(&mut Desk, &str) -> Result<()>,
    ) {
        let id = Id::unique(self.name);
        let pasted = self.pasted(ui, id, row.cut_right(52.0), desk);
        if Keycap::new("Copy", "Copies this text.").show(ui, row.cut_right(52.0)).clicked() {
            ui.ctx().copy_text(self.text.clone());
            desk.tell("Copied.");
        }

        let kept = ui.data(|data| data.get_temp::<Draft>(id));
        let mut draft = kept.filter(|draft| draft.made_from == self.text).unwrap_or_else(|| {
            Draft { text: self.text.clone(), made_from: self.text.clone(), was_refused: false }
        });
        let is_entered = self.edit(ui, id, row, &mut draft);
        let is_offered = pasted.is_some() || is_entered;
        if is_offered {
            desk.notice = None;
            let outcome = take(desk, pasted.as_ref().unwrap_or(&draft.text));
            let was_refused = desk.check(outcome).is_none();
            draft.was_refused = was_refused && is_entered;
            ui.ctx().request_repaint();
        }
        if (is_offered && !draft.was_refused) || ui.input(|input| input.key_pressed(Key::Escape)) {
            ui.data_mut(|data| data.remove::<Draft>(id));
        } else {
            ui.data_mut(|data| data.insert_temp(id, draft));
        }
    }

    fn pasted(&self, ui: &Ui, id: Id, key: Rect, desk: &mut Desk) -> Option<String> {
        if Keycap::new("Paste", self.help).show(ui, key).clicked() {
            return desk.check(clipboard::read());
        }
        let is_for_another_field =
            ui.ctx().text_edit_focused() && !ui.memory(|memory| memory.has_focus(id));
        if is_for_another_field { None } else { clipboard::take_paste(ui) }
    }

    /// True when the user leaves the field with new text in it.
    fn edit(&self, ui: &mut Ui, id: Id, rect: Rect, draft: &mut Draft) -> bool {
        paint::screen(ui, rect);
        let room = rect.shrink2(vec2(8.0, 0.0));
        let field = TextEdit::singleline(&mut draft.text)
            .id(id)
            .font(theme::CODE)
            .text_color(self.colour)
            .frame(Frame::NONE)
            .vertical_align(Align::Center);
        let response = within(ui, room, self.name).add_sized(room.size(), field);
        if draft.was_refused || response.has_focus() {
            let edge = Stroke::new(1.0, if draft.was_refused { theme::RED } else { theme::DIM });
            ui.painter().rect_stroke(rect, theme::CORNER, edge, StrokeKind::Inside);
        }
        let response = response.accessible_name(self.name);
        let response = response.on_hover_text("Edit it and press Enter. Escape puts it back.");
        let is_cancelled = ui.input(|input| input.key_pressed(Key::Escape));
        response.lost_focus() && !is_cancelled && draft.text != self.text
    }
}
