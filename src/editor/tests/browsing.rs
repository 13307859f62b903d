//! The Presets page's list, its search, its switches, and the instruments that it opens.

use std::fs;
use std::sync::atomic::Ordering::Relaxed;

use nice_plug::prelude::Params;

use super::performing::{note_on, retune_middle_c};
use super::rig::Rig;
use crate::editor::layout::MIN_SIZE;
use crate::plugin::{PresetSwitches, Shared};
use crate::settings::presets::Library;
use crate::settings::{Setup, Text};
use crate::synth::Part;

fn add_preset(rig: &mut Rig, name: &str, lines: &str) {
    let path = rig.folder.path().join(format!("{name}.toml"));
    fs::write(path, format!("format = 1\n{lines}")).unwrap();
    rig.open_window();
    rig.wait();
}

fn rig_with_own_tuning() -> Rig {
    let mut rig = Rig::on_page("Presets");
    for (id, value) in [("mpe", 1.0), ("bend_range", 12.0), ("a4", 432.0)] {
        rig.automate(id, value);
    }
    rig.shared.edit_texts(|setup| {
        Text::Scale.set(setup, "Fifths\n2\n3/2\n2/1\n").unwrap();
        Text::Keymap.set(setup, "0\n0\n127\n60\n60\n256.0\n0\n").unwrap();
    });
    rig
}

#[test]
fn the_lock_keeps_the_tuning_by_every_way_of_loading() {
    let mut rig = rig_with_own_tuning();
    add_preset(&mut rig, "Mine", "chips = 3\na4 = 450\nbend_range = 7");
    let own = rig.setup();
    let has_own_tuning = |rig: &Rig| {
        let Setup { patch, scale, keymap, .. } = rig.setup();
        (patch.machine.mpe, patch.sound.bend_range, patch.machine.a4_hz) == (true, 12, 432.0)
            && (scale, keymap) == (own.scale.clone(), own.keymap.clone())
            && patch.machine.key_pitches == own.patch.machine.key_pitches
    };
    rig.click("Lock tuning");
    for button in ["Next preset", "Previous preset", "Mine", "New"] {
        rig.click(button);
        assert!(has_own_tuning(&rig) && !rig.shows_text("Edited"), "{button}");
    }
    rig.click("Open…");
    rig.choose_file(&rig.folder.path().join("Mine.toml"));
    assert!(has_own_tuning(&rig) && rig.patch().machine.chips == 3);
    rig.click("Undo");
    assert!(rig.setup() == own);

    rig.click("Redo");
    assert!(!rig.shows_text("Edited"));
    rig.click("Lock tuning");
    assert!(rig.shows_text("Edited"));
    rig.click("Mine");
    assert!(
        rig.patch().machine.a4_hz == 450.0
            && !rig.patch().machine.mpe
            && rig.setup().scale.text.is_empty()
    );
}

#[test]
fn the_lock_keeps_a_tuning_that_came_by_mts() {
    let mut rig = Rig::on_page("Presets");
    rig.play(&[retune_middle_c()]);
    for expected in [": E4", ": C4"] {
        rig.click("Lock tuning");
        rig.click("Plain Square");
        rig.play(&[note_on(0, 60)]);
        rig.wait();
        assert!(rig.shows_text(expected));
    }
}

#[test]
fn the_switches_are_saved_with_the_project_and_not_with_a_preset() {
    let mut rig = Rig::on_page("Presets");
    let (old_state, (reloaded, _)) = (rig.shared.serialize_fields(), Shared::new());
    for (button, locks_tuning) in [("Preview", false), ("Lock tuning", true)] {
        rig.click(button);
        assert!(rig.shared.has_unreported_edit.swap(false, Relaxed));
        reloaded.deserialize_fields(&rig.shared.serialize_fields());
        assert_eq!(
            *reloaded.preset_switches.lock(),
            PresetSwitches { previews: true, locks_tuning }
        );
    }
    reloaded.deserialize_fields(&old_state);
    assert_eq!(*reloaded.preset_switches.lock(), PresetSwitches::default());
    rig.fill_in("Name to save as", "Mine");
    assert_eq!(fs::read_to_string(rig.folder.path().join("Mine.toml")).unwrap(), "format = 1\n");
}

#[test]
fn search_needs_every_word_in_a_name_category_or_description() {
    let mut rig = Rig::on_page("Presets");
    add_preset(&mut rig, "Mine", "about = 'Slow Vibrato for the chorus'");
    let names = ["Singing Lead", "Violin", "Mine", "Noise Kit"];
    for (search, expected) in [
        ("vibrato", [true, true, true, false]),
        (" VIBRATO  instruments", [false, true, false, false]),
        ("chorus user min", [false, false, true, false]),
    ] {
        rig.fill_in("Search", search);
        assert_eq!(names.map(|name| rig.shows_text(name)), expected, "{search}");
    }
    // The description is not read again.
    fs::remove_file(rig.folder.path().join("Mine.toml")).unwrap();
    rig.fill_in("Search", "chorus");
    assert!(rig.shows_text("Mine"));
}

#[test]
fn every_factory_preset_is_in_view_in_the_smallest_window() {
    let mut rig = Rig::on_page("Presets");
    rig.harness.set_size(MIN_SIZE);
    add_preset(&mut rig, "Mine", "");
    let foot =
        rig.rect_of(&format!("Your own presets are files in {}", rig.folder.path().display()));
    for file in (Library { user_folder: None }).entries() {
        let row = rig.rect_of(&file.name);
        assert!(row.bottom() < foot.top() - 6.0, "{} is at {row}", file.name);
    }
}

#[test]
fn stepping_scrolls_a_long_list_to_the_preset() {
    let mut rig = Rig::on_page("Presets");
    for number in 100..300 {
        fs::write(rig.folder.path().join(format!("{number}.toml")), "format = 1").unwrap();
    }
    add_preset(&mut rig, "Last", "");
    let keyboard_top = rig.rect_of("Keyboard").top();
    assert!(rig.rect_of("Last").top() > keyboard_top);
    rig.click("Previous preset");
    assert!(rig.rect_of("Last").bottom() < keyboard_top);
}

/// An SN76489 `.dmp` with one volume of 12, one note of 7 and no other macro.
const FIFTH: &[u8] = b"\x0b\x03\0\x01\x0c\0\0\0\xff\x01\x13\0\0\0\xff\0\0\0";

fn open_file(rig: &mut Rig, name: &str, bytes: &[u8]) {
    let path = rig.folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    rig.click("Open…");
    rig.choose_file(&path);
}

#[test]
fn a_tracker_instrument_plays_on_part_1_even_after_a_kit_and_can_be_undone() {
    let mut rig = Rig::on_page("Presets");
    rig.click("Noise Kit");
    let kit = rig.setup();
    rig.shared.has_unreported_edit.store(false, Relaxed);
    open_file(&mut rig, "fifth.dmp", FIFTH);
    assert!(
        rig.shows_text("Opened fifth.dmp in Part 1")
            && rig.shared.has_unreported_edit.load(Relaxed)
    );
    rig.play(&[note_on(0, 60)]);
    rig.wait();
    assert!(rig.shows_text(": G4"));
    rig.click("Undo");
    assert!(rig.setup() == kit);
}

#[test]
fn a_tracker_instruments_warning_is_shown() {
    let mut rig = Rig::on_page("Presets");
    add_preset(&mut rig, "Mine", "part3_notes = '0 4'\nsequence_step = 3");
    rig.click("Mine");
    open_file(&mut rig, "fifth.dmp", FIFTH);
    assert!(rig.shows_text("Opened fifth.dmp: its sequences play 3 times too slowly"));
    assert_eq!(rig.patch().sound.parts[Part::One].notes.to_string(), "7");
}

#[test]
fn a_damaged_instrument_is_refused_by_name_and_changes_nothing() {
    let mut rig = Rig::on_page("Presets");
    rig.click("Noise Kit");
    let kit = rig.setup();
    for (name, bytes) in [("short.dmp", &FIFTH[..6]), ("text.fui", b"format = 1")] {
        open_file(&mut rig, name, bytes);
        assert!(rig.shows_text(name) && !rig.shows_text("Opened") && rig.setup() == kit, "{name}");
    }
}
