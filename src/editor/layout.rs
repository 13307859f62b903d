//! Layout by cutting up rectangles. Nothing depends on measuring an earlier frame, so the first
//! frame is already right.

use egui::emath::GuiRounding;
use egui::{Id, Rect, Ui, UiBuilder, Vec2, vec2};

pub const DEFAULT_SIZE: Vec2 = vec2(1000.0, 680.0);
pub const MIN_SIZE: Vec2 = vec2(920.0, 630.0);
pub const MAX_SIZE: Vec2 = vec2(2400.0, 1600.0);

/// The space between neighbouring widgets, in points.
pub const GAP: f32 = 6.0;
/// The height of buttons, selectors and text fields, in points.
pub const ROW_HEIGHT: f32 = 24.0;

/// Each `cut_` method removes a strip and a `GAP` from one side of the rectangle, and returns the
/// strip.
pub trait Cut {
    fn cut_top(&mut self, height: f32) -> Rect;
    fn cut_bottom(&mut self, height: f32) -> Rect;
    fn cut_left(&mut self, width: f32) -> Rect;
    fn cut_right(&mut self, width: f32) -> Rect;
    /// Splits the rectangle into columns whose widths are in the proportions of `weights`.
    fn columns<const N: usize>(self, weights: [f32; N]) -> [Rect; N];
    fn rows<const N: usize>(self) -> [Rect; N];
    /// Returns a strip of this height, centred vertically.
    fn middle(self, height: f32) -> Rect;
}

impl Cut for Rect {
    fn cut_top(&mut self, height: f32) -> Rect {
        let strip = self.with_max_y(self.top() + height);
        self.min.y = strip.bottom() + GAP;
        strip
    }

    fn cut_bottom(&mut self, height: f32) -> Rect {
        let strip = self.with_min_y(self.bottom() - height);
        self.max.y = strip.top() - GAP;
        strip
    }

    fn cut_left(&mut self, width: f32) -> Rect {
        let strip = self.with_max_x(self.left() + width);
        self.min.x = strip.right() + GAP;
        strip
    }

    fn cut_right(&mut self, width: f32) -> Rect {
        let strip = self.with_min_x(self.right() - width);
        self.max.x = strip.left() - GAP;
        strip
    }

    fn columns<const N: usize>(mut self, weights: [f32; N]) -> [Rect; N] {
        let unit = (self.width() - GAP * (N - 1) as f32) / weights.iter().sum::<f32>();
        weights.map(|weight| self.cut_left(weight * unit))
    }

    fn rows<const N: usize>(mut self) -> [Rect; N] {
        let height = (self.height() - GAP * (N - 1) as f32) / N as f32;
        std::array::from_fn(|_| self.cut_top(height))
    }

    fn middle(self, height: f32) -> Rect {
        Rect::from_center_size(self.center(), vec2(self.width(), height))
    }
}

/// Returns a child `Ui` in `rect` for egui's own widgets. Their ids come from `name`, so they do
/// not depend on what was drawn before them.
pub fn child_ui(ui: &mut Ui, rect: Rect, name: &str) -> Ui {
    ui.new_child(UiBuilder::new().scope_id(Id::unique(("within", name))).max_rect(rect.round_ui()))
}
