//! Pitch, timing and level of plain keys.

use clack_extensions::latency::PluginLatency;

use super::*;

fn period(audio: &Audio) -> f64 {
    125_000.0 / audio.hz()
}

#[test]
fn every_key_is_within_half_a_cent() {
    let mut host = Host::with(&[]);
    for key in 0..=127 {
        assert_near(host.reset().press(&[key]).run(0.6).key(), key.into(), 0.005);
    }
}

#[test]
fn concert_pitch_is_adjustable_and_holds_on_every_variant() {
    for variant in ["BBC Micro", "TI", "Sega NTSC", "Sega PAL"] {
        assert_near(
            Host::with(&[("a4", "432"), ("variant", variant)]).press(&[69]).hear().hz(),
            432.0,
            0.05,
        );
    }
}

#[test]
fn in_bbc_micro_tuning_middle_c_is_period_469_and_each_channel_adds_one() {
    let mut host = Host::with(&[("tuning", "BBC Micro"), ("mode", "Multi")]);
    for (channel, expected) in [(0, 469.0), (1, 470.0), (2, 471.0)] {
        assert_near(period(&host.reset().midi([0x90 + channel, 60, 127]).hear()), expected, 0.05);
    }
    assert_near(period(&host.reset().set("mode", "Poly").press(&[60]).hear()), 469.0, 0.05);
}

#[test]
fn in_bbc_micro_tuning_bends_go_by_quarter_semitones_and_keys_move_in_by_octaves() {
    let mut host = Host::with(&[("tuning", "BBC Micro")]);
    assert_near(period(&host.midi([0xe0, 0, 74]).press(&[60]).hear()), 462.0, 0.05);
    assert_near(period(&host.reset().press(&[24]).hear()), 938.0, 0.1);
    assert_near(period(&host.reset().press(&[120]).hear()), 29.0, 0.01);
}

#[test]
fn in_chip_tuning_periods_are_whole_and_low_keys_move_in_by_octaves() {
    let mut host = Host::with(&[("tuning", "Chip")]);
    for (key, expected) in [(69, 284.0), (47, 1012.0), (46, 536.0), (24, 956.0), (120, 15.0)] {
        assert_near(period(&host.reset().press(&[key]).hear()), expected, 0.1);
    }
}

#[test]
fn a_pitch_envelope_wraps_at_256_and_concert_tuning_puts_the_octaves_back() {
    let mut host = Host::with(&[("env1_repeat", "Off"), ("env1_pn1", "1"), ("env1_pi1", "-8")]);
    host.set("pitch_wrap", "On");
    // Key 48 has SOUND's pitch P = 5. Key 24 is below SOUND's range, so it is moved up by octaves
    // to the same P.
    assert_near(host.press(&[48]).hear().key(), 48.0 + 62.0, 0.01);
    assert_near(host.reset().press(&[24]).hear().key(), 24.0 + 62.0, 0.01);
    assert_near(host.reset().press(&[60]).hear().key(), 58.0, 0.01);
}

#[test]
fn fourth_key_steals_the_oldest_voice() {
    let mut host = Host::with(&[]);
    assert_eq!(host.press(&[64]).wait(0.01).press(&[60, 67]).hear().keys(), [60, 64, 67]);
    assert_eq!(host.press(&[71]).hear().keys(), [60, 67, 71]);
}

#[test]
fn the_longest_released_voice_is_taken_before_the_oldest() {
    let mut host = Host::with(&[("env1_ar", "0"), ("drone", "On")]);
    host.press(&[60, 64, 67]).wait(0.01).lift(&[67]).wait(0.01).lift(&[64]);
    assert_eq!(host.press(&[71]).hear().keys(), [60, 64, 71]);
}

#[test]
fn eight_chips_give_24_voices() {
    let keys: Vec<u8> = (60..85).collect();
    let heard = Host::with(&[("chips", "8")]).press(&keys).run(2.0);
    let is_heard = |key: &u8| heard.amplitude_at(hz_of_key(f64::from(*key))) > 0.11;
    assert_eq!(keys.iter().copied().filter(is_heard).collect::<Vec<_>>(), keys[1..]);
}

#[test]
fn an_onset_is_the_same_distance_from_its_note_wherever_that_falls() {
    let mut host = Host::with(&[]);
    for frame in [0, 1, 7, 255, 256, 479, 480, 1023, 1025, 4801] {
        let audio = host.wait_frames(frame).press(&[60]).wait(0.0731).lift(&[60]).run(0.3);
        assert_eq!(audio.left.iter().position(|sample| *sample != 0.0), Some(frame + 1));
        assert_eq!(audio.left.iter().position(|sample| sample.abs() > 0.0625), Some(frame + 4));
    }
    let latency: PluginLatency = host.instance.plugin_shared_handle().get_extension().unwrap();
    assert_eq!(latency.get(&host.instance.plugin_handle()), 0);
}

#[test]
fn each_voice_ticks_from_its_own_sample() {
    let mut host = Host::with(&[("env1_t", "5"), ("env1_ad", "-8"), ("env1_ald", "0")]);
    let audio = host.wait(0.0137).press(&[96]).run(0.5).after(0.0137);
    for step in 0..9 {
        let start = f64::from(step) * 0.05;
        for edge in [
            audio.between(start + 0.0003, start + 0.003),
            audio.between(start + 0.047, start + 0.05),
        ] {
            assert_eq!(edge.attenuation(), step);
        }
    }
}

#[test]
fn automating_an_envelope_field_changes_a_held_note() {
    let mut host = Host::with(&[]);
    assert_eq!(host.press(&[72]).hear().attenuation(), 0);
    assert_eq!(host.set("env1_ald", "86").set("env1_ad", "-20").hear().attenuation(), 5);
}

#[test]
fn release_ends_in_exact_zeros_at_every_rate_and_output() {
    for rate in [1000.0, 44_100.0, 768_000.0] {
        for output in ["Clean", "Board", "Speaker"] {
            let mut host = Host::with(&[("output", output)]);
            let audio = host.activate(rate).press(&[60, 64]).wait(0.1).lift(&[60, 64]).run(0.8);
            assert!(
                audio.between(0.0, 0.1).peak() > 0.005 && audio.after(0.6).is_silent(),
                "{rate} {output}"
            );
        }
    }
}

#[test]
fn one_voice_peaks_near_minus_15_db_with_no_offset_and_four_stay_under_full_scale() {
    let mut host = Host::with(&[("noise_type", "Periodic High")]);
    let one = host.press(&[69]).run(1.0);
    assert_near(20.0 * one.peak().log10(), -15.0, 0.5);
    assert_near(one.mean(), 0.0, 1e-4);
    assert_near(host.reset().midi([0x99, 60, 127]).run(1.0).mean(), 0.0, 1e-4);
    assert!(host.press(&[48, 60, 72]).run(2.0).peak() < 1.0);
}

#[test]
fn velocity_and_volume_attenuate_in_two_decibel_steps() {
    let mut host = Host::with(&[("velocity", "100")]);
    for (velocity, steps) in [(127, 0), (64, 7), (1, 14)] {
        assert_near(
            host.reset().midi([0x90, 69, velocity]).hear().level_db(),
            -2.0 * f64::from(steps),
            0.1,
        );
    }
    assert_eq!(host.set("velocity", "0").hear().attenuation(), 0);
    assert_eq!(host.set("part1_volume", "12").hear().attenuation(), 3);
    assert!(host.set("part1_volume", "0").hear().is_silent());
}

#[test]
fn a_part_transposes_detunes_and_pans() {
    let mut host =
        Host::with(&[("part1_transpose", "-7"), ("part1_detune", "25"), ("part1_pan", "-100")]);
    let audio = host.press(&[69]).hear();
    assert_near(audio.key(), 62.25, 0.005);
    assert_eq!((audio.attenuation(), audio.swapped().peak()), (0, 0.0));
}

#[test]
fn gain_and_output_change_without_a_click() {
    // Key 0's wave stays flat for 61 ms, so any step in that time comes from the parameter's
    // change.
    for (id, value) in [("gain", "-40"), ("output", "Board"), ("output", "Speaker")] {
        let audio = Host::with(&[]).press(&[0]).wait(0.01).set(id, value).run(0.05).after(0.005);
        let steepest =
            audio.left.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max);
        assert!(steepest < 0.001 && audio.after(0.04).peak() < 0.002, "{value}: {steepest}");
    }
}

#[test]
fn key_up_ends_a_note_with_no_release_rate_unless_drone_is_on() {
    let mut host = Host::with(&[("env1_ar", "0")]);
    assert!(host.press(&[60]).wait(0.02).lift(&[60]).hear().is_silent());
    assert_eq!(host.set("drone", "On").press(&[60]).lift(&[60]).hear().keys(), [60]);
    assert!(host.set("drone", "Off").hear().is_silent());
}

#[test]
fn in_chip_tuning_a_pitch_envelope_stops_at_the_lowest_note() {
    let mut host = Host::with(&[
        ("tuning", "Chip"),
        ("a4", "438"),
        ("env1_repeat", "Off"),
        ("env1_pn1", "1"),
        ("env1_pi1", "-1"),
    ]);
    assert_near(period(&host.press(&[47]).hear()), 1023.0, 0.1);
}
