//! Mono, Unison, Arpeggio and Multi, and glide.

use super::*;

const DECAYING: [(&str, &str); 2] = [("env1_ad", "-8"), ("env1_ald", "94")];

#[test]
fn mono_plays_the_last_key_and_returns_to_the_one_before() {
    let mut host = Host::with(&[("mode", "Mono")]);
    assert_eq!(host.press(&[60, 67, 64]).hear().keys(), [64]);
    assert_eq!(host.lift(&[67]).hear().keys(), [64]);
    assert_eq!(host.lift(&[64]).hear().keys(), [60]);
    assert!(host.lift(&[60]).hear().is_silent());
}

#[test]
fn legato_keeps_the_envelope_and_retrigger_starts_it_again() {
    for (legato, attenuation) in [("On", 4), ("Off", 0)] {
        let mut host = Host::with(&DECAYING);
        host.set("mode", "Mono").set("legato", legato).press(&[84]).hear();
        let audio = host.press(&[91]).run(0.01).after(0.001);
        assert_eq!((audio.key().round(), audio.attenuation()), (91.0, attenuation));
    }
}

#[test]
fn glide_moves_in_a_straight_line_and_can_wait_for_overlapping_keys() {
    let mut host = Host::with(&[("mode", "Mono"), ("glide", "400")]);
    assert_near(host.press(&[72]).hear().key(), 72.0, 0.01);
    let audio = host.press(&[84]).run(0.6);
    assert_near(audio.between(0.09, 0.11).key(), 75.0, 0.1);
    assert_near(audio.after(0.41).key(), 84.0, 0.01);

    host.set("glide_mode", "Overlapping").lift(&[72, 84]).hear();
    assert_near(host.press(&[72]).run(0.05).key(), 72.0, 0.01);
}

#[test]
fn unison_gives_each_channel_its_own_part() {
    let mut host =
        Host::with(&[("mode", "Unison"), ("part2_transpose", "4"), ("part3_transpose", "7")]);
    assert_eq!(host.press(&[60]).hear().keys(), [60, 64, 67]);
    assert_eq!(host.press(&[62]).hear().keys(), [62, 66, 69]);
    assert_eq!(host.lift(&[62]).hear().keys(), [60, 64, 67]);
    assert_eq!(host.set("chips", "2").press(&[62]).hear().keys(), [60, 62, 64, 66, 67, 69]);
}

#[test]
fn multi_sends_midi_channels_to_their_parts() {
    let mut host = Host::with(&[
        ("mode", "Multi"),
        ("part2_transpose", "2"),
        ("part3_transpose", "5"),
        ("noise_type", "Periodic Low"),
    ]);
    assert!(host.midi([0x94, 60, 127]).hear().is_silent());
    assert_near(host.midi([0x93, 60, 127]).hear().hz(), 4e6 / 2048.0 / 15.0, 0.1);
    host.midi([0x83, 60, 0]);
    assert_eq!(
        host.midi([0x90, 60, 127]).midi([0x91, 60, 127]).midi([0x92, 60, 127]).hear().keys(),
        [60, 62, 65]
    );
}

#[test]
fn an_arpeggio_cycles_the_held_keys_in_each_order() {
    let orders = [
        ("Up", [72, 76, 79, 72, 76, 79]),
        ("Down", [79, 76, 72, 79, 76, 72]),
        ("As Played", [76, 72, 79, 76, 72, 79]),
        ("Up and Down", [72, 76, 79, 76, 72, 76]),
    ];
    for (order, tune) in orders {
        let mut host =
            Host::with(&[("mode", "Arpeggio"), ("arp_order", order), ("arp_ticks", "4")]);
        assert_eq!(host.press(&[76, 72, 79]).run(0.24).tune(0.04), tune, "{order}");
        assert!(host.lift(&[72]).wait(0.01).lift(&[76, 79]).hear().is_silent());
    }
}

#[test]
fn a_synced_arpeggio_falls_on_the_hosts_grid_and_follows_a_jump() {
    let mut host = Host::with(&[("mode", "Arpeggio"), ("arp_sync", "1/16")]);
    // At 150 BPM a sixteenth note lasts 100 ms, and the transport starts half-way through one.
    host.transport = Some((150.0, 8.125));
    assert_eq!(host.press(&[72, 79]).run(0.3).tune(0.05), [72, 79, 79, 72, 72, 79]);
    host.transport = Some((150.0, 0.0));
    assert_eq!(host.run(0.2).tune(0.05), [72, 72, 79, 79]);
}

#[test]
fn an_arpeggio_runs_through_its_octaves_in_each_order() {
    for (order, tune) in [
        ("Up", [72, 79, 84, 91, 72, 79, 84]),
        ("Down", [91, 84, 79, 72, 91, 84, 79]),
        ("As Played", [79, 72, 91, 84, 79, 72, 91]),
        ("Up and Down", [72, 79, 84, 91, 84, 79, 72]),
    ] {
        let settings = [("mode", "Arpeggio"), ("arp_order", order), ("arp_octaves", "2")];
        assert_eq!(Host::with(&settings).press(&[79, 72]).run(0.35).tune(0.05), tune, "{order}");
    }
}

#[test]
fn an_arpeggios_upper_octave_glides_and_keeps_its_pitch_after_key_up() {
    let mut host = Host::with(&[("mode", "Arpeggio"), ("arp_octaves", "2"), ("arp_ticks", "50")]);
    let audio =
        host.set("glide", "200").set("env1_ar", "-1").press(&[72]).wait(0.8).lift(&[72]).run(1.0);
    assert_near(audio.between(0.59, 0.61).key(), 78.0, 0.1);
    assert_near(audio.after(0.8).key(), 84.0, 0.01);
}

#[test]
fn an_arpeggios_gate_releases_each_note_after_its_share_of_the_step() {
    // Both ways make a step of 100 ms.
    for (id, value) in [("arp_ticks", "10"), ("arp_sync", "1/16")] {
        let mut host = Host::with(&[("mode", "Arpeggio"), ("part1_source", "Fixed"), (id, value)]);
        host.transport = Some((150.0, 0.0));
        let audio = host.set("arp_gate", "30").set("legato", "On").press(&[84, 91]).run(0.4);
        for start in [0.0, 0.1, 0.2, 0.3] {
            assert_eq!(audio.between(start + 0.025, start + 0.03).attenuation(), 0);
            assert!(audio.between(start + 0.031, start + 0.0999).is_silent(), "{id}");
        }
    }
}

#[test]
fn changing_the_mode_or_losing_a_chip_leaves_nothing_sounding() {
    let mut host = Host::with(&[("chips", "2"), ("drone", "On"), ("env1_ar", "0")]);
    host.press(&[60, 62, 64, 65]).hear();
    assert_eq!(host.set("chips", "1").hear().keys(), [60, 62, 64]);
    assert!(host.set("mode", "Mono").hear().is_silent());
}

#[test]
fn a_chord_let_go_at_once_strikes_nothing_again_in_either_order() {
    let release = |keys: &[u8]| {
        let mut host = Host::with(&DECAYING);
        host.set("mode", "Mono").set("env1_ar", "-1").press(&[60, 64]).hear();
        host.lift(keys).run(0.2)
    };
    assert!(release(&[64, 60]) == release(&[60, 64]));
    assert_eq!(release(&[64, 60]).key().round(), 64.0);
}

#[test]
fn in_poly_each_midi_channel_glides_from_its_own_last_key() {
    let mut host = Host::with(&[("glide", "2000")]);
    host.press(&[84]).midi([0x91, 48, 127]).wait(0.01).send(Input::Choke(address(-1, -1, -1)));
    assert_near(host.wait(0.01).press(&[86]).run(0.04).after(0.02).key(), 84.0, 0.05);
}

#[test]
fn an_arpeggio_ends_when_its_last_key_is_struck_again_as_noise() {
    let mut host = Host::with(&[("mode", "Arpeggio"), ("arp_ticks", "25"), ("noise_volume", "0")]);
    host.press(&[60, 64]).wait(0.01).lift(&[60]).wait(0.01).set("noise_split", "70").press(&[64]);
    assert!(host.hear().is_silent());
}

#[test]
fn a_key_that_is_struck_again_during_its_step_gets_no_second_step() {
    for (order, key, tune) in [
        ("Up", 76, [72, 76, 79, 72]),
        ("Down", 76, [79, 76, 72, 79]),
        ("Up and Down", 76, [72, 76, 79, 76]),
        ("As Played", 79, [72, 76, 79, 72]),
    ] {
        for pedal in [0, 127] {
            let mut host =
                Host::with(&[("mode", "Arpeggio"), ("arp_ticks", "10"), ("arp_order", order)]);
            host.controller(64, pedal).press(&[72, 76, 79]).wait(if key == 76 {
                0.11
            } else {
                0.21
            });
            let audio = host.lift(&[key]).wait(0.02).press(&[key]).run(0.4);
            assert_eq!(audio.tune(0.1), tune, "{order}, pedal at {pedal}");
        }
    }
}

#[test]
fn in_legato_a_key_strikes_a_voice_that_has_faded_for_good() {
    let mut hosts = [(); 4].map(|()| Host::with(&[]));
    let [by_decay, by_sustain, by_table, by_graph] = &mut hosts;
    by_decay.set("env1_ad", "-10").set("env1_ald", "0");
    by_sustain.set("env1_ad", "-1").set("env1_as", "-10");
    by_table.set_text("part1_user_table", "00 00 00 00 FE 0F").set("part1_source", "Table");
    by_graph.set_text("graph1", "(255,200ms) (0,0)").set("level_graph", "Graph 1");
    for (number, host) in hosts.iter_mut().enumerate() {
        host.set("mode", "Mono").set("legato", "On");
        for key in [72, 74, 76] {
            let audio = host.press(&[key]).run(0.5);
            assert_near(audio.between(0.0, 0.01).key(), key.into(), 0.1);
            assert!(audio.after(0.4).is_silent(), "sound {number}");
        }
    }
}

#[test]
fn in_legato_a_key_does_not_restart_a_sound_that_is_only_resting() {
    let mut hosts = [(); 3].map(|()| Host::with(&[]));
    let [by_decay, by_table, by_graph] = &mut hosts;
    by_decay.set("env1_t", "20").set("env1_ala", "0").set("env1_ad", "127");
    by_table.set_text("part1_user_table", &format!("FE {}00 00", "0F ".repeat(10)));
    by_table.set("part1_source", "Table");
    by_graph.set_text("graph1", "stairs (0,200ms) (255,200ms)").set("level_graph", "Graph 1");
    for host in &mut hosts {
        host.set("mode", "Mono").set("legato", "On").press(&[72]).wait(0.1).press(&[79]);
        assert_near(host.run(0.24).after(0.21).key(), 79.0, 0.1);
    }
}

#[test]
fn in_mono_the_pedal_holds_the_last_key_over_one_that_a_finger_holds() {
    let mut host = Host::with(&[("mode", "Mono")]);
    host.controller(64, 127).press(&[72]).wait(0.1).press(&[76]).hear();
    assert_eq!(host.lift(&[76]).hear().keys(), [76]);
    assert_eq!(host.controller(64, 0).hear().keys(), [72]);
}

#[test]
fn a_drum_that_is_struck_again_does_not_keep_mono_from_its_held_key() {
    let mut host = Host::with(&[("mode", "Mono"), ("noise_volume", "0")]);
    host.midi([0x99, 42, 127]).press(&[60, 64]).hear();
    assert_eq!(host.lift(&[64]).midi([0x99, 42, 127]).hear().keys(), [60]);
}

#[test]
fn no_key_that_is_held_as_the_transport_stops_becomes_a_drone() {
    for (id, value) in [("priority", "Outer"), ("mode", "Mono"), ("mode", "Arpeggio")] {
        let mut host = Host::with(&[("drone", "On"), ("env1_ar", "0"), (id, value)]);
        host.transport = Some((120.0, 0.0));
        assert!(!host.press(&[60, 63, 65, 70]).hear().is_silent());
        host.transport = None;
        host.hear();
        assert!(!host.lift(&[70]).hear().is_silent());
        assert!(host.lift(&[60, 63, 65]).hear().is_silent(), "{value}");
    }
}
