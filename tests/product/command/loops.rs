//! Where a MIDI file loops, and where it ends.

use super::real_chips::{FIXED, controller, marker, track};
use super::*;

/// Plays C, D, E and F for a quarter of a second each, with these controllers before each note and
/// after the last. Returns the tune with its loop played twice.
fn looped(controllers: [&[u8]; 5]) -> Vec<u8> {
    let keys: [&[u8]; 5] = [&[60], &[62], &[64], &[65], &[]];
    let events = controllers.into_iter().zip(keys).flat_map(|(numbers, keys)| {
        numbers.iter().map(|number| controller(*number, 0)).chain([melody(0, keys)])
    });
    let folder = track(events.collect());
    assert_eq!(folder.render_to("out.wav", &[FIXED, "--loops=2"]), "");
    folder.wav("out.wav").tune(0.25)
}

fn rest(seconds: u32) -> Vec<TrackEvent<'static>> {
    vec![meta(200 * seconds, MetaMessage::Text(b""))]
}

#[test]
fn each_pair_of_loop_controllers_marks_a_loop() {
    for [start, end] in [[110, 111], [116, 117], [118, 119]] {
        assert_eq!(looped([&[], &[start], &[], &[end], &[]]), [60, 62, 64, 62, 64], "{start}");
    }
    assert_eq!(looped([&[110, 111], &[116, 116], &[], &[117, 117], &[]]), [60, 62, 64, 62, 64]);
    assert_eq!(looped([&[116], &[118, 117], &[], &[119], &[]]), [60, 62, 64, 62, 64]);
}

#[test]
fn of_several_cc_111_the_last_starts_the_loop() {
    assert_eq!(looped([&[], &[111], &[111], &[], &[]]), [60, 62, 64, 65, 64, 65]);
}

#[test]
fn a_file_that_marks_no_loop_is_repeated_whole() {
    let unmarked: [[&[u8]; 5]; 5] = [
        [&[]; 5],
        [&[], &[2], &[], &[4], &[]],
        [&[110, 111], &[], &[], &[], &[]],
        [&[110, 110], &[], &[111], &[], &[]],
        [&[110], &[112], &[111], &[], &[]],
    ];
    for controllers in unmarked {
        assert_eq!(looped(controllers), [60, 62, 64, 65].repeat(2), "{controllers:?}");
    }
}

#[test]
fn the_last_pass_of_a_whole_piece_dies_away_or_fades() {
    let folder = Folder::with(song(&[60, 64]));
    let once = folder.render(&[]);
    assert!(folder.render(&["--loops=1"]) == once);
    assert!(folder.render(&["--loops=3"]).after(1.0) == once);
    let faded = folder.render(&["--loops=2", "--fade=0.5"]);
    assert_eq!((faded.tune(0.25), faded.left.last()), ([60, 64].repeat(3), Some(&0.0)));
}

#[test]
fn with_seconds_a_fade_of_any_length_follows_the_loop() {
    let folder = track(vec![controller(111, 0), melody(0, &[60, 64])]);
    assert!(folder.render(&["--seconds=1"]).after(0.6).is_silent());
    assert_eq!(folder.render(&["--seconds=1", "--fade=0"]).tune(0.25), [60, 64, 60, 64]);
}

#[test]
fn a_long_silence_at_the_end_is_cut_and_a_bars_rest_is_kept() {
    let seconds = |events, warning: &str| {
        let folder = track(events);
        assert_eq!(folder.render_to("out.wav", &[FIXED, "--rate=2000"]), warning);
        folder.wav("out.wav").seconds().round()
    };
    let (tune, cut) = (
        melody(0, &[60; 4]),
        "warning: the MIDI file ends with 600 seconds of silence, which are cut\n",
    );
    let drum = vec![note(0, 9, 42, 127)];
    assert_eq!(
        seconds(vec![tune.clone(), drum, rest(600), controller(64, 0), controller(123, 0)], cut),
        1.0
    );
    assert_eq!(seconds(vec![tune.clone(), rest(4)], ""), 5.0);
    assert_eq!(seconds(vec![tune.clone(), rest(12), marker("loopEnd")], ""), 13.0);
    // A key or a pedal that is down is not silence.
    assert_eq!(seconds(vec![vec![note(0, 0, 60, 127)], rest(12)], ""), 12.0);
    let pedalled = vec![controller(64, 127), tune, rest(12), controller(64, 0), rest(600)];
    assert_eq!(seconds(pedalled, cut), 13.0);
}

#[test]
fn a_loop_to_the_end_leaves_out_the_silence_that_is_cut() {
    let folder = track(vec![melody(0, &[60]), controller(111, 0), melody(0, &[64]), rest(600)]);
    assert_eq!(folder.render(&[FIXED, "--loops=2"]).tune(0.25), [60, 64, 64]);
}
