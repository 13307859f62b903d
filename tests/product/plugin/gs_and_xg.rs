//! The part and master settings of Roland's GS and Yamaha's XG.

use super::midi::{BEND_UP, rpn};
use super::*;

/// Returns a GS message for an address and its data.
pub fn gs(address: [u8; 3], data: &[u8]) -> Vec<u8> {
    let sum = address.iter().chain(data).fold(0_u8, |sum, byte| sum.wrapping_add(*byte));
    [&[0x41, 0x10, 0x42, 0x12], &address[..], data, &[sum.wrapping_neg() & 127]].concat()
}

pub fn xg(address: [u8; 3], data: &[u8]) -> Vec<u8> {
    [&[0x43, 0x10, 0x4c], &address[..], data].concat()
}

/// Returns a host that has had a setting for MIDI channel 1 in GS, and one that has had it in XG.
/// `gs_at` is the last two bytes of the GS address.
fn with_part(gs_at: u16, xg_at: u8, data: &[u8]) -> [Host; 2] {
    let [block, at] = gs_at.to_be_bytes();
    [gs([0x40, block, at], data), xg([0x08, 0, xg_at], data)].map(after)
}

fn after(message: Vec<u8>) -> Host {
    let mut host = Host::with(&[]);
    host.sysex(&message);
    host
}

#[test]
fn a_key_shift_moves_its_own_channel_and_adds_to_rpn_2_until_a_reset() {
    for mut host in with_part(0x1116, 0x08, &[0x45]) {
        assert_near(host.press(&[69]).hear().hz(), 587.33, 0.01);
        assert_eq!(rpn(&mut host, 0, 2, [66, 0]).midi([0x91, 60, 127]).hear().keys(), [60, 76]);
        assert_eq!(host.sysex(&gs([0x40, 0, 0x7f], &[0])).press(&[69]).hear().keys(), [69]);
    }
}

#[test]
fn a_low_key_that_is_transposed_into_the_chips_range_is_not_moved_up_as_well() {
    let transposers: [fn(&mut Host); 3] = [
        |host| _ = host.sysex(&xg([0x08, 0, 0x08], &[76])),
        |host| _ = host.sysex(&xg([0, 0, 0x06], &[76])),
        |host| _ = rpn(host, 0, 2, [76, 0]),
    ];
    for transpose in transposers {
        let mut host = Host::with(&[("tuning", "Chip")]);
        transpose(&mut host);
        assert_near(host.press(&[36]).hear().key(), 48.0, 0.02);
    }
}

#[test]
fn master_tune_counts_tenths_of_a_cent() {
    for message in [gs([0x40, 0, 0], &[0, 5, 15, 4]), xg([0, 0, 0], &[0, 5, 15, 4])] {
        assert_near(after(message).midi([0x93, 69, 127]).hear().hz(), 452.89, 0.01);
    }
}

#[test]
fn a_detune_moves_every_key_by_the_same_hertz_beside_its_tuning_expression() {
    use clack_host::events::event_types::NoteExpressionType::Tuning;
    for mut host in with_part(0x1117, 0x09, &[11, 2]) {
        assert_near(host.press(&[57]).hear().hz(), 225.0, 0.01);
        assert_near(host.lift(&[57]).press(&[81]).hear().hz(), 885.0, 0.01);
        host.send(Input::Expression(address(0, 81, -1), Tuning, -12.0));
        assert_near(host.hear().hz(), 442.5, 0.01);
    }
}

#[test]
fn gs_fine_tune_and_the_bend_ranges_are_the_same_settings_as_their_rpns() {
    let mut host = after(gs([0x40, 0x11, 0x2a], &[96, 0]));
    assert_near(host.press(&[69]).hear().key(), 69.5, 0.003);
    assert_near(rpn(&mut host, 0, 1, [64, 0]).hear().key(), 69.0, 0.003);
    for mut host in with_part(0x2110, 0x23, &[0x4c]) {
        assert_near(host.midi(BEND_UP).press(&[69]).hear().hz(), 880.0, 0.02);
        assert_near(rpn(&mut host, 0, 0, [1, 0]).hear().key(), 70.0, 0.003);
    }
    assert_eq!(after(xg([8, 0, 0x23], &[59])).midi(BEND_UP).press(&[69]).hear().keys(), [64]);
}

#[test]
fn a_parts_level_and_pan_are_the_same_settings_as_cc_7_and_cc_10() {
    for mut host in with_part(0x1119, 0x0b, &[64]) {
        assert_near(host.press(&[69]).hear().level_db(), -11.9, 0.1);
        assert_near(host.controller(7, 127).hear().level_db(), 0.0, 0.1);
    }
    for (pan, left_is_heard, right_is_heard) in
        [(1, true, false), (127, false, true), (0, true, true)]
    {
        for mut host in with_part(0x111c, 0x0e, &[pan]) {
            let audio = host.press(&[69]).hear();
            assert_eq!(
                (audio.peak() > 0.0, audio.swapped().peak() > 0.0),
                (left_is_heard, right_is_heard)
            );
        }
    }
}

#[test]
fn the_master_pan_and_attenuator_act_on_every_channel() {
    for message in [gs([0x40, 0, 6], &[127]), vec![0x7f, 0x7f, 4, 2, 127, 127]] {
        let audio = after(message).midi([0x95, 69, 127]).hear();
        assert_eq!((audio.peak(), audio.swapped().attenuation()), (0.0, 0));
    }
    assert_near(
        after(xg([0, 0, 4], &[64, 63])).midi([0x95, 69, 127]).hear().level_db(),
        -23.8,
        0.1,
    );
}

#[test]
fn velocity_depth_and_offset_play_a_key_as_if_it_were_struck_harder_or_softer() {
    let strike =
        |host: &mut Host, velocity| host.set("velocity", "100").midi([0x90, 69, velocity]).hear();
    for (depth_and_offset, struck, heard) in
        [([32, 64], 120, 60), ([64, 84], 40, 80), ([0, 127], 1, 126)]
    {
        let expected = strike(&mut Host::with(&[]), heard);
        for mut host in with_part(0x111a, 0x0c, &depth_and_offset) {
            assert!(strike(&mut host, struck) == expected, "{depth_and_offset:?}");
        }
    }
}

#[test]
fn keys_and_velocities_outside_a_parts_limits_are_not_played() {
    for mut host in with_part(0x111d, 0x0f, &[60, 64]) {
        assert_eq!(host.press(&[60, 64, 59, 65]).hear().keys(), [60, 64]);
    }
    let mut host = after(xg([8, 0, 0x6d], &[125, 126]));
    for (key, velocity) in [(60, 124), (62, 125), (64, 126), (65, 127)] {
        host.midi([0x90, key, velocity]);
    }
    assert_eq!(host.hear().keys(), [62, 64]);
}

#[test]
fn a_receive_switch_shuts_out_its_messages_and_never_a_note_off() {
    for (switch, message) in
        [(0, BEND_UP), (3, [0xb0, 11, 0]), (9, [0xb0, 7, 0]), (5, [0x90, 60, 127])]
    {
        for off in [gs([0x40, 0x11, 3 + switch], &[0]), xg([8, 0, 0x30 + switch], &[0])] {
            let mut host = Host::with(&[]);
            assert_eq!(host.press(&[69]).sysex(&off).midi(message).hear().keys(), [69], "{switch}");
            assert!(host.lift(&[69]).hear().is_silent());
        }
    }
}

#[test]
fn an_assigned_control_moves_the_pitch_or_the_level_until_controllers_are_reset() {
    let controls = [
        (0x2100, 0x1d, [0xb0, 1, 127]),
        (0x2120, 0x4d, [0xd0, 127, 0]),
        (0x2140, 0x5a, [0xb0, 16, 127]),
        (0x2150, 0x61, [0xb0, 17, 127]),
    ];
    for (gs_at, xg_at, message) in controls {
        for mut host in with_part(gs_at, xg_at, &[67, 64, 32]) {
            let audio = host.set("vibrato_depth", "0").press(&[69]).midi(message).hear();
            assert_eq!((audio.key().round(), audio.attenuation()), (72.0, 3), "{message:?}");
            assert_eq!(host.controller(121, 0).hear().keys(), [69]);
        }
    }
    let mut host = after(xg([8, 0, 0x59], &[2, 66]));
    assert_eq!(host.press(&[69]).controller(16, 127).hear().keys(), [69]);
    assert_eq!(host.controller(2, 127).hear().keys(), [71]);
}

#[test]
fn the_mod_wheels_pitch_depth_is_the_vibratos() {
    let play = |host: &mut Host| host.controller(1, 127).press(&[69]).hear();
    let expected = play(rpn(&mut Host::with(&[]), 0, 5, [6, 0]));
    for mut host in with_part(0x2104, 0x20, &[127]) {
        assert!(play(&mut host) == expected);
    }
}

#[test]
fn an_xg_bulk_dump_sets_each_of_its_addresses() {
    let dump = vec![0x43, 0x00, 0x4c, 0, 4, 0x08, 0, 0x08, 0x42, 8, 0, 64, 0x62];
    let audio = after(dump).press(&[69]).hear();
    assert_near(audio.key(), 71.0, 0.003);
    assert_near(audio.level_db(), -11.9, 0.1);
}

#[test]
fn master_transposition_and_a_key_shift_leave_the_drums_alone() {
    let kick = |host: &mut Host| host.set("tone_drums", "On").midi([0x99, 36, 127]).run(0.2);
    let plain = kick(&mut Host::with(&[]));
    let shifts = [
        vec![0x7f, 0x7f, 4, 4, 0, 76],
        gs([0x40, 0, 5], &[76]),
        xg([0, 0, 6], &[76]),
        gs([0x40, 0x10, 0x16], &[76]),
        xg([8, 9, 8], &[76]),
    ];
    for message in shifts {
        assert!(kick(&mut after(message)) == plain);
    }
    assert!(kick(rpn(&mut Host::with(&[]), 9, 2, [76, 0])) != plain);
}

#[test]
fn after_general_midi_1s_reset_banks_are_ignored_until_it_is_turned_off() {
    for bank in [120, 127] {
        let mut host = after(vec![0x7e, 0x7f, 9, 1]);
        let play = |host: &mut Host| {
            host.controller(0, bank).midi([0xc0, 0, 0]).press(&[69]).hear().keys()
        };
        assert_eq!(play(&mut host), [69]);
        assert!(play(host.lift(&[69]).sysex(&[0x7e, 0x7f, 9, 2])).is_empty());
    }
}
