//! Opening trackers' instruments on the Table page.

use std::fs;

use super::rig::Rig;
use crate::settings::Setup;
use crate::synth::{Part, Source};

/// Returns a DefleMask instrument for the SN76489 that fades, and loops a major chord.
fn major_stab() -> Vec<u8> {
    let sequence = |values: &[i32], loop_index: u8| {
        let words = values.iter().flat_map(|value| value.to_le_bytes());
        [values.len() as u8].into_iter().chain(words).chain([loop_index]).collect::<Vec<_>>()
    };
    let (header, relative_notes, no_duty_or_wave) = (vec![11, 3, 0], vec![0], vec![0, 0]);
    [
        header,
        sequence(&[15, 12, 9], 255),
        sequence(&[12, 16, 19], 0),
        relative_notes,
        no_duty_or_wave,
    ]
    .concat()
}

fn open(rig: &mut Rig, name: &str, bytes: &[u8]) {
    let path = rig.folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    rig.click("Open…");
    rig.choose_file(&path);
}

#[test]
fn an_instrument_opens_in_the_shown_part_with_its_warning_as_one_undo_step() {
    let mut rig = Rig::on_page("Table");
    rig.click("Part 2");
    open(&mut rig, "Stab.dmp", &major_stab());
    let part = rig.patch().sound.parts[Part::Two];
    assert_eq!((part.source, part.notes.to_string()), (Source::Table, "| 0 4 7".into()));
    let levels = part.user_table.steps().iter().map(|step| step.attenuation().steps());
    assert_eq!(levels.take(3).collect::<Vec<_>>(), [0, 3, 6]);
    assert_eq!(rig.patch().sound.parts[Part::One], Setup::default().patch.sound.parts[Part::One]);
    assert!(rig.shows_text("Opened Stab in Part 2") && rig.shows_text("Part 2 is heard only"));
    rig.click("Undo");
    assert!(rig.setup() == Setup::default() && !rig.shows_text("Part 2 is heard only"));
}

#[test]
fn a_damaged_instrument_is_refused_by_name_and_changes_nothing() {
    let mut rig = Rig::on_page("Table");
    for (name, bytes) in [("Short.dmp", &major_stab()[..9]), ("Other.fui", b"00 01 02")] {
        open(&mut rig, name, bytes);
        assert!(rig.shows_text(&format!("{name}: ")) && rig.setup() == Setup::default(), "{name}");
    }
}
