use std::fs;

use egui_kittest::kittest::{NodeT, Queryable};

use super::rig::Rig;
use crate::synth::MidiChannel;

fn program_shown(rig: &Rig, channel: u8) -> String {
    rig.harness
        .get_by_label(&format!("Channel {channel} Program"))
        .accesskit_node()
        .value()
        .unwrap()
}

#[test]
fn a_channels_program_can_be_chosen_and_played_and_its_level_shows() {
    let mut rig = Rig::on_page("Song");
    assert_eq!([program_shown(&rig, 3), program_shown(&rig, 10)], ["Grand Piano", "Drums"]);
    for control in
        ["General MIDI", "Channel 3 Program", "Flute in Channel 3 Program", "Play channel 3"]
    {
        rig.click(control);
    }
    assert_eq!(
        (rig.patch().machine.programs[MidiChannel::new(2)], &*program_shown(&rig, 3)),
        (73, "Flute")
    );
    rig.press_at(rig.rect_of("Keyboard").center());
    rig.wait();
    let level = |channel| rig.numeric_value(&format!("Channel {channel} level")).unwrap();
    assert!(level(3) > 5.0 && level(1) == 0.0);
}

#[test]
fn undo_takes_back_a_program() {
    let mut rig = Rig::on_page("Song");
    for control in ["Channel 1 Program", "Flute in Channel 1 Program", "Undo"] {
        rig.click(control);
    }
    assert_eq!(program_shown(&rig, 1), "Grand Piano");
}

#[test]
fn a_scale_is_opened_and_cleared_and_a_bad_one_changes_nothing() {
    let mut rig = Rig::on_page("Song");
    let open = |rig: &mut Rig, contents: &[u8]| {
        let path = rig.folder.path().join("a.scl");
        fs::write(&path, contents).unwrap();
        rig.click("Open scale");
        rig.choose_file(&path);
    };
    open(&mut rig, b"Fifths \xe9\r\n2\r\n3/2\r\n2\r\n");
    let tuned = rig.setup();
    assert!(
        rig.shows_text("2 notes. Fifths é")
            && tuned.patch.machine.key_pitches.get(62) == Some(72.0)
    );
    open(&mut rig, b"Bad\n1\n3/0\n");
    assert!(rig.shows_text("line 3") && rig.setup() == tuned);
    rig.click("Clear scale");
    assert!(rig.setup() == Default::default());
    rig.click("Undo");
    assert!(rig.setup() == tuned);
}
