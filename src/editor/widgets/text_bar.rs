//! A bar that shows an envelope, a table or a graph as text, to edit, copy or paste over.

use anyhow::Result;
use egui::{Color32, Id, Key, Rect, Ui};

use super::{Button, TextField, clipboard};
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme;

/// Text that has been typed but not applied. It is dropped when the envelope, table or graph no
/// longer matches `made_from`.
#[derive(Clone)]
struct Draft {
    text: String,
    made_from: String,
    is_invalid: bool,
}

pub struct TextBar<'a> {
    pub name: &'a str,
    pub help: &'a str,
    pub text: String,
    pub colour: Color32,
}

impl TextBar<'_> {
    /// Shows the bar. `apply` receives any text that is entered or pasted, and must change nothing
    /// if it returns an error.
    pub fn show(
        self,
        ui: &mut Ui,
        mut row: Rect,
        state: &mut EditorState,
        apply: impl FnOnce(&mut EditorState, &str) -> Result<()>,
    ) {
        let id = Id::unique(self.name);
        let pasted = self.pasted(ui, id, row.cut_right(52.0), state);
        if Button::new("Copy", "Copies this text.").show(ui, row.cut_right(52.0)).clicked() {
            ui.ctx().copy_text(self.text.clone());
            state.show_notice("Copied.");
        }

        let kept = ui.data(|data| data.get_temp::<Draft>(id));
        let mut draft = kept.filter(|draft| draft.made_from == self.text).unwrap_or_else(|| {
            Draft { text: self.text.clone(), made_from: self.text.clone(), is_invalid: false }
        });
        let is_entered = self.edit(ui, row, &mut draft);
        let is_submitted = pasted.is_some() || is_entered;
        if is_submitted {
            state.notice = None;
            let outcome = apply(state, pasted.as_ref().unwrap_or(&draft.text));
            let is_invalid = state.ok_or_show_error(outcome).is_none();
            draft.is_invalid = is_invalid && is_entered;
            ui.ctx().request_repaint();
        }
        if (is_submitted && !draft.is_invalid) || ui.input(|input| input.key_pressed(Key::Escape)) {
            ui.data_mut(|data| data.remove::<Draft>(id));
        } else {
            ui.data_mut(|data| data.insert_temp(id, draft));
        }
    }

    fn pasted(&self, ui: &Ui, id: Id, button: Rect, state: &mut EditorState) -> Option<String> {
        if Button::new("Paste", self.help).show(ui, button).clicked() {
            return state.ok_or_show_error(clipboard::read());
        }
        let is_for_another_field =
            ui.ctx().text_edit_focused() && !ui.memory(|memory| memory.has_focus(id));
        if is_for_another_field { None } else { clipboard::take_paste(ui) }
    }

    /// Shows the text field. Returns true when the user leaves it with new text in it.
    fn edit(&self, ui: &mut Ui, rect: Rect, draft: &mut Draft) -> bool {
        let Self { name, colour, .. } = *self;
        let field = TextField { name, font: theme::CODE, colour, has_error: draft.is_invalid };
        let response = field.show(ui, rect, &mut draft.text);
        let response = response.on_hover_text("Edit the text and press Enter. Escape cancels.");
        let is_cancelled = ui.input(|input| input.key_pressed(Key::Escape));
        response.lost_focus() && !is_cancelled && draft.text != self.text
    }
}
