use std::fs;

use super::rig::Rig;

#[test]
fn a_scale_is_opened_and_cleared_and_a_bad_one_changes_nothing() {
    let mut rig = Rig::on_page("Scale…");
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
    rig.click("Close");
    rig.click("Undo");
    assert!(rig.setup() == tuned);
}
