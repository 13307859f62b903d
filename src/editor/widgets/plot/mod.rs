//! A screen with axes, for curves and the handles that shape them.

mod steps;

use std::ops::Range;

use egui::emath::RectTransform;
use egui::epaint::MarginF32;
use egui::{Align2, Color32, CursorIcon, Id, Mesh, Painter, Pos2, Rangef, Rect, Response, Role};
use egui::{Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2};

use super::paint;
use super::pointer::fine_drag_delta;
use crate::editor::{formatting, theme};

/// The space around the axes, which holds their labels.
const MARGIN: MarginF32 = MarginF32 { left: 42.0, right: 12.0, top: 25.0, bottom: 19.0 };
/// A strip has no labels, but its time axis lines up with a whole plot's.
const STRIP_MARGIN: MarginF32 = MarginF32 { top: 4.0, bottom: 4.0, ..MARGIN };
/// Handles that would hide each other are drawn this far apart.
const HANDLE_SIZE: f32 = 13.0;

/// A drag of a handle. The axes are frozen until it ends, because rescaling them would move the
/// handle away from the pointer.
#[derive(Clone, Copy)]
struct DragState {
    handle: Id,
    target: Pos2,
    values: Rect,
}

/// A side of a plot, outside its axes.
#[derive(Clone, Copy)]
pub enum Edge {
    Top,
    Bottom,
}

pub struct Handle {
    pub response: Response,
    /// Where the handle is being dragged to, in the units of the plot's axes.
    pub target: Option<Pos2>,
}

pub struct Plot {
    id: Id,
    colour: Color32,
    painter: Painter,
    transform: RectTransform,
    /// The screen positions of the handles drawn so far in this frame.
    handles: Vec<Pos2>,
}

impl Plot {
    pub fn new(ui: &Ui, rect: Rect, name: &str, [x, y]: [Rangef; 2], colour: Color32) -> Self {
        paint::screen(ui, rect);
        let id = Id::unique(("plot", name));
        let drag = ui.data(|data| data.get_temp::<DragState>(id));
        let drag = drag.filter(|drag| ui.ctx().is_being_dragged(drag.handle));
        let values = drag.map_or(Rect::from_x_y_ranges(x, y.flipped()), |drag| drag.values);
        let transform = RectTransform::from_to(values, rect - MARGIN);
        Self {
            id,
            colour,
            painter: ui.painter_at(rect.shrink(1.0)),
            transform,
            handles: Vec::new(),
        }
    }

    /// Makes a low plot that has no room for labels or handles.
    pub fn strip(ui: &Ui, rect: Rect, name: &str, axes: [Rangef; 2], colour: Color32) -> Self {
        let plot = Self::new(ui, rect, name, axes, colour);
        let transform = RectTransform::from_to(*plot.transform.from(), rect - STRIP_MARGIN);
        Self { transform, ..plot }
    }

    /// Sets the colour of whatever is drawn next.
    pub fn set_colour(&mut self, colour: Color32) {
        self.colour = colour;
    }

    pub fn y_range(&self) -> Rangef {
        self.transform.from().y_range().flipped()
    }

    pub fn area(&self) -> Rect {
        *self.transform.to()
    }

    /// Returns the x value at the plot's right-hand edge.
    pub fn end(&self) -> f32 {
        self.transform.from().right()
    }

    pub fn to_screen(&self, x: f32, y: f32) -> Pos2 {
        self.transform * pos2(x, y)
    }

    pub fn to_values(&self, position: Pos2) -> Pos2 {
        self.transform.inverse() * position
    }

    fn screen_x(&self, x: f32) -> f32 {
        self.to_screen(x, 0.0).x
    }

    fn write(&self, at: Pos2, align: Align2, text: &str, colour: Color32) {
        self.painter.text(at, align, text, theme::SMALL, colour);
    }

    /// Draws and labels vertical grid lines at round times.
    pub fn time_grid(&self, seconds_per_x: f32) {
        self.time_grid_around(seconds_per_x, None);
    }

    /// Draws the time grid, but leaves out any label that a handle at this x would cover.
    pub fn time_grid_around(&self, seconds_per_x: f32, handle: Option<f32>) {
        let (area, seconds) = (self.area(), self.end() * seconds_per_x);
        let interval = round_interval(seconds * 64.0 / area.width());
        for time in (0..=(seconds / interval) as usize).map(|line| line as f32 * interval) {
            let x = self.screen_x(time / seconds_per_x);
            self.painter.vline(x, area.y_range(), Stroke::new(1.0, theme::GRID));
            let is_covered = handle.is_some_and(|handle| (self.screen_x(handle) - x).abs() < 26.0);
            if x < area.right() - 12.0 && !is_covered {
                let label = if time == 0.0 { "0".into() } else { formatting::duration(time) };
                self.write(pos2(x, area.bottom() + 5.0), Align2::CENTER_TOP, &label, theme::FAINT);
            }
        }
    }

    pub fn grid_line(&self, y: f32, label: &str) {
        let stroke = Stroke::new(1.0, theme::GRID);
        self.painter.hline(self.area().x_range(), self.to_screen(0.0, y).y, stroke);
        self.row_label(y, label);
    }

    /// Labels a value of y, to the left of the axis.
    pub fn row_label(&self, y: f32, label: &str) {
        let at = pos2(self.area().left() - 7.0, self.to_screen(0.0, y).y);
        self.write(at, Align2::RIGHT_CENTER, label, theme::FAINT);
    }

    /// Labels a band across the whole top of the plot, in a way that screen readers can find.
    pub fn heading(&self, ui: &Ui, text: &str) {
        self.band(0.0..self.end(), &[text]);
        let area = self.area();
        self.announce(ui, area.with_min_y(area.top() - MARGIN.top).with_max_y(area.top()), text);
    }

    fn announce(&self, ui: &Ui, rect: Rect, text: &str) {
        let response = ui.interact(rect, self.id.with("status"), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Status, true, text));
    }

    /// Writes a warning about the whole plot, if there is one, in a corner.
    pub fn notice(&self, ui: &Ui, text: Option<String>, corner: Align2) {
        let Some(text) = text else { return };
        let galley = self.painter.layout_no_wrap(text.clone(), theme::SMALL, theme::AMBER);
        let rect = corner.align_size_within_rect(galley.size(), self.area().shrink(5.0));
        self.painter.rect_filled(rect.expand(2.0), 2.0, theme::SCREEN.gamma_multiply(0.85));
        self.painter.galley(rect.min, galley, theme::AMBER);
        self.announce(ui, rect, &text);
    }

    /// Names the present colour, on a numbered line in the top right corner.
    pub fn legend(&self, line: usize, name: &str) {
        let at = self.area().right_top() + vec2(-4.0, 4.0 + 12.0 * line as f32);
        self.write(at, Align2::RIGHT_TOP, name, self.colour);
    }

    /// Labels a range of x in a band above the plot, with the first of `labels` that fits.
    pub fn band(&self, x: Range<f32>, labels: &[impl ToString]) {
        let area = self.area();
        let span = Rangef::new(self.screen_x(x.start), self.screen_x(x.end).min(area.right()));
        let tab =
            Rect::from_x_y_ranges(span.min..=span.max - 1.0, area.top() - 21.0..=area.top() - 7.0);
        if tab.width() <= 0.0 {
            return;
        }
        self.painter.rect_filled(tab, 2.0, self.colour.gamma_multiply(0.16));
        let lay_out = |text| self.painter.layout_no_wrap(text, theme::SMALL, self.colour);
        if let Some(galley) = labels
            .iter()
            .map(ToString::to_string)
            .map(lay_out)
            .find(|galley| galley.size().x + 2.0 < tab.width())
        {
            self.painter.galley(tab.center() - galley.size() / 2.0, galley, self.colour);
        }
    }

    /// Tints a stretch of time from top to bottom.
    pub fn shade(&self, x: Range<f32>) {
        let span = self.screen_x(x.start)..=self.screen_x(x.end);
        let rect = Rect::from_x_y_ranges(span, self.area().y_range());
        self.painter.rect_filled(rect, 0, Color32::from_white_alpha(9));
    }

    /// Draws a labelled, dashed vertical line at `x`.
    pub fn marker(&self, x: f32, label: &str) {
        let (area, x) = (self.area(), self.screen_x(x));
        let ends = [pos2(x, area.top() - 6.0), pos2(x, area.bottom())];
        self.painter.extend(Shape::dashed_line(&ends, Stroke::new(1.0, theme::FAINT), 3.0, 3.0));
        let (side, align) = if x > area.left() + 70.0 {
            (-5.0, Align2::RIGHT_BOTTOM)
        } else {
            (5.0, Align2::LEFT_BOTTOM)
        };
        self.write(pos2(x + side, area.bottom() - 3.0), align, label, theme::DIM);
    }

    /// Names the vertical axis.
    pub fn title(&self, text: &str) {
        self.write(
            self.area().left_top() - vec2(5.0, 14.0),
            Align2::RIGHT_CENTER,
            text,
            theme::TEXT,
        );
    }

    /// Joins points with a line, and fills the area between the line and zero.
    pub fn curve(&self, points: impl IntoIterator<Item = Pos2>, opacity: f32) {
        let points: Vec<_> = points.into_iter().map(|point| self.transform * point).collect();
        let (area, zero) = (self.area(), self.to_screen(0.0, 0.0).y);
        let tint = |y: f32| {
            self.colour.gamma_multiply(opacity * (0.05 + 0.25 * (y - zero).abs() / area.height()))
        };
        let mut fill = Mesh::default();
        for pair in points.windows(2) {
            let first = fill.vertices.len() as u32;
            for corner in [pair[0], pair[1], pos2(pair[0].x, zero), pos2(pair[1].x, zero)] {
                fill.colored_vertex(corner, tint(corner.y));
            }
            fill.add_triangle(first, first + 1, first + 2);
            fill.add_triangle(first + 1, first + 2, first + 3);
        }
        let painter = self.painter.with_clip_rect(area.expand(3.0));
        painter.add(fill);
        paint::glowing_line(&painter, points, self.colour.gamma_multiply(opacity));
    }

    /// Draws a stepped curve, with one value for each whole x from `first`.
    pub fn stairs(&self, first: usize, values: impl IntoIterator<Item = f32>, opacity: f32) {
        let mut corners: Vec<Pos2> = Vec::new();
        for (x, y) in (first..).zip(values) {
            match corners.last_mut() {
                Some(last) if last.y == y => last.x += 1.0,
                _ => corners.extend([pos2(x as f32, y), pos2(x as f32 + 1.0, y)]),
            }
        }
        self.curve(corners, opacity);
    }

    pub fn playhead(&self, x: f32, colour: Color32) {
        let (area, x) = (self.area(), self.screen_x(x.min(self.end())));
        self.painter.vline(x, area.y_range(), Stroke::new(5.0, colour.gamma_multiply(0.14)));
        self.painter.vline(x, area.y_range(), Stroke::new(1.0, theme::lighter(colour, 0.4)));
    }

    /// Draws a draggable handle, with `help` as its tooltip. Shift slows the drag.
    pub fn handle(&mut self, ui: &Ui, name: &str, help: &str, at: Pos2) -> Handle {
        self.handle_at(ui, [name, help], at, self.area().clamp(self.transform * at))
    }

    /// Draws a handle that marks a value of x from outside the axes, where it covers no data.
    pub fn edge_handle(&mut self, ui: &Ui, name: &str, help: &str, x: f32, edge: Edge) -> Handle {
        let area = self.area();
        let y = match edge {
            Edge::Top => area.top() - 14.0,
            Edge::Bottom => area.bottom() + 9.0,
        };
        let centre = pos2(self.screen_x(x).min(area.right()), y);
        let line = Stroke::new(1.0, theme::FAINT.gamma_multiply(0.6));
        self.painter.vline(centre.x, area.top().min(y)..=area.bottom().max(y), line);
        self.handle_at(ui, [name, help], pos2(x, 0.0), centre)
    }

    fn handle_at(
        &mut self,
        ui: &Ui,
        [name, help]: [&str; 2],
        at: Pos2,
        mut centre: Pos2,
    ) -> Handle {
        while self.handles.iter().any(|other| other.distance(centre) < HANDLE_SIZE - 1.0) {
            centre.x += 1.0;
        }
        self.handles.push(centre);
        let rect = Rect::from_center_size(centre, Vec2::splat(HANDLE_SIZE));
        let response = ui.interact(rect, self.id.with(name), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));

        let is_active = response.hovered() || response.dragged();
        let (radius, fill) = if is_active { (6.0, self.colour) } else { (4.5, theme::SCREEN) };
        self.painter.circle(centre, radius, fill, Stroke::new(1.6, theme::TEXT));
        let target = self.follow_drag(ui, &response, at);
        let response =
            response.on_hover_cursor(CursorIcon::Move).on_hover_text(format!("{name}. {help}"));
        Handle { response, target }
    }

    fn follow_drag(&self, ui: &Ui, response: &Response, at: Pos2) -> Option<Pos2> {
        let mut delta = fine_drag_delta(response);
        let mut drag = if response.drag_started() {
            // The pointer has already gone some way by the time that it counts as a drag.
            delta = response.total_drag_delta()?;
            DragState { handle: response.id, target: at, values: *self.transform.from() }
        } else {
            ui.data(|data| data.get_temp(self.id)).filter(|_| delta != Vec2::ZERO)?
        };
        drag.target += delta / self.transform.scale();
        ui.data_mut(|data| data.insert_temp(self.id, drag));
        Some(drag.target)
    }
}

/// Returns the smallest of 1, 2 or 5 times a power of ten that is at least `min`.
fn round_interval(min: f32) -> f32 {
    let power = 10_f32.powf(min.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|step| *step >= min)
        .unwrap_or(10.0 * power)
}
