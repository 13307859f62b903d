use std::fs;

use super::rig::Rig;
use crate::editor::theme;

#[test]
fn a_file_is_replaced_only_when_that_is_confirmed() {
    let mut rig = Rig::on_page("Table");
    let path = rig.folder.path().join("old.syx");
    fs::write(&path, "old").unwrap();
    rig.click("Export .syx…");
    for (answer, is_kept) in [("Cancel", true), ("Replace", false)] {
        rig.choose_file(&path);
        rig.click(answer);
        assert_eq!(fs::read(&path).unwrap() == b"old", is_kept);
    }
}

#[test]
fn the_chooser_keeps_clicks_and_pastes_from_the_page_and_remembers_its_folder() {
    let mut rig = Rig::on_page("Table");
    let folder = rig.folder.path().to_owned();
    fs::write(folder.join("mine.txt"), "01 FE 22 FD 03").unwrap();
    rig.click("Open…");
    rig.choose_file(&folder);
    rig.paste("01 FE 22 FD 03");
    rig.click("Listing");
    assert!(rig.shows_text("mine.txt") && rig.setup() == Default::default());

    rig.click("Cancel");
    assert!(!rig.shows_text("mine.txt"));
    rig.click("Open…");
    rig.double_click("🗋 mine.txt");
    assert!(rig.setup() != Default::default());
}

#[test]
fn the_open_button_takes_the_typed_name_and_a_missing_file_is_reported() {
    let mut rig = Rig::on_page("Listing");
    let folder = rig.folder.path().to_owned();
    for name in ["one", "two"] {
        fs::write(folder.join(name), format!("10 REM {name}\n")).unwrap();
    }
    rig.click("Open…");
    rig.choose_file(&folder);
    rig.click("🗋 one");
    rig.type_file_name("two");
    rig.click("Open file");
    assert_eq!(rig.setup().listing.text(), "10 REM two\n");

    rig.click("Open…");
    rig.choose_file(&folder.join("three"));
    assert!(rig.shows_text("Cannot read") && rig.setup().listing.text() == "10 REM two\n");
}

#[test]
fn the_fonts_have_the_choosers_symbols() {
    let rig = Rig::on_page("Table");
    for symbol in "💾⬆⟲🗀🗋".chars() {
        assert!(
            rig.harness.ctx.fonts_mut(|fonts| fonts.has_glyph(&theme::BODY, symbol)),
            "{symbol}"
        );
    }
}
