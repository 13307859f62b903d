use std::fs;

use egui::Key;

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

#[test]
fn a_chooser_takes_typing_and_enter_at_once_and_keeps_the_extension() {
    let mut rig = Rig::on_page("Table");
    let folder = rig.folder.path().to_owned();
    let type_and_enter = |rig: &mut Rig, text: &str| {
        rig.type_text(text);
        rig.harness.key_press(Key::Enter);
        rig.wait();
    };
    rig.click("Export .syx…");
    type_and_enter(&mut rig, folder.join("mine").to_str().unwrap());
    rig.click("Export .syx…");
    type_and_enter(&mut rig, "");
    assert!(folder.join("mine.syx").exists() && folder.join("table.syx").exists());

    rig.click("Open…");
    type_and_enter(&mut rig, folder.to_str().unwrap());
    type_and_enter(&mut rig, "mine.syx");
    assert!(rig.shows_text("now plays its table"));
}

#[test]
fn a_file_of_another_kind_is_named_with_the_place_to_open_it_and_changes_nothing() {
    let files: [(&str, &[u8], &str, &[&str]); 5] = [
        ("a.toml", b"format = 1", "a preset, so open it on the Presets page", &["Presets"]),
        ("a.bas", b"10 END", "listing, so open it on the Listing page", &["Listing", "Envelope"]),
        ("a.eef", b"00 07 FF", "a table, so open it on the Table page", &["Table"]),
        (
            "a.scl",
            b"Fifths\n1\n3/2",
            "scale, so open it as the Scale, with the header",
            &["Scale…"],
        ),
        ("tune", b"MThd\0\0\0\x06\0\0\0\x01\0\x60", "a MIDI file, so open it in your", &[]),
    ];
    for page in ["Table", "Listing", "Envelope", "Presets", "Scale…"] {
        let mut rig = Rig::on_page(page);
        for (name, bytes, advice, _) in files.iter().filter(|(.., pages)| !pages.contains(&page)) {
            let path = rig.folder.path().join(name);
            fs::write(&path, bytes).unwrap();
            rig.click(if page == "Scale…" { "Open scale" } else { "Open…" });
            rig.choose_file(&path);
            assert!(
                rig.shows_text(advice) && rig.setup() == Default::default(),
                "{name} on {page}"
            );
        }
    }
}
