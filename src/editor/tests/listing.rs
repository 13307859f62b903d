use std::fs;

use super::rig::Rig;
use crate::formats::test_images as images;
use crate::synth::Mode;

#[test]
fn run_plays_a_pasted_listing_from_any_mode_until_stop() {
    let mut rig = Rig::on_page("Listing");
    rig.paste("10 REPEAT SOUND 2,-15,101,5\r\n20 UNTIL FALSE");
    rig.click("Run");
    assert_eq!(rig.patch().sound.mode, Mode::Listing);
    assert!(rig.shows_text("Channel 2: C5") && rig.keeps_sounding());
    rig.click("Stop");
    assert!(!rig.keeps_sounding());
}

#[test]
fn a_paste_loses_its_markdown_code_fence() {
    let mut rig = Rig::on_page("Listing");
    rig.paste("```basic\r\n10 SOUND 1,-15,53,5\r\n```");
    assert_eq!(rig.setup().listing.text(), "10 SOUND 1,-15,53,5\n");
}

#[test]
fn an_error_names_its_line_and_the_text_is_kept() {
    let mut rig = Rig::on_page("Listing");
    let text = "10 SOUND 1,-15,53,5\n20 GOTO 99";
    rig.paste(text);
    assert!(rig.shows_text("Line 20: there is no line 99"));
    assert_eq!(rig.setup().listing.text(), text);
}

#[test]
fn typing_is_committed_after_a_pause_or_when_the_window_closes() {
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
        rig.choose_file(&path);
        assert_eq!(rig.setup().listing.text(), "10 SOUND 1,-9,5,5\n");
    }
    assert!(rig.shows_text("this is binary data"));
}

/// Opens a disc on the page that is showing.
fn open_disc(rig: &mut Rig) {
    let envelope = "ENVELOPE 7,3,0,0,0,0,0,0,127,-4,0,-1,126,0";
    let files = [
        ("$.Game", images::program(&[envelope, "SOUND 1,7,1,1"])),
        ("$.Menu", images::program(&["CHAIN\"Tune\""])),
        ("$.Tune", images::program(&["SOUND 2,-15,101,-1"])),
    ];
    let path = rig.folder.path().join("disc.ssd");
    fs::write(&path, images::side(&files)).unwrap();
    rig.click("Open…");
    rig.choose_file(&path);
    fs::remove_file(path).unwrap();
}

#[test]
fn a_discs_programs_are_offered_and_the_chosen_one_keeps_what_it_chains() {
    let mut rig = Rig::on_page("Listing");
    open_disc(&mut rig);
    rig.click("Open $.Menu");
    let listing = rig.setup().listing;
    assert_eq!(listing.text(), "10 CHAIN\"Tune\"\n");
    assert!(listing.recording().makes_sound() && rig.shows_text("$.Menu, from a disc"));
    rig.click("Undo");
    assert!(rig.setup() == Default::default());
    rig.click("Redo");
    assert!(rig.setup().listing == listing);
}

#[test]
fn a_discs_envelopes_are_offered() {
    let mut rig = Rig::on_page("Envelope");
    open_disc(&mut rig);
    assert!(rig.shows_text("$.Game"));
    rig.click("Take envelope 1 of the listing");
    assert_eq!((rig.patch().sound.envelopes[0].t, rig.patch().sound.envelopes[0].ad), (3, -4));
}

#[test]
fn a_question_is_shown_until_keystrokes_answer_it() {
    let mut rig = Rig::on_page("Listing");
    rig.paste("10 PRINT \"Ready?\":SOUND 1,-15,GET,5");
    assert!(rig.shows_text("after printing \"Ready?\""));
    rig.fill_in("Keystrokes", "Y");
    assert_eq!(rig.setup().listing.keys(), "Y");
    assert!(rig.shows_text("The program takes 1.25 s"));
}
