//! Sounds of their own on MIDI channels, and how they share the chips.

use super::*;

const MONO: &str = "mode = 'Mono'";
const POLY: &str = "name = 'Poly'";
const KIT: &str = "noise_split = 128\ntone_drums = true";

/// Takes each channel's number from 1, with its lines.
fn band(settings: &[(&str, &str)], members: &[(u8, &str)]) -> Host {
    let mut host = Host::with(settings);
    host.run(0.01);
    for (ordinal, lines) in members {
        host.set_text(&format!("channel{ordinal}"), lines);
    }
    host
}

fn press<'a>(host: &'a mut Host, ordinal: u8, keys: &[u8]) -> &'a mut Host {
    keys.iter().fold(host, |host, key| host.midi([0x8f + ordinal, *key, 127]).wait(0.002))
}

fn lift(host: &mut Host, ordinal: u8, key: u8) -> &mut Host {
    host.midi([0x7f + ordinal, key, 0])
}

fn keys(host: &mut Host) -> Vec<u8> {
    host.run(0.6).after(0.2).keys()
}

#[test]
fn a_mono_line_keeps_its_voice_however_many_keys_another_channel_plays() {
    for (priority, expected) in [("Newest", [66, 71, 74]), ("Outer", [55, 66, 74])] {
        let host = &mut band(&[("priority", priority)], &[(1, MONO), (2, POLY)]);
        press(host, 1, &[66]);
        assert_eq!(keys(press(host, 2, &[55, 59, 62, 71, 74])), expected, "{priority}");
    }
}

#[test]
fn a_mono_line_takes_the_voice_that_priority_needs_least_and_gives_it_back() {
    let host = &mut band(&[("priority", "Outer")], &[(1, MONO)]);
    press(host, 2, &[55, 59, 74]).run(0.1);
    assert_eq!(keys(press(host, 1, &[66])), [55, 66, 74]);
    assert_eq!(keys(lift(host, 1, 66)), [55, 59, 74]);
}

#[test]
fn each_mono_line_returns_to_its_own_held_key() {
    let host = &mut band(&[], &[(1, MONO), (2, MONO)]);
    press(press(host, 1, &[60, 64]), 2, &[71, 75]);
    assert_eq!(keys(host), [64, 75]);
    assert_eq!(keys(lift(host, 1, 64)), [60, 75]);
}

#[test]
fn an_arpeggio_a_glide_and_a_unison_play_at_once() {
    let unison = "mode = 'Unison'\npart2_transpose = 3\npart3_volume = 0";
    let members =
        [(1, "mode = 'Arpeggio'\narp_ticks = 50"), (2, "mode = 'Mono'\nglide = 900"), (3, unison)];
    let host = &mut band(&[("chips", "2")], &members);
    press(press(press(host, 3, &[80]), 2, &[55]), 1, &[64, 69]);
    assert_eq!(host.run(0.5).after(0.05).keys(), [55, 64, 80, 83]);
    let gliding = press(host, 2, &[50]).run(1.0);
    assert!(gliding.between(0.05, 0.45).keys().ends_with(&[69, 80, 83]));
    assert!(!gliding.between(0.05, 0.45).keys().contains(&50));
    assert_eq!(host.run(0.45).keys(), [50, 69, 80, 83]);
}

#[test]
fn a_unison_moves_round_a_line_and_its_doublings_give_way_first() {
    let unison = "mode = 'Unison'\npart2_transpose = 3\npart3_transpose = 6";
    for priority in ["Newest", "Outer"] {
        let host = &mut band(&[("priority", priority)], &[(1, MONO), (2, unison)]);
        press(press(host, 1, &[55]), 2, &[70]);
        assert_eq!(keys(host).len(), 3, "{priority}");
        assert_eq!(keys(press(host, 3, &[60])), [55, 60, 70], "{priority}");
    }
}

#[test]
fn a_drums_tone_covers_a_chord_and_not_a_line() {
    let host = &mut band(
        &[],
        &[(1, MONO), (2, MONO), (3, POLY), (4, &format!("{KIT}\nkick_decay = 400"))],
    );
    press(press(press(host, 1, &[80]), 2, &[75]), 3, &[90]).run(0.1);
    let kick = press(host, 4, &[36]).run(0.2).after(0.05);
    let levels = [80.0, 75.0, 90.0].map(|key| kick.amplitude_at(hz_of_key(key)) > 0.1);
    assert_eq!(levels, [true, true, false]);
}

#[test]
fn a_layer_of_noise_does_not_cut_off_another_channels_drum() {
    let layered = "noise_layer = true\nnoise_type = 'Periodic Low'\ngain = -60";
    let crash = |with_layer: bool| {
        let host = &mut band(&[], &[(1, layered), (4, KIT)]);
        press(press(host, 4, &[49]), 1, if with_layer { &[60] } else { &[] }).run(0.3).level_db()
    };
    assert_near(crash(true), crash(false), 0.05);
}

#[test]
fn a_channels_sound_wins_over_general_midi_programs_and_the_drum_channel() {
    let lines = "part1_source = 'Table'\npart1_table = 'Pluck'";
    let play = |settings: &[(&str, &str)], program: Option<u8>| {
        let host = &mut band(settings, &[(10, lines)]);
        program.map(|number| host.midi([0xc9, number, 0]).sysex(&[0, 0x22, 0x77, 6, 0, 9]));
        press(host.midi([0xb9, 7, 127]), 10, &[60]).run(0.3)
    };
    let plain = play(&[("noise_channel", "Off")], None);
    assert_near(plain.key(), 60.0, 0.01);
    assert!(play(&[("general_midi", "On")], Some(7)) == plain);
}

#[test]
fn a_bend_a_pedal_and_automation_reach_only_their_own_sound() {
    let host = &mut band(&[], &[(2, "bend_range = 5")]);
    press(press(host, 1, &[60]), 2, &[70]).midi([0xe1, 127, 127]).midi([0xb1, 64, 127]);
    assert_eq!(keys(host.set("part1_transpose", "-5")), [55, 75]);
    assert_eq!(keys(lift(lift(host, 1, 60), 2, 70)), [75]);
}

#[test]
fn an_mpe_zone_plays_its_master_channels_sound() {
    let members = [(1, "part1_transpose = 5"), (3, "part1_transpose = -9")];
    assert_eq!(keys(press(&mut band(&[("mpe", "On")], &members), 3, &[60])), [65]);
}

#[test]
fn a_level_a_mute_and_a_solo_act_on_any_channel() {
    let level = |lines| press(&mut band(&[], &[(2, lines)]), 2, &[60]).run(0.2).level_db();
    assert_near(level("gain = -7.5") - level(""), -7.5, 0.01);
    for (lines, expected) in [("mute = true", [60]), ("solo = true", [67])] {
        let host = &mut band(&[], &[]);
        press(press(host, 1, &[60]), 2, &[67]).run(0.1);
        assert_eq!(keys(host.set_text("channel2", lines)), expected);
        assert_eq!(keys(press(press(host, 1, &[60]), 2, &[67])), expected);
    }
}

#[test]
fn a_project_keeps_its_band() {
    let host = &mut band(&[], &[(2, "name = 'Low'\ngain = -3\npart1_transpose = -12")]);
    let (state, reopened) = (host.save(), &mut Host::with(&[]));
    assert_eq!(keys(press(reopened.load(&state), 2, &[72])), [60]);
    assert_eq!(reopened.save(), state);
}
