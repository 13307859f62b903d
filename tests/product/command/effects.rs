//! `beebtone effect`.

use std::collections::BTreeSet;

use super::errors::assert_command_refused;
use super::*;

const KINDS: [&str; 8] =
    ["coin", "laser", "explosion", "power-up", "hurt", "jump", "blip", "alarm"];

/// Runs the command, which must give no warning, and returns what it prints.
#[track_caller]
fn effect(folder: &Folder, line: &str) -> String {
    let outcome = folder.run(&Vec::from_iter(["effect"].into_iter().chain(line.split(' '))));
    assert!(outcome.succeeded && outcome.stderr.is_empty(), "{}", outcome.stderr);
    outcome.stdout
}

fn thirds(audio: &Audio) -> [Audio; 3] {
    [0.0, 1.0, 2.0]
        .map(|at| audio.between(audio.seconds() * at / 3.0, audio.seconds() * (at + 0.99) / 3.0))
}

/// The frequency that has half of the energy below it.
fn median_hz(audio: &Audio) -> f64 {
    let (mut low, mut high) = (20.0_f64, 20_000.0);
    for _ in 0..10 {
        let middle = (low * high).sqrt();
        *(if audio.energy_fraction_below(middle) < 0.5 { &mut low } else { &mut high }) = middle;
    }
    low
}

/// Whether no delay of up to 20 ms makes the sound much like itself, as one period of a tone would.
fn is_noise(audio: &Audio) -> bool {
    let samples: Vec<f32> = audio.left.iter().step_by(4).copied().collect();
    let likeness =
        |lag: usize| samples.iter().zip(&samples[lag..]).map(|(a, b)| a * b).sum::<f32>();
    (60..240).all(|lag| likeness(lag) < 0.6 * likeness(0))
}

fn has_the_shape_of(kind: &str, audio: &Audio) -> bool {
    let [first, middle, last] = thirds(audio);
    // A coin's first note is over well before a third of it has passed.
    let start = if kind == "coin" { audio.between(0.0, 0.03) } else { first.clone() };
    let semitones = || 12.0 * (median_hz(&last) / median_hz(&start)).log2();
    match kind {
        "coin" | "jump" | "power-up" => semitones() > 3.0,
        "laser" => semitones() < -3.0,
        "explosion" => {
            let levels = [first, middle, last].map(|third| third.level_db());
            is_noise(audio) && levels[0] > levels[1] && levels[1] > levels[2] + 3.0
        }
        "hurt" => audio.seconds() < 0.5,
        "blip" => audio.seconds() < 0.25,
        _ => audio.seconds() > 1.0,
    }
}

#[test]
fn twenty_seeds_of_each_kind_differ_have_its_shape_and_have_no_silence_at_either_end() {
    let folder = Folder::new();
    for kind in KINDS {
        effect(&folder, &format!("{kind} --seed 1 --count 20 -o it.wav"));
        let names: Vec<_> = (1..=20).map(|number| format!("it-{number}.wav")).collect();
        let different: BTreeSet<_> = names.iter().map(|name| folder.read(name)).collect();
        let sounds: Vec<_> = names.iter().map(|name| folder.wav(name)).collect();
        let shaped = sounds.iter().filter(|audio| has_the_shape_of(kind, audio)).count();
        println!("{kind}: {} differ, and {shaped} have the shape", different.len());
        assert!(different.len() >= 18 && shaped >= 19);
        for audio in sounds {
            assert!(audio.seconds() < 4.0 && (0.125..1.0).contains(&audio.peak()), "{kind}");
            let (first, last) = (audio.left[0], audio.left[audio.left.len() - 1]);
            assert!(first != 0.0 && last != 0.0 && last.abs() < 0.001, "{kind}: {first} {last}");
        }
    }
}

#[test]
fn the_printed_flags_make_each_file_again() {
    let folder = Folder::new();
    for (flags, files) in [
        ("", 1),
        (" --count 3", 3),
        (" --seed 4294967295 --count 2", 2),
        (" --mutate --count 4", 4),
    ] {
        let printed = effect(&folder, &format!("laser -o it.bas{flags}"));
        assert_eq!(printed.lines().count(), files);
        for (name, flags) in printed.lines().map(|line| line.split_once(": ").unwrap()) {
            assert_eq!(effect(&folder, &format!("laser -o again.bas {flags}")), "");
            assert_eq!(folder.read("again.bas"), folder.read(name), "{flags}");
        }
    }
}

#[test]
fn variations_keep_the_seeds_statements_and_change_their_numbers() {
    let folder = Folder::new();
    effect(&folder, "Power-Up --seed 3 -o it-0.bas");
    effect(&folder, "powerup --seed 3 --mutate --count 5 -o it.bas");
    let texts = (0..=5).map(|number| folder.read(&format!("it-{number}.bas")));
    let without_numbers =
        |text: Vec<u8>| Vec::from_iter(text.into_iter().filter(|c| !b"-0123456789".contains(c)));
    assert_eq!(BTreeSet::from_iter(texts.clone()).len(), 6);
    assert_eq!(BTreeSet::from_iter(texts.map(without_numbers)).len(), 1);
}

#[test]
fn every_output_is_what_render_makes_of_the_basic() {
    let folder = Folder::new();
    effect(&folder, "explosion --seed 9 -o it.bas");
    folder.write("input", folder.read("it.bas"));
    for extension in ["vgm", "vgz", "ssd"] {
        effect(&folder, &format!("explosion --seed 9 -o it.{extension}"));
        folder.render_to(&format!("out.{extension}"), &["--title", "Explosion 9"]);
        assert!(
            folder.read(&format!("it.{extension}")) == folder.read(&format!("out.{extension}"))
        );
    }
    effect(&folder, "explosion --seed 9 -o it.wav");
    let (made, rendered) = (folder.wav("it.wav").left, folder.render(&["--bits", "16"]).left);
    let start = rendered.iter().position(|sample| *sample != 0.0).unwrap();
    let (sound, rest) = rendered[start..].split_at(made.len());
    assert!(sound == made && rest.iter().all(|sample| *sample == 0.0));
}

#[test]
fn a_piped_effect_is_the_same_file() {
    let (folder, flags) =
        (Folder::new(), "coin --seed 3 --mono --normalize --bits 24 --rate 22050 -o");
    effect(&folder, &format!("{flags} it.wav"));
    let piped = Command::new(command_path()).arg("effect").args(flags.split(' ')).arg("-").output();
    assert!(piped.unwrap().stdout == folder.read("it.wav"));
    let spec = hound::WavReader::open(folder.path("it.wav")).unwrap().spec();
    assert_eq!((spec.channels, spec.bits_per_sample, spec.sample_rate), (1, 24, 22_050));
}

#[test]
fn a_bad_request_for_an_effect_is_refused() {
    for (line, cause) in [
        ("lazer -o out.wav", "coin, laser, explosion, power-up, hurt, jump, blip, alarm"),
        ("coin -o out.wav --seed -1", "a whole number from 0 to 4294967295"),
        ("coin -o out.wav --mutate 0.5", "a whole number"),
        ("coin -o out.wav --count 0", "1..=1000"),
        ("coin -o - --count 2", "--count needs files"),
        ("coin -o out.mid", "must end in .wav, in .bas"),
        ("coin -o out.bas --mono", "need a .wav output"),
        ("coin -o absent/out.bas", "its folder does not exist"),
    ] {
        let arguments = Vec::from_iter(["effect"].into_iter().chain(line.split(' ')));
        assert_command_refused(&Folder::new(), &arguments, cause);
    }
}
