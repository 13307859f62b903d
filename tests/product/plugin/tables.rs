//! EEF tables.

use super::*;

/// The example table in the format's documentation: five steps of attack, a loop of six, and
/// fifteen steps of release.
const ATTACK: [u8; 5] = [0, 1, 1, 1, 1];
const LOOP: [u8; 6] = [0, 0, 0, 1, 1, 1];
const EXAMPLE: &str =
    "00 01 01 01 01 FE 00 00 00 01 01 01 FD 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F FF";
/// A SysEx table that loops on one step, which is two semitones up and 6 dB down.
const SYSEX_TABLE: [u8; 10] = [0xf0, 0x00, 0x22, 0x77, 0x06, 0x0f, 0x0e, 0x06, 0x03, 0xf7];

fn with_table(text: &str) -> Host {
    let mut host = Host::with(&[("part1_source", "Table")]);
    host.set_text("part1_user_table", text);
    host
}

fn steps(audio: &Audio, hz: f64) -> impl Iterator<Item = Audio> {
    let starts = (0..(audio.seconds() * hz) as u32).map(move |step| f64::from(step) / hz);
    starts.map(move |start| audio.between(start + 0.0012, start + 1.0 / hz))
}

#[test]
fn the_formats_own_example_plays_tick_for_tick_with_key_up_at_each_position() {
    for (rate, hz) in [("50 Hz", 50.0), ("60 Hz", 60.0)] {
        let mut host = with_table(EXAMPLE);
        for key_up in 0..18 {
            host.set("table_rate", rate)
                .wait(0.0031)
                .press(&[96])
                .wait((key_up as f64 + 0.999) / hz)
                .lift(&[96]);
            let heard: Vec<u8> =
                steps(&host.run(1.0).after(0.0031), hz).map(|step| step.attenuation()).collect();
            let mut expected = ATTACK[..ATTACK.len().min(key_up + 1)].to_vec();
            if key_up >= ATTACK.len() {
                expected.extend(
                    LOOP.repeat((key_up - ATTACK.len()) / LOOP.len() + 1).into_iter().chain(1..=15),
                );
            }
            expected.resize(heard.len(), 15);
            assert_eq!(heard, expected, "key-up in step {key_up} at {rate}");
        }
    }
}

#[test]
fn each_high_nibble_shifts_the_pitch_and_a_table_with_no_loop_ends_by_itself() {
    let audio = with_table("00 10 20 30 40 50 60 70 80 90 A0 B0 C0 D0 E0").press(&[96]).run(0.5);
    let shifts =
        [0.0, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, -0.05, -0.1, -0.2, -0.5, -1.0, -2.0, -5.0];
    for (step, shift) in steps(&audio, 50.0).zip(shifts) {
        assert_near(step.key(), 96.0 + shift, 0.01);
    }
    assert!(audio.after(0.302).is_silent());
}

#[test]
fn a_tables_attenuation_adds_to_velocity_and_volume() {
    assert_eq!(
        with_table("FE 02").set("part1_volume", "12").midi([0x90, 72, 91]).hear().attenuation(),
        2 + 3 + 2
    );
}

#[test]
fn a_program_change_picks_the_table_for_its_channel_until_the_parameter_moves() {
    let play = |host: &mut Host, status| {
        host.midi([status, 72, 127]).wait(0.3).midi([status + 0x20, 120, 0]).run(0.5)
    };
    let [pluck, organ, user] = ["Pluck", "Organ", "User"]
        .map(|table| play(with_table("FE 04").set("part1_table", table), 0x90));
    let mut host = with_table("FE 04");
    host.midi([0xc0, 3, 0]);
    assert!(play(&mut host, 0x90).largest_difference(&pluck) < 1e-6);
    assert!(play(&mut host, 0x91).largest_difference(&user) < 1e-6);
    assert!(play(host.set("part1_table", "Organ"), 0x90).largest_difference(&organ) < 1e-6);
    assert!(pluck != organ && organ != user);
}

#[test]
fn a_sysex_table_plays_from_the_next_note_is_saved_and_ends_with_a_general_midi_reset() {
    let heard = |audio: Audio| (audio.key().round(), audio.attenuation());
    let mut host = Host::with(&[]);
    assert_eq!(heard(host.press(&[60]).sysex(&SYSEX_TABLE).hear()), (60.0, 0));
    assert_eq!(heard(host.press(&[60]).hear()), (62.0, 3));
    assert_eq!(heard(host.activate(44_100.0).press(&[60]).hear()), (62.0, 3));

    let mut reopened = Host::with(&[]);
    assert_eq!(heard(reopened.load(&host.save()).press(&[60]).hear()), (62.0, 3));
    assert_eq!(heard(reopened.sysex(&[0x7e, 0x7f, 0x09, 0x01]).press(&[60]).hear()), (60.0, 0));
    assert_eq!(heard(host.load(&reopened.save()).press(&[60]).hear()), (60.0, 0));
}

#[test]
fn a_faulty_sysex_table_is_ignored_and_the_old_one_stays() {
    let mut host = Host::with(&[]);
    host.sysex(&SYSEX_TABLE);
    for nibbles in [&[15, 14][..], &[0, 0, 15, 13], &[0, 1, 2], &[0, 16], &[]] {
        host.sysex(&[&SYSEX_TABLE[..5], nibbles, &[0xf7]].concat());
    }
    assert_eq!(host.press(&[60]).hear().attenuation(), 3);
    assert_eq!(host.save()["fields"]["sysex_table"], "FE 63 FF");
}

#[test]
fn replacing_a_table_under_a_held_note_never_hangs_it() {
    let mut host = with_table(EXAMPLE);
    host.press(&[60]).hear();
    assert_eq!(host.set_text("part1_user_table", "00").sysex(&SYSEX_TABLE).hear().keys(), [60]);
    assert!(host.lift(&[60]).run(0.6).after(0.45).is_silent());
}
