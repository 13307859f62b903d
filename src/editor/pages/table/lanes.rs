//! The two lanes in which the user draws a table's level and pitch.

use egui::{Color32, CursorIcon, Id, Rangef, Rect, Role, Sense, Ui, WidgetInfo, pos2};

use super::editable::EditableTable;
use crate::chip::Attenuation;
use crate::editor::layout::Cut;
use crate::editor::widgets::{Plot, press_position};
use crate::envelope::table::{MAX_STEPS, PITCH_SHIFTS, Step};

const MAX_LEVEL: f32 = Attenuation::OFF.steps() as f32;
/// The number of pitch shifts in each direction. `PITCH_SHIFTS` holds no shift, then this many
/// upward shifts, then this many downward ones.
const SHIFTS_EACH_WAY: i32 = PITCH_SHIFTS.len() as i32 / 2;
/// The number of empty steps shown after the table's end. Drawing in them lengthens the table.
const SPARE_STEPS: usize = 4;
const MIN_STEPS: usize = 16;

pub struct LaneStyle {
    pub colour: Color32,
    pub step_seconds: f32,
    /// The steps that are sounding.
    pub playing: Vec<usize>,
}

pub fn show(ui: &Ui, rect: Rect, editable: &mut EditableTable, style: &LaneStyle) {
    let [level, pitch] = rect.rows();
    let width = steady_width(ui, editable);
    level_lane(ui, level, width, editable, style);
    pitch_lane(ui, pitch, width, editable, style);
}

/// Returns the width of the lanes in steps. It is frozen during a drag, which would otherwise keep
/// lengthening the table as the lanes rescaled under the pointer.
fn steady_width(ui: &Ui, editable: &EditableTable) -> f32 {
    let wanted = (editable.steps.len() + SPARE_STEPS).clamp(MIN_STEPS, MAX_STEPS) as f32;
    let is_drawing = ["Level", "Pitch"].iter().any(|name| ui.ctx().is_being_dragged(lane_id(name)));
    ui.data_mut(|data| {
        let width = data.get_temp_mut_or(Id::unique("table width"), wanted);
        if !is_drawing {
            *width = wanted;
        }
        *width
    })
}

fn lane_id(name: &str) -> Id {
    Id::unique(("lane", name))
}

fn lane(
    ui: &Ui,
    rect: Rect,
    name: &str,
    axes: [Rangef; 2],
    editable: &EditableTable,
    style: &LaneStyle,
) -> Plot {
    let plot = Plot::new(ui, rect, name, axes, style.colour);
    plot.title(&name.to_uppercase());
    plot.time_grid(style.step_seconds);
    if let Some(range) = &editable.loop_range {
        plot.shade(range.start as f32..range.end as f32);
    }
    for spare in editable.steps.len()..plot.end() as usize {
        plot.block(spare, axes[1].min..axes[1].max, 0.04);
    }
    plot
}

fn opacity(style: &LaneStyle, index: usize) -> f32 {
    if style.playing.contains(&index) { 1.0 } else { 0.45 }
}

fn level_lane(ui: &Ui, rect: Rect, width: f32, editable: &mut EditableTable, style: &LaneStyle) {
    let mut plot = lane(
        ui,
        rect,
        "Level",
        [Rangef::new(0.0, width), Rangef::new(0.0, MAX_LEVEL)],
        editable,
        style,
    );
    for (level, label) in [(MAX_LEVEL, "0 dB"), (10.0, "-10"), (5.0, "-20"), (0.0, "off")] {
        plot.grid_line(level, label);
    }
    let help = "Draw each step's level, in the chip's 2 dB steps.";
    for (index, level) in stroke(ui, &plot, "Level", help) {
        let attenuation = Attenuation::new((MAX_LEVEL - level).round() as u8);
        editable.draw(index, |step| Step::new(step.shift(), attenuation));
    }
    for (index, step) in editable.steps.iter().enumerate() {
        let level = MAX_LEVEL - f32::from(step.attenuation().steps());
        plot.block(index, 0.0..level, opacity(style, index));
        plot.block(index, level - 0.3..level, 1.0);
    }
    loop_handles(ui, &mut plot, editable);
}

fn pitch_lane(ui: &Ui, rect: Rect, width: f32, editable: &mut EditableTable, style: &LaneStyle) {
    let top = SHIFTS_EACH_WAY as f32 + 0.5;
    let plot =
        lane(ui, rect, "Pitch", [Rangef::new(0.0, width), Rangef::new(-top, top)], editable, style);
    for row in [-7, -5, -3, 3, 5, 7] {
        plot.grid_line(row as f32, &format!("{:+}", PITCH_SHIFTS[shift_of(row)]));
    }
    plot.grid_line(0.0, "0 st");
    let help = "Draw each step's pitch shift: 0.05, 0.1, 0.2, 0.5, 1, 2 or 5 semitones either way.";
    for (index, row) in stroke(ui, &plot, "Pitch", help) {
        editable.draw(index, |step| Step::new(shift_of(row.round() as i32), step.attenuation()));
    }
    for (index, step) in editable.steps.iter().enumerate() {
        let row = row_of(step.shift()) as f32;
        plot.block(index, 0.0..row, 0.6 * opacity(style, index));
        plot.block(index, row - 0.3..row + 0.3, 1.0);
    }
    plot.band(editable.steps.len() as f32..plot.end(), &["Draw here to add steps", "Add steps"]);
    for index in style.playing.iter() {
        plot.playhead(*index as f32 + 0.5, style.colour);
    }
}

fn shift_of(row: i32) -> usize {
    let row = row.clamp(-SHIFTS_EACH_WAY, SHIFTS_EACH_WAY);
    (if row < 0 { SHIFTS_EACH_WAY - row } else { row }) as usize
}

fn row_of(shift: usize) -> i32 {
    let shift = shift as i32;
    if shift > SHIFTS_EACH_WAY { SHIFTS_EACH_WAY - shift } else { shift }
}

/// Returns each step that the pointer has crossed in this frame, and the lane's value under the
/// pointer at that step.
fn stroke(ui: &Ui, plot: &Plot, name: &str, help: &str) -> Vec<(usize, f32)> {
    let response = ui.interact(plot.area(), lane_id(name), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, format!("{name} lane")));
    let response = response.on_hover_and_drag_cursor(CursorIcon::Crosshair);
    let Some(pointer) = press_position(&response) else {
        response.on_hover_text(help);
        return Vec::new();
    };
    let travel = if response.drag_started() { egui::Vec2::ZERO } else { response.drag_delta() };
    let [from, to] = [pointer - travel, pointer].map(|end| plot.to_values(plot.area().clamp(end)));
    let [first, last] = [from, to].map(|end| end.x.min(plot.end() - 1.0) as usize);
    let height = |index: usize| match first == last {
        true => to.y,
        false => egui::remap(index as f32, first as f32..=last as f32, from.y..=to.y),
    };
    (first.min(last)..=first.max(last)).map(|index| (index, height(index))).collect()
}

fn loop_handles(ui: &Ui, plot: &mut Plot, editable: &mut EditableTable) {
    let length = editable.steps.len();
    let Some(range) = &mut editable.loop_range else {
        return plot.band(0.0..length as f32, &["Plays once", "Once"]);
    };
    plot.band(0.0..range.start as f32, &["Attack", "A"]);
    plot.band(range.start as f32..range.end as f32, &["Loops while held", "Loop"]);
    plot.band(range.end as f32..length as f32, &["After key-up", "Release", "R"]);
    let mut drag_handle = |name, step: usize, default: usize| {
        let handle = plot.handle(
            ui,
            name,
            "Drag it along the table, or double-click to reset.",
            pos2(step as f32, MAX_LEVEL),
        );
        let step = if handle.response.double_clicked() { default } else { step };
        handle.target.map_or(step, |target| target.x.round() as usize)
    };
    range.start = drag_handle("Loop start", range.start, 0).min(range.end - 1);
    range.end = drag_handle("Loop end", range.end, length).clamp(range.start + 1, length);
}
