//! Random playing, for the property tests.

use clack_host::events::event_types::NoteExpressionType as Kind;
use fastrand::Rng;

use super::*;
use crate::support::host::Param;

const LISTINGS: [&str; 6] = [
    "SOUND 1,1,53,-1:SOUND 0,2,7,-1",
    "REPEAT SOUND RND(4)-1,RND(19)-15,RND(255),RND(3):UNTIL FALSE",
    "FOR I=1 TO 3:SOUND &200+I,I,I*20,4:NEXT:SOUND &1001,0,0,9",
    "10 SOUND &101,-15,9,9:SOUND 2,4,99,1\n20 GOTO 20",
    "ENVELOPE 9,1,5,-9,3,2,2,2,9,0,0,0,127,0:SOUND 3,9,200,2:READ X",
    "",
];
const CONTROLLERS: [u8; 19] =
    [1, 5, 6, 7, 10, 11, 38, 64, 64, 64, 65, 66, 66, 84, 100, 101, 121, 123, 126];
/// The parameters that affect voice allocation, which is where a stuck note would come from.
const ALLOCATION_PARAMS: [&str; 23] = [
    "Mode",
    "Chips",
    "Noise Type",
    "Noise Layer",
    "Legato",
    "Part 1 Source",
    "MPE",
    "Listing Trigger",
    "Drone",
    "Priority",
    "Priority",
    "General MIDI",
    "Tone Drums",
    "Arpeggio Step",
    "Arpeggio Octaves",
    "Arpeggio Gate",
    "Envelope Tempo",
    "Cymbal Decay",
    "Real Chip",
    "Soft Bass",
    "Release",
    "General MIDI Bank",
    "Part 1 Waveform",
];

pub fn automate(host: &mut Host, params: &[Param], random: &mut Rng) {
    let steering = ALLOCATION_PARAMS[random.usize(..ALLOCATION_PARAMS.len())];
    let param = match random.u8(..3) {
        0 => params.iter().find(|param| param.name == steering).unwrap(),
        _ => &params[random.usize(..params.len())],
    };
    // A bypass would hide whatever went wrong behind it.
    if param.name == "Bypass" {
        return;
    }
    let position = [0.0, 1.0, random.f64(), random.f64(), random.f64()][random.usize(..5)];
    host.send(Input::Param(param.id, position * param.max));
}

fn table(random: &mut Rng) -> Vec<u8> {
    let mut bytes: Vec<u8> = (0..random.usize(2..12)).map(|_| random.u8(..0xf0)).collect();
    let start = random.usize(..bytes.len());
    for (at, mark) in [(random.usize(start + 1..=bytes.len()), 0xfd), (start, 0xfe)]
        .into_iter()
        .skip(random.usize(..3))
    {
        bytes.insert(at, mark);
    }
    bytes
}

/// Half of the sequences are empty. The others have their marks anywhere, or nowhere.
fn sequence(id: &str, random: &mut Rng) -> String {
    if random.bool() {
        return String::new();
    }
    let step = |random: &mut Rng| match id {
        "noise_wave" => random.u8(..8).to_string(),
        _ if id.ends_with("wave") => random.u8(..=100).to_string(),
        _ => format!("{}{}", ["", "", "@"][random.usize(..3)], random.i8(..)),
    };
    let mut words: Vec<_> = (0..random.usize(1..8)).map(|_| step(random)).collect();
    for mark in ["|", "/"] {
        if random.bool() {
            words.insert(random.usize(..words.len()), mark.into());
        }
    }
    words.join(" ")
}

/// Returns a channel's lines. Its releases are all short, as `let_go` cannot reach them.
fn member(random: &mut Rng) -> String {
    let choices: [(&str, &[&str]); 20] = [
        ("name", &["A", "B"]),
        ("mode", &["Poly", "Mono", "Unison", "Arpeggio"]),
        ("gain", &["-60", "-7", "18"]),
        ("mute", &["Off", "Off", "Off", "On"]),
        ("legato", &["On"]),
        ("glide", &["40"]),
        ("arp_gate", &["30"]),
        ("arp_sync", &["1/32"]),
        ("envelope_tempo", &["100"]),
        ("level_graph", &["Graph 1", "Global 4"]),
        ("part1_source", &["Table", "Fixed"]),
        ("part2_volume", &["0"]),
        ("noise_layer", &["On"]),
        ("noise_split", &["50", "128"]),
        ("noise_type", &["By Key", "Periodic Tuned", "White Low"]),
        ("tone_drums", &["On"]),
        ("attack", &["3", "150"]),
        ("release", &["5", "400"]),
        ("echo_time", &["1/32"]),
        ("part1_waveform", &["Saw", "Triangle"]),
    ];
    let mut lines = String::from("level_low = 0.5\ngraph4 = 'loop (0,30ms) (255,70ms) (0,0)'\n");
    for (id, values) in choices {
        if id == "mode" || random.u8(..3) == 0 {
            lines += &format!("{id} = '{}'\n", random.choice(values).unwrap());
        }
    }
    for id in ["part1_notes", "noise_wave"] {
        lines += &format!("{id} = '{}'\n", sequence(id, random));
    }
    lines
}

/// Changes the sounds of some of the channels that are played, or takes them away.
pub fn load_band(host: &mut Host, random: &mut Rng) {
    let mut state = host.save();
    for ordinal in [1, 2, 3, 4, 10] {
        let text = &mut state["fields"][format!("channel{ordinal}")];
        match random.u8(..4) {
            0 => *text = "".into(),
            1 | 2 => *text = member(random).into(),
            _ => {}
        }
    }
    host.load(&state);
}

pub fn load_texts(host: &mut Host, random: &mut Rng) {
    let mut state = host.save();
    for (id, text) in state["fields"].as_object_mut().unwrap() {
        if id.ends_with("user_table") {
            *text =
                table(random).iter().map(|byte| format!("{byte:x} ")).collect::<String>().into();
        } else if id.ends_with("drawn_wave") {
            *text = format!("{:?}", [(); 32].map(|()| random.u8(..16))).into();
        } else if id.ends_with("_notes") || id.ends_with("_wave") {
            *text = sequence(id, random).into();
        } else if id.starts_with("graph") {
            let points: String =
                (0..8).map(|_| format!("({},{})", random.u8(..), random.u8(..5))).collect();
            let flags = ["", "loop", "sustain", "sustain loop stairs"][random.usize(..4)];
            *text = format!(
                "samples_per_t={} sustain_index={} {flags} {points}",
                random.u16(..900),
                random.u8(..8)
            )
            .into();
        } else if id == "listing" {
            *text = LISTINGS[random.usize(..LISTINGS.len())].into();
        } else if id == "scale" {
            *text = ["", "Wide\n2\n-700.0\n9/1"][random.usize(..2)].into();
        } else if id == "keymap" {
            *text = ["", "", "3\n0\n99\n60\n60\n300\n0\n0\n5\nx"][random.usize(..3)].into();
        } else if id == "sysex_table" {
            *text = "".into();
        }
    }
    host.load(&state);
}

/// Queues about this many seconds of keys, pedals, wheels, expressions and automation.
pub fn perform(host: &mut Host, params: &[Param], random: &mut Rng, seconds: f64) {
    let mut time = 0.0;
    loop {
        let gap = if random.bool() { 0.0 } else { random.f64() * 0.06 };
        time += gap;
        if time >= seconds * 0.99 {
            return;
        }
        host.wait(gap);
        let (channel, key) =
            ([0, 0, 0, 1, 2, 3, 9][random.usize(..7)], [0, 36, 59, 60, 63, 127][random.usize(..6)]);
        let mut or_wildcard = |value: u8| if random.u8(..4) == 0 { -1 } else { i16::from(value) };
        let wild = address(or_wildcard(channel), or_wildcard(key), or_wildcard(key % 3).into());
        let input = match random.u8(..40) {
            0..10 => Input::Midi([0x90 + channel, key, random.u8(..128)]),
            10..13 => {
                Input::NoteOn(address(channel.into(), key.into(), random.i32(0..3)), random.f64())
            }
            13..20 => Input::Midi([0x80 + channel, key, 0]),
            20 => Input::NoteOff(wild),
            21 => Input::Choke(wild),
            22 => Input::Expression(
                wild,
                [Kind::Tuning, Kind::Volume, Kind::Pan, Kind::Pressure][random.usize(..4)],
                random.f64() * 300.0 - 150.0,
            ),
            23..29 => {
                let value = [0, 1, 2, 6, 127, 127][random.usize(..6)];
                Input::Midi([0xb0 + channel, CONTROLLERS[random.usize(..CONTROLLERS.len())], value])
            }
            29..32 => Input::Midi([
                [0xc0, 0xd0, 0xe0][random.usize(..3)] + channel,
                random.u8(..128),
                random.u8(..128),
            ]),
            32 if random.u8(..8) == 0 => {
                let nibbles = table(random).into_iter().flat_map(|byte| [byte >> 4, byte & 15]);
                Input::SysEx([0x00, 0x22, 0x77, 0x06].into_iter().chain(nibbles).collect())
            }
            33 => Input::SysEx(vec![
                0x7f,
                0x7f,
                8,
                2,
                random.u8(..20),
                1,
                key,
                random.u8(..128),
                9,
                9,
            ]),
            _ => {
                automate(host, params, random);
                continue;
            }
        };
        host.send(input);
    }
}

/// Lifts every key and pedal in the ordinary way, and makes every release a short one.
pub fn let_go(host: &mut Host) {
    for channel in [0, 1, 2, 3, 9] {
        [0, 36, 59, 60, 63, 127]
            .into_iter()
            .fold(&mut *host, |host, key| host.midi([0x80 + channel, key, 0]));
        host.midi([0xb0 + channel, 64, 0]).midi([0xb0 + channel, 66, 0]);
    }
    host.set("drone", "Off").set("envelope_tempo", "Off").set("listing_tempo", "Off");
    host.set("cymbal_decay", "100").set("release", "1 s");
    for envelope in 1..=4 {
        host.set(&format!("env{envelope}_t"), "1");
    }
}
