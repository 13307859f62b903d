//! The volume, the decay and the tuning of each group of drums.

use super::*;

const GROUPS: [(&str, &[u8]); 5] = [
    ("kick", &[35, 36]),
    ("snare", &[38, 40]),
    ("tom", &[41, 43, 45, 47, 48, 50]),
    ("hat", &[42, 44, 46]),
    ("cymbal", &[49, 51, 52, 53, 55, 57, 59]),
];

fn hit(settings: &[(&str, &str)], key: u8, seconds: f64) -> Audio {
    Host::with(settings).midi([0x99, key, 127]).run(seconds)
}

fn length(audio: &Audio) -> f64 {
    audio.left.iter().rposition(|sample| *sample != 0.0).unwrap() as f64 / audio.rate
}

#[test]
fn a_volume_turns_down_its_own_drums_and_no_others() {
    for (group, keys) in GROUPS {
        let volume = format!("{group}_volume");
        let [mut usual, mut quieter] =
            ["15", "12"].map(|value| Host::with(&[(&volume, value), ("tone_drums", "On")]));
        for key in 35..=64 {
            let [usual, quieter] = [&mut usual, &mut quieter]
                .map(|host| host.reset().midi([0x99, key, 127]).run(0.01).peak());
            let expected_db = if keys.contains(&key) { -6.0 } else { 0.0 };
            assert_near(20.0 * (quieter / usual).log10(), expected_db, 0.1);
        }
    }
}

#[test]
fn a_drum_that_is_turned_off_takes_no_channel() {
    let play = |keys: &[u8]| {
        let mut host = Host::with(&[("kick_volume", "0"), ("tone_drums", "On")]);
        host.press(&[60, 64, 67]).midi([0x99, 42, 127]).wait(0.02);
        keys.iter().fold(&mut host, |host, key| host.midi([0x99, *key, 127])).run(0.2)
    };
    assert!(play(&[36]) == play(&[]));
}

#[test]
fn a_decay_stretches_its_drums_in_proportion() {
    for tone_drums in ["Off", "On"] {
        for (group, keys) in GROUPS {
            let decay = format!("{group}_decay");
            let seconds = |percent| {
                let settings = [(&*decay, percent), ("tone_drums", tone_drums)];
                length(&hit(&settings, keys[keys.len() - 1], 4.0))
            };
            let usual = seconds("100");
            for (percent, ratio) in [("25", 0.25), ("70", 0.7), ("250", 2.5), ("400", 4.0)] {
                // The strike is not stretched, and each stage ends on a whole tick.
                assert_near(seconds(percent), usual * ratio, 0.025 * f64::max(ratio, 1.0));
            }
        }
    }
}

#[test]
fn a_long_kick_drops_as_fast_as_a_short_one_and_then_holds_its_tuned_note() {
    for (tune, key) in [("0", 33.5), ("-0.5", 33.0), ("9.5", 43.0)] {
        let settings = [("tone_drums", "On"), ("kick_decay", "400"), ("kick_tune", tune)];
        assert_near(hit(&settings, 36, 0.5).between(0.13, 0.45).key(), key, 0.02);
    }
}

#[test]
fn a_tuning_moves_the_tone_of_a_tom_and_of_a_snare() {
    let tom = |tune| {
        hit(&[("tone_drums", "On"), ("tom_tune", tune), ("tom_decay", "400")], 50, 0.4).after(0.2)
    };
    assert_near(tom("7").key() - tom("0").key(), 7.0, 0.02);

    // The snare's tone comes to rest on key 51, under its noise.
    let snare = |tune| {
        let settings = [("tone_drums", "On"), ("snare_tune", tune), ("snare_decay", "400")];
        hit(&settings, 38, 0.2).after(0.09).amplitude_at(hz_of_key(58.0))
    };
    assert!(snare("7") > 4.0 * snare("0"));
}
