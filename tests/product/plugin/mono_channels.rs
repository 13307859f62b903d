//! MIDI's mono mode, in which one channel plays one key at a time.

use super::gs_and_xg::{gs, xg};
use super::*;

fn mono_hosts() -> [Host; 3] {
    [("priority", "Newest"), ("priority", "Outer"), ("mode", "Unison")].map(|setting| {
        let mut host =
            Host::with(&[setting, ("chips", "2"), ("part2_volume", "0"), ("part3_volume", "0")]);
        host.controller(126, 1);
        host
    })
}

#[test]
fn a_mono_channel_plays_its_latest_key_and_returns_to_one_that_is_held() {
    for mut host in mono_hosts() {
        host.midi([0x91, 50, 127]).press(&[60]).wait(0.02).press(&[64]).wait(0.02);
        assert_eq!(host.press(&[67]).hear().keys(), [50, 67]);
        assert_eq!(host.lift(&[64]).hear().keys(), [50, 67]);
        assert_eq!(host.lift(&[67]).hear().keys(), [50, 60]);
        assert_eq!(host.lift(&[60]).hear().keys(), [50]);
        assert_eq!(
            host.controller(127, 0).midi([0x81, 50, 0]).press(&[60, 67]).hear().keys(),
            [60, 67]
        );
    }
}

#[test]
fn a_mono_channel_sounds_as_mono_mode_does() {
    for (legato, priority) in [("On", "Newest"), ("Off", "Newest"), ("On", "Outer")] {
        let play = |mode, controller| {
            let mut host =
                Host::with(&[("mode", mode), ("legato", legato), ("priority", priority)]);
            host.set("glide", "80")
                .set("glide_mode", "Always")
                .set("env1_ar", "-3")
                .controller(controller, 0);
            host.press(&[60]).wait(0.1).press(&[72]).wait(0.05).lift(&[72]).wait(0.1);
            host.press(&[67]).wait(0.1).lift(&[67, 60]).wait(0.1).press(&[55]).run(0.6)
        };
        let mono_mode = play("Mono", 127);
        assert!(
            play("Poly", 126) == mono_mode && play("Mono", 126) == mono_mode,
            "{legato}, {priority}"
        );
    }
}

#[test]
fn a_pedal_holds_only_the_latest_key_of_a_mono_channel() {
    for mut host in mono_hosts() {
        host.controller(64, 127).press(&[60]).wait(0.02).lift(&[60]).press(&[64]).wait(0.02);
        assert_eq!(host.press(&[67]).wait(0.02).lift(&[64, 67]).hear().keys(), [67]);
        assert!(host.controller(64, 0).hear().is_silent());
    }
}

#[test]
fn gs_and_xg_set_mono_mode_too_and_drums_ignore_it() {
    for message in [gs([0x40, 0x11, 0x13], &[0]), xg([8, 0, 5], &[0])] {
        assert_eq!(
            Host::with(&[]).press(&[55]).wait(0.02).sysex(&message).press(&[60, 64]).hear().keys(),
            [64]
        );
    }
    let [poly, mono] = [127, 126].map(|mode| {
        Host::with(&[("chips", "2")])
            .midi([0xb9, mode, 0])
            .midi([0x99, 49, 127])
            .midi([0x99, 38, 127])
            .run(0.2)
    });
    assert!(poly == mono);
}
