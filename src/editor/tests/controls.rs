use egui::{Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, Role, TouchPhase, vec2};
use egui_kittest::kittest::{NodeT, Queryable};

use super::rig::Rig;
use crate::editor::pages::Page;
use crate::settings::params::{Group, SPECS};
use crate::synth::{Mode, Patch};

const PEAK: &str = "Env 1 Attack Level (ALA)";

#[test]
fn a_drag_is_one_gesture_and_one_step_of_undo() {
    let mut rig = Rig::on_page("Envelope");
    rig.drag(PEAK, [0.0, 110.0]);
    let dragged = rig.patch();
    assert!((60..=66).contains(&dragged.sound.envelopes[0].ala));
    assert_eq!(rig.host.gestures(), (0, 1));

    rig.click("Undo");
    assert_eq!(rig.patch(), Patch::default());
    rig.harness.key_press_modifiers(Modifiers::COMMAND, Key::Y);
    rig.wait();
    assert_eq!((rig.patch(), rig.host.gestures()), (dragged, (0, 3)));
}

#[test]
fn shift_makes_a_drag_ten_times_finer() {
    let mut rig = Rig::on_page("Envelope");
    rig.harness.event(Event::ModifiersChanged(Modifiers::SHIFT));
    rig.drag(PEAK, [0.0, 110.0]);
    assert_eq!(rig.patch().sound.envelopes[0].ala, 120);
}

#[test]
fn a_notch_of_the_wheel_is_one_step_and_so_are_many_small_moves_of_a_touchpad() {
    let mut rig = Rig::on_page("Envelope");
    let knob = rig.harness.get_by_label(PEAK).rect().center();
    rig.harness.hover_at(knob);
    let mut peak_after = |unit, distance: f32, moves: usize| {
        for _ in 0..moves {
            let (delta, modifiers) = (vec2(0.0, -distance), Modifiers::NONE);
            rig.harness.event(Event::MouseWheel {
                unit,
                delta,
                modifiers,
                phase: TouchPhase::Move,
                source: MouseWheelSource::Unknown,
            });
        }
        rig.wait();
        rig.patch().sound.envelopes[0].ala
    };
    assert_eq!(peak_after(MouseWheelUnit::Line, 1.0, 2), 124);
    assert_eq!(peak_after(MouseWheelUnit::Point, 3.0, 10), 123);
}

#[test]
fn a_double_click_resets() {
    let mut rig = Rig::on_page("Envelope");
    rig.automate("env1_ala", 20.0);
    rig.double_click(PEAK);
    assert_eq!(rig.patch(), Patch::default());
}

#[test]
fn a_value_can_be_typed_and_a_bad_one_is_refused_with_the_range() {
    let mut rig = Rig::on_page("Envelope");
    for (control, text) in [("Gain", "-7.5"), ("Mode", "unison"), (PEAK, "200")] {
        rig.right_click(control);
        rig.type_text(text);
        rig.harness.key_press(Key::Enter);
        rig.wait();
    }
    let mut expected = Patch::default();
    (expected.machine.gain_db, expected.sound.mode) = (-7.5, Mode::Unison);
    assert_eq!(rig.patch(), expected);
    assert!(rig.shows_text("it takes 0 to 127"));
}

#[test]
fn automation_moves_the_controls_and_undo_leaves_it_alone() {
    let mut rig = Rig::on_page("Envelope");
    rig.click("Env 1 Pitch Repeat");
    rig.automate("env1_ala", 33.0);
    assert_eq!(rig.numeric_value(PEAK), Some(33.0));
    assert_eq!(rig.text_in("ENVELOPE statement"), "ENVELOPE 1,129,0,0,0,0,0,0,127,0,0,-32,33,126");
    rig.click("Undo");
    assert_eq!(rig.text_in("ENVELOPE statement"), "ENVELOPE 1,1,0,0,0,0,0,0,127,0,0,-32,33,126");
}

#[test]
fn an_edit_shows_before_the_host_takes_it_and_lapses_if_it_never_does() {
    let mut rig = Rig::on_page("Envelope");
    rig.harness.event(Event::Text("ENVELOPE 1,1,0,0,0,0,0,0,127,0,0,-32,50,50".into()));
    rig.harness.run_steps(4);
    assert_eq!(rig.numeric_value(PEAK), Some(50.0));
    rig.harness.run_steps(30);
    assert_eq!(rig.numeric_value(PEAK), Some(126.0));
}

#[test]
fn closing_the_window_ends_an_open_gesture() {
    let mut rig = Rig::on_page("Envelope");
    rig.press_at(rig.rect_of(PEAK).center() + vec2(0.0, 2.0));
    assert_eq!(rig.host.gestures(), (1, 0));
    rig.close_window();
    assert_eq!(rig.host.gestures(), (0, 1));
}

#[test]
fn every_parameter_has_a_control() {
    let mut rig = Rig::on_page("Envelope");
    // A channel's program is set by its Sound button, which the Band page's tests check.
    let specs = SPECS.iter().filter(|spec| spec.group != Group::Programs);
    let mut missing: Vec<_> = specs.map(|spec| spec.name.clone()).collect();
    rig.automate("mode", Mode::Unison as u8 as f32);
    for button in [
        "Play",
        "2",
        "3",
        "Envelope",
        "Envelope 2",
        "Envelope 3",
        "Envelope 4",
        "Parts",
        "Table",
        "Drums",
        "Graph",
        "Listing",
        "Band",
        "Record",
        "Scale…",
    ] {
        rig.click(button);
        for role in [Role::Slider, Role::ComboBox, Role::CheckBox] {
            for control in rig.harness.query_all_by_role(role) {
                missing.retain(|name| Some(name) != control.accesskit_node().label().as_ref());
            }
        }
    }
    assert_eq!(missing, [""; 0]);
}

#[test]
fn no_page_repaints_or_edits_while_nothing_happens() {
    let mut rig = Rig::on_page("Envelope");
    rig.click("Keyboard");
    for page in Page::ALL {
        rig.click(page.name_and_help().0);
        rig.wait();
        assert!(!rig.harness.ctx.has_requested_repaint(), "{page:?}");
    }
    assert_eq!((rig.patch(), rig.host.gestures()), (Patch::default(), (0, 0)));
}
