//! Scala scales, and the MIDI Tuning Standard.

use super::*;

const QUARTER_TONES: &str = "Quarter tones\n2\n50.0\n100.0";

fn key_of(host: &mut Host, channel: u8, key: u8) -> f64 {
    let heard = host.midi([0x90 + channel, key, 127]).hear().key();
    host.midi([0x80 + channel, key, 0]).hear();
    heard
}

fn single_note(program: u8, key: u8, pitch: [u8; 3]) -> Vec<u8> {
    [&[0x7f, 0x7f, 0x08, 0x02, program, 1, key], &pitch[..]].concat()
}

#[test]
fn a_scale_starts_on_middle_c_retunes_a_held_key_and_is_saved() {
    let mut host = Host::with(&[("part1_transpose", "12")]);
    assert_near(host.press(&[63]).hear().key(), 75.0, 0.001);
    assert_near(host.set_text("scale", QUARTER_TONES).hear().key(), 73.5, 0.001);
    let mut reopened = Host::with(&[]);
    assert_near(key_of(reopened.load(&host.save()), 0, 59), 71.5, 0.001);
}

#[test]
fn a_keymap_sets_the_reference_and_silences_keys_but_not_drums() {
    let mut host = Host::with(&[]);
    host.set_text("keymap", "2\n0\n127\n69\n69\n432\n2\n0\nx");
    assert!(host.press(&[70, 38]).hear().is_silent());
    assert_near(host.press(&[69]).hear().hz(), 432.0, 0.01);
    assert!(!host.lift(&[69]).wait(0.1).midi([0x99, 38, 127]).hear().is_silent());
}

#[test]
fn the_chips_tunings_round_a_scale_as_they_round_any_pitch() {
    // The note is 50 cents under 277.2 Hz, which is a period of 464.2. In the BBC Micro's table it
    // is pitch 55, whose period is 456.
    for (tuning, period) in [("Chip", 464.0), ("BBC Micro", 456.0)] {
        let mut host = Host::with(&[("tuning", tuning)]);
        host.set_text("scale", QUARTER_TONES);
        assert_near(host.press(&[61]).hear().hz(), 125_000.0 / period, 0.05);
    }
}

/// The test build aborts if the audio thread allocates for any of these messages.
#[test]
fn thousands_of_tunings_in_each_block_all_arrive_in_order() {
    let mut host = Host::with(&[]);
    for pitch in 70..74 {
        for number in 0..3000 {
            host.sysex(&single_note(
                0,
                69 + (number % 2) as u8,
                [pitch + (number / 2999) as u8, 0, 0],
            ));
        }
        assert_near(key_of(&mut host, 0, 69), pitch.into(), 0.001);
        assert_near(key_of(&mut host, 0, 70), f64::from(pitch) + 1.0, 0.001);
    }
}

#[test]
fn a_single_note_change_retunes_a_held_key_and_outlasts_the_hosts_reset() {
    let mut host = Host::with(&[]);
    host.press(&[69]).wait(0.05).sysex(&single_note(0, 69, [69, 0x40, 0]));
    assert_near(host.hear().key(), 69.5, 0.001);
    host.reset().sysex(&single_note(0, 69, [0x7f; 3]));
    assert_near(key_of(&mut host, 3, 69), 69.5, 0.001);
    assert_near(key_of(&mut host, 0, 70), 70.0, 0.001);
    assert_near(key_of(host.sysex(&[0x7e, 0x7f, 0x09, 0x01]), 0, 69), 69.0, 0.001);
}

#[test]
fn a_bulk_dump_retunes_every_key_with_or_without_a_bank() {
    for header in [&[0x01, 5][..], &[0x04, 2, 5]] {
        let keys: Vec<u8> = (0..128).flat_map(|key| [127 - key, 0x20, 0]).collect();
        let dump = [&[0x7e, 0, 0x08], header, b"Upside down     ", &keys, &[0]].concat();
        let mut host = Host::with(&[]);
        assert_near(key_of(host.sysex(&dump[..200]), 0, 60), 60.0, 0.001);
        assert_near(key_of(host.sysex(&dump), 0, 60), 67.25, 0.001);
    }
}

#[test]
fn a_channel_can_select_its_tuning_program() {
    let mut host = Host::with(&[]);
    host.sysex(&single_note(1, 60, [61, 0, 0])).sysex(&single_note(2, 60, [62, 0, 0]));
    for (program, key) in [(1, 61.0), (2, 62.0), (3, 60.0)] {
        host.controller(101, 0).controller(100, 3).controller(6, program);
        assert_near(key_of(&mut host, 0, 60), key, 0.001);
    }
}

#[test]
fn octave_tunings_move_a_note_in_every_octave_of_their_channels() {
    let coarse: Vec<u8> = (0..12).map(|note| if note == 2 { 39 } else { 64 }).collect();
    let fine: Vec<u8> = (0..12).flat_map(|note| [if note == 2 { 48 } else { 64 }, 0]).collect();
    for message in [
        [&[0x7f, 0x7f, 0x08, 0x08, 0, 0, 2], &coarse[..]].concat(),
        [&[0x7e, 0x7f, 0x08, 0x09, 0, 0, 2], &fine[..]].concat(),
        vec![0x41, 0x10, 0x42, 0x12, 0x40, 0x12, 0x42, 39, 0],
        vec![0x43, 0x10, 0x4c, 0x08, 1, 0x43, 39],
    ] {
        let mut host = Host::with(&[]);
        host.sysex(&message);
        for (channel, key, pitch) in [(1, 62, 61.75), (1, 74, 73.75), (1, 63, 63.0), (0, 62, 62.0)]
        {
            assert_near(key_of(&mut host, channel, key), pitch, 0.001);
        }
    }
    let dump = [&[0x7e, 0x7f, 0x08, 0x05, 0, 0], &[b' '; 16][..], &coarse, &[0]].concat();
    assert_near(key_of(Host::with(&[]).sysex(&dump), 0, 74), 73.75, 0.001);
}
