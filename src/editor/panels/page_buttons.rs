//! The red buttons that select a page, and the message strip beside them.

use egui::text::LayoutJob;
use egui::{Align2, Color32, Id, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::editor::layout::Cut;
use crate::editor::pages::{Page, Pages};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{paint, paint_button_body};

/// The buttons are kept narrow, to leave room for the message strip in the smallest window.
const MIN_BUTTON_WIDTH: f32 = 46.0;

pub fn show(ui: &Ui, mut row: Rect, state: &mut EditorState, pages: &mut Pages) {
    for (number, page) in Page::ALL.into_iter().enumerate() {
        let name = page.name_and_help().0.into();
        let name_width = ui.painter().layout_no_wrap(name, theme::BODY, theme::TEXT).size().x;
        let width = (name_width + 13.0).max(MIN_BUTTON_WIDTH).round();
        if page_button(ui, row.cut_left(width), number, page, page == pages.shown()) {
            pages.select(page);
        }
        row.min.x -= 2.0;
    }
    row.min.x += 2.0;
    match &state.notice {
        Some(notice) => message(ui, row, &notice.text, notice.colour),
        None => message(ui, row, &pages.presets.current(&state.document).about, theme::DIM),
    }
}

/// Draws one page's button, and returns whether it was clicked.
fn page_button(ui: &Ui, rect: Rect, number: usize, page: Page, is_shown: bool) -> bool {
    let (name, help) = page.name_and_help();
    let response = ui.interact(rect, Id::unique(("page", number)), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_shown, name));
    let shade = match (is_shown, response.hovered()) {
        (true, _) => 0.0,
        (false, true) => 0.2,
        (false, false) => 0.36,
    };
    let face = theme::darker(theme::ACCENT, shade);
    let top = paint_button_body(ui, &response, face, response.is_pointer_button_down_on())
        .shrink2(vec2(6.0, 4.0));
    let (painter, text_colour) =
        (ui.painter(), theme::lighter(face, if is_shown { 1.0 } else { 0.85 }));
    painter.text(
        top.left_top(),
        Align2::LEFT_TOP,
        format!("f{number}"),
        theme::SMALL,
        theme::lighter(face, 0.6),
    );
    painter.text(top.left_bottom(), Align2::LEFT_BOTTOM, name, theme::BODY, text_colour);
    let indicator = if is_shown { theme::YELLOW } else { theme::darker(face, 0.4) };
    painter.circle_filled(top.right_top() + vec2(-1.0, 5.0), 2.5, indicator);
    response.on_hover_text(help).clicked()
}

fn message(ui: &Ui, rect: Rect, text: &str, colour: Color32) {
    paint::screen(ui, rect);
    let inner = rect.shrink2(vec2(10.0, 0.0));
    let mut job = LayoutJob::simple(text.into(), theme::LABEL, colour, inner.width());
    job.wrap.max_rows = 2;
    let galley = ui.painter().layout_job(job);
    let response = ui.interact(rect, Id::unique("message"), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Status, true, text));
    if galley.elided {
        response.on_hover_text(text);
    }
    ui.painter().galley(
        Align2::LEFT_CENTER.align_size_within_rect(galley.size(), inner).min,
        galley,
        colour,
    );
}
