//! How the `Waves` bank sounds.

use std::sync::Arc;

use super::*;
use crate::dsp::measure::{FRAMES, Spectrum};
use crate::synth::{Address, Engine, Event, MidiChannel, Patch};

const RATE: f64 = 48_000.0;
const A3: u8 = 57;

fn on_program(bank: GmBank, number: u8) -> Patch {
    let mut patch = Patch::default();
    (patch.machine.general_midi, patch.machine.gm_bank) = (true, bank);
    patch.machine.programs[MidiChannel::FIRST] = number;
    patch
}

/// Holds a key at the top volume, and then lets it go.
fn play(patch: Patch) -> Vec<f32> {
    let (mut engine, channel) = (Engine::new(patch, Arc::default(), RATE), MidiChannel::FIRST);
    engine.handle(Event::Controller { channel, number: 7, value: 127 });
    engine.handle(Event::NoteOn { channel, key: A3, id: None, velocity: 1.0 });
    let (mut left, mut right) = (vec![0.0; FRAMES + 4800], vec![0.0; FRAMES + 4800]);
    engine.render(&mut left[..FRAMES], &mut right[..FRAMES]);
    engine.handle(Event::NoteOff(Address::default()));
    engine.render(&mut left[FRAMES..], &mut right[FRAMES..]);
    left
}

/// Returns the level of the loudest 50 ms.
fn loudness_db(samples: &[f32]) -> f32 {
    let energies = samples.chunks(2400).map(|part| part.iter().map(|it| it * it).sum::<f32>());
    10.0 * energies.fold(0.0, f32::max).log10()
}

#[test]
fn an_editable_copy_of_any_program_sounds_the_same() {
    for (bank, number) in [GmBank::Squares, GmBank::Waves]
        .into_iter()
        .flat_map(|bank| (0..128).map(move |number| (bank, number)))
    {
        let copy = Patch { sound: bank.sound(number, &Sound::default()), ..Patch::default() };
        let (program, copy) = (play(on_program(bank, number)), play(copy));
        let is_same = program.iter().zip(copy).all(|(a, b)| (a - b).abs() < 1e-4);
        assert!(is_same, "{bank:?} {}", PROGRAMS[usize::from(number)].name);
    }
}

#[test]
fn each_program_is_as_loud_as_its_square_and_the_families_are_level() {
    let levels: Vec<_> = (0..128)
        .map(|number| {
            let [square, wave] = [GmBank::Squares, GmBank::Waves]
                .map(|bank| loudness_db(&play(on_program(bank, number))));
            assert!((wave - square).abs() < 1.5, "{}", PROGRAMS[usize::from(number)].name);
            wave
        })
        .collect();
    // The last family is the sound effects, which are meant to lie in the background.
    let means: Vec<_> = levels[..120].chunks(8).map(|it| it.iter().sum::<f32>() / 8.0).collect();
    let overall = means.iter().sum::<f32>() / 15.0;
    println!(
        "families, in dB from their mean: {:.1?}",
        means.iter().map(|it| it - overall).collect::<Vec<_>>()
    );
    assert!(means.iter().all(|mean| (mean - overall).abs() < 3.0));
}

/// Two spectra differ clearly if their first 12 harmonics are 6 dB apart on average. A harmonic more than
/// 40 dB below the strongest counts as being at that level.
#[test]
fn the_bank_has_at_least_20_clearly_different_spectra() {
    let mut different: Vec<[f64; 12]> = Vec::new();
    for number in (0..128).filter(|number| GmBank::Waves.timbre(*number).noise().is_none()) {
        let mut sound = GmBank::Waves.sound(number, &Sound::default());
        sound.parts[Part::One].source = Source::Fixed;
        let spectrum = Spectrum::new(&play(Patch { sound, ..Patch::default() })[..FRAMES], RATE);
        let lines: [f64; 12] =
            std::array::from_fn(|index| spectrum.line_db(220.0 * (index + 1) as f64));
        let strongest = lines.into_iter().fold(f64::MIN, f64::max);
        let lines = lines.map(|db| (db - strongest).max(-40.0));
        let distance = |other: &[f64; 12]| {
            lines.iter().zip(other).map(|(a, b)| (a - b).abs()).sum::<f64>() / 12.0
        };
        if different.iter().all(|other| distance(other) >= 6.0) {
            different.push(lines);
        }
    }
    println!("{} clearly different spectra", different.len());
    assert!(different.len() >= 20);
}
