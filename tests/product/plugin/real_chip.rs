//! `real_chip` and `soft_bass`: the plugin plays what a disc will.

use super::*;

fn real_chip(settings: &[(&str, &str)]) -> Host {
    Host::with(&[&[("real_chip", "On")], settings].concat())
}

#[test]
fn periods_are_whole_and_a_low_note_moves_up() {
    assert_near(real_chip(&[]).press(&[100]).run(0.2).hz(), 125_000.0 / 47.0, 0.1);
    assert_near(real_chip(&[]).press(&[33]).run(0.3).hz(), 125_000.0 / 568.0, 0.05);
}

#[test]
fn pan_and_pulse_width_change_no_sample_and_levels_move_in_2_db_steps() {
    let play = |settings: &[(&str, &str)], volume| {
        real_chip(settings).controller(7, volume).press(&[69]).run(0.1)
    };
    let plain = play(&[], 127);
    assert!(plain == play(&[("part1_pan", "-70"), ("width_high", "0.2")], 122));
    assert_near(play(&[], 110).level_db() - plain.level_db(), -2.0, 0.01);
}

#[test]
fn a_drum_starts_from_the_real_noise_register_which_is_mostly_zeros() {
    let offset = |mut host: Host| host.midi([0x99, 38, 127]).run(0.02).mean().abs();
    assert!(offset(real_chip(&[])) > 2.0 * offset(Host::with(&[])));
}

#[test]
fn soft_bass_is_in_tune_from_key_23_and_is_6_db_down_only_at_the_top_of_its_range() {
    let play = |key, volume| {
        real_chip(&[("soft_bass", "On"), ("part1_volume", volume)])
            .press(&[key])
            .run(1.0)
            .after(0.1)
    };
    for key in 23..=48 {
        assert_near(play(key, "15").key(), key.into(), 0.035);
    }
    assert_near(play(22, "15").key(), 34.0, 0.035);
    let step_down = |volume| play(46, volume).level_db() - play(48, volume).level_db();
    assert_near(step_down("15"), -6.0, 0.1);
    assert_near(step_down("12"), 0.0, 0.1);
}

#[test]
fn a_bend_into_soft_bass_keeps_the_level() {
    let mut host = Host::with(&[("tuning", "Chip"), ("soft_bass", "On"), ("part1_volume", "10")]);
    let before = host.press(&[47]).run(0.5);
    let after = host.midi([0xe0, 0, 0]).run(0.6).after(0.1);
    assert_near(after.key(), 45.0, 0.035);
    assert_near(after.level_db(), before.level_db(), 0.1);
}

#[test]
fn a_kicks_tone_ends_where_the_chips_range_does() {
    for tuning in ["Chip", "BBC Micro"] {
        let mut host = Host::with(&[("tuning", tuning), ("tone_drums", "On"), ("soft_bass", "On")]);
        let kick = host.midi([0x99, 36, 127]).run(0.3);
        assert!(kick.between(0.02, 0.03).peak() > 0.05 && kick.after(0.06).is_silent(), "{tuning}");
    }
}

#[test]
fn a_drums_tone_follows_a_controller_at_once_on_a_channel_that_has_no_note() {
    let mut host = real_chip(&[("tone_drums", "On")]);
    // The beater's click is over by now, and the next tick is 9 ms away.
    assert!(host.midi([0x99, 50, 127]).run(0.061).after(0.05).peak() > 0.02);
    assert!(host.midi([0xb9, 7, 0]).run(0.008).after(0.002).is_silent());
}
