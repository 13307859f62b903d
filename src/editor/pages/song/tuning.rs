//! Opens, shows and clears the Scala scale and keymap.

use anyhow::{Result, ensure};
use egui::{Rect, Ui};

use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::widgets::{Button, FileChooser, clipboard, paint};
use crate::editor::{formatting, theme};
use crate::formats::{FileKind, InputFile};
use crate::settings::{Setup, Text};
use crate::text::{decode_text, without_code_fence};

/// A project keeps the whole text of a Scala file.
const MAX_FILE_BYTES: usize = 4 << 20;

#[derive(Default)]
pub struct TuningCard {
    openers: [FileChooser; 2],
}

impl TuningCard {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, state: &mut EditorState) {
        let rows = paint::titled_card(ui, rect, "Tuning", theme::AMBER).rows::<2>();
        let files = [
            (Text::Scale, "Scale", "Open a Scala scale (.scl)", &[FileKind::Scale]),
            (Text::Keymap, "Keymap", "Open a Scala keyboard mapping (.kbm)", &[FileKind::Keymap]),
        ];
        for ((mut row, opener), (text, name, title, kinds)) in
            rows.into_iter().zip(&mut self.openers).zip(files)
        {
            paint::line(ui, row.cut_left(52.0), name, theme::LABEL, theme::DIM);
            let is_set = !text.get(&state.document.setup).is_empty();
            let mut is_clicked = |label: &str, help, is_enabled| {
                let name = format!("{} {}", label.trim_end_matches('…'), text.id());
                let button = Button::new(label, help).named(&name).enabled(is_enabled);
                button.show(ui, row.cut_right(58.0)).clicked()
            };
            if is_clicked("Clear", "Goes back to the default scale or keymap.", is_set) {
                let outcome = text.set(&mut state.document.setup, "");
                state.ok_or_show_error(outcome);
            }
            if is_clicked("Paste", "Takes the text of a Scala file from the clipboard.", true) {
                let outcome = clipboard::read()
                    .and_then(|pasted| set_from(text, &pasted, &mut state.document.setup));
                state.ok_or_show_error(outcome);
            }
            if is_clicked("Open…", title, true) {
                opener.ask_to_open(title, kinds);
            }
            if let Some(file) = opener.show_and_read(ui.ctx()) {
                let setup = &mut state.document.setup;
                let outcome = file.and_then(|file| file.use_with(|file| open(text, file, setup)));
                state.ok_or_show_error(outcome);
            }
            let colour = if is_set { theme::TEXT } else { theme::FAINT };
            paint::line(ui, row, &summary(text, &state.document.setup), theme::LABEL, colour);
        }
    }
}

fn open(text: Text, file: &InputFile, setup: &mut Setup) -> Result<()> {
    file.ensure_at_most(MAX_FILE_BYTES)?;
    set_from(text, &without_code_fence(&decode_text(&file.bytes)), setup)
}

fn set_from(text: Text, contents: &str, setup: &mut Setup) -> Result<()> {
    ensure!(!contents.trim().is_empty(), "there is no text in it");
    text.set(setup, contents)
}

fn summary(text: Text, setup: &Setup) -> String {
    let (scale, keymap) = (&setup.scale.value, &setup.keymap.value);
    match text {
        Text::Scale => format!("{} notes. {}", scale.steps.len(), scale.description),
        _ => format!(
            "{} is {:.2} Hz",
            formatting::key_name(keymap.reference_key as i32),
            keymap.reference_hz
        ),
    }
}
