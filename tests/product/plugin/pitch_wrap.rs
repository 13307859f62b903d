//! What a pitch envelope does at the ends of the BBC Micro's range of pitches.

use super::*;

/// Half a semitone either way, which is all that `ENVELOPE 1,25,1,-1,1,2,4,2,…` asks for.
const VIBRATO: [i32; 6] = [1, -1, 1, 2, 4, 2];
const OCTAVE_DROP: [i32; 6] = [-8, 0, 0, 6, 0, 0];
const WIDE_DROP: [i32; 6] = [-49, 0, 0, 1, 0, 0];

/// Returns the key that sounds on each step of a pitch envelope, given as its PI and PN values.
fn steps(settings: &[(&str, &str)], envelope: [i32; 6], key: u8) -> Vec<f64> {
    let mut host = Host::with(settings);
    for (id, value) in ["pi1", "pi2", "pi3", "pn1", "pn2", "pn3"].into_iter().zip(envelope) {
        host.set(&format!("env1_{id}"), &value.to_string());
    }
    let audio = host.set("env1_t", "25").set("env1_repeat", "Off").press(&[key]).run(2.0);
    let starts = (0..8).map(|step| f64::from(step) * 0.25);
    starts.map(|start| audio.between(start + 0.03, start + 0.25).key()).collect()
}

#[test]
fn a_gentle_vibrato_keeps_its_shape_on_the_keys_at_the_ends_of_the_range() {
    for key in [35, 47, 48, 110] {
        let offsets = [0.25, 0.5, 0.25, 0.0, -0.25, -0.5, -0.25, 0.0];
        for (heard, offset) in steps(&[], VIBRATO, key).into_iter().zip(offsets) {
            assert_near(heard, f64::from(key) + offset, 0.01);
        }
    }
}

#[test]
fn in_chip_tuning_a_vibrato_stays_by_the_chips_lowest_note() {
    for heard in steps(&[("tuning", "Chip")], VIBRATO, 47) {
        assert_near(heard, 47.15, 0.4);
    }
}

#[test]
fn an_octaves_drop_lands_an_octave_down_on_every_key() {
    for key in 36..=60 {
        assert_near(steps(&[], OCTAVE_DROP, key)[7], f64::from(key) - 12.0, 0.01);

        // A real chip has no note below key 47, so the whole drop moves up by octaves to fit.
        let on_chip = steps(&[("tuning", "Chip")], OCTAVE_DROP, key);
        assert_near(on_chip[0] - on_chip[7], 10.0, 0.05);
        assert_near(on_chip[7], f64::from(47 + (key - 35) % 12), 0.05);
    }
}

#[test]
fn a_wide_envelope_and_bbc_micro_tuning_wrap_as_the_machine_does() {
    assert_near(steps(&[], WIDE_DROP, 48)[7], 48.0 + 51.75, 0.01);
    assert!(steps(&[("tuning", "BBC Micro")], VIBRATO, 47)[5] > 110.0);
}

#[test]
fn on_and_off_force_either() {
    assert_near(steps(&[("pitch_wrap", "On")], OCTAVE_DROP, 48)[7], 48.0 + 52.0, 0.01);
    assert_near(steps(&[("pitch_wrap", "Off")], WIDE_DROP, 48)[7], 48.0 - 12.25, 0.01);
    assert!(steps(&[("pitch_wrap", "Off"), ("tuning", "BBC Micro")], VIBRATO, 47)[5] < 48.0);
}

#[test]
fn a_listing_wraps_unless_pitch_wrap_is_off() {
    let listing = "ENVELOPE 1,129,-8,0,0,1,0,0,127,0,0,-9,126,126:SOUND 1,1,5,-1";
    for (pitch_wrap, key) in [("Auto", 110.0), ("Off", 46.0)] {
        let mut host = Host::with(&[]);
        host.set_text("listing", listing).set("mode", "Listing").set("pitch_wrap", pitch_wrap);
        assert_near(host.press(&[60]).run(0.3).after(0.1).key(), key, 0.01);
    }
}
