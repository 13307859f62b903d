//! Soft bass in each kind of file. `tests/machine` boots a disc that has it.

use super::vgm::{Log, QUARTER_SECOND, vgm};
use super::*;

const SOFT_BASS: &str = "--set=soft_bass=On";

#[test]
fn a_vgm_with_exact_timing_plays_low_notes_at_their_pitch_by_switching_an_attenuator() {
    let folder = Folder::with(song(&[33, 45, 57]));
    folder.render_to("out.vgm", &[SOFT_BASS, "--set=mode=Mono"]);
    let bytes = folder.read("out.vgm");
    assert_eq!(Log::read(&bytes).channels_at(5000, 0)[1].0, 1);
    let audio = Folder::with(bytes).render(&[]);
    for (start, hz) in [(0.05, 55.0), (0.3, 110.0), (0.55, 220.0)] {
        let note = audio.between(start, start + 2.0 / 11.0);
        assert!(
            note.amplitude_at(hz) > 2.5 * note.amplitude_at(3.0 * hz)
                && note.amplitude_at(hz) > 0.07
        );
    }
}

#[test]
fn only_a_vgm_that_has_soft_bass_warns_that_some_players_mute_it() {
    let warning = |key, output| Folder::with(song(&[key])).render_to(output, &[SOFT_BASS]);
    assert_eq!(
        warning(36, "out.vgm"),
        "warning: in the VGM, soft bass is silent in some players, such as those that use libgme\n"
    );
    assert_eq!([warning(60, "out.vgm"), warning(36, "out.ssd")], ["", ""]);
}

#[test]
fn a_vgm_on_frames_moves_low_notes_up_and_says_so() {
    let folder = Folder::with(song(&[33]));
    let warning = folder.render_to("out.vgm", &[SOFT_BASS, "--frames", "50"]);
    assert!(warning.contains("1 note that is too low"), "{warning}");
    assert_eq!(Log::read(&folder.read("out.vgm")).channels_at(5000, 0)[1].0, 568);
}

#[test]
fn a_disc_has_the_soft_player_only_if_a_note_needs_it() {
    let is_unchanged = |key| {
        let folder = Folder::with(song(&[key]));
        folder.render_to("plain.ssd", &[]);
        folder.render_to("soft.ssd", &[SOFT_BASS]);
        folder.read("plain.ssd") == folder.read("soft.ssd")
    };
    assert!(is_unchanged(47) && !is_unchanged(46));
}

#[test]
fn another_tools_mark_of_soft_bass_is_ignored_as_the_chip_ignores_it() {
    let disc = |high| {
        let folder =
            Folder::with(vgm(&[], &[&[0x50, 0x8c, 0x50, high, 0x50, 0x90], &QUARTER_SECOND]));
        folder.render_to("out.ssd", &[]);
        folder.read("out.ssd")
    };
    assert!(disc(0x51) == disc(0x11));
}
