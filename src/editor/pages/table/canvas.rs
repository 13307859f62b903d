//! Draws the lanes, and takes the mouse in the one that is open.

use egui::{Color32, CursorIcon, Id, Rangef, Rect, Response, Role, Sense, Ui, Vec2, WidgetInfo};

use super::lane::{Lane, Value};
use super::steps::Steps;
use crate::editor::theme;
use crate::editor::widgets::{Edge, Plot, press_position};

/// The numbers of steps that an open lane can show. The scale changes seldom, so that steps stay
/// where they are between clicks.
const WIDTHS: [usize; 9] = [16, 24, 32, 48, 64, 96, 128, 192, 256];
/// The least number of empty steps shown after the last one. Drawing in them adds steps.
const SPARE_STEPS: usize = 4;
/// A table starts wider than a sequence, so that there is room for a fade or a late vibrato.
const MIN_TABLE_WIDTH: usize = 32;

pub struct Canvas {
    pub rect: Rect,
    pub colour: Color32,
    pub step_seconds: f32,
    /// The steps that are sounding.
    pub playing: Vec<usize>,
    /// The semitones that the Notes lane shows at least.
    pub note_range: Rangef,
}

impl Canvas {
    /// Shows the open lane, and edits its steps. Returns the number of seconds that it shows.
    pub fn edit(&self, ui: &Ui, steps: &mut Steps) -> f32 {
        let lane = steps.lane;
        let id = Id::unique(("lane", lane.name()));
        let axes = self.steady_axes(ui, id, steps);
        let mut plot = Plot::new(ui, self.rect, lane.name(), axes, self.colour);
        plot.time_grid_around(self.step_seconds, (steps.len() > 0).then_some(steps.len() as f32));
        lane.grid(&plot);

        let response = ui.interact(plot.area(), id, Sense::DRAG);
        let name = format!("{} lane", lane.name());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, &name));
        let response = response.on_hover_and_drag_cursor(CursorIcon::Crosshair);
        follow_pointer(&response, &plot, steps);

        for spare in steps.len()..plot.end() as usize {
            plot.block(spare, axes[1].min..axes[1].max, 0.035);
        }
        self.paint_steps(&plot, steps);
        if !lane.is_table() {
            for (index, value) in steps.values.iter().enumerate() {
                plot.caption(index, value.height, &lane.caption(*value));
            }
        }
        bands(&plot, steps);
        handles(ui, &mut plot, steps);
        readout(ui, &response, &plot, steps);
        plot.end() * self.step_seconds
    }

    /// Shows a closed lane as a thin strip of this many seconds, with `remark` at its right.
    pub fn preview(&self, ui: &Ui, steps: &Steps, seconds: f32, remark: &str) {
        let x = Rangef::new(0.0, seconds / self.step_seconds);
        let y = steps.lane.range(&steps.values, Rangef::point(0.0));
        let plot = Plot::strip(ui, self.rect, steps.lane.name(), [x, y], self.colour);
        self.paint_steps(&plot, steps);
        plot.remark(remark);
    }

    /// Returns the open lane's axes. They are frozen during a stroke, which would otherwise keep
    /// adding steps as the lane rescaled under the pointer.
    fn steady_axes(&self, ui: &Ui, id: Id, steps: &Steps) -> [Rangef; 2] {
        let least = if steps.lane.is_table() { MIN_TABLE_WIDTH } else { 0 };
        let fits = |width: &usize| *width >= least.max(steps.len() + SPARE_STEPS);
        let width = WIDTHS.into_iter().find(fits).unwrap_or(WIDTHS[WIDTHS.len() - 1]);
        let wanted =
            [Rangef::new(0.0, width as f32), steps.lane.range(&steps.values, self.note_range)];
        let is_drawing = ui.ctx().is_being_dragged(id);
        ui.data_mut(|data| {
            let axes = data.get_temp_mut_or(id, wanted);
            if !is_drawing {
                *axes = wanted;
            }
            *axes
        })
    }

    fn paint_steps(&self, plot: &Plot, steps: &Steps) {
        let points_per_unit = plot.area().height() / plot.y_range().span();
        let is_in_rows = matches!(steps.lane, Lane::Pitch | Lane::Notes | Lane::NoiseKind);
        let half_cap = if is_in_rows { 0.45_f32 } else { 0.0 }.max(1.2 / points_per_unit);
        if let Some(range) = steps.loop_range() {
            plot.shade(range.start as f32..range.end as f32);
        }
        for (index, value) in steps.values.iter().enumerate().take(plot.end().ceil() as usize) {
            let Value { height, is_fixed } = *value;
            let strength = if self.playing.contains(&index) { 2.0 } else { 1.0 };
            // A bar from zero would mean nothing for a fixed note or a kind of noise.
            if !is_fixed && steps.lane != Lane::NoiseKind {
                plot.block(index, 0.0..height, strength * if is_in_rows { 0.22 } else { 0.42 });
            }
            let colour = if is_fixed { theme::TEXT } else { self.colour };
            plot.coloured_block(index, height - half_cap..height + half_cap, colour);
        }
        for index in self.playing.iter().filter(|index| (**index as f32) < plot.end()) {
            plot.playhead(*index as f32 + 0.5, self.colour);
        }
    }
}

/// Returns the step at a place on the screen, and the lane's height there before it is snapped.
fn step_at(plot: &Plot, position: egui::Pos2) -> (usize, f32) {
    let values = plot.to_values(position);
    (values.x.clamp(0.0, plot.end() - 1.0) as usize, values.y)
}

/// Draws every step that the pointer has crossed in this frame. A right-click on a note fixes or
/// frees it.
fn follow_pointer(response: &Response, plot: &Plot, steps: &mut Steps) {
    let (mouse, is_fine) =
        response.ctx.input(|input| (input.pointer.clone(), input.modifiers.shift));
    if steps.lane == Lane::Notes
        && mouse.secondary_pressed()
        && response.contains_pointer()
        && let Some(pointer) = mouse.interact_pos()
        && let Some(value) = steps.values.get_mut(step_at(plot, pointer).0)
    {
        value.is_fixed = !value.is_fixed;
    }
    let is_drawing = mouse.primary_down() || mouse.primary_pressed();
    let Some(pointer) = press_position(response).filter(|_| is_drawing) else { return };
    let travel = if response.drag_started() { Vec2::ZERO } else { response.drag_delta() };
    let [(first, from), (last, to)] = [pointer - travel, pointer].map(|end| step_at(plot, end));
    // The step that the pointer has just left keeps the height that it was given.
    let crossed = (first.min(last)..=first.max(last)).filter(|at| *at != first || first == last);
    for index in crossed {
        let height = if index == last {
            to
        } else {
            egui::remap(index as f32, first as f32..=last as f32, from..=to)
        };
        steps.draw(index, steps.lane.snap(height, is_fine));
    }
}

/// Marks the step under the pointer, and says what a click there would make it.
fn readout(ui: &Ui, response: &Response, plot: &Plot, steps: &Steps) {
    let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else { return };
    let (index, height) = step_at(plot, pointer);
    let height = steps.lane.snap(height, ui.input(|input| input.modifiers.shift));
    let is_fixed = steps.values.get(index).is_some_and(|value| value.is_fixed);
    let text = format!("Step {}: {}", index + 1, steps.lane.describe(Value { height, is_fixed }));
    plot.readout(ui, index, height, &text);
}

/// Names each stretch of the steps, in the band above the lane.
fn bands(plot: &Plot, steps: &Steps) {
    let band = |start: usize, end: usize, labels: &[&str]| {
        plot.band(start as f32..end as f32, labels);
    };
    let length = steps.len();
    band(length, plot.end() as usize, &["Draw here to add steps", "Add steps"]);
    let (release, looped) = (steps.release.unwrap_or(length), steps.loop_range());
    let start = looped.as_ref().map_or(length, |range| range.start);
    let opening: &[&str] = match (&looped, steps.release) {
        (None, None) if steps.lane.is_table() => &["Plays once", "Once"],
        (None, None) => &["Plays once, then holds", "Plays once", "Once"],
        (_, Some(_)) if release <= start => &["Plays, then waits for key-up", "Waits"],
        _ => &["Attack", "A"],
    };
    band(0, start.min(release), opening);
    let release_end = if release <= start { start } else { length };
    band(release, release_end, &["After key-up", "Release", "R"]);
    match looped {
        Some(range) if range.len() == 1 => band(range.start, range.end, &["Hold"]),
        Some(range) if release <= start => band(range.start, range.end, &["Loop"]),
        Some(range) => band(range.start, range.end, &["Loops while held", "Loop"]),
        None => {}
    }
}

/// Shows the handles of the marks above the lane, and the handle of its length below.
fn handles(ui: &Ui, plot: &mut Plot, steps: &mut Steps) {
    let length = steps.len();
    let mut moved = |name, help, edge, step: usize, default: usize| {
        let handle = plot.edge_handle(ui, name, help, step as f32, edge);
        let dragged = handle.target.map(|target| target.x.round() as usize);
        if handle.response.double_clicked() { Some(default) } else { dragged }
    };
    let help = "Drag it along the steps, or double-click to reset.";
    if let Some(start) = steps.loop_start
        && let Some(start) = moved("Loop start", help, Edge::Top, start, 0)
    {
        steps.move_loop_start(start);
    }
    let (name, release) = if steps.lane.is_table() {
        ("Loop end", steps.loop_range().map(|range| range.end))
    } else {
        ("Release mark", steps.release)
    };
    if let Some(release) = release.and_then(|at| moved(name, help, Edge::Top, at, length)) {
        steps.move_release(release);
    }
    let help = "Drag it to add or remove steps.";
    if length > 0
        && let Some(length) = moved("Last step", help, Edge::Bottom, length, length)
    {
        steps.resize(length.max(1));
    }
}
