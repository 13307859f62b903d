//! The engine caches each voice's level and pitch until an event reaches that voice. That must sound
//! the same as working out every voice afresh, each time that any is written.

use fastrand::Rng;

use super::midi::rpn;
use super::*;
use crate::support::host::{Param, clap_id};

/// This message sets the master volume that is already in force. Like any SysEx, it makes the
/// engine work out every voice.
const FULL_VOLUME: [u8; 8] = [0xf0, 0x7f, 0x7f, 4, 1, 0x7f, 0x7f, 0xf7];
/// At this rate, graphs and glides are written every 4 samples, and a tick is 60.
const RATE: f64 = 6000.0;
/// A wait this long lets any smoothed level arrive, and is no whole number of ticks.
const STEP_FRAMES: usize = 192;
const CHANNELS: [u8; 4] = [0, 1, 2, 9];
const SOUNDS: [&[(&str, &str)]; 9] = [
    &[("env1_pi1", "-3"), ("env1_pn1", "9"), ("env1_pi2", "3"), ("env1_pn2", "9")],
    &[("tuning", "Chip"), ("env1_pi1", "-4"), ("env1_pn1", "5"), ("env1_repeat", "Off")],
    &[("mode", "Multi"), ("noise_type", "Periodic Tuned"), ("part2_source", "Fixed")],
    &[("mpe", "On"), ("timbre", "70"), ("part1_source", "Fixed")],
    &[("general_midi", "On"), ("tone_drums", "On"), ("priority", "Outer")],
    &[("mode", "Listing"), ("tuning", "BBC Micro")],
    &[("level_graph", "Graph 1"), ("frequency_graph", "Global 4"), ("part1_source", "Fixed")],
    &[("glide", "300"), ("part1_source", "Fixed"), ("noise_type", "White Tuned")],
    &[("real_chip", "On"), ("frequency_graph", "Graph 1"), ("part1_source", "Fixed")],
];

/// Gives two hosts the same things to play. The second is made to work out every voice at every write.
fn assert_same_sound(sound: usize, mut step: impl FnMut(&mut Host, &[Param], usize), steps: usize) {
    let frames_per_write = if SOUNDS[sound].contains(&("real_chip", "On")) { 60 } else { 4 };
    let [cached, plain] = [false, true].map(|is_plain| {
        let mut host = Host::with(&[("chips", "2")]);
        host.activate(RATE).set_text("listing", "SOUND 1,-15,9,255:SOUND 2,-9,99,255");
        let params = host.params();
        let heard = (0..steps).map(|number| {
            // Each step starts from the same sound, so that no earlier step can hide it.
            for param in &params {
                host.send(Input::Param(param.id, param.default));
            }
            for (id, value) in [("chips", "2")].iter().chain(SOUNDS[sound]) {
                host.set(id, value);
            }
            host.reset().press(&[36, 47]).midi([0x91, 60, 90]).midi([0x92, 96, 90]);
            host.midi([0x99, 36, 127]).midi([0xe0, 0, 80]).controller(74, 50);
            host.wait_frames(STEP_FRAMES);
            step(&mut host, &params, number);
            for frame in STEP_FRAMES..2 * STEP_FRAMES {
                if is_plain && frame % frames_per_write == 0 {
                    host.sysex(&FULL_VOLUME);
                }
                host.wait_frames(1);
            }
            host.run(2.0 * STEP_FRAMES as f64 / RATE)
        });
        heard.collect::<Vec<_>>()
    });
    assert!(!cached[0].is_silent());
    let different = cached.iter().zip(&plain).position(|(one, other)| one != other);
    assert_eq!(different, None, "sound {sound} differs at this step");
}

#[test]
fn each_parameter_reaches_every_voice_that_it_affects() {
    let count = Host::with(&[]).params().len();
    for sound in 0..SOUNDS.len() {
        let step = |host: &mut Host, params: &[Param], number: usize| {
            let param = &params[number % count];
            // A change of `real_chip` would move the times of the writes.
            if !["bypass", "real_chip"].map(clap_id).contains(&param.id) {
                host.send(Input::Param(param.id, param.max * [0.1, 0.9][number / count]));
            }
        };
        assert_same_sound(sound, step, 2 * count);
    }
}

#[test]
fn each_controller_reaches_every_voice_that_it_affects() {
    for sound in 0..SOUNDS.len() {
        let step = |host: &mut Host, _: &[Param], number: usize| {
            let random = &mut Rng::with_seed(number as u64);
            let (channel, value) = (CHANNELS[number % 4], random.u8(..128));
            match number / 4 {
                controller @ 0..128 => host.midi([0xb0 + channel, controller as u8, value]),
                128 => host.midi([0xd0 + channel, value, 0]),
                129 => host.midi([0xe0 + channel, 0, value]),
                130 => host.midi([0xa0 + channel, 60, value]),
                parameter => rpn(host, channel, (parameter - 131) as u8, [value % 12, 0]),
            };
        };
        assert_same_sound(sound, step, 4 * 138);
    }
}

#[test]
fn a_message_on_another_channel_leaves_a_vibrato_as_it_was() {
    let [plain, disturbed] = [false, true].map(|is_disturbed| {
        let mut host = Host::with(&[]);
        host.controller(1, 127).press(&[69]);
        for step in (0..100).filter(|_| is_disturbed) {
            host.wait_frames(7).midi([0xe1, 0, step]).midi([0xb1, 7, step]);
        }
        host.run(0.1)
    });
    assert!(!plain.is_silent() && plain == disturbed);
}
