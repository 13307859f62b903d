//! The zoom, the switch for the computer keys, and the keys that are left to the host.

use std::fs;
use std::sync::atomic::Ordering::Relaxed;

use egui::{Event, Key, Modifiers};
use nice_plug::prelude::Params;
use nice_plug_egui::KeyCapture;

use super::rig::Rig;
use crate::editor::layout::MIN_SIZE;
use crate::editor::preferences::Preferences;
use crate::plugin::Zoom;

fn choose_zoom(rig: &mut Rig, zoom: &str) {
    rig.click("Zoom");
    rig.click(&format!("Zoom {zoom} in Zoom"));
}

/// Returns those of the keys that the editor would keep from the host.
fn kept<'a>(rig: &Rig, names: &[&'a str]) -> Vec<&'a str> {
    let capture = rig.harness.state().keys_in_use(&rig.harness.ctx);
    let is_kept = |name: &&str| match &capture {
        KeyCapture::CaptureAll => true,
        KeyCapture::IgnoreAll => false,
        KeyCapture::CaptureKeys(keys) => keys.contains(&name.parse().unwrap()),
        KeyCapture::IgnoreKeys(keys) => !keys.contains(&name.parse().unwrap()),
    };
    names.iter().copied().filter(is_kept).collect()
}

fn hold(rig: &mut Rig, modifiers: Modifiers) {
    rig.harness.event(Event::ModifiersChanged(modifiers));
    rig.harness.step();
}

#[test]
fn a_chosen_zoom_is_saved_and_remembered_and_no_preset_changes_it() {
    let mut rig = Rig::on_page("Envelope");
    rig.harness.set_size(MIN_SIZE);
    rig.wait();
    assert!(!rig.shared.serialize_fields().contains_key("editor_zoom"));
    choose_zoom(&mut rig, "200%");
    assert!(rig.shared.has_unreported_edit.load(Relaxed));
    assert_eq!(Preferences::in_folder(rig.folder.path()).zoom(), Some(Zoom::MAX));
    rig.click("Next preset");
    assert_eq!(rig.shared.serialize_fields()["editor_zoom"], "200");
}

#[test]
fn a_zoom_that_cannot_be_remembered_still_applies_and_the_editor_says_why() {
    let mut rig = Rig::on_page("Envelope");
    fs::create_dir(rig.folder.path().join("editor.toml")).unwrap();
    choose_zoom(&mut rig, "75%");
    assert_eq!(*rig.shared.editor_zoom.lock(), Some(Zoom::MIN));
    assert!(rig.shows_text("will not be remembered") && rig.shows_text("not a regular file"));
}

#[test]
fn turning_off_the_computer_keys_silences_them_and_leaves_them_to_the_host() {
    let mut rig = Rig::on_page("Envelope");
    rig.harness.key_down(Key::G);
    rig.wait();
    assert!(rig.keeps_sounding());
    assert_eq!(kept(&rig, &["g", "k", "r"]), ["g", "k"]);
    rig.click("Computer keys");
    assert!(!rig.keeps_sounding());
    assert!(kept(&rig, &["g", "k", "r"]).is_empty());
    assert!(!Preferences::in_folder(rig.folder.path()).plays_computer_keys());
}

#[test]
fn a_window_opens_with_the_computer_keys_as_another_instance_left_them() {
    let mut rig = Rig::on_page("Envelope");
    rig.close_window();
    Preferences::in_folder(rig.folder.path()).set_plays_computer_keys(false).unwrap();
    rig.open_window();
    rig.harness.key_down(Key::G);
    rig.wait();
    assert!(!rig.keeps_sounding());
}

#[test]
fn typing_keeps_the_hosts_keys_until_a_knob_is_dragged() {
    const KEYS: &[&str] = &[" ", "r", "Enter", "Delete", "Shift", "F5"];
    let mut rig = Rig::on_page("Listing");
    assert!(kept(&rig, KEYS).is_empty());
    rig.click_at([400.0, 300.0].into(), egui::PointerButton::Primary, 1);
    assert_eq!(kept(&rig, KEYS), [" ", "r", "Enter", "Delete"]);
    hold(&mut rig, Modifiers::COMMAND);
    assert_eq!(kept(&rig, &["a", "c", "s", "z"]), ["a", "c", "z"]);
    hold(&mut rig, Modifiers::NONE);
    rig.drag("Gain", [0.0, 20.0]);
    assert!(kept(&rig, KEYS).is_empty());
}

#[test]
fn the_only_shortcuts_kept_are_undo_redo_and_a_paste_that_the_page_takes() {
    for (page, expected) in [("Envelope", &["v", "y", "z"][..]), ("Parts", &["y", "z"])] {
        let mut rig = Rig::on_page("Envelope");
        rig.click(page);
        hold(&mut rig, Modifiers::COMMAND);
        assert_eq!(kept(&rig, &["a", "c", "s", "v", "y", "z"]), expected, "{page}");
    }
}

#[test]
fn a_focused_button_answers_to_enter_and_leaves_space_to_the_host() {
    let mut rig = Rig::on_page("Envelope");
    rig.harness.key_press(Key::Tab);
    rig.wait();
    assert_eq!(kept(&rig, &[" ", "Enter", "ArrowUp"]), ["Enter", "ArrowUp"]);
    rig.harness.key_press(Key::Space);
    rig.wait();
    assert!(!rig.shows_text("in Zoom"));
    rig.harness.key_press(Key::Enter);
    rig.wait();
    assert!(rig.shows_text("in Zoom"));
}
