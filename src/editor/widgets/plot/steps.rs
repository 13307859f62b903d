//! Draws on a plot whose x counts whole steps, as the step editor's lanes do.

use std::ops::Range;

use egui::{Align2, Color32, Rect, Stroke, StrokeKind, Ui, pos2, vec2};

use super::Plot;
use crate::editor::theme;

impl Plot {
    fn step_rect(&self, x: usize, y: Range<f32>) -> Rect {
        let corners = [self.to_screen(x as f32, y.start), self.to_screen(x as f32 + 1.0, y.end)];
        let rect = Rect::from_two_pos(corners[0], corners[1]);
        rect.shrink2(vec2(if rect.width() > 4.0 { 1.0 } else { 0.0 }, 0.0))
    }

    /// Fills the step at a whole x between two values.
    pub fn block(&self, x: usize, y: Range<f32>, opacity: f32) {
        self.coloured_block(x, y, self.colour.gamma_multiply(opacity));
    }

    pub fn coloured_block(&self, x: usize, y: Range<f32>, colour: Color32) {
        self.painter.rect_filled(
            self.step_rect(x, y).intersect(self.area().expand(2.0)),
            0,
            colour,
        );
    }

    /// Tints the row around a whole y, from side to side.
    pub fn stripe(&self, y: f32, opacity: f32) {
        let row = self.step_rect(0, y - 0.45..y + 0.45).y_range();
        let rect = Rect::from_x_y_ranges(self.area().x_range(), row);
        self.painter.rect_filled(rect, 0, Color32::WHITE.gamma_multiply(opacity));
    }

    /// Writes a row's name inside the plot, at its right.
    pub fn row_name(&self, y: f32, name: &str) {
        let at = pos2(self.area().right() - 4.0, self.to_screen(0.0, y).y);
        self.write(at, Align2::RIGHT_CENTER, name, theme::DIM);
    }

    /// Writes a step's value just above it, or below it if it is at the top. Text that is wider
    /// than the step is left out.
    pub fn caption(&self, x: usize, y: f32, text: &str) {
        let step = self.step_rect(x, y - 0.5..y + 0.5);
        let galley = self.painter.layout_no_wrap(text.into(), theme::SMALL, theme::TEXT);
        let size = galley.size();
        let has_room_above = step.top() - size.y > self.area().top() - 6.0;
        let top = if has_room_above { step.top() - size.y } else { step.bottom() + 1.0 };
        if size.x <= step.width() {
            self.painter.galley(pos2(step.center().x - size.x / 2.0, top), galley, theme::TEXT);
        }
    }

    /// Outlines a step at a height, and writes `text` beside it.
    pub fn readout(&self, ui: &Ui, x: usize, y: f32, text: &str) {
        let painter = &self.painter;
        let (area, range) = (self.area(), self.y_range());
        let y = y.clamp(range.min, range.max);
        let step = self.step_rect(x, y - 0.5..y + 0.5);
        let guide = Stroke::new(1.0, theme::TEXT.gamma_multiply(0.18));
        painter.hline(area.x_range(), step.center().y, guide);
        painter.rect_stroke(step, 0, Stroke::new(1.0, theme::TEXT), StrokeKind::Outside);

        let galley = painter.layout_no_wrap(text.into(), theme::VALUE, theme::TEXT);
        let size = galley.size() + vec2(10.0, 4.0);
        let has_room_at_right = step.right() + 14.0 + size.x < area.right();
        let left =
            if has_room_at_right { step.right() + 14.0 } else { step.left() - 14.0 - size.x };
        let top = (step.center().y - size.y - 4.0).max(area.top());
        let label = Rect::from_min_size(pos2(left, top), size);
        painter.rect(label, 3.0, theme::CARD, Stroke::new(1.0, theme::FAINT), StrokeKind::Inside);
        painter.galley(label.min + vec2(5.0, 2.0), galley, theme::TEXT);
        self.announce(ui, area.with_max_y(area.top()), text);
    }

    /// Writes a note about the whole plot, at its right.
    pub fn remark(&self, text: &str) {
        if text.is_empty() {
            return;
        }
        let painter = &self.painter;
        let galley = painter.layout_no_wrap(text.into(), theme::LABEL, theme::FAINT);
        let rect = Align2::RIGHT_CENTER.align_size_within_rect(galley.size(), self.area());
        painter.rect_filled(rect.expand2(vec2(4.0, 0.0)), 2.0, theme::SCREEN.gamma_multiply(0.8));
        painter.galley(rect.min, galley, theme::FAINT);
    }
}
