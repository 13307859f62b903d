//! Pasting, by Ctrl+V and by the Paste buttons.

use anyhow::{Context, Result};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{Event, Id, Ui};

use crate::text::{with_lf_line_ends, without_code_fence};

/// Reads the clipboard's text for a Paste button. The buttons exist because some hosts keep Ctrl+V
/// for themselves.
pub fn read() -> Result<String> {
    let text = ClipboardContext::new().and_then(|mut clipboard| clipboard.get_contents()).ok();
    let text = text.filter(|text| !text.trim().is_empty());
    text.map(|text| plain(&text)).context("there is no text on the clipboard")
}

fn plain(pasted: &str) -> String {
    without_code_fence(&with_lf_line_ends(pasted)).into()
}

pub fn begin_frame(ui: &Ui) {
    ui.data_mut(|data| data.insert_temp(wanted_id(), false));
    convert_text_to_paste(ui);
}

/// Turns text events of more than one character into paste events. The window delivers Ctrl+V as
/// typing, all in one event.
fn convert_text_to_paste(ui: &Ui) {
    ui.input_mut(|input| {
        for event in &mut input.events {
            if let Event::Text(text) = event
                && text.chars().count() > 1
            {
                *event = Event::Paste(plain(text));
            }
        }
    });
}

/// Whether anything drawn in this frame would have taken a paste.
pub fn is_paste_wanted(context: &egui::Context) -> bool {
    context.data(|data| data.get_temp(wanted_id())) == Some(true)
}

fn wanted_id() -> Id {
    Id::unique("paste wanted")
}

/// Takes this frame's paste, so that no text field gets it. While a dialog is open, the paste is
/// left for the dialog.
pub fn take_paste(ui: &Ui) -> Option<String> {
    if ui.memory(|memory| memory.top_modal_layer().is_some()) {
        return None;
    }
    ui.data_mut(|data| data.insert_temp(wanted_id(), true));
    let is_paste = |event: &mut Event| matches!(event, Event::Paste(_));
    match ui.input_mut(|input| input.events.extract_if(.., is_paste).last()) {
        Some(Event::Paste(text)) => Some(text),
        _ => None,
    }
}
