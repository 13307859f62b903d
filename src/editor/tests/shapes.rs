//! The Table and Graph pages.

use egui::{PointerButton, vec2};

use super::rig::Rig;
use crate::envelope::graph::{Graph, POINTS};
use crate::envelope::table::Table;
use crate::synth::{Part, Patch, Target, USER_TABLE};

fn table(rig: &Rig) -> Table {
    rig.patch().sound.parts[Part::One].user_table
}

fn graph(rig: &Rig) -> Graph {
    rig.patch().sound.graphs[0]
}

#[test]
fn a_stroke_draws_every_step_that_it_crosses_and_lengthens_the_table() {
    let mut rig = Rig::on_page("Table");
    let lane = rig.rect_of("Level lane");
    let step = vec2(lane.width() / 32.0, lane.height() / 15.0);
    rig.drag_from(lane.min + step * vec2(0.5, 2.0), step * 8.0);
    rig.click("Pitch");
    let lane = rig.rect_of("Pitch lane");
    rig.click_at(lane.lerp_inside([1.5 / 32.0, 0.98]), PointerButton::Primary, 1);
    assert_eq!(table(&rig).to_string(), "02 E3 04 05 06 07 08 09 FE 0A FF");
}

#[test]
fn moving_a_built_in_tables_loop_makes_it_the_parts_own() {
    let mut rig = Rig::on_page("Table");
    rig.automate("part1_table", 1.0);
    rig.drag("Loop start", [-900.0, 0.0]);
    assert_eq!(
        (rig.patch().sound.parts[Part::One].table, table(&rig).loop_range()),
        (USER_TABLE, Some(0..6))
    );
    rig.click("Undo");
    assert_eq!((rig.patch().sound.parts[Part::One].table, table(&rig)), (1, Table::default()));
}

#[test]
fn a_c_array_can_be_pasted_and_a_bad_table_cannot() {
    let mut rig = Rig::on_page("Table");
    rig.paste("u8 t[] = { // soft\n EEF_LOOP_START, 0x00,\n 0x12, EEF_END };");
    rig.paste("00 FD 01");
    assert!(rig.shows_text("FD ends a loop that no FE started"));
    assert_eq!(table(&rig).to_string(), "FE 00 12 FF");
}

#[test]
fn an_exported_table_opens_again() {
    let mut rig = Rig::on_page("Table");
    let path = rig.folder.path().join("mine.syx");
    rig.paste("01 FE 22 FD 03");
    for button in ["Export .syx…", "Open…"] {
        rig.click(button);
        rig.choose_file(&path);
        rig.click("Part 2");
    }
    assert_eq!(std::fs::read(path).unwrap(), table(&rig).to_sysex());
    assert_eq!(rig.patch().sound.parts[Part::Two].user_table, table(&rig));
}

#[test]
fn a_sysex_table_can_be_seen_and_cleared() {
    let mut rig = Rig::on_page("Table");
    rig.shared.edit_texts(|setup| setup.sysex_table = "FE 00 12".parse().ok());
    rig.wait();
    rig.click("SysEx");
    assert_eq!(rig.text_in("Table bytes"), "FE 00 12 FF");
    rig.click("Clear SysEx");
    assert_eq!(rig.setup().sysex_table, None);
}

#[test]
fn a_point_can_be_added_moved_sustained_and_removed_within_the_same_duration() {
    let mut rig = Rig::on_page("Graph");
    let area = rig.rect_of("Graph area");
    rig.click_at(area.lerp_inside([0.25 / 1.15, 0.8]), PointerButton::Primary, 2);
    rig.drag("Point 2", [area.width() * 0.25 / 1.15, -0.4 * area.height()]);
    rig.right_click("Point 2");
    let edited = graph(&rig);
    assert_eq!((edited.points[1].level, edited.sustain_point()), (153, Some(1)));
    assert!(
        (edited.seconds_to(1) - 0.5).abs() < 0.02 && edited.seconds_to(POINTS) == 1.0,
        "{edited}"
    );
    rig.double_click("Point 2");
    assert_eq!((graph(&rig).live_points().len(), graph(&rig).seconds_to(POINTS)), (2, 1.0));
}

#[test]
fn a_ninth_point_is_refused() {
    let mut rig = Rig::on_page("Graph");
    rig.paste(&"(0,10ms) (9,10ms) ".repeat(4));
    let full = graph(&rig);
    rig.click_at(rig.rect_of("Graph area").center(), PointerButton::Primary, 2);
    assert!(rig.shows_text("8 points at most") && graph(&rig) == full);
}

#[test]
fn a_graph_can_be_stretched_and_routed() {
    let mut rig = Rig::on_page("Graph");
    rig.fill_in("Length", "200");
    rig.click("Pulse Width Graph");
    rig.click("Global 4 in Pulse Width Graph");
    assert!((graph(&rig).seconds_to(POINTS) - 0.2).abs() < 1e-9);
    assert_eq!(rig.patch().sound.dynamics[Target::PulseWidth].graph, Some(3));
    assert_eq!(
        rig.patch().sound.dynamics.as_slice()[..4],
        Patch::default().sound.dynamics.as_slice()[..4]
    );
}

#[test]
fn a_double_click_resets_a_loop_handle_and_a_tables_length() {
    let mut rig = Rig::on_page("Table");
    rig.paste("01 02 FE 03 FD 04 05 06");
    rig.double_click("Loop start");
    assert_eq!(table(&rig).loop_range(), Some(0..3));
    rig.double_click("Steps");
    rig.wait();
    assert_eq!(table(&rig).steps().len(), 1);
}
