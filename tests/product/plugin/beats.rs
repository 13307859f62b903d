//! Notes that end on a beat which falls between two samples.

use super::*;

const RATE: f64 = 44_100.0;
/// A beat is a whole number of samples at only a few of these tempos.
const TEMPOS: [f64; 8] = [87.0, 103.0, 110.0, 120.0, 128.0, 133.3, 151.0, 174.0];

/// Holds a chord for one beat, and returns what is heard from a millisecond before its end. The host
/// sends the note-offs `late_frames` after the nearest sample.
fn end_of_a_beat(host: &mut Host, tempo: f64, late_frames: isize) -> Audio {
    host.reset().transport = Some((tempo, 0.0));
    let (beat, chord) = (60.0 / tempo, [72, 76, 79]);
    let frames = ((beat * RATE).round() as usize).saturating_add_signed(late_frames);
    let audio = host.press(&chord).wait_frames(frames).lift(&chord).run(beat + 0.2);
    assert!(audio.peak() > 0.1);
    audio.after(beat - 0.001)
}

/// Checks a sound that has fallen silent by the end of each of its sixteenth notes.
fn assert_no_fifth_strike(host: &mut Host, tempos: &[f64]) {
    host.activate(RATE);
    for tempo in tempos {
        for late_frames in [-1, 0, 1, 5] {
            let peak = end_of_a_beat(host, *tempo, late_frames).peak();
            assert!(peak == 0.0, "{peak} at {tempo} BPM, {late_frames} frames late");
        }
    }
}

/// Returns a host whose arpeggio plucks each key for 40 ms, whenever the key is released.
fn plucked_arpeggio() -> Host {
    Host::with(&[("mode", "Arpeggio"), ("env1_ad", "-32"), ("env1_ald", "0")])
}

fn listing_of_sixteenths() -> Host {
    let mut host = Host::with(&[]);
    host.set_text("listing", "REPEAT:SOUND 1,-15,53,1:SOUND 1,0,53,1:UNTIL FALSE");
    host.set("mode", "Listing").set("listing_tempo", "150");
    host
}

#[test]
fn an_arpeggio_of_one_beat_has_four_sixteenths() {
    assert_no_fifth_strike(plucked_arpeggio().set("arp_sync", "1/16"), &TEMPOS);
    assert_no_fifth_strike(plucked_arpeggio().set("arp_ticks", "10"), &[150.0]);
}

fn assert_sixteenths_are_on_the_grid(host: &mut Host) {
    host.transport = Some((110.0, 0.0));
    let (step, audio) = (60.0 / 110.0 / 4.0, host.press(&[72, 76, 79]).run(9.0));
    assert!(audio.left[..3].iter().any(|sample| *sample != 0.0));
    for due in (1..64).map(|number| f64::from(number) * step) {
        assert!(audio.between(due - 0.01, due).is_silent());
        assert!(!audio.between(due, due + 0.00025).is_silent());
    }
}

#[test]
fn an_arpeggios_steps_are_within_a_quarter_of_a_millisecond_of_the_grid() {
    assert_sixteenths_are_on_the_grid(plucked_arpeggio().activate(RATE).set("arp_sync", "1/16"));
}

#[test]
fn a_table_that_follows_the_tempo_starts_no_loop_as_its_note_ends() {
    let mut host = Host::with(&[]);
    host.set_text("part1_user_table", "FE 00 00 0F 0F 0F");
    assert_no_fifth_strike(host.set("part1_source", "Table").set("envelope_tempo", "150"), &TEMPOS);
}

#[test]
fn a_graph_that_follows_the_tempo_opens_no_gate_as_its_note_ends() {
    let mut host = Host::with(&[]);
    host.set_text("graph1", "loop stairs (255,40ms) (0,60ms) (255,0)");
    host.set("level_graph", "Graph 1").set("env1_ar", "-127");
    assert_no_fifth_strike(host.set("envelope_tempo", "150"), &TEMPOS);
}

#[test]
fn a_listing_that_follows_the_tempo_starts_no_sound_as_its_note_ends() {
    assert_no_fifth_strike(&mut listing_of_sixteenths(), &TEMPOS);
}

#[test]
fn a_sequence_that_follows_the_tempo_goes_to_its_release_as_its_note_ends() {
    let mut host = Host::with(&[]);
    host.activate(RATE).set_text("part1_notes", "| 0 7 / 12").set("sequence_step", "5");
    host.set("mode", "Mono").set("env1_ar", "-1").set("envelope_tempo", "150");
    for tempo in TEMPOS {
        assert_near(end_of_a_beat(&mut host, tempo, 1).after(0.005).key(), 91.0, 0.01);
    }
}

#[test]
fn a_listings_notes_are_within_a_quarter_of_a_millisecond_of_the_grid() {
    assert_sixteenths_are_on_the_grid(listing_of_sixteenths().activate(RATE));
}
