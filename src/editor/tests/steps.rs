//! The step editor on the Table page, used with the mouse in the smallest window.

use std::sync::atomic::Ordering::Relaxed;

use egui::{Event, Modifiers, OutputCommand, PointerButton, Pos2, vec2};
use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::NoteEvent;

use super::rig::Rig;
use crate::editor::layout::MIN_SIZE;
use crate::formats::vgm::Vgm;
use crate::settings::Setup;
use crate::synth::{NoiseType, Part, PartSettings, Source};

/// A lane's name, the number of steps that it shows, and the heights at its bottom and its top.
type Axes = (&'static str, f32, [f32; 2]);

const LEVEL: Axes = ("Level lane", 32.0, [0.0, 15.0]);
const PITCH: Axes = ("Pitch lane", 32.0, [-7.5, 7.5]);
const NOTES: Axes = ("Notes lane", 16.0, [-1.5, 13.5]);
const WIDTHS: Axes = ("Wave lane", 16.0, [0.0, 100.0]);
const KINDS: Axes = ("Wave lane", 16.0, [-0.5, 7.5]);
const NOTES_TEXT: &str = "Notes, such as 12 | 0 4 7 / 0";

fn in_lane(lane: &str) -> Rig {
    let mut rig = Rig::on_page("Table");
    rig.harness.set_size(MIN_SIZE);
    rig.wait();
    rig.click(lane);
    rig
}

fn place(rig: &Rig, (name, width, [bottom, top]): Axes, step: usize, height: f32) -> Pos2 {
    rig.rect_of(name).lerp_inside([(step as f32 + 0.5) / width, (top - height) / (top - bottom)])
}

/// Clicks one step after another, starting with `first`.
fn draw(rig: &mut Rig, axes: Axes, first: usize, heights: &[f32]) {
    for (step, height) in (first..).zip(heights) {
        rig.click_at(place(rig, axes, step, *height), PointerButton::Primary, 1);
    }
}

fn drag_by_steps(rig: &mut Rig, (name, width, _): Axes, handle: &str, steps: f32) {
    rig.drag(handle, [steps * rig.rect_of(name).width() / width, 0.0]);
}

fn choose(rig: &mut Rig, menu: &str, item: &str) {
    rig.click(menu);
    rig.click(&format!("{item} in {menu}"));
}

fn part(rig: &Rig) -> PartSettings {
    rig.patch().sound.parts[Part::One]
}

fn notes(rig: &Rig) -> String {
    part(rig).notes.to_string()
}

#[test]
fn clicks_hit_exact_semitones_and_leave_the_source_alone() {
    let mut rig = in_lane("Notes");
    assert!(rig.rect_of("Notes lane").height() / 15.0 >= 10.0);
    draw(&mut rig, NOTES, 0, &[0.3, 3.7, 7.0]);
    rig.click("Loop");
    assert_eq!((notes(&rig).as_str(), part(&rig).source), ("| 0 4 7", Source::Envelope1));
}

#[test]
fn the_readout_names_the_value_under_the_pointer() {
    let mut rig = in_lane("Notes");
    rig.harness.hover_at(place(&rig, NOTES, 2, 7.2));
    rig.wait();
    assert!(rig.shows_text("Step 3: +7 st") && rig.setup() == Setup::default());
}

#[test]
fn a_chord_takes_two_clicks_and_clear_removes_it() {
    let mut rig = in_lane("Notes");
    choose(&mut rig, "Chords", "Minor 7 (0 3 7 10)");
    assert_eq!(notes(&rig), "| 0 3 7 10");
    rig.click("Clear");
    assert!(rig.setup() == Setup::default());
}

#[test]
fn the_length_the_loop_and_the_release_are_set_by_mouse() {
    let mut rig = in_lane("Notes");
    draw(&mut rig, NOTES, 0, &[12.0, 0.0, 4.0, 7.0]);
    rig.click("Loop");
    rig.click("Release");
    draw(&mut rig, NOTES, 4, &[2.0, 1.0]);
    drag_by_steps(&mut rig, NOTES, "Loop start", 1.0);
    assert_eq!(notes(&rig), "12 | 0 4 7 / 2 1");
    drag_by_steps(&mut rig, NOTES, "Release mark", 1.0);
    assert_eq!(notes(&rig), "12 | 0 4 7 2 / 1");
    drag_by_steps(&mut rig, NOTES, "Last step", -3.0);
    assert_eq!(notes(&rig), "12 | 0 4 /");
    rig.click("Release");
    rig.click("Loop");
    assert_eq!(notes(&rig), "12 0 4");
}

#[test]
fn the_range_grows_with_a_drag_past_the_edge_and_can_be_chosen() {
    let mut rig = in_lane("Notes");
    let start = place(&rig, NOTES, 0, 5.0);
    rig.drag_from(start, place(&rig, NOTES, 0, 19.0) - start);
    draw(&mut rig, ("Notes lane", 16.0, [-1.5, 20.5]), 1, &[16.0]);
    choose(&mut rig, "Range", "-24 to +24");
    draw(&mut rig, ("Notes lane", 16.0, [-25.5, 25.5]), 2, &[-24.0]);
    assert_eq!(notes(&rig), "19 16 -24");
}

#[test]
fn a_fixed_note_is_kept_moved_and_set_by_a_right_click() {
    let mut rig = in_lane("Notes");
    rig.paste("@48 0 @50");
    draw(&mut rig, NOTES, 1, &[7.0, 12.0]);
    assert_eq!(notes(&rig), "@48 7 @60");
    for step in [0, 1] {
        rig.click_at(place(&rig, NOTES, step, 3.0), PointerButton::Secondary, 1);
    }
    assert_eq!(notes(&rig), "0 @55 @60");
}

#[test]
fn widths_snap_to_the_usual_ones_unless_shift_is_down() {
    let mut rig = in_lane("Wave");
    draw(&mut rig, WIDTHS, 0, &[14.0, 23.0, 52.0, 73.0, 40.0]);
    rig.harness.event(Event::ModifiersChanged(Modifiers::SHIFT));
    let at = place(&rig, WIDTHS, 5, 23.0);
    rig.harness.hover_at(at);
    for pressed in [true, false] {
        let (button, modifiers) = (PointerButton::Primary, Modifiers::SHIFT);
        rig.harness.event(Event::PointerButton { pos: at, button, pressed, modifiers });
    }
    rig.wait();
    assert_eq!(part(&rig).wave.to_string(), "12.5 25 50 75 40 23");
}

#[test]
fn the_noise_part_draws_kinds_and_refuses_a_width() {
    let mut rig = in_lane("Wave");
    rig.click("Noise");
    draw(&mut rig, KINDS, 0, &[6.2, 3.0]);
    rig.paste("12.5 25");
    assert!(rig.shows_text("is not a kind of noise"));
    assert_eq!(rig.patch().sound.parts[Part::Noise].wave.to_string(), "6 3");
}

#[test]
fn text_can_be_typed_copied_and_pasted_and_a_bad_paste_changes_nothing() {
    let mut rig = in_lane("Notes");
    rig.fill_in(NOTES_TEXT, "12 7|0 4 7/0 -12");
    rig.paste("0 four 7");
    assert!(rig.shows_text("\"four\" is not a whole number"));
    assert_eq!(rig.text_in(NOTES_TEXT), "12 7 | 0 4 7 / 0 -12");

    let copy = rig.rect_of("Copy").center();
    rig.press_at(copy);
    rig.mouse_button(copy, PointerButton::Primary, false);
    rig.harness.step();
    let commands = &rig.harness.output().platform_output.commands;
    assert!(commands.contains(&OutputCommand::CopyText(notes(&rig))));
}

#[test]
fn drawing_a_level_switches_the_source_in_the_same_undo_step() {
    let mut rig = in_lane("Level");
    assert!(rig.shows_text("This part plays Envelope 1"));
    let start = place(&rig, LEVEL, 0, 14.0);
    rig.drag_from(start, place(&rig, LEVEL, 4, 6.0) - start);
    assert_eq!(part(&rig).user_table.to_string(), "01 03 05 07 FE 09 FF");
    assert_eq!(part(&rig).source, Source::Table);
    rig.click("Undo");
    assert!(rig.setup() == Setup::default());
}

#[test]
fn a_built_in_table_plays_as_soon_as_it_is_chosen() {
    let mut rig = in_lane("Level");
    choose(&mut rig, "Shapes", "Pluck");
    assert_eq!((part(&rig).source, part(&rig).table), (Source::Table, 3));
}

#[test]
fn a_late_vibrato_takes_two_clicks_and_keeps_the_levels() {
    let mut rig = in_lane("Pitch");
    rig.paste("06 03 FE 01 FD 05 0A");
    choose(&mut rig, "Vibrato", "Deep, very late");
    choose(&mut rig, "Vibrato", "Gentle, late");
    let expected = format!("06 03 {}FE 01 21 31 21 01 91 A1 91 FD 05 2A FF", "01 ".repeat(14));
    assert_eq!(part(&rig).user_table.to_string(), expected);
}

#[test]
fn a_late_trill_can_be_drawn_far_past_the_end() {
    let mut rig = in_lane("Pitch");
    draw(&mut rig, PITCH, 20, &[5.0, -5.0]);
    drag_by_steps(&mut rig, PITCH, "Loop start", -1.0);
    assert_eq!(part(&rig).user_table.to_string(), format!("{}FE 50 C0 FF", "00 ".repeat(20)));
}

#[test]
fn a_quick_stroke_ends_where_the_button_came_up() {
    let mut rig = in_lane("Level");
    let start = place(&rig, LEVEL, 0, 15.0);
    rig.flick(start, place(&rig, LEVEL, 12, 3.0) - start);
    assert_eq!(part(&rig).user_table.to_string(), "00 01 02 03 04 05 06 07 08 09 0A 0B FE 0C FF");
}

#[test]
fn steps_that_are_added_are_in_tune_and_keep_the_last_level() {
    for lane in ["Level", "Pitch"] {
        let mut rig = in_lane(lane);
        rig.paste("FE 22 92");
        rig.click("Release");
        rig.right_click("Steps");
        rig.type_text("5");
        rig.harness.key_press(egui::Key::Enter);
        rig.wait();
        assert_eq!(part(&rig).user_table.to_string(), "FE 22 92 FD 02 02 02 FF", "{lane}");
    }
    let mut rig = in_lane("Notes");
    rig.paste("| 0 4 @7 /");
    draw(&mut rig, ("Notes lane", 16.0, [-42.5, 13.5]), 5, &[12.0]);
    assert_eq!(notes(&rig), "| 0 4 @7 / 0 0 12");
}

#[test]
fn a_table_is_said_to_play_only_if_it_is_heard() {
    for (tab, is_heard) in [("Part 1", true), ("Part 2", false), ("Noise", false)] {
        let mut rig = in_lane(tab);
        draw(&mut rig, LEVEL, 0, &[9.0]);
        let said = ["now plays its table", "but it is not heard"].map(|text| rig.shows_text(text));
        assert_eq!(said, [is_heard, !is_heard], "{tab}");
    }
}

#[test]
fn a_table_gains_a_release_and_clearing_one_lane_keeps_the_other() {
    let mut rig = in_lane("Level");
    rig.paste("52 FE 01");
    rig.click("Release");
    draw(&mut rig, LEVEL, 2, &[9.0, 4.0]);
    assert_eq!(part(&rig).user_table.to_string(), "52 FE 01 FD 06 0B FF");
    rig.click("Clear");
    assert_eq!(part(&rig).user_table.to_string(), "50 FE 00 FD 00 00 FF");
    rig.click("Pitch");
    rig.click("Clear");
    assert_eq!(part(&rig).user_table.to_string(), "FE 00 FF");
}

#[test]
fn a_click_on_a_closed_lane_opens_it_and_draws_nothing() {
    let mut rig = in_lane("Level");
    let strip = rig.rect_of("Notes").right_center() + vec2(200.0, 0.0);
    rig.click_at(strip, PointerButton::Primary, 1);
    assert!(rig.shows_text("Notes lane") && rig.setup() == Setup::default());
}

#[test]
fn a_lane_that_is_not_heard_says_why() {
    let mut rig = in_lane("Notes");
    rig.click("Part 2");
    assert!(rig.shows_text("only in Unison and Multi mode"));
    rig.click("Noise");
    assert!(rig.shows_text("Noise has no pitch"));
    choose(&mut rig, "Noise Type", "Periodic Tuned");
    assert!(rig.patch().sound.noise_type == NoiseType::PeriodicTuned);
    assert!(!rig.shows_text("Noise has no pitch"));
}

#[test]
fn a_drawn_sequence_marks_the_project_and_survives_undo_redo_and_a_save() {
    let mut rig = in_lane("Notes");
    assert!(!rig.shared.has_unreported_edit.load(Relaxed));
    let start = place(&rig, NOTES, 0, 0.0);
    rig.drag_from(start, place(&rig, NOTES, 4, 12.0) - start);
    assert!(rig.shared.has_unreported_edit.load(Relaxed));
    rig.click("Wave");
    draw(&mut rig, WIDTHS, 0, &[25.0]);
    let drawn = rig.setup();
    assert_eq!((notes(&rig), part(&rig).wave.to_string()), ("0 3 6 9 12".into(), "25".into()));

    for (button, expected) in [("Undo", &Setup::default()), ("Redo", &drawn)] {
        rig.click(button);
        rig.click(button);
        assert!(rig.setup() == *expected, "{button}");
    }

    rig.click("Presets");
    rig.fill_in("Name to save as", "Mine");
    rig.click("New");
    assert!(rig.setup() == Setup::default());
    rig.fill_in("Search", "mine");
    rig.click("Mine");
    assert!(rig.setup() == drawn);
    rig.click("Table");
    assert!(rig.shows_text("Notes lane"));
}

#[test]
fn a_drawn_sequence_is_heard_in_a_take() {
    let mut rig = in_lane("Notes");
    draw(&mut rig, NOTES, 0, &[0.0, 12.0]);
    rig.click("Loop");
    rig.click("Record");
    rig.click("Arm");
    let (voice_id, channel, key) = (VoiceID::Wildcard, Channel::Number(0), Key::Number(69));
    rig.play(&[NoteEvent::NoteOn { timing: 0, voice_id, channel, key, velocity: 1.0 }]);
    rig.wait();
    rig.click("Stop recording");
    let path = rig.folder.path().join("take.vgm");
    rig.click("Save .vgm…");
    rig.choose_file(&path);

    let (log, _) = Vgm::read(&std::fs::read(path).unwrap()).unwrap().to_log(None).unwrap();
    let tone = crate::mos::Channel::One.generator();
    let period_in_step = |step: u32| log.registers_at(441 + 882 * step, 0).period(tone).count();
    assert_eq!([0, 1, 2, 3].map(period_in_step), [284, 142, 284, 142]);
}
