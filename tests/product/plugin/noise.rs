//! The noise part: its routings and its kinds.

use super::*;

#[test]
fn by_key_picks_the_kind_that_is_the_key_mod_8() {
    let kinds = [
        "Periodic High",
        "Periodic Medium",
        "Periodic Low",
        "Periodic Tuned",
        "White High",
        "White Medium",
        "White Low",
        "White Tuned",
    ];
    let play = |kind, key| Host::with(&[("noise_type", kind)]).midi([0x99, key, 127]).run(0.2);
    for (key, kind) in (48..).zip(kinds) {
        assert!(play("By Key", key) == play(kind, key) && play(kind, key).peak() > 0.1, "{kind}");
    }
    for (kind, clocks) in kinds.into_iter().zip([512.0, 1024.0, 2048.0]) {
        assert_near(play(kind, 60).hz(), 4e6 / clocks / 15.0, 0.1);
    }
}

#[test]
fn tuned_periodic_noise_is_an_in_tune_bass_on_either_register() {
    for variant in ["BBC Micro", "Sega NTSC"] {
        let mut host = Host::with(&[("noise_type", "Periodic Tuned"), ("variant", variant)]);
        for key in [24, 36, 45, 60] {
            assert_near(host.midi([0x99, key, 127]).hear().key(), key.into(), 0.005);
        }
    }
}

#[test]
fn tuned_noise_borrows_channel_one_and_its_note_moves_aside() {
    let mut host = Host::with(&[("noise_type", "Periodic Tuned"), ("noise_volume", "1")]);
    host.press(&[60]).hear();
    assert_eq!(host.midi([0x99, 30, 127]).hear().keys(), [60]);
    assert_eq!(host.press(&[64, 67]).hear().keys(), [64, 67]);
    host.midi([0x89, 30, 0]).hear();
    assert_eq!(host.press(&[71]).hear().keys(), [64, 67, 71]);
}

#[test]
fn noise_comes_from_its_channel_a_split_or_a_layer() {
    const NOISE_HZ: f64 = 4e6 / 512.0 / 15.0;
    let heard = |settings: &[(&str, &str)], status: u8, key: u8| {
        let audio =
            Host::with(settings).set("noise_type", "Periodic High").midi([status, key, 127]).hear();
        (audio.amplitude_at(NOISE_HZ) > 0.02, audio.keys() == [key])
    };
    assert_eq!(heard(&[], 0x99, 60), (true, false));
    assert_eq!(heard(&[("noise_channel", "Off")], 0x99, 60), (false, true));
    assert_eq!(heard(&[("noise_channel", "2")], 0x91, 60), (true, false));
    assert_eq!(heard(&[("noise_split", "60")], 0x90, 59), (true, false));
    assert_eq!(heard(&[("noise_split", "60")], 0x90, 60), (false, true));
    assert_eq!(heard(&[("noise_layer", "On")], 0x90, 60), (true, true));
}
