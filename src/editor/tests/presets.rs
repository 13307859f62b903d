use std::fs;

use egui_kittest::kittest::Queryable;
use nice_plug::prelude::Params;

use super::rig::Rig;
use crate::plugin::Shared;
use crate::settings::Setup;
use crate::settings::presets::Library;

#[test]
fn a_saved_preset_brings_everything_back_and_its_load_can_be_undone() {
    let mut rig = Rig::on_page("Graph");
    rig.paste("(0,45ms) (255,1s) (0,0)");
    rig.automate("gain", -9.0);
    let saved = rig.setup();
    rig.click("Presets");
    rig.fill_in("Name to save as", "Mine");
    assert!(rig.folder.path().join("Mine.toml").is_file());

    rig.click("New");
    assert!(rig.setup() == Setup::default());
    rig.automate("chips", 4.0);
    let before_load = rig.setup();
    rig.fill_in("Search", "mine");
    rig.click("Mine");
    assert!(rig.setup() == saved);
    rig.click("Undo");
    assert!(rig.setup() == before_load);
    assert_eq!((rig.shared.preset_name.lock().as_str(), rig.host.gestures().0), ("", 0));
}

#[test]
fn presets_new_undo_and_the_edited_mark_leave_the_bypass_alone() {
    let mut rig = Rig::on_page("Band");
    rig.click("Next preset");
    rig.click("Bypass");
    assert!(rig.patch().machine.bypass && rig.harness.query_by_label("Edited").is_none());
    for button in ["Undo", "Redo", "Next preset", "Presets", "New", "Undo"] {
        rig.click(button);
        assert!(rig.patch().machine.bypass, "{button}");
    }
}

#[test]
fn saving_over_a_preset_asks_first() {
    let mut rig = Rig::on_page("Presets");
    let path = rig.folder.path().join("Mine.toml");
    fs::write(&path, "old").unwrap();
    rig.fill_in("Name to save as", "Mine");
    rig.click("Cancel");
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    rig.click("Save");
    rig.click("Replace");
    assert_eq!(fs::read_to_string(&path).unwrap(), "format = 1\n");
}

#[test]
fn saving_over_a_preset_keeps_its_description() {
    let mut rig = Rig::on_page("Presets");
    let path = rig.folder.path().join("Mine.toml");
    fs::write(&path, "format = 1\nabout = 'For the chorus'\nchips = 2").unwrap();
    rig.fill_in("Name to save as", "Mine");
    rig.click("Replace");
    assert_eq!(fs::read_to_string(&path).unwrap(), "format = 1\nabout = \"For the chorus\"\n");
}

#[test]
fn a_name_that_is_a_path_is_refused() {
    let mut rig = Rig::on_page("Presets");
    rig.fill_in("Name to save as", "a/b");
    assert!(rig.shows_text("cannot contain '/'"));
    assert_eq!(rig.folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_damaged_preset_is_reported_changes_nothing_and_can_be_stepped_past() {
    let mut rig = Rig::on_page("Envelope");
    fs::write(rig.folder.path().join("A.toml"), "format = 1\nchips = 3").unwrap();
    fs::write(rig.folder.path().join("B.toml"), "format = 1\nchips = 2\ngain = \"loud\"").unwrap();
    rig.open_window();
    rig.click("Previous preset");
    assert!(rig.shows_text("B.toml is not a usable preset") && rig.setup() == Setup::default());
    rig.click("Previous preset");
    assert_eq!(rig.patch().machine.chips, 3);
}

#[test]
fn every_factory_preset_loads_exactly_and_can_be_drawn() {
    let mut rig = Rig::on_page("Envelope");
    let pages = ["Envelope", "Table", "Graph", "Listing"].into_iter().cycle();
    for (file, page) in (Library { user_folder: None }).entries().iter().zip(pages) {
        rig.click("Next preset");
        rig.click(page);
        assert!(rig.setup() == file.load().unwrap().setup, "{}", file.name);
    }
}

#[test]
fn the_name_is_saved_with_the_project() {
    let mut rig = Rig::on_page("Presets");
    rig.fill_in("Name to save as", "Mine");
    let (reloaded, _) = Shared::new();
    reloaded.deserialize_fields(&rig.shared.serialize_fields());
    assert_eq!(*reloaded.preset_name.lock(), "Mine");
}

#[test]
fn the_pages_turn_to_what_a_preset_uses() {
    let mut rig = Rig::on_page("Envelope");
    fs::write(rig.folder.path().join("A.toml"), "format = 1\npart1_source = 'Envelope 3'").unwrap();
    rig.open_window();
    rig.click("Previous preset");
    assert!(rig.text_in("ENVELOPE statement").starts_with("ENVELOPE 3,"));
}
