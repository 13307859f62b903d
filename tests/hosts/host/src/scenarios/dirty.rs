//! Telling the host that there is something to save.

use serde_json::Value;

use super::Options;
use crate::desktop;
use crate::plugin;
use crate::track::Track;

const TABLE_PAGE: [i16; 2] = [215, 90];
const GRAPH_PAGE: [i16; 2] = [321, 90];
pub const LISTING_PAGE: [i16; 2] = [375, 90];
const STAIRS_KEY: [i16; 2] = [742, 125];
/// A point that is inside the drawing area on the Table page, and the text on the Listing page.
pub const CANVAS: [i16; 2] = [400, 300];
/// The turns of the main loop that the editor is given to draw a frame. If they are too few, the
/// action is tried again.
const TURNS_PER_FRAME: usize = 60;

pub fn editing_a_listing_table_or_graph_marks_the_project(options: &Options) {
    let module = plugin::load(&options.bundle);
    let mut track = Track::playing(module.add());
    track.open_editor();
    track.await_picture();
    for (page, kind) in [(LISTING_PAGE, "listing"), (TABLE_PAGE, "table"), (GRAPH_PAGE, "graph")] {
        let (before, marks) = (texts(&mut track, kind), track.plugin.times_marked_dirty());
        track.wait_until(&format!("the {kind} changes"), |track| {
            click(track, page);
            click(track, if page == GRAPH_PAGE { STAIRS_KEY } else { CANVAS });
            if page == LISTING_PAGE {
                desktop::type_a_letter();
                click(track, page);
            }
            texts(track, kind) != before
        });
        track.wait_until(&format!("the {kind} marks the project"), |track| {
            track.plugin.times_marked_dirty() > marks
        });
        // Reopening the editor keeps a late notice of this edit from being counted for the next
        // edit.
        track.close_editor();
        track.idle(1);
        track.open_editor();
        track.await_picture();
    }
}

pub fn typing_kept_by_a_closing_editor_marks_the_project(options: &Options) {
    let module = plugin::load(&options.bundle);
    let mut track = Track::playing(module.add());
    let before = texts(&mut track, "listing");
    let mut turns_to_type = 0;
    track.wait_until("the listing changes", |track| {
        track.open_editor();
        track.await_picture();
        click(track, LISTING_PAGE);
        click(track, CANVAS);
        desktop::type_a_letter();
        turns_to_type += TURNS_PER_FRAME;
        track.idle(turns_to_type);
        track.close_editor();
        texts(track, "listing") != before
    });
    track.idle(1);
    assert_eq!(track.plugin.times_marked_dirty(), 1);
}

pub fn loading_and_automation_do_not_mark_the_project(options: &Options) {
    let module = plugin::load(&options.bundle);
    let mut track = Track::playing(module.add());
    let mut state = track.state();
    track.open_editor();
    track.await_picture();
    click(&mut track, LISTING_PAGE);
    for cycle in 0..options.cycles {
        state["fields"]["listing"] = format!("10 REM {cycle}").into();
        state["fields"]["preset_name"] = format!("Number {cycle}").into();
        track.plugin.load(state.to_string().as_bytes());
        track.idle(fastrand::usize(..TURNS_PER_FRAME));
    }
    track.close_editor();
    track.idle(1);
    assert_eq!(track.state()["fields"]["listing"], state["fields"]["listing"]);
    assert_eq!(track.plugin.times_marked_dirty(), 0);
}

pub fn click(track: &mut Track, place: [i16; 2]) {
    desktop::move_to(place);
    track.idle(TURNS_PER_FRAME);
    desktop::press_at(place);
    track.idle(TURNS_PER_FRAME);
    desktop::release();
    track.idle(TURNS_PER_FRAME);
}

/// Returns the texts in the saved state whose ids contain `kind`.
fn texts(track: &mut Track, kind: &str) -> Vec<Value> {
    let state = track.state();
    let fields = state["fields"].as_object().unwrap();
    fields.iter().filter(|(id, _)| id.contains(kind)).map(|(_, text)| text.clone()).collect()
}
