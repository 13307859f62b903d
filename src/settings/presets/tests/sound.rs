//! How the factory presets sound, played on MIDI channel 1 at full velocity.

use std::f32::consts::PI;
use std::ops::RangeInclusive;

use realfft::RealFftPlanner;

use super::{DEFAULT_NAME, FACTORY, factory_preset};
use crate::mos::Channel;
use crate::settings::presets::Preset;
use crate::synth::{Address, Engine, Event, MidiChannel, NoiseType, Part, PitchWrap, Transport};

const RATE: f32 = 48_000.0;
/// At this sample rate, one sample is one tick.
const TICK_RATE: f64 = 100.0;
const KEYS: RangeInclusive<u8> = 24..=108;
const MIDDLE_C: u8 = 60;
const SNARE: u8 = 38;

struct Take {
    engine: Engine,
    sides: [Vec<f32>; 2],
}

impl Take {
    fn of(preset: &Preset) -> Self {
        Self { engine: preset.setup.engine(RATE.into()), sides: Default::default() }
    }

    /// Starts again from silence, which is quicker than making a new engine.
    fn restarted(mut self) -> Self {
        self.engine.reset();
        Self { sides: Default::default(), ..self }
    }

    fn hold(mut self, keys: &[u8], seconds: f32) -> Self {
        for &key in keys {
            self.engine.handle(Event::NoteOn {
                channel: MidiChannel::FIRST,
                key,
                id: None,
                velocity: 1.0,
            });
        }
        self = self.wait(seconds);
        for &key in keys {
            self.engine.handle(Event::NoteOff(Address::key(MidiChannel::FIRST, key)));
        }
        self
    }

    fn wait(mut self, seconds: f32) -> Self {
        let start = self.sides[0].len();
        let [left, right] = self.sides.each_mut().map(|side| {
            side.resize(start + (seconds * RATE) as usize, 0.0);
            &mut side[start..]
        });
        self.engine.render(left, right);
        self
    }

    fn peak(&self) -> f32 {
        self.sides.iter().flatten().fold(0.0, |peak, sample| peak.max(sample.abs()))
    }

    /// The RMS level of the loudest 50 ms.
    fn loudness_db(&self) -> f32 {
        const HOP: usize = RATE as usize / 100;
        let energy = |samples: &[f32]| samples.iter().map(|sample| sample * sample).sum::<f32>();
        let [left, right] = self.sides.each_ref().map(|side| side.chunks(HOP).map(energy));
        let hops: Vec<f32> = left.zip(right).map(|(left, right)| left + right).collect();
        let most = hops.windows(5).map(|hops| hops.iter().sum()).fold(0.0, f32::max);
        10.0 * (most / (2 * 5 * HOP) as f32).log10()
    }

    /// Both sides' spectrograms, scaled to a length of 1 so that gain makes no difference.
    fn fingerprint(&self) -> Vec<f32> {
        const FRAMES: usize = 2048;
        let frames = self.sides.iter().flat_map(|side| side.chunks_exact(FRAMES));
        let bins: Vec<f32> = powers(frames, FRAMES)
            .flat_map(|powers| powers.into_iter().take(FRAMES / 8).map(f32::sqrt))
            .collect();
        let length = bins.iter().map(|bin| bin * bin).sum::<f32>().sqrt();
        bins.into_iter().map(|bin| bin / length).collect()
    }

    /// Finds the octave of the key that has the most power within a semitone of it. Gives that
    /// power's centre in cents from the octave, and its share of the whole.
    fn tuning(&self, key: u8) -> (f32, f32) {
        let samples = &self.sides[0][..];
        let powers = powers([samples].into_iter(), samples.len()).next().unwrap();
        let mut octaves = [(0.0, 0.0); 12];
        for (bin, power) in powers.iter().enumerate().skip(1) {
            let hz = bin as f32 * RATE / samples.len() as f32;
            let octave = (hz / 440.0).log2() - (f32::from(key) - 69.0) / 12.0 + 4.0;
            let cents = 1200.0 * (octave - octave.round());
            if octave > -0.5 && cents.abs() < 100.0 {
                let (sum, moment) = &mut octaves[octave.round() as usize];
                *sum += power;
                *moment += power * cents;
            }
        }
        let (sum, moment) = octaves.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        (moment / sum, sum / powers.iter().sum::<f32>())
    }
}

/// The power spectrum of each frame, under a Hann window.
fn powers<'a>(
    frames: impl Iterator<Item = &'a [f32]>,
    length: usize,
) -> impl Iterator<Item = Vec<f32>> {
    let fft = RealFftPlanner::new().plan_fft_forward(length);
    let window: Vec<f32> =
        (0..length).map(|index| (PI * index as f32 / length as f32).sin().powi(2)).collect();
    frames.map(move |frame| {
        let mut input: Vec<f32> = frame.iter().zip(&window).map(|(a, b)| a * b).collect();
        let mut bins = fft.make_output_vec();
        fft.process(&mut input, &mut bins).unwrap();
        bins.iter().map(|bin| bin.norm_sqr()).collect()
    })
}

fn is_kit(preset: &Preset) -> bool {
    let patch = &preset.setup.patch;
    patch.sound.noise_type == NoiseType::DrumKit && patch.sound.noise_split > MIDDLE_C
}

#[test]
fn every_preset_is_heard_from_low_middle_and_high_keys() {
    for (entry, preset) in FACTORY.iter() {
        for key in [36, 47, 60, 73, 84, 96] {
            let level = Take::of(preset).hold(&[key], 0.5).loudness_db();
            assert!(level > -36.0, "{} is at {level:.1} dBFS on key {key}", entry.name);
        }
    }
}

#[test]
fn every_preset_is_within_2_db_of_the_default_patch() {
    let level = |preset: &Preset| {
        Take::of(preset).hold(&[if is_kit(preset) { SNARE } else { MIDDLE_C }], 1.5).loudness_db()
    };
    let reference = level(factory_preset(DEFAULT_NAME));
    for (entry, preset) in FACTORY.iter() {
        // A song's channels start at General MIDI's volume, and many chips need headroom too.
        let for_songs =
            match (preset.setup.patch.machine.general_midi, preset.setup.patch.machine.chips) {
                (false, _) => 0.0,
                (true, 1) => -4.0,
                (true, _) => -12.0,
            };
        let difference = level(preset) - (reference + for_songs);
        assert!(difference.abs() <= 2.0, "{} is {difference:+.1} dB", entry.name);
    }
}

#[test]
fn chords_of_four_and_six_keys_stay_under_full_scale() {
    let chords: [&[u8]; 4] = [
        &[36, 43, 48, 52],
        &[72, 76, 79, 84],
        &[36, 40, 43, 48, 52, 55],
        &[72, 76, 79, 84, 88, 91],
    ];
    for (entry, preset) in FACTORY.iter() {
        for chord in chords {
            let peak = Take::of(preset).hold(chord, 1.0).wait(0.2).peak();
            assert!(peak < 1.0, "{} peaks at {peak} on {chord:?}", entry.name);
        }
    }
}

#[test]
fn no_preset_clips_on_any_key_from_24_to_108_or_on_its_major_chord() {
    for (entry, preset) in FACTORY.iter() {
        let mut take = Take::of(preset);
        for key in KEYS {
            for keys in [&[key][..], &[key, key + 4, key + 7]] {
                take = take.restarted().hold(keys, 0.4).wait(0.05);
                assert!(take.peak() < 1.0, "{} peaks at {} on {keys:?}", entry.name, take.peak());
            }
        }
    }
}

/// Returns the keys on which a preset plays other pitches than it would if they could not wrap.
fn keys_that_wrap(preset: &Preset) -> Vec<u8> {
    let mut unwrapped = preset.clone();
    unwrapped.setup.patch.sound.pitch_wrap = PitchWrap::Off;
    let mut engines = [preset, &unwrapped].map(|preset| preset.setup.engine(TICK_RATE));
    KEYS.filter(|key| {
        let [as_set, unwrapped] = engines.each_mut().map(|engine| pitches(engine, *key));
        as_set != unwrapped
    })
    .collect()
}

/// Returns each channel's frequency on each tick of a key that is held for two seconds.
fn pitches(engine: &mut Engine, key: u8) -> Vec<[Option<f32>; 4]> {
    engine.reset();
    engine.handle(Event::NoteOn { channel: MidiChannel::FIRST, key, id: None, velocity: 1.0 });
    let tick = |_| {
        engine.render(&mut [0.0], &mut [0.0]);
        Channel::ALL.map(|channel| engine.status(channel)?.hz)
    };
    (0..200).map(tick).collect()
}

#[test]
fn no_presets_pitch_wraps_on_any_key_from_24_to_108() {
    let mut jump = factory_preset("Jump").clone();
    jump.setup.patch.sound.pitch_wrap = PitchWrap::Auto;
    assert!(keys_that_wrap(&jump).contains(&87));

    for (entry, preset) in FACTORY.iter() {
        assert_eq!(keys_that_wrap(preset), [0; 0], "{}", entry.name);
    }
}

#[test]
fn a_preset_follows_the_hosts_tempo_if_it_says_so() {
    for (entry, preset) in FACTORY.iter() {
        let at_tempo = |beats_per_minute| {
            let mut take = Take::of(preset);
            take.engine.set_transport(Transport { beats_per_minute, ..Transport::default() });
            take.hold(&[60, 64], 0.8).sides
        };
        if preset.about.contains("in time with the host") {
            assert!(at_tempo(120.0) != at_tempo(140.0), "{}", entry.name);
        }
    }
    for name in ["Gated Chords", "Night Drive"] {
        assert!(factory_preset(name).about.contains("in time with the host"));
    }
}

#[test]
fn each_bass_sounds_in_the_octave_that_its_description_gives() {
    for (entry, preset) in FACTORY.iter().filter(|(entry, _)| entry.category == "Basses") {
        let said = [("two octaves down", 24), ("an octave down", 12), ("the written pitch", 0)];
        let (_, drop) =
            said.iter().find(|(words, _)| preset.about.contains(words)).expect(&entry.name);
        let ticks = pitches(&mut preset.setup.engine(TICK_RATE), MIDDLE_C);
        let lowest_hz = ticks[9].into_iter().flatten().fold(f32::MAX, f32::min);
        let key = 69.0 + 12.0 * (lowest_hz / 440.0).log2();
        assert_eq!(key.round() as u8, MIDDLE_C - drop, "{}", entry.name);
    }
}

#[test]
fn every_preset_is_exactly_silent_three_seconds_after_key_up() {
    for (entry, preset) in FACTORY.iter() {
        for held in [0.02, 1.2] {
            let take = Take::of(preset).hold(&[48, 60, 67], held).wait(3.0);
            assert!(take.engine.is_silent(), "{} after a key of {held} s", entry.name);
            let after = Take { sides: Default::default(), ..take }.wait(0.1);
            assert_eq!(after.peak(), 0.0, "{}", entry.name);
        }
    }
}

#[test]
fn pitched_presets_are_in_tune_with_the_key_and_model_b_is_sharp() {
    for (entry, preset) in FACTORY.iter() {
        if matches!(&*entry.category, "Drums" | "Effects") {
            continue;
        }
        let allowed = if entry.name == "Model B" { 20.0..45.0 } else { -15.0..15.0 };
        // A note sequence sounds the key in short bursts, whose spectrum has no sharp peak. Its
        // steps are whole semitones from the key, so the key is measured without it.
        let mut preset = preset.clone();
        preset.setup.patch.sound.parts[Part::One].notes = Default::default();
        for key in [62, 71, 76] {
            let (cents, share) = Take::of(&preset).hold(&[key], 1.0).tuning(key);
            assert!(
                allowed.contains(&cents) && share > 0.08,
                "{} is {cents:+.0} cents on key {key}, with {share:.2} of its power there",
                entry.name
            );
        }
    }
}

#[test]
fn no_two_presets_sound_alike() {
    let print = |preset: &Preset| {
        let (key, chord) = if is_kit(preset) { (36, [SNARE, 45, 46]) } else { (60, [55, 64, 70]) };
        Take::of(preset).hold(&[key], 0.8).wait(0.3).hold(&chord, 0.5).wait(0.3).fingerprint()
    };
    let distance =
        |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f32>().sqrt();
    const MIN_DISTANCE: f32 = 0.2;

    let default = factory_preset(DEFAULT_NAME);
    let mut near_copy = default.clone();
    for (id, value) in [("gain", "-6"), ("tuning", "Chip"), ("env1_ar", "-20")] {
        near_copy.setup.set(id, value).unwrap();
    }
    assert!(distance(&print(default), &print(&near_copy)) < MIN_DISTANCE);

    // Real Chip is meant to have General MIDI's sounds, with a real chip's limits.
    let prints: Vec<_> = FACTORY
        .iter()
        .filter(|(entry, _)| entry.name != "Real Chip")
        .map(|(entry, preset)| (&entry.name, print(preset)))
        .collect();
    let mut alike = Vec::new();
    for (index, (name, print)) in prints.iter().enumerate() {
        let pairs = prints[..index].iter().map(|other| (name, other.0, distance(print, &other.1)));
        alike.extend(pairs.filter(|(.., distance)| *distance < MIN_DISTANCE));
    }
    assert!(alike.is_empty(), "{alike:?}");
}
