//! The window's background, a cream case around a dark content area, and the corner that resizes
//! the window.

use egui::{
    CursorIcon, Id, Mesh, Rect, Sense, Stroke, StrokeKind, Ui, Vec2, ViewportCommand, vec2,
};

use crate::editor::layout::{MAX_SIZE, MIN_SIZE};
use crate::editor::theme;
use crate::editor::widgets::paint;
use crate::synth::SoundId;

const BORDER_WIDTH: f32 = 10.0;
const HEADER_HEIGHT: f32 = 62.0;

/// Draws the background. Returns the header's rectangle and the content area's. The area has a
/// bright edge while a channel's sound is being edited.
pub fn show(ui: &Ui, window: Rect, edited: SoundId) -> (Rect, Rect) {
    let (header, lower) = window.split_top_bottom_at_y(window.top() + HEADER_HEIGHT);
    let mut gradient = Mesh::default();
    paint::add_gradient(&mut gradient, header, theme::lighter(theme::CASE, 0.35), theme::CASE);
    paint::add_gradient(&mut gradient, lower, theme::CASE, theme::CASE_SHADE);
    ui.painter().add(gradient);

    let content = lower.shrink(BORDER_WIDTH).with_min_y(lower.top());
    ui.painter().rect_filled(
        content.translate(vec2(0.0, 1.5)),
        9.0,
        theme::lighter(theme::CASE, 0.5),
    );
    let edge = match edited {
        SoundId::MAIN => Stroke::new(1.5, egui::Color32::BLACK),
        _ => Stroke::new(3.0, theme::CYAN),
    };
    ui.painter().rect(content, 9.0, theme::CONTENT_BACKGROUND, edge, StrokeKind::Inside);
    resize_corner(ui, ui.max_rect());
    (header.shrink2(vec2(BORDER_WIDTH + 8.0, 9.0)), content.shrink(8.0))
}

/// Many hosts give a plugin's window no frame to drag.
fn resize_corner(ui: &Ui, window: Rect) {
    let corner = Rect::from_min_max(window.max - Vec2::splat(16.0), window.max);
    let response = ui.interact(corner, Id::unique("resize"), Sense::DRAG);
    if let Some(pointer) = ui.ctx().pointer_latest_pos().filter(|_| response.dragged()) {
        let size = pointer - window.min + corner.size() / 2.0;
        ui.send_viewport_cmd(ViewportCommand::InnerSize(size.round().clamp(MIN_SIZE, MAX_SIZE)));
    }
    response.on_hover_cursor(CursorIcon::ResizeNwSe).on_hover_text("Drag to resize the window.");
    for reach in [4.0, 8.0, 12.0] {
        let ends = [vec2(reach, 2.0), vec2(2.0, reach)].map(|inset| window.max - inset);
        ui.painter().line_segment(ends, Stroke::new(1.0, theme::darker(theme::CASE_SHADE, 0.45)));
    }
}
