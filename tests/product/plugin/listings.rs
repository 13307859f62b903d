//! Listing mode.

use super::*;

const THREE_NOTES: &str = "FOR P=101 TO 117 STEP 8:SOUND 1,-15,P,2:NEXT";

fn with_listing(text: &str) -> Host {
    let mut host = Host::with(&[("mode", "Listing")]);
    host.set_text("listing", text);
    host
}

#[test]
fn a_key_runs_the_listing_transposed_from_middle_c() {
    let mut host = with_listing(THREE_NOTES);
    assert_eq!(host.press(&[60]).run(0.3).tune(0.1), [72, 74, 76]);
    assert!(host.hear().is_silent());
    assert_eq!(host.press(&[65]).run(0.3).tune(0.1), [77, 79, 81]);
}

#[test]
fn each_chip_runs_a_key_of_its_own() {
    let mut host = with_listing("SOUND 1,-15,53,-1");
    assert_eq!(host.set("chips", "2").press(&[60, 64, 67]).hear().keys(), [64, 67]);
}

#[test]
fn host_envelopes_shape_a_listing_unless_it_defines_its_own() {
    for (listing, attenuation) in
        [("SOUND 1,1,53,-1", 5), ("ENVELOPE 1,1,0,0,0,0,0,0,127,0,0,-9,110,110:SOUND 1,1,53,-1", 2)]
    {
        let mut host = with_listing(listing);
        host.press(&[60]).hear();
        assert_eq!(
            host.set("env1_ald", "86").set("env1_ad", "-20").hear().attenuation(),
            attenuation
        );
    }
}

#[test]
fn key_up_ends_loops_and_endless_notes_even_as_one_shots() {
    let endless = [
        "SOUND 1,-15,53,-1",
        "REPEAT:SOUND 0,-15,4,1:UNTIL FALSE",
        "10 SOUND 1,1,9,-1\n20 GOTO 20",
        "ENVELOPE 1,1,0,0,0,0,0,0,127,0,0,0,126,126:SOUND 1,1,9,1",
    ];
    for (listing, trigger) in
        endless.into_iter().flat_map(|listing| [(listing, "Held"), (listing, "One Shot")])
    {
        let mut host = with_listing(listing);
        assert!(host.set("listing_trigger", trigger).press(&[60]).hear().peak() > 0.1);
        assert!(host.lift(&[60]).hear().is_silent(), "{listing}, {trigger}");
    }
}

#[test]
fn a_one_shot_plays_to_its_end_unless_the_transport_stops() {
    let mut host = with_listing(THREE_NOTES);
    host.transport = Some((120.0, 0.0));
    assert_eq!(
        host.set("listing_trigger", "One Shot").press(&[60]).lift(&[60]).run(0.3).tune(0.1),
        [72, 74, 76]
    );
    host.press(&[60]).lift(&[60]).run(0.05);
    host.transport = None;
    assert!(host.run(0.2).after(0.02).is_silent());
}

#[test]
fn the_plugin_stays_awake_through_a_rest() {
    let mut host = with_listing("X=INKEY(50):SOUND 1,-15,53,20");
    assert!(host.press(&[60]).run(0.5).is_silent());
    assert_eq!(host.status, clack_host::process::ProcessStatus::Continue);
    assert_eq!(host.hear().keys(), [60]);
}

#[test]
fn a_faulty_listing_plays_what_it_had_queued_and_stops() {
    for fault in [
        "20 GOTO 20",
        "20 PROCa\n30 DEF PROCa:PROCa",
        "20 X=1/0",
        "20 READ X",
        "20 DIM A(9999999)",
        "20 CALL 0",
    ] {
        let audio = with_listing(&format!("10 SOUND 1,-15,53,6\n{fault}")).press(&[60]).run(0.5);
        assert!(audio.between(0.0, 0.25).keys() == [60] && audio.after(0.3).is_silent(), "{fault}");
    }
}

#[test]
fn a_new_listing_ends_the_old_ones_run() {
    let mut host = with_listing("REPEAT SOUND 1,-15,53,1:UNTIL 0");
    assert_eq!(host.press(&[60]).hear().keys(), [60]);
    assert!(host.set_text("listing", THREE_NOTES).hear().is_silent());
}

#[test]
fn a_listing_that_outlives_its_mode_still_ends_under_tuned_noise() {
    let mut host = with_listing("SOUND 1,1,53,-1");
    host.set("chips", "2")
        .set("noise_type", "Periodic Tuned")
        .set("env1_ar", "-1")
        .press(&[60])
        .hear();
    host.set("mode", "Poly");
    for message in [[0x99, 36, 127], [0x99, 38, 127], [0x89, 36, 0], [0x89, 38, 0]] {
        host.wait(0.02).midi(message);
    }
    assert!(host.run(2.0).after(1.5).is_silent());
}

#[test]
fn a_legato_noise_key_is_heard_over_a_listing() {
    let mut host = with_listing("SOUND 2,0,53,-1");
    host.set("noise_type", "Periodic Tuned").set("legato", "On").press(&[60]).hear();
    assert_near(host.midi([0x99, 36, 127]).hear().key(), 36.0, 0.01);
}
