//! The drum kit: which channels play it, and how drums share the noise channel.

use super::*;

const DRUMS: [u8; 11] = [36, 38, 39, 42, 44, 46, 41, 45, 48, 49, 51];
const KICK: u8 = 36;
const SNARE: u8 = 38;
const CLOSED_HAT: u8 = 42;
const OPEN_HAT: u8 = 46;
const CRASH: u8 = 49;
const GS_RESET: [u8; 9] = [0x41, 0x10, 0x42, 0x12, 0x40, 0x00, 0x7f, 0x00, 0x41];

fn strike<'a>(host: &'a mut Host, drums: &[(u8, u8)]) -> &'a mut Host {
    drums.iter().fold(host, |host, (key, velocity)| host.midi([0x99, *key, *velocity]))
}

fn together(drums: &[(u8, u8)]) -> Audio {
    strike(&mut Host::with(&[]), drums).run(1.5)
}

fn seconds_of_sound(audio: &Audio) -> f64 {
    audio.left.iter().rposition(|sample| *sample != 0.0).unwrap() as f64 / audio.rate
}

/// Whether a key that is held on the channel dies away, as only a drum does.
fn plays_drums(host: &mut Host, channel: u8) -> bool {
    let audio = host.midi([0x90 + channel, CLOSED_HAT, 127]).run(0.2);
    host.midi([0x80 + channel, CLOSED_HAT, 0]).run(0.1);
    assert!(audio.peak() > 0.03);
    audio.after(0.1).is_silent()
}

fn gs_part(block: u8, map: u8) -> [u8; 9] {
    [0x41, 0x10, 0x42, 0x12, 0x40, 0x10 + block, 0x15, map, 0x1b_u8.wrapping_sub(block + map) & 127]
}

fn bank(host: &mut Host, channel: u8, bank: u8) -> &mut Host {
    host.midi([0xb0 + channel, 0, bank]).midi([0xc0 + channel, 0, 0])
}

#[test]
fn each_drum_is_distinct_ignores_key_up_and_ends_by_itself() {
    let mut host = Host::with(&[]);
    let hits = DRUMS.map(|key| host.reset().midi([0x99, key, 127]).run(1.5));
    for (index, (key, hit)) in DRUMS.into_iter().zip(&hits).enumerate() {
        assert!(hit.between(0.0, 0.02).peak() > 0.03 && hit.after(1.2).is_silent(), "{key}");
        assert!(hits[..index].iter().all(|other| other != hit), "{key}");
        assert!(host.reset().midi([0x99, key, 127]).midi([0x89, key, 0]).run(1.5) == *hit, "{key}");
    }
}

#[test]
fn a_kick_is_heard_over_a_hat_struck_with_it() {
    let kick = Host::with(&[]).midi([0x99, 36, 127]).run(0.3);
    assert!(
        Host::with(&[]).midi([0x99, 36, 127]).wait(0.005).midi([0x99, 42, 127]).run(0.3) == kick
    );
}

#[test]
fn gs_and_xg_messages_make_and_unmake_a_drum_part_until_a_reset() {
    let mut host = Host::with(&[]);
    for (block, channel) in [(1, 0), (9, 8), (10, 10), (15, 15)] {
        assert!(plays_drums(host.sysex(&gs_part(block, 2)), channel));
        assert!(plays_drums(bank(&mut host, channel, 0), channel));
    }
    assert!(plays_drums(host.sysex(&[0x43, 0x10, 0x4c, 0x08, 4, 0x07, 1]), 4));
    assert!(!plays_drums(host.sysex(&gs_part(0, 0)), 9));
    host.sysex(&GS_RESET);
    assert!(plays_drums(&mut host, 9) && !plays_drums(&mut host, 8));
}

#[test]
fn a_drum_bank_makes_a_drum_part_from_the_next_program_change() {
    let mut host = Host::with(&[]);
    for drum_bank in [120, 127] {
        assert!(!plays_drums(host.controller(0, drum_bank), 0));
        assert!(plays_drums(host.midi([0xc0, 0, 0]), 0));
        assert!(!plays_drums(bank(&mut host, 0, 0), 0));
    }
    assert!(plays_drums(bank(&mut host, 9, 0), 9));
    assert!(!plays_drums(bank(&mut host, 9, 121), 9));
    assert!(!plays_drums(bank(host.sysex(&GS_RESET), 0, 127), 0));
}

#[test]
fn the_users_noise_channel_outranks_a_bank() {
    assert!(!plays_drums(bank(&mut Host::with(&[("noise_channel", "Off")]), 9, 120), 9));
    assert!(plays_drums(bank(&mut Host::with(&[("noise_channel", "1")]), 0, 121), 0));
}

#[test]
fn a_kick_strikes_and_then_the_crash_rings_on() {
    let (kick, crash) = (together(&[(KICK, 127)]), together(&[(CRASH, 127)]));
    for both in [[(KICK, 127), (CRASH, 127)], [(CRASH, 127), (KICK, 127)]].map(|d| together(&d)) {
        assert!(both.between(0.0, 0.05) == kick.between(0.0, 0.05));
        assert_near(both.between(0.3, 0.5).level_db(), crash.between(0.3, 0.5).level_db(), 0.5);
        assert_near(seconds_of_sound(&both), seconds_of_sound(&crash), 0.011);
    }
    assert_near(seconds_of_sound(&crash), 1.0, 0.05);
}

#[test]
fn a_crash_comes_back_after_each_later_drum_unless_all_sound_is_stopped() {
    let mut host = Host::with(&[]);
    strike(&mut host, &[(CRASH, 127)]).wait(0.125);
    strike(&mut host, &[(SNARE, 127)]).wait(0.125);
    assert_near(seconds_of_sound(&strike(&mut host, &[(CLOSED_HAT, 127)]).run(1.5)), 1.0, 0.05);
    strike(&mut host, &[(CRASH, 127), (KICK, 127)]).wait(0.02).midi([0xb9, 120, 0]);
    assert!(host.run(0.5).after(0.025).is_silent());
}

#[test]
fn a_soft_snare_does_not_silence_a_loud_kick_and_an_equal_one_does() {
    let (kick, snare) = (together(&[(KICK, 127)]), together(&[(SNARE, 127)]));
    assert!(together(&[(KICK, 127), (SNARE, 40)]) == kick);
    assert!(together(&[(SNARE, 40), (KICK, 127)]) == kick);
    assert!(together(&[(SNARE, 127), (KICK, 127)]) == snare);
    let mut host = Host::with(&[]);
    strike(&mut host, &[(KICK, 127)]).wait(0.04);
    assert!(strike(&mut host, &[(SNARE, 20)]).run(1.5) == kick);
}

#[test]
fn a_closed_hat_chokes_an_open_one_on_any_chip_and_no_other_drum() {
    for chips in ["1", "2"] {
        let length = |first: u8| {
            let mut host = Host::with(&[("chips", chips)]);
            strike(&mut host, &[(first, 127)]).wait(0.05);
            seconds_of_sound(&strike(&mut host, &[(CLOSED_HAT, 127)]).run(1.0))
        };
        let tambourine = 54;
        assert!(length(OPEN_HAT) < 0.12 && length(tambourine) > 0.25, "{chips}");
    }
}

#[test]
fn with_two_chips_a_third_drum_takes_the_place_of_the_weakest() {
    let play = |drums: &[(u8, u8)]| strike(&mut Host::with(&[("chips", "2")]), drums).run(0.5);
    let three = play(&[(KICK, 127), (CLOSED_HAT, 127), (SNARE, 127)]);
    assert!(three == play(&[(KICK, 127), (SNARE, 127)]));
}

#[test]
fn every_drum_has_under_5_percent_of_its_energy_below_30_hz() {
    for variant in ["BBC Micro", "Sega NTSC"] {
        let mut host = Host::with(&[("variant", variant)]);
        for key in 27..=87 {
            let low = strike(&mut host, &[(key, 127)]).run(1.2).energy_fraction_below(30.0);
            assert!(low < 0.05, "{variant}, key {key}: {low}");
        }
    }
}
