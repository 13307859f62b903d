//! The echo, which plays notes again on idle channels.

use clack_extensions::tail::TailLength;

use super::adsr::{over_every_source, share_at};
use super::*;

const KEY: u8 = 93;

fn with_echo(settings: &[(&str, &str)]) -> Host {
    Host::with(&[&[("echo_time", "1/8"), ("part1_source", "Fixed")], settings].concat())
}

fn onsets(audio: &Audio) -> Vec<usize> {
    let is_onset = |at: &usize| {
        audio.left[*at] != 0.0
            && audio.left[at.saturating_sub(200)..*at].iter().all(|it| *it == 0.0)
    };
    (0..audio.left.len()).filter(is_onset).collect()
}

#[test]
fn a_short_note_is_repeated_more_quietly_over_every_source() {
    for (name, mut host) in over_every_source(&[("echo_time", "1/8"), ("release", "5")]) {
        let audio = host.press(&[KEY]).wait(0.06).lift(&[KEY]).run(1.3);
        let (note, full_db) = (audio.between(0.03, 0.05), audio.between(0.03, 0.05).level_db());
        for (start, share) in [(0.25, 0.5), (0.5, 0.25), (0.75, 0.125)] {
            let heard = share_at(&audio, start + 0.04, full_db);
            assert!((heard / share - 1.0).abs() < 0.03, "{name} is at {heard} after {start} s");
            assert_near(audio.between(start + 0.03, start + 0.05).key(), note.key(), 0.01);
            assert!(audio.between(start - 0.15, start - 0.001).is_silent(), "{name}");
        }
        assert!(audio.after(0.83).is_silent(), "{name}");
    }
}

#[test]
fn each_time_is_its_share_of_a_beat_at_any_tempo() {
    let times = [
        ("1/32", 0.125),
        ("1/16T", 1.0 / 6.0),
        ("1/16", 0.25),
        ("1/16D", 0.375),
        ("1/8T", 1.0 / 3.0),
        ("1/8", 0.5),
        ("1/8D", 0.75),
        ("1/4T", 2.0 / 3.0),
        ("1/4", 1.0),
        ("1/4D", 1.5),
        ("1/2", 2.0),
    ];
    for ((time, beats), tempo) in times.into_iter().zip([97.3, 173.0, 133.0].into_iter().cycle()) {
        let mut host = with_echo(&[("echo_time", time), ("echo_repeats", "8"), ("echo_fade", "2")]);
        host.transport = Some((tempo, 0.0));
        let delay = beats * 60.0 / tempo;
        let onsets = onsets(&host.press(&[KEY]).wait(0.01).lift(&[KEY]).run(9.5 * delay));
        assert_eq!(onsets.len(), 9, "{time}");
        // Like all that follows the host's beat, an echo runs a fifth of a millisecond late.
        assert_near((onsets[8] - onsets[0]) as f64, (8.0 * delay + 0.0002) * 48_000.0, 4.0);
    }
}

#[test]
fn the_repeats_go_to_the_left_and_the_right_in_turn() {
    let audio = with_echo(&[("echo_spread", "100")]).press(&[KEY]).wait(0.1).lift(&[KEY]).run(1.0);
    let heard =
        |side: &Audio| [0.05, 0.3, 0.55, 0.8].map(|at| side.between(at, at + 0.02).peak() > 1e-6);
    assert_eq!(heard(&audio), [true, true, false, true]);
    assert_eq!(heard(&audio.swapped()), [true, false, true, false]);
}

#[test]
fn an_echo_never_takes_a_channel_from_a_key_and_gives_way_at_once() {
    let play = |host: &mut Host| {
        host.press(&[KEY]).wait(0.2).lift(&[KEY]).wait(0.1).press(&[60, 64, 67]).run(0.9)
    };
    let (audio, dry) = (play(&mut with_echo(&[])), play(&mut with_echo(&[("echo_time", "Off")])));
    assert!(audio.between(0.26, 0.3).peak() > 0.05);
    for key in [60, 64, 67, KEY] {
        let [heard, expected] =
            [&audio, &dry].map(|it| it.after(0.302).amplitude_at(hz_of_key(key.into())));
        assert_near(heard, expected, 0.001);
    }
}

#[test]
fn an_echo_moves_to_another_idle_channel_and_the_louder_of_two_is_kept() {
    let mut host = with_echo(&[("mode", "Mono")]);
    for key in [72, 76, 79, 83] {
        host.press(&[key]).wait(0.25).lift(&[key]);
    }
    let last = host.run(1.0).between(0.76, 0.99);
    let levels = [83.0, 79.0, 76.0, 72.0].map(|key| last.amplitude_at(hz_of_key(key)) / 0.159);
    for (heard, expected) in levels.into_iter().zip([1.0, 0.5, 0.25, 0.0]) {
        assert_near(heard, expected, 0.02);
    }
}

#[test]
fn an_echo_under_its_own_note_adds_to_it() {
    for key in 80..92 {
        let audio = with_echo(&[("echo_repeats", "1")]).press(&[key]).run(0.4);
        assert_near(audio.after(0.3).level_db() - audio.between(0.1, 0.2).level_db(), 3.5, 0.1);
    }
}

#[test]
fn an_arpeggio_is_repeated_in_its_order() {
    let mut host = with_echo(&[("mode", "Arpeggio"), ("echo_time", "1/4"), ("legato", "On")]);
    let audio = host.press(&[72, 76, 79]).wait(0.2).lift(&[72, 76, 79]).run(0.7);
    assert_eq!(audio.after(0.5).tune(0.05), [72, 76, 79, 72]);
}

#[test]
fn a_drum_is_repeated_with_its_tone_and_tuned_noise_with_its_pitch() {
    for settings in [("tone_drums", "On"), ("noise_type", "Periodic Tuned")] {
        let mut host = with_echo(&[settings, ("echo_time", "1/4"), ("echo_repeats", "1")]);
        let audio = host.midi([0x99, 38, 127]).wait(0.1).midi([0x89, 38, 0]).run(1.0);
        let (hit, mut echo) = (audio.between(0.0, 0.4), audio.between(0.5002, 0.9002));
        echo.left.iter_mut().chain(&mut echo.right).for_each(|sample| *sample *= 10_f32.powf(0.3));
        assert!(hit.peak() > 0.1 && hit.largest_difference(&echo) < 1e-3, "{settings:?}");
    }
}

#[test]
fn an_echo_repeats_its_notes_bend_and_ignores_the_next() {
    let mut host = with_echo(&[("echo_time", "1/4")]);
    host.press(&[KEY]).wait(0.1).midi([0xe0, 127, 127]).wait(0.1).lift(&[KEY]).midi([0xe0, 0, 0]);
    let audio = host.run(0.7);
    assert_near(audio.between(0.51, 0.59).key(), KEY.into(), 0.01);
    assert_near(audio.between(0.62, 0.69).key(), f64::from(KEY + 2), 0.01);
}

#[test]
fn the_host_is_told_of_the_tail_and_a_panic_a_reset_or_a_replay_ends_it() {
    let endings: [fn(&mut Host); 3] = [
        |host| _ = host.controller(120, 0),
        |host| _ = host.reset(),
        |host| host.transport = Some((120.0, 0.0)),
    ];
    for (index, end) in endings.into_iter().enumerate() {
        let mut host = with_echo(&[]);
        host.transport = Some((120.0, 16.0));
        assert!(host.press(&[KEY]).wait(0.05).lift(&[KEY]).run(0.2).after(0.06).is_silent());
        assert!(matches!(host.tail(), TailLength::Infinite));
        host.run(0.07);
        end(&mut host);
        assert!(host.run(0.02).after(0.005).is_silent(), "{index}");
        assert!(
            matches!(host.tail(), TailLength::Finite(0)) && host.run(1.0).is_silent(),
            "{index}"
        );
    }
}

#[test]
fn more_notes_than_the_echo_can_hold_leave_none_stuck() {
    let mut host = with_echo(&[("echo_time", "1/2"), ("echo_repeats", "8"), ("chips", "8")]);
    host.activate(8000.0);
    for step in 0..2000_u32 {
        let chord = [0, 7, 16].map(|above| 40 + above + (step % 40) as u8);
        host.press(&chord).wait(0.002).lift(&chord);
    }
    let audio = host.run(12.5);
    assert!(!audio.between(8.0, 8.5).is_silent() && audio.after(12.1).is_silent());
}

#[test]
fn sweeping_the_fade_and_the_spread_makes_no_click() {
    for (id, value) in [("echo_fade", "16"), ("echo_spread", "100")] {
        // Key 0's wave stays flat for 61 ms, so any step in that time comes from the change.
        let mut host = with_echo(&[("echo_fade", "2")]);
        host.press(&[0]).wait(0.1).lift(&[0]).wait(0.17).set(id, value);
        let audio = host.run(0.3).after(0.26).swapped();
        let steps = audio.left.windows(2).map(|pair| (pair[1] - pair[0]).abs());
        assert!(
            steps.fold(0.0, f32::max) < 0.125 / 20.0 && audio.after(0.02).peak() < 0.03,
            "{id}"
        );
    }
}

#[test]
fn an_echo_waits_for_a_channel_and_joins_in_when_one_comes_free() {
    let chord = [72, 76, 79];
    let audio = with_echo(&[("echo_repeats", "1")]).press(&chord).wait(0.27).lift(&chord).run(0.5);
    for key in chord {
        assert_near(audio.after(0.275).amplitude_at(hz_of_key(key.into())), 0.08, 0.002);
    }
}

#[test]
fn an_echo_of_a_quiet_channel_gives_way_to_one_of_a_loud_channel() {
    let mut host = with_echo(&[("echo_repeats", "1"), ("attack", "100")]);
    host.midi([0xb1, 7, 20]).press(&[81]).wait(0.02).midi([0x91, 90, 127]);
    let heard = host.run(0.6).after(0.4);
    assert_near(heard.amplitude_at(hz_of_key(81.0)), 1.5 * 0.159, 0.005);
}

#[test]
fn a_held_key_that_has_faded_leaves_its_channel_to_the_echo() {
    let fades: [fn(&mut Host) -> &mut Host; 2] = [
        |host| host.set("decay", "100").set("sustain", "0"),
        |host| host.set_text("graph1", "(255,100ms) (0,0)").set("level_graph", "Graph 1"),
    ];
    for fade in fades {
        let mut host = with_echo(&[]);
        host.run(0.01);
        let audio = fade(&mut host).press(&[72, 76, 79]).run(0.6);
        assert!([0.25, 0.5].iter().all(|at| audio.between(*at, at + 0.05).peak() > 0.04));
    }
}
