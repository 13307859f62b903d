//! The menu that zooms the editor. It is near the top left corner, which stays in reach when a zoom
//! makes the window larger than the screen or the host's frame.

use egui::{Rect, Ui};

use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::Menu;
use crate::plugin::Zoom;

const HELP: &str = "Makes the whole window larger or smaller. The zoom is saved with the project, \
    and new instances start with it.";

pub fn show(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let text = format!("Zoom {:.0}%", 100.0 * ui.ctx().zoom_factor());
    let menu =
        Menu { name: "Zoom", text: &text, help: HELP, colour: theme::DIM, column_width: 90.0 };
    let items = || Zoom::STEPS.map(|zoom| (format!("Zoom {zoom}"), zoom)).into();
    if let Some(zoom) = menu.show(ui, rect, items) {
        state.document.set_zoom(zoom);
        state.ok_or_show_error(state.preferences.set_zoom(zoom));
    }
}
