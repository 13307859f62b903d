//! A table's two lanes, level and pitch, to draw in.

use egui::{Color32, CursorIcon, Id, Rangef, Rect, Role, Sense, Ui, WidgetInfo, pos2};

use super::sketch::Sketch;
use crate::chip::Attenuation;
use crate::editor::layout::Cut;
use crate::editor::widgets::{Plot, pressing_at};
use crate::envelope::table::{MAX_STEPS, PITCH_SHIFTS, Step};

const TOP_LEVEL: f32 = Attenuation::OFF.steps() as f32;
/// Pitch shifts either side of none. The first so many after it go up, and the rest down.
const SHIFTS_EACH_WAY: i32 = PITCH_SHIFTS.len() as i32 / 2;
/// Drawing in the spare steps lengthens the table.
const SPARE_STEPS: usize = 4;
const MIN_STEPS: usize = 16;

pub struct Look {
    pub colour: Color32,
    pub step_seconds: f32,
    /// The steps that are sounding.
    pub playing: Vec<usize>,
}

pub fn show(ui: &Ui, rect: Rect, sketch: &mut Sketch, look: &Look) {
    let [level, pitch] = rect.rows();
    let width = steady_width(ui, sketch);
    level_lane(ui, level, width, sketch, look);
    pitch_lane(ui, pitch, width, sketch, look);
}

/// In steps. It holds during a stroke, which would otherwise lengthen the table without end.
fn steady_width(ui: &Ui, sketch: &Sketch) -> f32 {
    let wanted = (sketch.steps.len() + SPARE_STEPS).clamp(MIN_STEPS, MAX_STEPS) as f32;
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

fn lane(ui: &Ui, rect: Rect, name: &str, axes: [Rangef; 2], sketch: &Sketch, look: &Look) -> Plot {
    let plot = Plot::new(ui, rect, name, axes, look.colour);
    plot.title(&name.to_uppercase());
    plot.time_grid(look.step_seconds);
    if let Some(range) = &sketch.loop_range {
        plot.shade(range.start as f32..range.end as f32);
    }
    for spare in sketch.steps.len()..plot.end() as usize {
        plot.block(spare, axes[1].min..axes[1].max, 0.04);
    }
    plot
}

fn strength(look: &Look, index: usize) -> f32 {
    if look.playing.contains(&index) { 1.0 } else { 0.45 }
}

fn level_lane(ui: &Ui, rect: Rect, width: f32, sketch: &mut Sketch, look: &Look) {
    let mut plot = lane(
        ui,
        rect,
        "Level",
        [Rangef::new(0.0, width), Rangef::new(0.0, TOP_LEVEL)],
        sketch,
        look,
    );
    for (level, label) in [(TOP_LEVEL, "0 dB"), (10.0, "-10"), (5.0, "-20"), (0.0, "off")] {
        plot.level_line(level, label);
    }
    let help = "Draw each step's level, in the chip's 2 dB steps.";
    for (index, level) in stroke(ui, &plot, "Level", help) {
        let attenuation = Attenuation::new((TOP_LEVEL - level).round() as u8);
        sketch.draw(index, |step| Step::new(step.shift(), attenuation));
    }
    for (index, step) in sketch.steps.iter().enumerate() {
        let level = TOP_LEVEL - f32::from(step.attenuation().steps());
        plot.block(index, 0.0..level, strength(look, index));
        plot.block(index, level - 0.3..level, 1.0);
    }
    loop_marks(ui, &mut plot, sketch);
}

fn pitch_lane(ui: &Ui, rect: Rect, width: f32, sketch: &mut Sketch, look: &Look) {
    let top = SHIFTS_EACH_WAY as f32 + 0.5;
    let plot =
        lane(ui, rect, "Pitch", [Rangef::new(0.0, width), Rangef::new(-top, top)], sketch, look);
    for row in [-7, -5, -3, 3, 5, 7] {
        plot.level_line(row as f32, &format!("{:+}", PITCH_SHIFTS[shift_of(row)]));
    }
    plot.level_line(0.0, "0 st");
    let help = "Draw each step's pitch shift: 0.05, 0.1, 0.2, 0.5, 1, 2 or 5 semitones either way.";
    for (index, row) in stroke(ui, &plot, "Pitch", help) {
        sketch.draw(index, |step| Step::new(shift_of(row.round() as i32), step.attenuation()));
    }
    for (index, step) in sketch.steps.iter().enumerate() {
        let row = row_of(step.shift()) as f32;
        plot.block(index, 0.0..row, 0.6 * strength(look, index));
        plot.block(index, row - 0.3..row + 0.3, 1.0);
    }
    plot.band(sketch.steps.len() as f32..plot.end(), &["Draw here to add steps", "Add steps"]);
    for index in look.playing.iter() {
        plot.playhead(*index as f32 + 0.5, look.colour);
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

/// Each step that the pointer has crossed in this frame, and its height there.
fn stroke(ui: &Ui, plot: &Plot, name: &str, help: &str) -> Vec<(usize, f32)> {
    let response = ui.interact(plot.area(), lane_id(name), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, format!("{name} lane")));
    let response = response.on_hover_and_drag_cursor(CursorIcon::Crosshair);
    let Some(pointer) = pressing_at(&response) else {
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

fn loop_marks(ui: &Ui, plot: &mut Plot, sketch: &mut Sketch) {
    let length = sketch.steps.len();
    let Some(range) = &mut sketch.loop_range else {
        return plot.band(0.0..length as f32, &["Plays once", "Once"]);
    };
    plot.band(0.0..range.start as f32, &["Attack", "A"]);
    plot.band(range.start as f32..range.end as f32, &["Loops while held", "Loop"]);
    plot.band(range.end as f32..length as f32, &["After key-up", "Release", "R"]);
    let mut mark = |name, step: usize, default: usize| {
        let handle = plot.handle(
            ui,
            name,
            "Drag it along the table, or double-click to reset.",
            pos2(step as f32, TOP_LEVEL),
        );
        let step = if handle.response.double_clicked() { default } else { step };
        handle.target.map_or(step, |target| target.x.round() as usize)
    };
    range.start = mark("Loop start", range.start, 0).min(range.end - 1);
    range.end = mark("Loop end", range.end, length).clamp(range.start + 1, length);
}
