//! Drums whose bodies are falling tones.

use super::*;

const KICK: [u8; 3] = [0x99, 36, 127];

fn with_tone_drums(priority: &str) -> Host {
    Host::with(&[("tone_drums", "On"), ("priority", priority)])
}

#[test]
fn a_kick_is_mostly_bass_and_soon_over() {
    let kick = with_tone_drums("Newest").midi(KICK).run(0.4);
    assert!(kick.energy_fraction_below(150.0) > 0.55 && kick.after(0.25).is_silent());
    assert!(Host::with(&[]).midi(KICK).run(0.4).energy_fraction_below(150.0) < 0.25);
}

#[test]
fn toms_fall_and_each_is_higher_than_the_last() {
    let keys = [41, 43, 45, 47, 48, 50].map(|key| {
        let tom = with_tone_drums("Newest").midi([0x99, key, 127]).run(0.2);
        let [early, late] =
            [tom.between(0.035, 0.07), tom.between(0.1, 0.14)].map(|part| part.key());
        assert!(early > late + 1.0, "{key}: {early}, {late}");
        early
    });
    assert!(keys.is_sorted_by(|lower, higher| lower + 0.5 < *higher), "{keys:?}");
}

#[test]
fn a_snare_gains_a_body_and_a_hi_hat_does_not() {
    let gain = |key| {
        let [plain, toned] = [Host::with(&[]), with_tone_drums("Newest")]
            .map(|mut host| host.midi([0x99, key, 127]).run(0.3));
        plain.largest_difference(&toned)
    };
    assert!(gain(38) > 0.08 && gain(42) == 0.0);
}

#[test]
fn a_drum_borrows_the_inner_voice_and_gives_it_back() {
    for priority in ["Newest", "Outer"] {
        for chord in [[72, 79, 88], [79, 88, 72], [88, 72, 79]] {
            for kick_comes_first in [false, true] {
                let mut host = with_tone_drums(priority);
                match kick_comes_first {
                    true => host.midi(KICK).wait(0.005).press(&chord),
                    false => host.press(&chord).wait(0.005).midi(KICK),
                };
                let audio = host.run(0.5);
                assert_eq!(audio.between(0.01, 0.11).keys(), [72, 88], "{priority}, {chord:?}");
                assert_eq!(audio.after(0.3).keys(), [72, 79, 88]);
            }
        }
    }
}

#[test]
fn where_every_channel_is_the_tunes_the_kit_stays_as_it_is() {
    let kick = |tone_drums| {
        Host::with(&[("mode", "Unison"), ("tone_drums", tone_drums)]).midi(KICK).run(0.3)
    };
    assert!(kick("On") == kick("Off") && !kick("On").is_silent());
}

#[test]
fn a_key_on_a_channel_that_is_turned_off_is_not_kept_as_the_highest() {
    let mut host = with_tone_drums("Outer");
    host.midi([0xb1, 7, 0]).midi([0x91, 96, 127]).press(&[72, 88]).midi(KICK);
    assert_eq!(host.run(0.11).after(0.01).keys(), [72, 88]);
}

#[test]
fn a_drum_moves_off_a_new_key_while_another_channel_is_idle() {
    for priority in ["Newest", "Outer"] {
        let mut host = with_tone_drums(priority);
        host.set("chips", "2")
            .press(&[70, 72, 74, 77, 79, 88])
            .wait(0.1)
            .lift(&[70, 72, 74, 77, 79, 88]);
        let audio = host.wait(0.1).midi(KICK).wait(0.005).press(&[72, 74, 77, 79, 88]).run(0.32);
        assert_eq!(audio.after(0.21).keys(), [72, 74, 77, 79, 88], "{priority}");
    }
}

#[test]
fn a_notes_expression_reaches_its_drums_tone() {
    let mut host = Host::with(&[("tone_drums", "On")]);
    let volume = clack_host::events::event_types::NoteExpressionType::Volume;
    host.midi([0x99, 36, 127]).wait(0.02).send(Input::Expression(address(9, 36, -1), volume, 0.0));
    let audio = host.run(0.1);
    assert!(audio.peak() > 0.1 && audio.after(0.03).is_silent());
}
