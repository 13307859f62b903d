//! The presets in columns under coloured headings, like a teletext index. They read down each
//! column in turn, in the order in which Next steps through them.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Rect, Response, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use super::index::Entry;
use crate::editor::layout::{GAP, child_ui};
use crate::editor::theme;
use crate::editor::widgets::paint;
use crate::settings::presets::PresetFile;

const LINE_HEIGHT: f32 = 17.0;
const MIN_COLUMN_WIDTH: f32 = 106.0;

/// What the user is doing to the list in this frame.
#[derive(Default)]
pub struct Pointed<'a> {
    pub clicked: Option<&'a Entry>,
    pub hovered: Option<&'a Entry>,
}

/// Lists the presets. With `reveals_current`, it scrolls as far as is needed to show `current`.
pub fn show<'a>(
    ui: &mut Ui,
    rect: Rect,
    entries: &[&'a Entry],
    current: Option<&PresetFile>,
    reveals_current: bool,
) -> Pointed<'a> {
    paint::screen(ui, rect);
    let inner = rect.shrink(GAP);
    let mut ui = child_ui(ui, inner, "index");
    if entries.is_empty() {
        ui.weak("No preset matches the search.");
    }

    let mut pointed = Pointed::default();
    ScrollArea::vertical().auto_shrink(false).show(&mut ui, |ui| {
        let (origin, width) = (ui.cursor().min, ui.available_width() + GAP);
        let count = (width / MIN_COLUMN_WIDTH).max(1.0) as usize;
        let spacing = (width / count as f32).floor();
        let columns = lay_out(entries, count, (inner.height() / LINE_HEIGHT) as usize);
        for (column, groups) in columns.into_iter().enumerate() {
            let corner = origin + vec2(spacing * column as f32, 0.0);
            let mut line = Rect::from_min_size(corner, vec2(spacing - GAP, LINE_HEIGHT));
            for group in groups {
                heading(ui, line, group[0]);
                for &entry in group {
                    line = line.translate(vec2(0.0, LINE_HEIGHT));
                    let is_current = Some(&entry.file) == current;
                    let response = preset_row(ui, line, &entry.file, is_current);
                    if is_current && reveals_current {
                        response.scroll_to_me(None);
                    }
                    pointed.clicked = pointed.clicked.or(response.clicked().then_some(entry));
                    pointed.hovered = pointed.hovered.or(response.hovered().then_some(entry));
                }
                ui.expand_to_include_rect(line);
                line = line.translate(vec2(0.0, LINE_HEIGHT));
            }
        }
    });
    pointed
}

/// The runs of presets in one column. Each run has a heading.
type Column<'a, 'b> = Vec<&'b [&'a Entry]>;

/// Fits the presets into `count` columns. Categories stay whole if all then fit in the visible
/// rows. Otherwise they run on into the next column, and the list scrolls only if it must.
fn lay_out<'a, 'b>(
    entries: &'b [&'a Entry],
    count: usize,
    visible_rows: usize,
) -> Vec<Column<'a, 'b>> {
    let mut rows = visible_rows.max(entries.len() / count).max(MIN_RUN + 1);
    let mut columns = flow(entries, rows, rows - 1);
    while columns.len() > count {
        columns = flow(entries, rows, MIN_RUN);
        rows += 1;
    }
    columns
}

/// The fewest presets with which a category that runs on may start at the foot of a column.
const MIN_RUN: usize = 2;

/// Fills columns of `rows` lines. A category moves to a new column unless there is room for its
/// heading and `min_run` of its presets, or for all of them.
fn flow<'a, 'b>(entries: &'b [&'a Entry], rows: usize, min_run: usize) -> Vec<Column<'a, 'b>> {
    let (mut columns, mut column, mut room) = (Vec::new(), Vec::new(), rows);
    for mut rest in entries.chunk_by(|a, b| a.category_index == b.category_index) {
        while !rest.is_empty() {
            if room <= rest.len().min(min_run) {
                columns.push(std::mem::take(&mut column));
                room = rows;
            }
            let run;
            (run, rest) = rest.split_at(rest.len().min(room - 1));
            column.push(run);
            room -= run.len() + 1;
        }
    }
    columns.push(column);
    columns
}

fn heading(ui: &Ui, line: Rect, first: &Entry) {
    let colour = theme::series_colour(first.category_index);
    ui.painter().rect_filled(line.shrink2(vec2(0.0, 1.0)), 0, colour.gamma_multiply(0.2));
    paint::heading(ui, line.shrink2(vec2(4.0, 0.0)), &first.file.category, colour);
}

fn preset_row(ui: &Ui, line: Rect, file: &PresetFile, is_current: bool) -> Response {
    let response =
        ui.interact(line, ui.make_persistent_id((&file.category, &file.name)), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_current, &file.name));
    if is_current || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(line, 2.0, if is_current { theme::ACCENT } else { theme::BUTTON });
    }
    let room = line.with_min_x(line.left() + 4.0);
    let mut job = LayoutJob::simple_singleline(file.name.clone(), theme::BODY, theme::TEXT);
    job.wrap = TextWrapping::truncate_at_width(room.width());
    let galley = ui.painter().layout_job(job);
    let corner = Align2::LEFT_CENTER.align_size_within_rect(galley.size(), room).min;
    ui.painter().galley(corner, galley, theme::TEXT);
    response
}
