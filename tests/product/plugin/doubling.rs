//! A note that is doubled is never weaker than one note.

use super::*;

/// Half a cycle of key 69, which is the delay at which its double would cancel it.
const HALF_CYCLE: f64 = 0.5 / 440.0;

#[test]
fn a_note_doubled_after_any_delay_is_twice_as_strong() {
    for setting in
        [("priority", "Newest"), ("priority", "Outer"), ("tuning", "Chip"), ("mode", "Multi")]
    {
        for delay in [0.4, 1.0, 1.3, 41.0].map(|halves| halves * HALF_CYCLE) {
            let mut host = Host::with(&[setting]);
            let audio = host.press(&[69]).wait(delay).midi([0x91, 69, 127]).hear();
            assert_near(audio.level_db(), 6.0, 0.1);
        }
    }
}

#[test]
fn a_double_on_another_chip_is_in_phase_even_after_a_slow_attack() {
    let mut host = Host::with(&[("chips", "2"), ("env1_aa", "3")]);
    host.midi([0xb2, 7, 0]).midi([0x92, 50, 127]).midi([0x92, 52, 127]).wait(0.1);
    host.press(&[69]).wait(HALF_CYCLE).midi([0x91, 69, 127]);
    assert_near(host.run(0.9).after(0.7).level_db(), 6.0, 0.1);
}

#[test]
fn a_key_struck_again_is_not_cancelled_by_its_own_release() {
    let mut host = Host::with(&[("env1_ar", "-1")]);
    host.press(&[69]).wait(20.0 * HALF_CYCLE).lift(&[69]).wait(HALF_CYCLE).press(&[69]);
    assert!(host.hear().level_db() > 3.0);
}

#[test]
fn a_note_that_slurs_or_glides_onto_another_is_in_phase_when_it_arrives() {
    for glide in ["0", "30"] {
        for wait in [20.0, 21.0].map(|halves| halves * HALF_CYCLE) {
            let mut host = Host::with(&[("mode", "Multi"), ("legato", "On"), ("glide", glide)]);
            host.midi([0x91, 69, 127]).press(&[62]).wait(wait).press(&[69]);
            assert_near(host.hear().level_db(), 6.0, 0.1);
        }
    }
}

#[test]
fn a_double_that_a_tone_drum_has_covered_comes_back_in_phase() {
    for key in [36, 41, 45] {
        let mut host = Host::with(&[("tone_drums", "On")]);
        host.midi([0xb2, 10, 127]).midi([0x92, 50, 127]).press(&[69]).midi([0x91, 69, 127]);
        assert_near(
            host.wait(0.05).midi([0x99, key, 127]).run(0.7).after(0.5).level_db(),
            6.0,
            0.1,
        );
    }
}
