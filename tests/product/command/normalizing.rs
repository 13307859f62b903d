//! `--normalize`.

use super::real_chips::{controller, track};
use super::vgm::{A440, Log, QUARTER_SECOND, vgm};
use super::*;

const NORMALIZE: &str = "--normalize";

/// Two notes that are 8 dB apart, on a MIDI channel that is turned far down.
fn quiet_song() -> Folder {
    track(vec![controller(7, 40), melody(0, &[60]), vec![note(0, 0, 64, 55), note(50, 0, 64, 0)]])
}

#[test]
fn a_wavs_peak_is_brought_up_or_down_to_minus_1_dbfs() {
    for gain in ["--set=gain=-20", "--set=gain=24"] {
        let folder = Folder::with(band());
        assert_eq!(
            folder.render_to("out.wav", &[NORMALIZE, gain, "--stems"]).matches("clip").count(),
            0
        );
        let mix = folder.wav("out.wav");
        assert_near(20.0 * mix.peak().log10(), -1.0, 0.001);
        let stems = ["1", "2", "3", "noise"].map(|name| folder.wav(&format!("out-{name}.wav")));
        let sum: f32 = stems.iter().map(|stem| stem.left[5000]).sum();
        assert_near(sum.into(), mix.left[5000].into(), 1e-5);
    }
}

#[test]
fn a_silent_render_stays_silent() {
    let folder = Folder::with(song(&[60]));
    assert!(folder.render(&[NORMALIZE, "--set=part1_volume=0"]).is_silent());
}

#[test]
fn a_vgms_loudest_note_is_at_full_level_and_the_others_keep_their_distance() {
    let levels = |flags: &[&str]| {
        let folder = quiet_song();
        folder.render_to("out.vgm", &[flags, &["--set=mode=Mono"]].concat());
        let log = Log::read(&folder.read("out.vgm"));
        [5000, 16_000].map(|sample| log.channels_at(sample, 0)[1].1)
    };
    assert_eq!((levels(&[]), levels(&[NORMALIZE])), ([10, 14], [0, 4]));
}

#[test]
fn a_note_that_was_too_soft_for_the_chip_is_heard_once_it_is_raised() {
    let folder = track(vec![controller(7, 15), melody(0, &[60])]);
    assert!(folder.render_to("out.vgm", &[]).contains("silent"));
    assert_eq!(folder.render_to("out.vgm", &[NORMALIZE]), "");
    assert_eq!(Log::read(&folder.read("out.vgm")).channels_at(5000, 0)[1].1, 0);
}

#[test]
fn a_vgm_that_is_the_input_is_raised_too() {
    let folder = Folder::with(vgm(
        &[],
        &[&A440[..4], &[0x50, 0x96], &QUARTER_SECOND, &[0x50, 0x99], &QUARTER_SECOND],
    ));
    folder.render_to("out.vgm", &[NORMALIZE]);
    let log = Log::read(&folder.read("out.vgm"));
    assert_eq!([0, 12_000].map(|sample| log.channels_at(sample, 0)[3]), [(284, 0), (284, 3)]);
}
