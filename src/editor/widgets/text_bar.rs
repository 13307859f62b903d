//! The text form of an envelope, a table or a graph: to read, edit, copy or paste over.

use anyhow::Result;
use egui::{Color32, Id, Key, Rect, Ui};

use super::{Keycap, TextField, clipboard};
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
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
        state: &mut EditorState,
        take: impl FnOnce(&mut EditorState, &str) -> Result<()>,
    ) {
        let id = Id::unique(self.name);
        let pasted = self.pasted(ui, id, row.cut_right(52.0), state);
        if Keycap::new("Copy", "Copies this text.").show(ui, row.cut_right(52.0)).clicked() {
            ui.ctx().copy_text(self.text.clone());
            state.tell("Copied.");
        }

        let kept = ui.data(|data| data.get_temp::<Draft>(id));
        let mut draft = kept.filter(|draft| draft.made_from == self.text).unwrap_or_else(|| {
            Draft { text: self.text.clone(), made_from: self.text.clone(), was_refused: false }
        });
        let is_entered = self.edit(ui, row, &mut draft);
        let is_offered = pasted.is_some() || is_entered;
        if is_offered {
            state.notice = None;
            let outcome = take(state, pasted.as_ref().unwrap_or(&draft.text));
            let was_refused = state.check(outcome).is_none();
            draft.was_refused = was_refused && is_entered;
            ui.ctx().request_repaint();
        }
        if (is_offered && !draft.was_refused) || ui.input(|input| input.key_pressed(Key::Escape)) {
            ui.data_mut(|data| data.remove::<Draft>(id));
        } else {
            ui.data_mut(|data| data.insert_temp(id, draft));
        }
    }

    fn pasted(&self, ui: &Ui, id: Id, key: Rect, state: &mut EditorState) -> Option<String> {
        if Keycap::new("Paste", self.help).show(ui, key).clicked() {
            return state.check(clipboard::read());
        }
        let is_for_another_field =
            ui.ctx().text_edit_focused() && !ui.memory(|memory| memory.has_focus(id));
        if is_for_another_field { None } else { clipboard::take_paste(ui) }
    }

    /// True when the user leaves the field with new text in it.
    fn edit(&self, ui: &mut Ui, rect: Rect, draft: &mut Draft) -> bool {
        let Self { name, colour, .. } = *self;
        let field = TextField { name, font: theme::CODE, colour, is_wrong: draft.was_refused };
        let response = field.show(ui, rect, &mut draft.text);
        let response = response.on_hover_text("Edit it and press Enter. Escape puts it back.");
        let is_cancelled = ui.input(|input| input.key_pressed(Key::Escape));
        response.lost_focus() && !is_cancelled && draft.text != self.text
    }
}
