//! Presets as the sounds of MIDI channels: how they sound there, and how they are saved.

use fastrand::Rng;

use super::format::random_preset;
use super::{FACTORY, factory_preset, reason};
use crate::settings::presets::Preset;
use crate::settings::{Setup, Text, machine_remark};
use crate::synth::{
    Address, Band, Engine, Event, MOD_WHEEL, MidiChannel, Mode, Output, Patch, Port, Priority,
    Transport,
};

const RATE: f64 = 24_000.0;
const BAR_FRAMES: usize = 7001;

fn channel(ordinal: u8) -> MidiChannel {
    MidiChannel::new(ordinal - 1)
}

/// Returns the events that start each bar: a line, a chord, the wheels and a pedal.
fn part(channel: MidiChannel, lowest_key: u8) -> Vec<Vec<Event>> {
    let on = |key, velocity| Event::NoteOn { channel, key: lowest_key + key, id: None, velocity };
    let off = |key| Event::NoteOff(Address::key(channel, lowest_key + key));
    let controller = |number, value| Event::Controller { channel, number, value };
    vec![
        vec![on(2, 1.0)],
        vec![on(0, 0.6)],
        vec![off(0), controller(64, 127)],
        vec![on(6, 0.9), on(10, 0.8), off(2)],
        vec![Event::Bend { channel, value: 11_000 }, controller(MOD_WHEEL, 90)],
        vec![off(6), off(10), controller(64, 0)],
        vec![on(4, 1.0), off(4)],
    ]
}

/// Plays parts together. Each starts a little after the one before it in the list of three.
fn play(setup: &Setup, parts: [Option<Vec<Vec<Event>>>; 3]) -> Vec<f32> {
    let mut engine = setup.engine(RATE);
    engine.set_transport(Transport { playing: true, beats_per_minute: 133.0, beats: Some(0.0) });
    let mut samples = Vec::new();
    for bar in 0..8 {
        for (part, frames) in parts.iter().zip([37, 411, BAR_FRAMES]) {
            let events = part.iter().filter_map(|part| part.get(bar)).flatten();
            events.for_each(|event| engine.handle(*event));
            let mut sides = [vec![0.0; frames], vec![0.0; frames]];
            let [left, right] = &mut sides;
            engine.render(left, right);
            samples.extend(sides.concat());
        }
    }
    samples
}

fn largest_difference(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).fold(0.0, |largest, (a, b)| largest.max((a - b).abs()))
}

fn single_sounds() -> Vec<(&'static str, &'static Setup)> {
    let all = FACTORY.iter().map(|(entry, preset)| (&*entry.name, &preset.setup));
    all.filter(|(_, setup)| setup.needs_the_whole_machine().is_none()).collect()
}

#[test]
fn every_preset_that_fits_sounds_on_channel_5_as_it_does_alone() {
    assert!(single_sounds().len() >= 92);
    let mut different = Vec::new();
    for (name, alone) in single_sounds() {
        // The main sound is as unlike the others as it can be, and must make no difference.
        let main = factory_preset("Gated Chords").setup.patch.sound;
        let mut band = Setup { patch: Patch { sound: main, ..alone.patch }, ..Setup::default() };
        (band.patch.sound.mode, band.patch.machine.gain_db) = (Mode::Arpeggio, 0.0);
        band.patch.machine.noise_channel = 5;
        band.put_on_channel(channel(5), name, alone).unwrap();
        for key in [36, 62] {
            let expected = play(alone, [Some(part(channel(1), key)), None, None]);
            let heard = play(&band, [Some(part(channel(5), key)), None, None]);
            assert!(expected.iter().any(|sample| sample.abs() > 0.02), "{name}");
            different.extend((largest_difference(&expected, &heard) > 1e-4).then_some(name));
        }
    }
    assert_eq!(different, [""; 0]);
}

/// Company can shift a tone's phase: a chip stops counting while all its channels are silent, and notes
/// that meet at one pitch are put in phase. So every trio must match in energy, and most in samples.
#[test]
fn with_enough_chips_three_sounds_together_are_the_sum_of_the_three_apart() {
    let (sounds, mut exact) = (single_sounds(), 0);
    for first in 0..sounds.len() {
        let mut band = Setup::default();
        (band.patch.machine.chips, band.patch.machine.output) = (8, Output::Clean);
        band.patch.machine.priority = [Priority::Newest, Priority::Outer][first % 2];
        let three = [0, 29, 61].map(|offset| sounds[(first + offset) % sounds.len()]);
        for (ordinal, (name, setup)) in [2, 5, 10].into_iter().zip(three) {
            band.put_on_channel(channel(ordinal), name, setup).unwrap();
        }
        let parts = [(2, 36), (5, 61), (10, 79)].map(|(ordinal, key)| part(channel(ordinal), key));
        let apart = [0, 1, 2].map(|index| {
            play(&band, std::array::from_fn(|at| (at == index).then(|| parts[at].clone())))
        });
        let sum: Vec<_> =
            (0..apart[0].len()).map(|at| apart.iter().map(|it| it[at]).sum()).collect();
        let (together, names) = (play(&band, parts.map(Some)), three.map(|(name, _)| name));
        let energy = |samples: &[f32]| samples.iter().map(|it| it * it).sum::<f32>();
        let db = 10.0 * (energy(&together) / energy(&sum)).log10();
        assert!(db.abs() < 0.5, "{names:?} differ by {db} dB");
        exact += usize::from(largest_difference(&together, &sum) <= 1e-4);
    }
    assert!(3 * exact > 2 * sounds.len(), "only {exact} trios have the same samples");
}

/// Returns a random band of the factory's sounds.
fn random_band(rng: &mut Rng) -> Band {
    let (mut setup, sounds) = (Setup::default(), single_sounds());
    for at in Port::FIRST.channels().take(5).filter(|_| rng.fork().u8(..4) > 0).collect::<Vec<_>>()
    {
        let (name, sound) = rng.choice(&sounds).unwrap();
        // A sound that keeps its name is one that is being edited, and not replaced.
        setup.put_on_channel(at, if rng.bool() { name } else { "" }, sound).unwrap();
        let member = &mut setup.band.members[at];
        (member.is_muted, member.is_solo) = (rng.u8(..12) == 0, rng.u8(..40) == 0);
    }
    setup.band
}

fn run(engine: &mut Engine, frames: usize) {
    engine.render(&mut vec![0.0; frames], &mut vec![0.0; frames]);
}

#[test]
fn no_note_sticks_while_the_sounds_change_under_it() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut setup = rng.choice(FACTORY.iter()).unwrap().1.setup.clone();
        setup.patch.machine.priority =
            *rng.choice(<Priority as crate::synth::Choice>::ALL).unwrap();
        let mut engine = setup.engine(2000.0);
        for _ in 0..200 {
            let (channel, key) = (channel(rng.u8(1..=6)), [36, 38, 60, 64][rng.usize(..4)]);
            match rng.u8(..12) {
                0 => engine.swap_band(&mut random_band(rng)),
                1..6 => engine.handle(Event::NoteOn { channel, key, id: None, velocity: 1.0 }),
                6..9 => engine.handle(Event::NoteOff(Address::key(channel, key))),
                _ => run(&mut engine, rng.usize(..200)),
            }
        }
        run(&mut engine, 100);
        engine.handle(Event::NoteOff(Address::default()));
        run(&mut engine, 16_000);
        assert!(engine.is_silent(), "seed {seed}");
    }
}

#[test]
fn a_preset_that_needs_the_whole_machine_is_refused_by_name() {
    for (name, cause) in [
        ("Beat Box", "a listing needs"),
        ("Game Trio", "Multi mode"),
        ("Real Chip", "General MIDI"),
        ("Tracker Band", "a whole band"),
    ] {
        let refusal =
            Setup::default().put_on_channel(channel(1), name, &factory_preset(name).setup);
        let refusal = reason(refusal);
        assert!(refusal.contains(name) && refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_remark_names_only_the_machine_settings_that_the_band_lacks() {
    let (flute, kit) = (&factory_preset("Flute").setup, &factory_preset("Punch Kit").setup);
    let mut band = Setup::default();
    assert!(machine_remark("Flute", flute, &band).unwrap().contains("with output=Board, but"));
    assert!(machine_remark("Kit", kit, &band).unwrap().contains("with chips=2, but"));
    (band.patch.machine.chips, band.patch.machine.output) = (3, Output::Board);
    assert_eq!([flute, kit].map(|preset| machine_remark("", preset, &band)), [None, None]);
}

#[test]
fn a_random_band_reads_back_whole() {
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let mut preset = random_preset(rng);
        for at in [1, 9, 16].map(channel) {
            let Preset { about: name, mut setup, .. } = random_preset(rng);
            (setup.patch.machine.general_midi, setup.patch.sound.mode) = (false, Mode::Unison);
            preset.setup.put_on_channel(at, &name, &setup).unwrap();
        }
        preset.setup.band.members[channel(9)].is_solo = true;
        preset.setup.band.members[channel(2)].is_muted = true;
        assert!(Preset::parse(&preset.to_string()).unwrap() == preset, "seed {seed}");
    }
}

#[test]
fn a_damaged_channel_is_reported_and_the_rest_still_opens() {
    for (section, cause) in [
        ("[channel2]\nmode = \"Moon\"", "mode cannot be \"Moon\""),
        ("[channel2]\nmode = \"Mono", "line 6"),
        ("[channel2]\nmode = \"Listing\"", "a listing needs"),
        ("[channel2]\ngain = 40", "-60 to 18 dB"),
        ("[channel2]\nglid = 9", "did you mean \"glide\"?"),
        ("[channel17]\nglide = 9", "1 to 16"),
        ("[channel1]\nglide = 9", "same heading"),
    ] {
        let text = format!(
            "format = 1\nchips = 2\n[channel1]\nlegato = true\n{section}\n[channel3]\nmute = 1"
        );
        let Preset { setup, warnings, .. } = Preset::parse(&text).unwrap();
        let texts = [1, 2, 3].map(|at| Text::Channel(channel(at)).get(&setup));
        assert_eq!(texts, ["name = \"\"\nlegato = \"On\"\n", "", "mute = \"On\"\n"], "{section}");
        assert!(matches!(&warnings[..], [only] if only.contains(cause)), "{warnings:?}");
        assert_eq!(setup.patch.machine.chips, 2);
    }
}

#[test]
fn a_whole_preset_can_be_pasted_under_a_heading() {
    let kit = factory_preset("Punch Kit");
    let pasted = Preset::parse(&format!("format = 1\n[ Channel 4 ] # drums\n{kit}")).unwrap();
    let mut expected = Setup::default();
    expected.put_on_channel(channel(4), "", &kit.setup).unwrap();
    assert!(pasted.setup == expected);
    assert!(matches!(&pasted.warnings[..], [only] if only.contains("all channels share chips")));
}

#[test]
fn each_band_preset_is_for_one_real_chip_and_has_no_warning() {
    let bands: Vec<_> = FACTORY.iter().filter(|(_, it)| it.setup.band.has_sounds()).collect();
    assert!(bands.len() >= 6);
    for (entry, Preset { setup, warnings, .. }) in bands {
        let machine = &setup.patch.machine;
        assert!(machine.real_chip && machine.chips == 1 && warnings.is_empty(), "{}", entry.name);
    }
}
