use super::rig::Rig;
use crate::formats::test_images::{program, side, zip_of};

fn open_zip(rig: &mut Rig, button: &str, files: &[(&str, &[u8])]) {
    let path = rig.folder.path().join("pack.zip");
    std::fs::write(&path, zip_of(&[files, &[("notes.txt", b"Have fun.")]].concat())).unwrap();
    rig.click(button);
    rig.choose_file(&path);
}

#[test]
fn a_zips_files_are_offered_and_then_the_chosen_discs_programs() {
    let disc = side(&[("$.A", program(&["SOUND 1,1,1,1"])), ("$.B", program(&["SOUND 2,2,2,2"]))]);
    let files: [(&str, &[u8]); 2] = [("discs/one.ssd", &disc), ("two.bas", b"SOUND 3,3,3,3")];
    let mut rig = Rig::on_page("Listing");
    open_zip(&mut rig, "Open…", &files);
    assert!(rig.shows_text("Open two.bas") && !rig.shows_text("notes.txt"));
    rig.click("Cancel");
    assert!(!rig.shows_text("Open two.bas") && rig.setup() == Default::default());
    open_zip(&mut rig, "Open…", &files);
    rig.click("Open discs/one.ssd");
    rig.click("Open $.B");
    assert_eq!(rig.setup().listing.text(), "10 SOUND 2,2,2,2\n");
}

#[test]
fn each_page_takes_its_own_kind_of_file_from_a_zip() {
    let files: [(&str, &[u8]); 4] = [
        ("Bright.toml", b"format = 1\nchips = 3"),
        ("bell.bas", b"10 ENVELOPE 1,7,0,0,0,0,0,0,127,-4,0,-1,126,0"),
        ("fall.txt", b"00 07 FF"),
        ("fifths.scl", b"Fifths\n1\n3/2"),
    ];
    let opened_on = |page, button| {
        let mut rig = Rig::on_page(page);
        open_zip(&mut rig, button, &files);
        rig.setup()
    };
    assert_eq!(opened_on("Presets", "Open…").patch.machine.chips, 3);
    assert_eq!(opened_on("Envelope", "Open…").patch.sound.envelopes[0].t, 7);
    let table = opened_on("Table", "Open…").patch.sound.parts[crate::synth::Part::One].user_table;
    assert_eq!(table.to_string(), "00 07 FF");
    assert_eq!(opened_on("Scale…", "Open scale").scale.value.description, "Fifths");
}

#[test]
fn an_image_that_is_not_read_is_named() {
    let mut rig = Rig::on_page("Listing");
    open_zip(&mut rig, "Open…", &[("game.hfe", b"HXCPICFE")]);
    assert!(rig.shows_text("this is an HFE disc image"));
}
