//! Pins the sound of every factory preset, so that no change to the engine alters one unnoticed.
//!
//! Each bar of a short phrase is reduced to one number for each side: its correlation with a fixed
//! noise. Any change of level, pitch, timing or timbre moves that number by about the RMS of the
//! difference. After a change that is meant, renew the numbers:
//!
//!     cargo test renew_fingerprints -- --ignored

use std::collections::BTreeMap;

use super::{DEFAULT_NAME, FACTORY, factory_preset};
use crate::settings::Setup;
use crate::synth::{Address, Event, MOD_WHEEL, MidiChannel, Transport};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/fingerprints.txt");
const RATE: f64 = 48_000.0;
const BAR_FRAMES: usize = 19_321;
/// The numbers count in this share of full scale, which is −100 dB.
const UNIT: f64 = 1e-5;
/// This many units of difference are put down to rounding.
const TOLERANCE: i32 = 3;

type Fingerprint = Vec<i32>;

/// Returns the events that start each bar.
fn phrase() -> [Vec<Event>; 6] {
    let on = |channel, key, velocity| Event::NoteOn {
        channel: MidiChannel::new(channel),
        key,
        id: None,
        velocity,
    };
    let off = |channel, key| Event::NoteOff(Address::key(MidiChannel::new(channel), key));
    let channel = MidiChannel::FIRST;
    let wheel = Event::Controller { channel, number: MOD_WHEEL, value: 90 };
    [
        vec![on(0, 38, 1.0)],
        vec![on(0, 67, 0.6), on(9, 36, 1.0)],
        vec![
            off(0, 38),
            off(0, 67),
            on(0, 46, 0.8),
            on(0, 60, 1.0),
            on(1, 76, 0.7),
            on(2, 91, 0.9),
        ],
        vec![Event::Bend { channel, value: 12_000 }, wheel, on(9, 38, 0.9), on(9, 49, 0.8)],
        vec![off(0, 46), off(1, 76), off(2, 91)],
        vec![off(0, 60), off(9, 36), off(9, 38), off(9, 49)],
    ]
}

fn fingerprint(setup: &Setup) -> Fingerprint {
    let mut engine = setup.engine(RATE);
    engine.set_transport(Transport { playing: true, beats_per_minute: 133.0, beats: Some(0.0) });
    let play_bar = |events: Vec<Event>| {
        events.into_iter().for_each(|event| engine.handle(event));
        let (mut left, mut right) = (vec![0.0; BAR_FRAMES], vec![0.0; BAR_FRAMES]);
        engine.render(&mut left, &mut right);
        [correlation(&left, 1), correlation(&right, 2)]
    };
    phrase().into_iter().flat_map(play_bar).collect()
}

/// The noise is made here, so that no update of a crate can change it.
fn correlation(samples: &[f32], seed: u64) -> i32 {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    let signs =
        std::iter::successors(Some(seed), next).map(|state| [1.0, -1.0][(state >> 63) as usize]);
    let sum: f64 = samples.iter().zip(signs).map(|(sample, sign)| f64::from(*sample) * sign).sum();
    (sum / (samples.len() as f64).sqrt() / UNIT).round() as i32
}

fn is_same(one: &Fingerprint, other: &Fingerprint) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(a, b)| (a - b).abs() <= TOLERANCE)
}

fn pinned() -> BTreeMap<String, Fingerprint> {
    let read_line = |line: &str| {
        let (name, numbers) = line.split_once(':').unwrap();
        (name.into(), numbers.split_whitespace().map(|number| number.parse().unwrap()).collect())
    };
    std::fs::read_to_string(PATH).unwrap().lines().map(read_line).collect()
}

#[test]
fn every_preset_sounds_as_it_did() {
    let mut pinned = pinned();
    let changed = FACTORY.iter().filter(|(entry, preset)| {
        !pinned.remove(&entry.name).is_some_and(|old| is_same(&old, &fingerprint(&preset.setup)))
    });
    let changed: Vec<_> = changed.map(|(entry, _)| &entry.name).collect();
    assert!(changed.is_empty(), "these are new or have changed: {changed:?}");
    assert!(pinned.is_empty(), "these have gone: {:?}", pinned.keys());
}

#[test]
fn a_fingerprint_shows_the_smallest_step_of_a_setting() {
    let plain = &factory_preset(DEFAULT_NAME).setup;
    for (id, value) in
        [("gain", "0.1"), ("part1_detune", "0.1"), ("env1_ar", "-31"), ("part1_pan", "5")]
    {
        let mut changed = plain.clone();
        changed.set(id, value).unwrap();
        assert!(!is_same(&fingerprint(plain), &fingerprint(&changed)), "{id}");
    }
}

#[test]
#[ignore = "it rewrites the fixture"]
fn renew_fingerprints() {
    let lines = FACTORY.iter().map(|(entry, preset)| {
        let numbers = fingerprint(&preset.setup).into_iter().map(|number| format!(" {number}"));
        format!("{}:{}\n", entry.name, numbers.collect::<String>())
    });
    std::fs::write(PATH, lines.collect::<String>()).unwrap();
}
