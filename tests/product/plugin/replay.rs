//! A song sounds the same each time that it is played.

use fastrand::Rng;

use super::gs_and_xg::xg;
use super::midi::rpn;
use super::random_play::{automate, let_go, load_band, load_texts};
use super::*;
use crate::support::host::Param;

const RATE: f64 = 8000.0;
const CHANNELS: [u8; 4] = [0, 1, 2, 9];
const KEYS: [u8; 9] = [36, 38, 42, 48, 55, 60, 64, 72, 84];
/// The controllers that a song moves, and so sets at its start.
const CONTROLLERS: [u8; 10] = [1, 5, 7, 10, 11, 16, 64, 65, 66, 74];
/// The addresses of the XG part settings that a song changes, and so sets at its start: the note
/// shift, detune, velocity depth, and what the mod wheel and CC 16 do to the pitch and the level.
const PART_SETTINGS: [u8; 5] = [0x08, 0x09, 0x0c, 0x1d, 0x5c];
/// Settings that remember earlier notes, and that random automation would seldom reach.
const SOUNDS: [&[(&str, &str)]; 8] = [
    &[("chips", "2")],
    &[("mode", "Mono"), ("legato", "On"), ("width_graph", "Global 4")],
    &[("mode", "Arpeggio"), ("arp_sync", "1/32"), ("arp_order", "Up and Down")],
    &[("priority", "Outer and Arpeggio"), ("general_midi", "On"), ("tone_drums", "On")],
    &[("noise_type", "White Low"), ("env4_pi1", "1"), ("env4_pn1", "9"), ("noise_split", "50")],
    &[("mode", "Listing"), ("listing_tempo", "100"), ("output", "Speaker")],
    &[
        ("mpe", "On"),
        ("timbre", "80"),
        ("priority", "Outer"),
        ("envelope_tempo", "90"),
        ("env1_ar", "-3"),
    ],
    &[("mode", "Unison"), ("part2_source", "Table"), ("noise_type", "Periodic Tuned")],
];

/// Returns the MTS message that gives a key another key's pitch, in a tuning program.
fn retune(program: u8, key: u8, pitch: u8) -> [u8; 10] {
    [0x7f, 0x7f, 8, 2, program, 1, key, pitch, 0, 0]
}

/// Returns a message that gives a part setting a random value. A detune takes two bytes.
fn part_setting(channel: u8, at: u8, random: &mut Rng) -> Vec<u8> {
    xg([8, channel, at], &[random.u8(52..76); 2][..if at == 0x09 { 2 } else { 1 }])
}

/// Sets every parameter, and every controller and tuning that the song goes on to change.
fn start_song(host: &mut Host, params: &[Param], seed: u64, random: &mut Rng) {
    for param in params {
        host.send(Input::Param(param.id, param.default));
    }
    for (id, value) in SOUNDS[seed as usize % SOUNDS.len()] {
        host.set(id, value);
    }
    for _ in 0..random.usize(..12) {
        automate(host, params, random);
    }
    for channel in CHANNELS {
        for number in CONTROLLERS {
            host.midi([0xb0 + channel, number, random.u8(32..128)]);
        }
        host.midi([0xb0 + channel, random.u8(126..128), 0]);
        for at in PART_SETTINGS {
            host.sysex(&part_setting(channel, at, random));
        }
        for status in [0xc0, 0xd0, 0xe0] {
            host.midi([status + channel, random.u8(..128), random.u8(..128)]);
        }
    }
    host.sysex(&retune(0, 60, random.u8(50..70)));
}

fn play_event(host: &mut Host, params: &[Param], random: &mut Rng) {
    let (channel, key) = (CHANNELS[random.usize(..4)], KEYS[random.usize(..KEYS.len())]);
    let (controller, value) = (CONTROLLERS[random.usize(..CONTROLLERS.len())], random.u8(1..128));
    match random.u8(..22) {
        0..8 => host.midi([0x90 + channel, key, value]),
        8..11 => host.midi([0x80 + channel, key, 0]),
        11 => host.midi([0xb0 + channel, 123, 0]),
        12..14 => host.midi([0xb0 + channel, controller, value]),
        14 => host.midi([0xb0 + channel, 84, key]),
        15 => host.midi([[0xc0, 0xd0, 0xe0][random.usize(..3)] + channel, value, value]),
        16 => host.sysex(&retune(0, 60, key)),
        17 => host.set("bypass", if value < 24 { "On" } else { "Off" }),
        18 => host.midi([0xb0 + channel, random.u8(126..128), 0]),
        19 => host.sysex(&part_setting(channel, PART_SETTINGS[random.usize(..5)], random)),
        _ => {
            automate(host, params, random);
            host
        }
    };
}

/// Plays a seed's song from its start, with a new tempo for each of its three parts. It then stops
/// the transport, and waits for silence.
fn play_song(host: &mut Host, params: &[Param], seed: u64) -> Vec<Audio> {
    let random = &mut Rng::with_seed(seed);
    start_song(host, params, seed, random);
    let (mut heard, mut beats) = (Vec::new(), 0.0);
    for _ in 0..3 {
        let tempo = f64::from(random.u8(60..240));
        host.transport = Some((tempo, beats));
        for _ in 0..20 {
            play_event(host, params, random);
            host.wait_frames(if random.bool() { 0 } else { random.usize(..200) });
        }
        heard.push(host.run(0.5));
        beats += 0.5 * tempo / 60.0;
    }
    host.transport = None;
    for channel in CHANNELS {
        host.midi([0xb0 + channel, 123, 0]);
    }
    let_go(host);
    let tail = if params.iter().any(|param| param.name == "Echo Time") { 19.4 } else { 3.4 };
    heard.push(host.run(tail + 0.1));
    assert!(heard[3].after(tail).is_silent(), "seed {seed}");
    heard
}

#[test]
fn a_song_is_the_same_on_a_replay_after_a_deactivation_and_at_another_block_size() {
    let mut heard = 0;
    for seed in 0..96 {
        let mut host = Host::with(&[]);
        let mut params = host.activate(RATE).params();
        // An echo can last for 16 seconds, so only some of the songs may have one.
        params.retain(|param| seed % 3 == 0 || param.name != "Echo Time");
        load_texts(&mut host, &mut Rng::with_seed(!seed));
        if seed >= 64 {
            load_band(&mut host, &mut Rng::with_seed(seed));
        }
        // This tuning is sent once, and is no part of the song.
        host.sysex(&retune(0, 64, 65)).run(0.01);
        let first = play_song(&mut host, &params, seed);
        heard += first[..3].iter().filter(|audio| !audio.is_silent()).count();
        assert!(play_song(&mut host, &params, seed) == first, "seed {seed}: replay");
        assert!(play_song(host.activate(RATE), &params, seed) == first, "seed {seed}: activation");
        host.block_frames = [37, 1000, 16_384][seed as usize % 3];
        assert!(play_song(&mut host, &params, seed) == first, "seed {seed}: block size");
    }
    assert!(heard > 255, "{heard}");
}

#[test]
fn a_tuning_and_the_choice_of_it_outlast_a_deactivation_but_not_a_load() {
    let mut host = Host::with(&[]);
    host.sysex(&retune(5, 69, 70)).sysex(&retune(0, 69, 72));
    rpn(&mut host, 0, 3, [5, 0]).run(0.01);
    assert_near(host.activate(44_100.0).press(&[69]).hear().hz(), 466.16, 0.01);
    let state = host.save();
    assert_near(host.load(&state).activate(48_000.0).press(&[69]).hear().hz(), 440.0, 0.01);
}

#[test]
fn a_playback_or_a_loop_does_not_glide_from_the_last_ones_final_key() {
    for (mode, stops) in [("Mono", true), ("Poly", true), ("Mono", false)] {
        let mut host = Host::with(&[("mode", mode), ("glide", "35")]);
        let [first, second] = [(); 2].map(|()| {
            host.transport = Some((120.0, 0.0));
            host.press(&[48]).wait(0.1).lift(&[48]).press(&[84]).wait(0.1).lift(&[84]);
            let audio = host.run(0.5);
            host.transport = host.transport.filter(|_| !stops);
            host.run(0.01);
            audio
        });
        assert!(!first.is_silent() && first == second, "{mode}, stopping: {stops}");
    }
}

#[test]
fn noise_does_not_follow_a_pitch_that_the_last_playback_left_on_channel_1() {
    // The envelope steps the noise on to its tuned kind, without borrowing the channel.
    let stepping = [("env4_pi1", "1"), ("env4_pn1", "1"), ("env4_repeat", "Off")];
    let mut host = Host::with(&stepping);
    host.set("noise_type", "White Low");
    let [first, second] = [(); 2].map(|()| {
        host.transport = Some((120.0, 0.0));
        host.midi([0x99, 60, 127]).wait(0.1).midi([0x89, 60, 0]).press(&[90]).wait(0.1).lift(&[90]);
        host.run(0.5)
    });
    assert!(!first.is_silent() && first == second);
}

#[test]
fn a_held_key_sounds_on_and_is_glided_from_as_the_transport_starts_and_stops() {
    for mode in ["Mono", "Poly"] {
        let [moved, still] = [Some((120.0, 0.0)), None].map(|transport| {
            let mut host = Host::with(&[("mode", mode), ("glide", "100")]);
            host.press(&[60]).run(0.05);
            [transport, None, transport].map(|transport| {
                host.transport = transport;
                host.wait(0.05)
                    .lift(&[72])
                    .press(&[72])
                    .wait(0.05)
                    .lift(&[72])
                    .press(&[60])
                    .run(0.2)
            })
        });
        assert!(moved == still && moved.iter().all(|audio| !audio.is_silent()), "{mode}");
    }
}

#[test]
fn an_arpeggios_change_of_chord_is_the_same_in_any_order_within_its_sample() {
    let old_chord = [60, 64, 67];
    for seed in 0..96 {
        let mut random = Rng::with_seed(seed);
        let mut pick = |values: &[&'static str]| values[random.usize(..values.len())];
        let settings = [
            ("mode", "Arpeggio"),
            ("arp_sync", pick(&["1/16", "Off"])),
            ("arp_order", pick(&["Up", "Down", "As Played", "Up and Down"])),
            ("arp_gate", pick(&["100", "50"])),
            ("legato", pick(&["On", "Off"])),
            ("glide", pick(&["0", "30"])),
            ("part1_source", pick(&["Envelope 1", "Fixed"])),
            ("width_graph", "Global 4"),
        ];
        let new_chord = [[62, 65, 69], [60, 65, 69], old_chord][random.usize(..3)];
        let (has_ids, pedal, lifted) = (random.bool(), random.u8(..96), random.usize(2..=3));
        let note = |key: u8, chord: i32| {
            address(0, key.into(), if has_ids { chord * 128 + i32::from(key) } else { -1 })
        };
        // Each letter of `order` stands for the next note off (f) or the next note on (n).
        let play = |order: &str| {
            let mut host = Host::with(&settings);
            host.activate(RATE).controller(64, pedal).transport = Some((120.0, 0.0));
            for key in old_chord {
                host.send(Input::NoteOn(note(key, 0), 1.0));
            }
            host.wait(0.25);
            let mut offs = old_chord[..lifted].iter().map(|key| Input::NoteOff(note(*key, 0)));
            let mut ons = new_chord[..lifted].iter().map(|key| Input::NoteOn(note(*key, 1), 1.0));
            for letter in order.chars() {
                if let Some(input) = if letter == 'f' { offs.next() } else { ons.next() } {
                    host.send(input);
                }
            }
            host.run(0.75)
        };
        let offs_first = play("fffnnn");
        assert!(!offs_first.after(0.25).is_silent());
        for order in ["nnnfff", "fnfnfn", "nfnfnf"] {
            assert!(play(order) == offs_first, "seed {seed}: {order}");
        }
    }
}
