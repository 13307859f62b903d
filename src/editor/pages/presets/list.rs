//! The presets in columns under coloured headings, like a teletext index.

use egui::{Align2, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use crate::editor::layout::{GAP, child_ui};
use crate::editor::theme;
use crate::editor::widgets::paint;
use crate::settings::presets::PresetFile;

const LINE_HEIGHT: f32 = 18.0;
const MIN_COLUMN_WIDTH: f32 = 124.0;

/// Lists the presets that match `search`, and returns the one that is clicked.
pub fn show<'a>(
    ui: &mut Ui,
    rect: Rect,
    files: &'a [PresetFile],
    search: &str,
    current: Option<&PresetFile>,
) -> Option<&'a PresetFile> {
    paint::screen(ui, rect);
    let search = search.trim().to_lowercase();
    let matches = |file: &&PresetFile| {
        format!("{} {}", file.category, file.name).to_lowercase().contains(&search)
    };
    let found: Vec<_> = files.iter().filter(matches).collect();
    let mut ui = child_ui(ui, rect.shrink(10.0), "index");
    if found.is_empty() {
        ui.weak("No preset matches the search.");
    }

    let mut clicked = None;
    ScrollArea::vertical().auto_shrink(false).show(&mut ui, |ui| {
        let (origin, width) = (ui.cursor().min, ui.available_width() + GAP);
        let mut column_heights = vec![0.0_f32; (width / MIN_COLUMN_WIDTH).max(1.0) as usize];
        let spacing = (width / column_heights.len() as f32).floor();
        for (number, group) in found.chunk_by(|a, b| a.category == b.category).enumerate() {
            let column = (0..column_heights.len())
                .min_by_key(|column| column_heights[*column] as u32)
                .unwrap_or(0);
            let corner = origin + vec2(spacing * column as f32, column_heights[column]);
            let mut line = Rect::from_min_size(corner, vec2(spacing - GAP, LINE_HEIGHT));
            let colour = theme::series_colour(number);
            ui.painter().rect_filled(line.shrink2(vec2(0.0, 1.0)), 0, colour.gamma_multiply(0.2));
            paint::heading(ui, line.shrink2(vec2(6.0, 0.0)), &group[0].category, colour);
            for &file in group {
                line = line.translate(vec2(0.0, LINE_HEIGHT));
                if preset_row(ui, line, file, Some(file) == current) {
                    clicked = Some(file);
                }
            }
            ui.expand_to_include_rect(line);
            column_heights[column] = line.bottom() - origin.y + GAP;
        }
    });
    clicked
}

/// Draws one preset's name, and returns whether it was clicked.
fn preset_row(ui: &Ui, line: Rect, file: &PresetFile, is_current: bool) -> bool {
    let response =
        ui.interact(line, ui.make_persistent_id((&file.category, &file.name)), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_current, &file.name));
    let painter = ui.painter_at(line);
    if is_current || response.hovered() || response.has_focus() {
        painter.rect_filled(line, 2.0, if is_current { theme::ACCENT } else { theme::BUTTON });
    }
    painter.text(
        line.left_center() + vec2(6.0, 0.0),
        Align2::LEFT_CENTER,
        &file.name,
        theme::BODY,
        theme::TEXT,
    );
    response.clicked()
}
