//! Pedals, wheels, tuning messages, note expressions and the ways of stopping.

use clack_host::events::event_types::NoteExpressionType as Kind;

use super::*;

const GENERAL_MIDI_ON: [u8; 6] = [0xf0, 0x7e, 0x7f, 0x09, 0x01, 0xf7];
pub const BEND_UP: [u8; 3] = [0xe0, 127, 127];

pub fn rpn(host: &mut Host, channel: u8, number: u8, [high, low]: [u8; 2]) -> &mut Host {
    let steps = [(101, 0), (100, number), (6, high), (38, low)];
    steps
        .into_iter()
        .fold(host, |host, (controller, value)| host.midi([0xb0 + channel, controller, value]))
}

/// Returns the lowest and the highest pitch in the audio, which is measured in short stretches.
fn pitch_span(audio: &Audio) -> (f64, f64) {
    let keys = (0..40)
        .map(|step| f64::from(step) * 0.005)
        .map(|from| audio.between(from, from + 0.005).key());
    keys.fold((f64::MAX, f64::MIN), |(low, high), key| (low.min(key), high.max(key)))
}

#[test]
fn the_sustain_pedal_holds_only_its_own_channel() {
    let mut host = Host::with(&[]);
    host.controller(64, 127).press(&[60]).midi([0x91, 64, 127]);
    assert_eq!(host.lift(&[60]).midi([0x81, 64, 0]).hear().keys(), [60]);
    assert_eq!(host.press(&[67]).controller(64, 0).hear().keys(), [67]);
}

#[test]
fn sostenuto_holds_only_the_keys_that_were_down() {
    let mut host = Host::with(&[]);
    host.press(&[60]).controller(66, 127).press(&[64]).controller(66, 100);
    assert_eq!(host.lift(&[60, 64]).hear().keys(), [60]);
    assert!(host.controller(66, 0).hear().is_silent());
}

#[test]
fn a_key_struck_twice_takes_one_voice_and_one_note_off() {
    let mut host = Host::with(&[]);
    assert_eq!(host.press(&[60, 64, 67]).wait(0.01).press(&[67]).hear().keys(), [60, 64, 67]);
    assert!(host.lift(&[60, 64]).midi([0x90, 67, 0]).hear().is_silent());
}

#[test]
fn a_second_note_off_does_not_restart_a_release() {
    let play = |offs: usize| {
        let mut host = Host::with(&[("env1_ar", "-2"), ("level_graph", "Graph 1")]);
        host.press(&[60]);
        (0..offs).fold(&mut host, |host, _| host.wait(0.105).lift(&[60])).run(1.0)
    };
    assert!(play(3) == play(1) && play(1).after(0.4).peak() > 0.0);
}

#[test]
fn a_bend_reaches_held_and_later_notes_on_its_channel() {
    let mut host = Host::with(&[("bend_range", "48")]);
    assert_near(host.press(&[48]).wait(0.01).midi(BEND_UP).hear().key(), 96.0, 0.005);
    assert_near(host.lift(&[48]).wait(0.05).press(&[36]).hear().key(), 84.0, 0.005);
    assert_near(host.midi([0xe0, 0, 64]).hear().key(), 36.0, 0.001);
    assert_near(host.midi([0xe1, 0, 0]).hear().key(), 36.0, 0.001);
}

#[test]
fn registered_parameters_set_bend_range_and_tuning() {
    let mut host = Host::with(&[]);
    assert_near(rpn(&mut host, 0, 0, [7, 50]).midi(BEND_UP).press(&[60]).hear().key(), 67.5, 0.005);
    assert_near(rpn(&mut host, 0, 1, [96, 0]).hear().key(), 68.0, 0.005);
    assert_near(rpn(&mut host, 0, 2, [61, 0]).hear().key(), 65.0, 0.005);
    assert_near(host.controller(100, 1).controller(38, 0).hear().key(), 65.0, 0.005);
    assert_near(host.controller(99, 0).controller(6, 0).hear().key(), 65.0, 0.005);
    assert_near(host.set("bend_range", "1").hear().key(), 58.5, 0.005);
}

#[test]
fn universal_sysex_tunes_every_channel_with_or_without_its_ends() {
    let mut host = Host::with(&[]);
    host.sysex(&[0xf0, 0x7f, 0x7f, 0x04, 0x03, 0x00, 0x20, 0xf7])
        .sysex(&[0x7f, 0x7f, 0x04, 0x04, 0x00, 0x45]);
    assert_near(host.midi([0x93, 60, 127]).hear().key(), 64.5, 0.005);
    assert!(host.sysex(&GENERAL_MIDI_ON).hear().is_silent());
    assert_near(host.press(&[60]).hear().key(), 60.0, 0.005);
}

#[test]
fn the_mod_wheel_and_both_pressures_give_vibrato() {
    for message in [[0xb0, 1, 127], [0xd0, 127, 0], [0xa0, 96, 127]] {
        let (low, high) = pitch_span(&Host::with(&[]).press(&[96]).midi(message).hear());
        assert_near(low, 95.5, 0.05);
        assert_near(high, 96.5, 0.05);
    }
}

#[test]
fn volume_expression_and_pan_follow_general_midi() {
    let mut host = Host::with(&[]);
    assert_near(host.press(&[69]).controller(7, 64).hear().level_db(), -11.9, 0.1);
    assert_near(host.controller(11, 64).hear().level_db(), -23.8, 0.1);
    let panned = host.controller(10, 127).hear();
    assert_eq!(panned.peak(), 0.0);
    assert_near(panned.swapped().level_db(), -23.8, 0.1);
}

#[test]
fn portamento_is_switched_and_timed_by_its_controllers() {
    let mut host = Host::with(&[]);
    host.controller(5, 127).press(&[72]).lift(&[72]).hear();
    assert_near(host.press(&[84]).run(0.1).key(), 84.0, 0.01);
    let audio = host.lift(&[84]).controller(65, 127).press(&[72]).run(1.1);
    assert_near(audio.between(0.98, 1.02).key(), 78.0, 0.05);
}

#[test]
fn reset_all_controllers_lifts_pedals_and_centres_the_bend_but_keeps_the_volume() {
    let mut host = Host::with(&[]);
    host.controller(7, 64)
        .controller(11, 9)
        .controller(64, 127)
        .midi(BEND_UP)
        .press(&[60, 69])
        .lift(&[60]);
    host.midi([0xa0, 69, 127]);
    let audio = host.controller(121, 0).hear();
    assert_near(audio.key(), 69.0, 0.005);
    assert_near(audio.level_db(), -11.9, 0.1);
}

#[test]
fn all_notes_off_lifts_one_channels_keys() {
    let mut host = Host::with(&[]);
    assert_eq!(host.press(&[60, 64]).midi([0x91, 67, 127]).controller(123, 0).hear().keys(), [67]);
}

#[test]
fn all_sound_off_a_reset_and_stopping_the_transport_each_end_a_drone() {
    let stops: [fn(&mut Host); 3] =
        [|host| _ = host.controller(120, 0), |host| _ = host.reset(), |host| host.transport = None];
    for stop in stops {
        let mut host = Host::with(&[("drone", "On"), ("env1_ar", "0")]);
        host.transport = Some((120.0, 0.0));
        assert_eq!(host.press(&[60]).lift(&[60]).hear().keys(), [60]);
        stop(&mut host);
        assert!(host.run(0.2).after(0.012).is_silent());
    }
}

#[test]
fn a_key_let_go_as_the_transport_stops_does_not_become_a_drone() {
    let mut host = Host::with(&[("drone", "On"), ("env1_ar", "0")]);
    host.transport = Some((120.0, 0.0));
    host.press(&[60]).hear();
    host.transport = None;
    assert!(host.wait(0.02).lift(&[60]).hear().is_silent());
}

#[test]
fn raising_a_volume_or_editing_an_envelope_never_sounds_an_idle_voice() {
    let mut host = Host::with(&[("part1_volume", "3")]);
    host.press(&[60, 64, 67]).wait(0.02).lift(&[60, 64, 67]).hear();
    for (id, value) in [
        ("part1_volume", "15"),
        ("env1_ar", "127"),
        ("env1_as", "9"),
        ("env1_ar", "0"),
        ("drone", "On"),
        ("part1_source", "Fixed"),
    ] {
        assert!(host.set(id, value).controller(7, 127).run(0.05).is_silent(), "{id}");
    }
}

#[test]
fn note_expressions_reach_only_the_note_with_that_id() {
    let mut host = Host::with(&[]);
    host.send(Input::NoteOn(address(0, 60, 1), 1.0)).send(Input::NoteOn(address(0, 60, 2), 1.0));
    let express = |id, kind, value| Input::Expression(address(-1, -1, id), kind, value);
    assert_eq!(host.send(express(2, Kind::Tuning, 7.0)).hear().keys(), [60, 67]);
    let audio = host
        .send(express(1, Kind::Pan, 0.0))
        .send(express(2, Kind::Pan, 1.0))
        .send(express(2, Kind::Volume, 0.5))
        .hear();
    assert_eq!((audio.keys(), audio.swapped().attenuation()), (vec![60], 3));
    assert_eq!(host.send(Input::NoteOff(address(0, 60, 1))).hear().peak(), 0.0);
    assert_near(host.hear().swapped().key(), 67.0, 0.005);
}

#[test]
fn wildcards_release_many_notes_and_choke_skips_the_release() {
    let mut host = Host::with(&[]);
    host.press(&[60, 64]).midi([0x91, 67, 127]);
    assert_eq!(host.send(Input::NoteOff(address(0, -1, -1))).hear().keys(), [67]);
    host.set("env1_ar", "-1").send(Input::Choke(address(-1, 67, -1)));
    assert!(host.run(0.1).after(0.002).is_silent());
}

#[test]
fn a_flood_of_keys_leaves_none_stuck() {
    let mut host = Host::with(&[("chips", "8")]);
    for status in [0x90, 0x80] {
        for (channel, key) in (0..16).flat_map(|channel| (0..128).map(move |key| (channel, key))) {
            host.midi([status + channel, key, 100]);
        }
        assert_eq!(host.run(2.0).after(1.5).is_silent(), status == 0x80);
    }
}

#[test]
fn all_sound_off_silences_only_its_own_channel() {
    let mut host = Host::with(&[("drone", "On"), ("env1_ar", "0")]);
    host.press(&[60, 64]).lift(&[64]).midi([0x93, 67, 127]).midi([0x83, 67, 0]);
    assert_eq!(host.midi([0xb3, 120, 0]).hear().keys(), [60, 64]);
    assert!(host.controller(120, 0).hear().is_silent());
}

#[test]
fn pedalled_notes_give_way_before_a_key_that_is_down() {
    let mut host = Host::with(&[]);
    host.controller(64, 127).press(&[77]);
    for key in [48, 55, 64] {
        host.wait(0.01).press(&[key]).wait(0.02).lift(&[key]);
    }
    assert_eq!(host.run(0.4).after(0.2).keys(), [55, 64, 77]);
}

#[test]
fn data_increment_and_decrement_take_a_parameters_smallest_step() {
    let mut host = Host::with(&[]);
    let mut key_after = |parameter: u8, controller: u8, times: usize| {
        host.controller(101, 0).controller(100, parameter).midi(BEND_UP).press(&[60]);
        for _ in 0..times {
            host.controller(controller, 0);
        }
        host.hear().key()
    };
    assert_near(key_after(0, 96, 150), 63.5, 0.003);
    assert_near(key_after(0, 97, 51), 62.99, 0.003);
    assert_near(key_after(0, 97, 400), 60.0, 0.003);
    assert_near(key_after(2, 97, 3), 57.0, 0.003);
    assert_near(key_after(1, 96, 1024), 57.125, 0.003);
    assert_near(key_after(127, 96, 9), 57.125, 0.003);
}

#[test]
fn master_volume_follows_general_midis_curve_until_any_reset() {
    let volumes: [&[u8]; 3] = [
        &[0x7f, 0x7f, 0x04, 0x01, 0x00, 0x20],
        &[0x41, 0x10, 0x42, 0x12, 0x40, 0x00, 0x04, 0x20, 0x1c],
        &[0x43, 0x10, 0x4c, 0x00, 0x00, 0x04, 0x20],
    ];
    let sc88_mode_set = [0x41, 0x10, 0x42, 0x12, 0x00, 0x00, 0x7f, 0x00, 0x01];
    let resets: [&[u8]; 3] = [&GENERAL_MIDI_ON, &sc88_mode_set, &[0x43, 0x10, 0x4c, 0, 0, 0x7f, 0]];
    let mut host = Host::with(&[]);
    for (volume, reset) in volumes.into_iter().zip(resets) {
        assert_near(host.press(&[69]).hear().level_db(), 0.0, 0.1);
        assert_near(host.sysex(volume).hear().level_db(), -24.0, 0.2);
        assert!(host.sysex(reset).hear().is_silent());
    }
    assert_near(host.press(&[69]).hear().level_db(), 0.0, 0.1);
}

#[test]
fn data_increment_and_decrement_step_the_tuning_program_and_bank() {
    let mut host = Host::with(&[]);
    for (bank, program, pitch) in [(0, 0, 70), (0, 1, 71), (1, 0, 72)] {
        host.sysex(&[0x7f, 0x7f, 8, 7, bank, program, 1, 69, pitch, 0, 0]);
    }
    rpn(&mut host, 0, 3, [0, 0]).press(&[69]);
    assert_eq!(host.controller(97, 0).hear().keys(), [70]);
    assert_eq!(host.controller(96, 0).hear().keys(), [71]);
    host.controller(100, 4).controller(96, 0).controller(100, 3);
    assert_eq!(host.controller(97, 0).hear().keys(), [72]);
}
