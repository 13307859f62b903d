//! Sounds in columns under coloured headings, like a teletext index. They read down each
//! column in turn, in the order in which Next steps through them.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Rect, Response, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use crate::editor::layout::{GAP, child_ui};
use crate::editor::theme;
use crate::editor::widgets::paint;

const LINE_HEIGHT: f32 = 15.0;
const MIN_COLUMN_WIDTH: f32 = 95.0;

/// One line of the list.
pub struct Entry<'a, T> {
    pub name: &'a str,
    pub category: &'a str,
    /// The position of the category among all the categories, which gives it its colour.
    pub category_index: usize,
    pub is_current: bool,
    pub value: T,
}

/// What the user is doing to the list in this frame.
pub struct Pointed<T> {
    pub clicked: Option<T>,
    pub hovered: Option<T>,
}

/// Lists the sounds. With `reveals_current`, it scrolls as far as is needed to show the current one.
pub fn show<T: Copy>(
    ui: &mut Ui,
    rect: Rect,
    entries: &[Entry<T>],
    reveals_current: bool,
) -> Pointed<T> {
    paint::screen(ui, rect);
    let inner = rect.shrink(GAP);
    let mut ui = child_ui(ui, inner, "index");
    if entries.is_empty() {
        ui.weak("No sound matches the search.");
    }

    let mut pointed = Pointed { clicked: None, hovered: None };
    ScrollArea::vertical().auto_shrink(false).show(&mut ui, |ui| {
        let (origin, width) = (ui.cursor().min, ui.available_width() + GAP);
        let count = (width / MIN_COLUMN_WIDTH).max(1.0) as usize;
        let spacing = (width / count as f32).floor();
        let columns = lay_out(entries, count, (inner.height() / LINE_HEIGHT) as usize);
        for (column, groups) in columns.into_iter().enumerate() {
            let corner = origin + vec2(spacing * column as f32, 0.0);
            let mut line = Rect::from_min_size(corner, vec2(spacing - GAP, LINE_HEIGHT));
            for group in groups {
                heading(ui, line, &group[0]);
                for entry in group {
                    line = line.translate(vec2(0.0, LINE_HEIGHT));
                    let response = row(ui, line, entry);
                    if entry.is_current && reveals_current {
                        response.scroll_to_me(None);
                    }
                    pointed.clicked = pointed.clicked.or(response.clicked().then_some(entry.value));
                    pointed.hovered = pointed.hovered.or(response.hovered().then_some(entry.value));
                }
                ui.expand_to_include_rect(line);
                line = line.translate(vec2(0.0, LINE_HEIGHT));
            }
        }
    });
    pointed
}

/// Whether each word of a search is in one of the texts.
pub fn matches(search: &str, texts: &[&str]) -> bool {
    let mut words = search.split_whitespace().map(str::to_lowercase);
    words.all(|word| texts.iter().any(|text| text.to_lowercase().contains(&word)))
}

/// The runs of sounds in one column. Each run has a heading.
type Column<'a, T> = Vec<&'a [Entry<'a, T>]>;

/// Fits the sounds into `count` columns. Categories stay whole if all then fit in the visible
/// rows. Otherwise they run on into the next column, and the list scrolls only if it must.
fn lay_out<'a, T>(
    entries: &'a [Entry<'a, T>],
    count: usize,
    visible_rows: usize,
) -> Vec<Column<'a, T>> {
    let mut rows = visible_rows.max(entries.len() / count).max(MIN_RUN + 1);
    let mut columns = flow(entries, rows, rows - 1);
    while columns.len() > count {
        columns = flow(entries, rows, MIN_RUN);
        rows += 1;
    }
    columns
}

/// The fewest sounds with which a category that runs on may start at the foot of a column.
const MIN_RUN: usize = 2;

/// Fills columns of `rows` lines. A category moves to a new column unless there is room for its
/// heading and `min_run` of its sounds, or for all of them.
fn flow<'a, T>(entries: &'a [Entry<'a, T>], rows: usize, min_run: usize) -> Vec<Column<'a, T>> {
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

fn heading<T>(ui: &Ui, line: Rect, first: &Entry<T>) {
    let colour = theme::series_colour(first.category_index);
    ui.painter().rect_filled(line.shrink2(vec2(0.0, 1.0)), 0, colour.gamma_multiply(0.2));
    paint::heading(ui, line.shrink2(vec2(4.0, 0.0)), first.category, colour);
}

fn row<T>(ui: &Ui, line: Rect, entry: &Entry<T>) -> Response {
    let &Entry { name, category, is_current, .. } = entry;
    let response = ui.interact(line, ui.make_persistent_id((category, name)), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_current, name));
    if is_current || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(line, 2.0, if is_current { theme::ACCENT } else { theme::BUTTON });
    }
    let room = line.with_min_x(line.left() + 4.0);
    let mut job = LayoutJob::simple_singleline(name.into(), theme::BODY, theme::TEXT);
    job.wrap = TextWrapping::truncate_at_width(room.width());
    let galley = ui.painter().layout_job(job);
    let corner = Align2::LEFT_CENTER.align_size_within_rect(galley.size(), room).min;
    ui.painter().galley(corner, galley, theme::TEXT);
    response
}
