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

#[test]
fn with_a_tempo_a_listing_follows_the_hosts_and_stays_on_its_beat() {
    // This listing plays one note on each beat at 100 BPM.
    let beats = "REPEAT SOUND 1,-15,101,6:SOUND 1,0,101,6:UNTIL 0";
    for (written, host_tempo, beat) in
        [("Off", 137.0, 0.6), ("100", 137.0, 60.0 / 137.0), ("100", 60.0, 1.0)]
    {
        let mut host = with_listing(beats);
        host.activate(8000.0).transport = Some((host_tempo, 0.0));
        let audio = host.set("listing_tempo", written).press(&[60]).run(101.0 * beat);
        let (before, after) = (audio.between(99.7 * beat, 99.97 * beat), audio.after(100.0 * beat));
        assert!(
            before.is_silent() && after.between(0.0, 0.01).peak() > 0.1,
            "{written}, {host_tempo}"
        );
    }
}

#[test]
fn a_tone_written_straight_to_the_chip_is_transposed_and_ends_at_key_up() {
    let mut host = with_listing("?&FE4F=&8C:?&FE40=0:?&FE4F=&11:?&FE4F=&90:?&FE40=8");
    assert_near(host.press(&[60]).hear().hz(), 125_000.0 / 284.0, 0.05);
    assert_near(host.lift(&[60]).press(&[67]).hear().key(), 76.0, 0.01);
    assert!(host.lift(&[67]).hear().is_silent());
}

#[test]
fn a_project_holds_its_keys_and_the_files_that_its_program_loads() {
    let mut host = with_listing("10 *LOAD Notes\n20 SOUND 1,-15,?&3000+GET-48,-1");
    host.set_text("files", "disc\n3000 =ZQ== $.Notes\n").set_text("keys", "4").run(0.01);
    let mut reopened = Host::with(&[]);
    assert_eq!(reopened.load(&host.save()).press(&[60]).run(1.5).after(1.2).keys(), [73]);
}
