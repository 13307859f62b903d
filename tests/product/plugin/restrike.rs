//! A key that is struck again before its note-off, as at a loop point.

use fastrand::Rng;

use super::*;

#[test]
fn a_note_off_within_10_ms_of_a_new_strike_is_the_old_notes() {
    for (late, sounds_on) in [(0.0, true), (0.005, true), (0.01, true), (0.02, false)] {
        let mut host = Host::with(&[]);
        host.press(&[69]).hear();
        let audio = host.press(&[69]).wait(late).lift(&[69]).hear();
        assert_eq!(audio.keys() == [69] && audio.attenuation() == 0, sounds_on, "{late}");
        assert!(host.lift(&[69]).hear().is_silent());
    }
}

#[test]
fn a_short_note_still_ends_when_no_note_off_is_owed() {
    let mut host = Host::with(&[]);
    assert!(host.press(&[69]).wait(0.002).lift(&[69]).hear().is_silent());
    host.controller(64, 127).press(&[69]).lift(&[69]).press(&[69]).lift(&[69]);
    assert!(host.controller(64, 0).hear().is_silent());
}

#[test]
fn a_panic_straight_after_a_new_strike_ends_it() {
    let panics = [Input::Midi([0xb0, 123, 0]), Input::NoteOff(address(-1, -1, -1))];
    for panic in panics {
        assert!(Host::with(&[]).press(&[69, 69]).send(panic).hear().is_silent());
    }
}

#[test]
fn with_ids_each_note_off_ends_its_own_note() {
    let mut host = Host::with(&[]);
    let note = |id| address(0, 69, id);
    host.send(Input::NoteOn(note(1), 1.0)).wait(0.02).send(Input::NoteOn(note(2), 1.0));
    assert_eq!(host.wait(0.05).send(Input::NoteOff(note(1))).run(0.4).after(0.2).keys(), [69]);
    assert!(host.send(Input::NoteOff(note(2))).hear().is_silent());
}

#[test]
fn no_stream_in_which_each_strike_has_a_note_off_leaves_a_note_stuck() {
    let mut host = Host::with(&[]);
    host.activate(8000.0);
    for seed in 0..600 {
        let mut random = Rng::with_seed(seed);
        host.set("mode", ["Poly", "Mono", "Arpeggio", "Listing"][random.usize(..4)]);
        let (mut strikes_left, mut down) = (random.usize(2..9), Vec::new());
        while strikes_left > 0 || !down.is_empty() {
            host.wait([0.0, 0.0, 0.003, 0.01, 0.03][random.usize(..5)]);
            if strikes_left > 0 && (down.is_empty() || random.bool()) {
                let note = address(0, random.i16(60..62), [-1, -1, 1, 2][random.usize(..4)]);
                host.send(Input::NoteOn(note, 1.0));
                down.push(note);
                strikes_left -= 1;
            } else {
                host.send(Input::NoteOff(down.swap_remove(random.usize(..down.len()))));
            }
        }
        assert!(host.run(0.8).after(0.7).is_silent(), "seed {seed}");
    }
}

#[test]
fn claps_own_note_on_at_velocity_0_is_the_softest_note() {
    let mut host = Host::with(&[]);
    assert_eq!(host.send(Input::NoteOn(address(0, 69, -1), 0.0)).hear().attenuation(), 7);
    assert!(host.midi([0x90, 69, 0]).hear().is_silent());
}
