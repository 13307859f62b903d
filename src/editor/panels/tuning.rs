//! The dialog that sets the pitch of A4, and opens, shows and clears the Scala scale and keymap.

use anyhow::{Result, ensure};
use egui::{Context, Rect, Ui};

use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::widgets::{Button, Controls, FileChooser, clipboard, dialog, paint};
use crate::editor::{formatting, theme};
use crate::formats::{FileKind, InputFile};
use crate::settings::{Setup, Text};
use crate::text::{decode_text, without_code_fence};

/// A project keeps the whole text of a Scala file.
const MAX_FILE_BYTES: usize = 4 << 20;

/// The scale and the keymap, each with its name, its chooser's title and its kind of file.
const FILES: [(Text, &str, &str, &[FileKind]); 2] = [
    (Text::Scale, "Scale", "Open a Scala scale (.scl)", &[FileKind::Scale]),
    (Text::Keymap, "Keymap", "Open a Scala keyboard mapping (.kbm)", &[FileKind::Keymap]),
];

#[derive(Default)]
pub struct TuningDialog {
    pub is_open: bool,
    openers: [FileChooser; 2],
}

impl TuningDialog {
    pub fn show(&mut self, context: &Context, state: &mut EditorState) {
        for (opener, (text, ..)) in self.openers.iter_mut().zip(FILES) {
            if let Some(file) = opener.show_and_read(context) {
                let setup = &mut state.document.setup;
                let outcome = file.and_then(|file| file.use_with(|file| open(text, file, setup)));
                state.ok_or_show_error(outcome);
            }
        }
        // The dialog would lie over a file chooser, and take its clicks.
        if self.is_open && !self.openers.iter().any(FileChooser::is_open) {
            let shown = dialog::show(context, "Tuning", 520.0, |ui| {
                for (opener, file) in self.openers.iter_mut().zip(FILES) {
                    let row = dialog::row(ui);
                    file_row(ui, row, opener, file, state);
                }
                let mut row = ui.allocate_space([ui.available_width(), 44.0].into()).1;
                Controls::new(ui, state, theme::AMBER).knob(row.cut_left(120.0), "a4", "A4");
                dialog::close_button(ui, row, "Close");
            });
            self.is_open = shown.is_some();
        }
    }
}

fn file_row(
    ui: &mut Ui,
    mut row: Rect,
    opener: &mut FileChooser,
    (text, name, title, kinds): (Text, &str, &str, &'static [FileKind]),
    state: &mut EditorState,
) {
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
        let outcome =
            clipboard::read().and_then(|pasted| set_from(text, &pasted, &mut state.document.setup));
        state.ok_or_show_error(outcome);
    }
    if is_clicked("Open…", title, true) {
        opener.ask_to_open(title, kinds);
    }
    let colour = if is_set { theme::TEXT } else { theme::FAINT };
    paint::line(ui, row, &summary(text, &state.document.setup), theme::LABEL, colour);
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
