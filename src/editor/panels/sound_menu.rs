//! The badge in the header that says which sound is being edited, and picks another.

use egui::{Align2, Id, Popup, Pos2, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::synth::SoundId;

const HELP: &str = "The pages, the keyboard and the presets act on this sound. Click to pick \
    another. The Band page gives a MIDI channel a sound of its own.";

/// Shows the badge with its top left corner at `corner`, and returns its rectangle.
pub fn show(ui: &Ui, corner: Pos2, state: &mut EditorState) -> Rect {
    let edited = state.document.edited();
    let (fill, ink) = match edited {
        SoundId::MAIN => (theme::BUTTON, theme::TEXT),
        _ => (theme::CYAN, theme::DARK_TEXT),
    };
    let text = format!("{} ▾", title(edited).to_uppercase());
    let galley = ui.painter().layout_no_wrap(text, theme::SMALL, ink);
    let rect = Rect::from_min_size(corner, galley.size() + vec2(8.0, 3.0));
    ui.painter().rect_filled(rect, 2.0, fill);
    let corner = Align2::CENTER_CENTER.align_size_within_rect(galley.size(), rect).min;
    // Thin letters are hard to read on a bright ground, so they are drawn twice.
    ui.painter().galley(corner + vec2(0.3, 0.0), galley.clone(), ink);
    ui.painter().galley(corner, galley, ink);

    let response = ui.interact(rect, Id::unique("edited sound"), Sense::click());
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(title(edited)),
        ..WidgetInfo::labeled(Role::ComboBox, true, "Sound to edit")
    });
    let band = &state.document.setup.band;
    let menu = Popup::menu(&response).show(|ui| {
        let is_clicked = |id: &SoundId| {
            let name = band.own(*id).map(|own| format!(": {}", own.name)).unwrap_or_default();
            ui.selectable_label(*id == edited, title(*id) + &name).clicked()
        };
        band.ids().filter(is_clicked).last()
    });
    response.on_hover_text(HELP);
    if let Some(sound) = menu.and_then(|menu| menu.inner) {
        state.document.edit(sound);
    }
    rect
}

fn title(sound: SoundId) -> String {
    sound.channel().map_or("Main sound".into(), |channel| format!("Channel {}", channel.ordinal()))
}
