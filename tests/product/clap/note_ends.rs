//! Every note gets one `NOTE_END`, once it is neither held nor heard.

use super::*;

fn on(channel: i16, key: i16, id: i32) -> Input {
    Input::NoteOn(address(channel, key, id), 1.0)
}

fn off(id: i32) -> Input {
    Input::NoteOff(address(-1, -1, id))
}

/// Runs the plugin, and returns the ids of the notes that have ended, in order of id.
fn ended(host: &mut Host, seconds: f64) -> Vec<i32> {
    host.run(seconds);
    let mut ids: Vec<_> = host.note_ends.drain(..).map(|(_, note)| note.raw_note_id()).collect();
    ids.sort_unstable();
    ids
}

#[test]
fn a_note_ends_when_its_release_does() {
    let mut host = Host::with(&[("env1_ar", "-4")]);
    let audio = host.send(on(2, 69, 7)).wait(0.1).send(off(7)).run(0.8);
    let [(frame, note)] = host.note_ends[..] else { panic!("{:?}", host.note_ends) };
    assert_eq!(note, address(2, 69, 7));
    let end = frame as f64 / audio.rate;
    assert!(audio.between(end - 0.06, end - 0.04).amplitude_at(440.0) > 1e-3);
    assert!(audio.after(end).amplitude_at(440.0) < 1e-4);
}

#[test]
fn a_note_with_no_id_ends_by_its_channel_and_key() {
    let mut host = Host::with(&[]);
    let ends = |host: &mut Host| {
        host.run(0.5);
        Vec::from_iter(host.note_ends.drain(..).map(|(_, note)| note))
    };
    host.press(&[60]).send(on(0, 64, -1)).send(on(1, 64, -1)).send(on(0, -1, -1));
    assert_eq!(ends(&mut host), []);
    assert_eq!(ends(host.send(Input::NoteOff(address(1, 64, -1)))), [address(1, 64, -1)]);
    assert_eq!(ends(host.lift(&[60])), [address(0, 60, -1)]);
    assert_eq!(ends(host.lift(&[64]).send(on(0, 64, -1))), []);
    assert_eq!(ends(host.lift(&[64])), [address(0, 64, -1); 2]);
}

#[test]
fn a_stolen_note_ends_when_its_key_is_released() {
    let mut host = Host::with(&[("env1_ar", "-1")]);
    for id in 0..4 {
        host.send(on(0, 60 + id as i16, id)).wait(0.01);
    }
    assert!(ended(&mut host, 0.1).is_empty());
    assert_eq!(ended(host.send(off(0)).send(off(1)), 0.02), [0]);
}

#[test]
fn a_choked_note_and_notes_that_never_sound_end_at_once() {
    let mut host = Host::with(&[("mode", "Multi"), ("env1_ar", "-1")]);
    host.send(on(0, 60, 1)).send(on(6, 60, 2)).send(on(0, -1, 3)).wait(0.01);
    host.send(Input::Choke(address(-1, -1, 1))).send(off(2));
    assert_eq!(ended(&mut host, 0.03), [1, 2, 3]);
}

#[test]
fn a_pedal_keeps_a_note_open_and_a_reset_or_a_deactivation_ends_it() {
    let mut host = Host::with(&[]);
    host.controller(64, 127).send(on(0, 60, 1)).send(off(1));
    assert!(ended(&mut host, 0.3).is_empty());
    assert_eq!(ended(host.reset().send(on(0, 60, 2)), 0.02), [1]);
    assert_eq!(ended(host.activate(48_000.0), 0.02), [2]);
}

#[test]
fn a_cymbal_that_rings_behind_a_snare_has_not_ended() {
    let mut host = Host::with(&[]);
    host.send(on(9, 49, 1)).send(off(1)).wait(0.1).send(on(9, 38, 2)).send(off(2));
    assert_eq!(ended(&mut host, 0.5), [2]);
    assert_eq!(ended(&mut host, 1.0), [1]);
}

#[test]
fn a_note_on_the_sample_of_an_automation_point_is_not_ended_early() {
    let mut host = Host::with(&[]);
    host.wait_frames(10).send(on(0, 60, 1)).set("gain", "-1").wait_frames(1).set("gain", "-2");
    assert!(ended(&mut host, 0.05).is_empty());
}

#[test]
fn an_end_that_the_host_has_no_room_for_is_sent_later() {
    let mut host = Host::with(&[]);
    host.refuses_events = true;
    host.send(on(0, 60, 1)).send(Input::Choke(address(-1, -1, -1))).run(0.05);
    host.refuses_events = false;
    assert_eq!(ended(&mut host, 0.05), [1]);
}

#[test]
fn an_id_that_is_used_twice_ends_twice_but_not_while_it_sounds() {
    let mut host = Host::with(&[]);
    host.send(on(0, 60, 5)).wait(0.02).send(off(5)).send(on(0, 60, 5));
    assert!(ended(&mut host, 0.3).is_empty());
    assert_eq!(ended(host.send(off(5)), 0.5), [5, 5]);
}

#[test]
fn a_block_full_of_notes_loses_no_end() {
    let mut host = Host::with(&[]);
    for id in 0..4000 {
        host.send(on((id % 16) as i16, (id / 16 % 128) as i16, id));
    }
    host.send(Input::Choke(address(-1, -1, -1)));
    assert_eq!(ended(&mut host, 0.02), Vec::from_iter(0..4000));
}

#[test]
fn in_random_play_every_note_ends_once_and_after_it_began() {
    const NOTES: i32 = 80;
    let modes = ["Poly", "Mono", "Arpeggio", "Unison", "Multi", "Listing"];
    for seed in 0..18 {
        let mut random = fastrand::Rng::with_seed(seed as u64);
        let priority = ["Newest", "Outer", "Outer and Arpeggio"][seed / 6];
        let mut host = Host::with(&[("priority", priority), ("tone_drums", "On")]);
        host.set_text("listing", "SOUND 1,-15,100,2").set("mode", modes[seed % 6]);
        host.block_frames = random.usize(32..600);
        let (mut now, mut starts) = (0, Vec::new());
        for id in 0..NOTES {
            host.send(on([0, 1, 3, 9][random.usize(..4)], random.i16(35..50), id));
            starts.push(now);
            match random.u8(..10) {
                0 => host.send(Input::Choke(address(-1, -1, random.i32(0..=id)))),
                1 => host.controller(64, random.u8(..128)),
                2 => host.set("chips", &random.u8(1..4).to_string()),
                _ => host.send(off(random.i32(0..=id))),
            };
            let wait = random.usize(..3) * 150;
            host.wait_frames(wait);
            now += wait;
        }
        host.controller(64, 0).send(off(-1)).run(2.5);
        assert!(host.note_ends.iter().all(|(at, note)| *at > starts[note.raw_note_id() as usize]));
        assert_eq!(ended(&mut host, 0.01), Vec::from_iter(0..NOTES), "seed {seed}");
    }
}
