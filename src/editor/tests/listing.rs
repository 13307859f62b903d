use std::fs;

use super::rig::Rig;
use crate::synth::Mode;

#[test]
fn run_plays_a_pasted_listing_from_any_mode_until_stop() {
    let mut rig = Rig::on_page("Listing");
    rig.paste("10 REPEAT SOUND 2,-15,101,5\r\n20 UNTIL FALSE");
    rig.click("Run");
    assert_eq!(rig.patch().mode, Mode::Listing);
    assert!(rig.says("Channel 2: C5") && rig.keeps_sounding());
    rig.click("Stop");
    assert!(!rig.keeps_sounding());
}

#[test]
fn an_error_names_its_line_and_the_text_is_kept() {
    let mut rig = Rig::on_page("Listing");
    let text = "10 SOUND 1,-15,53,5\n20 GOTO 99";
    rig.paste(text);
    assert!(rig.says("Line 20: there is no line 99"));
    assert_eq!(rig.setup().listing.text(), text);
}

#[test]
fn typing_is_taken_after_a_pause_or_when_the_window_closes() {
    let mut rig = Rig::on_page("Listing");
    rig.fill_in("BASIC listing", "10 REM");
    assert_eq!(rig.setup().listing.text(), "10 REM\n");
    rig.type_text("20");
    rig.harness.step();
    assert_eq!(rig.setup().listing.text(), "10 REM\n");
    rig.close_window();
    assert_eq!(rig.setup().listing.text(), "10 REM\n20");
}

#[test]
fn open_reads_a_listing_and_refuses_a_file_that_is_not_one() {
    let mut rig = Rig::on_page("Listing");
    for (name, bytes) in [("tune", &b"10 SOUND 1,-9,5,5\r"[..]), ("junk", &[1; 99])] {
        let path = rig.folder.path().join(name);
        fs::write(&path, bytes).unwrap();
        rig.click("Open…");
        rig.fill_in("File name", path.to_str().unwrap());
        assert_eq!(rig.setup().listing.text(), "10 SOUND 1,-9,5,5\n");
    }
    assert!(rig.says("this is binary data"));
}
