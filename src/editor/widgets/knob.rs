//! Lays out and draws a knob. `controls.rs` handles its input.

use std::f32::consts::PI;

use egui::text::{LayoutJob, TextFormat};
use egui::{Align, Align2, Color32, Rect, Response, Stroke, Ui, Vec2, pos2, vec2};

use crate::editor::layout::Cut;
use crate::editor::theme;

const SWEEP: f32 = 1.5 * PI;
const TEXT_HEIGHT: f32 = 14.0;
const MAX_DIAL_SIZE: f32 = 56.0;

/// The rectangles of a knob's dial, label and value. They are stacked, unless the cell is so low
/// that the text must go beside the dial.
pub struct KnobLayout {
    dial: Rect,
    label: Rect,
    pub value: Rect,
    align: Align2,
}

impl KnobLayout {
    pub fn new(mut cell: Rect) -> Self {
        if cell.height() < 54.0 {
            let dial = cell.cut_left(cell.height().min(38.0));
            let text_rect = cell.with_min_x(dial.right() + 3.0).middle(2.0 * TEXT_HEIGHT);
            let (label, value) = text_rect.split_top_bottom_at_fraction(0.5);
            return Self { dial, label, value, align: Align2::LEFT_CENTER };
        }
        let size = (cell.height() - 2.0 * TEXT_HEIGHT).min(cell.width() - 12.0).min(MAX_DIAL_SIZE);
        let (label, rest) = {
            let stack = cell.middle(size + 2.0 * TEXT_HEIGHT);
            stack.split_top_bottom_at_y(stack.top() + TEXT_HEIGHT)
        };
        let (dial, value) = rest.split_top_bottom_at_y(rest.top() + size);
        Self { dial: dial.translate(vec2(0.0, 2.0)), label, value, align: Align2::CENTER_CENTER }
    }

    /// Draws the label and the value. A label may start with the ENVELOPE argument's name and a
    /// colon, as in `"AA:Attack"`, and that name is drawn in `colour`.
    pub fn paint_text(&self, ui: &Ui, label: &str, value: &str, colour: Color32) {
        let (basic_name, plain_name) = label.split_once(':').unwrap_or(("", label));
        let format =
            |font, colour| TextFormat { valign: Align::Center, ..TextFormat::simple(font, colour) };
        let mut job = LayoutJob::default();
        job.append(basic_name, 0.0, format(theme::VALUE, colour));
        let space = if basic_name.is_empty() { 0.0 } else { 3.0 };
        job.append(plain_name, space, format(theme::LABEL, ui.visuals().weak_text_color()));
        let galley = ui.painter().layout_job(job);
        let corner = self.align.align_size_within_rect(galley.size(), self.label).min;
        ui.painter().galley(corner, galley, colour);

        let anchor = self.align.pos_in_rect(&self.value);
        ui.painter().text(anchor, self.align, value, theme::VALUE, ui.visuals().text_color());
    }

    /// Draws the dial, with its ring lit from `origin` to `position`, both from 0 to 1.
    pub fn paint_dial(
        &self,
        ui: &Ui,
        response: &Response,
        [origin, position]: [f32; 2],
        colour: Color32,
    ) {
        let (painter, centre) = (ui.painter(), self.dial.center());
        let radius = self.dial.size().min_elem() / 2.0 - 2.0;
        let towards = |position: f32| Vec2::angled((position - 0.5) * SWEEP - PI / 2.0);
        let arc = |from: f32, to: f32| {
            let along = (0..=32).map(|step| egui::lerp(from..=to, step as f32 / 32.0));
            along.map(|position| centre + towards(position) * radius).collect()
        };
        painter.line(
            arc(0.0, 1.0),
            Stroke::new(2.5, ui.visuals().weak_text_color().gamma_multiply(0.2)),
        );
        if (position - origin).abs() > 0.002 {
            painter.line(arc(origin, position), Stroke::new(2.5, colour));
        }
        painter.circle_filled(centre + towards(position) * radius, 1.8, colour);

        let is_active = response.hovered() || response.dragged() || response.has_focus();
        let cap = theme::lighter(theme::BUTTON, if is_active { 0.14 } else { 0.04 });
        let body = radius - 4.0;
        painter.circle_filled(
            pos2(centre.x, centre.y + 1.5),
            body + 0.5,
            Color32::from_black_alpha(110),
        );
        painter.circle(
            centre,
            body,
            theme::darker(cap, 0.3),
            Stroke::new(1.0, theme::lighter(cap, 0.1)),
        );
        painter.circle_filled(centre, body * 0.74, cap);
        let pointer = [0.25, 0.95].map(|reach| centre + towards(position) * body * reach);
        painter.line_segment(pointer, Stroke::new(2.0, theme::TEXT));
    }
}
