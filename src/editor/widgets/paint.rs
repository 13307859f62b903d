//! Helpers that draw cards, screens, text and meters.

use egui::{Align, Align2, Color32, FontId, Label, Layout, Mesh, Painter, Rect, RichText};
use egui::{Stroke, StrokeKind, Ui, UiBuilder, vec2};

use super::Button;
use crate::editor::layout::{Cut, GAP};
use crate::editor::theme::{self, CORNER_RADIUS};

/// Runs `draw`, and dims what it draws unless `has_effect` is true. Dimming twice is no dimmer.
pub fn dimmed_unless<T>(ui: &mut Ui, has_effect: bool, draw: impl FnOnce(&mut Ui) -> T) -> T {
    let opacity = ui.opacity();
    if !has_effect {
        ui.set_opacity(theme::INACTIVE_OPACITY);
    }
    let drawn = draw(ui);
    ui.set_opacity(opacity);
    drawn
}

/// Draws a raised panel, and returns the rectangle inside its padding.
pub fn card(ui: &Ui, rect: Rect) -> Rect {
    let edge = Stroke::new(1.0, theme::lighter(theme::CARD, 0.04));
    ui.painter().rect(rect, CORNER_RADIUS + 1.0, theme::CARD, edge, StrokeKind::Inside);
    rect.shrink(GAP)
}

pub fn titled_card(ui: &Ui, rect: Rect, title: &str, colour: Color32) -> Rect {
    let mut inner = card(ui, rect);
    heading(ui, inner.cut_top(12.0).shrink2(vec2(2.0, 0.0)), title, colour);
    inner
}

/// Draws the black background of a plot, a display or a text field.
pub fn screen(ui: &Ui, rect: Rect) {
    let edge = Stroke::new(1.0, theme::darker(theme::BUTTON, 0.2));
    ui.painter().rect(rect, CORNER_RADIUS, theme::SCREEN, edge, StrokeKind::Inside);
}

/// Draws a heading in capitals, and returns the rectangle that the text covers.
pub fn heading(ui: &Ui, rect: Rect, text: &str, colour: Color32) -> Rect {
    let text = text.to_uppercase();
    ui.painter().text(rect.left_center(), Align2::LEFT_CENTER, text, theme::VALUE, colour)
}

/// Draws a line of text that screen readers can find. If it is cut short, its tooltip has the rest.
pub fn line(ui: &mut Ui, rect: Rect, text: &str, font: FontId, colour: Color32) {
    let builder = UiBuilder::new().max_rect(rect).layout(Layout::left_to_right(Align::Center));
    ui.new_child(builder).add(Label::new(RichText::new(text).font(font).color(colour)).truncate());
}

/// Draws a dim line of help, such as the one at the foot of each page.
pub fn hint(ui: &mut Ui, rect: Rect, text: &str) {
    line(ui, rect.shrink2(vec2(2.0, 0.0)), text, theme::LABEL, theme::DIM);
}

/// Draws a line that warns of something that the user may not expect.
pub fn warning(ui: &mut Ui, rect: Rect, text: &str) {
    line(ui, rect.shrink2(vec2(2.0, 0.0)), &format!("▲ {text}"), theme::LABEL, theme::AMBER);
}

/// Draws a warning with a button that fixes its cause. Returns whether the button was clicked.
pub fn warning_with_button(ui: &mut Ui, mut rect: Rect, text: &str, fix_button: Button) -> bool {
    let is_pressed = fix_button.show(ui, rect.cut_right(112.0).expand2(vec2(0.0, 2.0))).clicked();
    warning(ui, rect, text);
    is_pressed
}

/// Adds a rectangle that fades from one colour at its top to another at its bottom.
pub fn add_gradient(mesh: &mut Mesh, rect: Rect, top: Color32, bottom: Color32) {
    let first = mesh.vertices.len() as u32;
    mesh.colored_vertex(rect.left_top(), top);
    mesh.colored_vertex(rect.right_top(), top);
    mesh.colored_vertex(rect.left_bottom(), bottom);
    mesh.colored_vertex(rect.right_bottom(), bottom);
    mesh.add_triangle(first, first + 1, first + 2);
    mesh.add_triangle(first + 1, first + 2, first + 3);
}

/// Draws a line with a halo, as on a picture tube.
pub fn glowing_line(painter: &Painter, mut points: Vec<egui::Pos2>, colour: Color32) {
    points.dedup();
    painter.line(points.clone(), Stroke::new(4.0, colour.gamma_multiply(0.12)));
    painter.line(points, Stroke::new(1.5, colour));
}

/// Draws a meter of `count` segments, of which the first `lit` are on.
pub fn segment_meter(
    ui: &Ui,
    rect: Rect,
    count: usize,
    lit: usize,
    colour: impl Fn(usize) -> Color32,
) {
    let spacing = (rect.width() + 1.5) / count as f32;
    for index in 0..count {
        let corner = rect.min + vec2(spacing * index as f32, 0.0);
        let fill = theme::darker(colour(index), if index < lit { 0.0 } else { 0.84 });
        ui.painter().rect_filled(
            Rect::from_min_size(corner, vec2(spacing - 1.5, rect.height())),
            0,
            fill,
        );
    }
}
