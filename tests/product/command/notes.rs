//! `beebtone note`, and `--mono`.

use super::errors::assert_command_refused;
use super::*;

/// Writes `out.wav`, and returns the warnings.
#[track_caller]
fn play(folder: &Folder, arguments: &[&str]) -> String {
    let outcome = folder.run(&[&["note", "-o", "out.wav"], arguments].concat());
    assert!(outcome.succeeded, "{}", outcome.stderr);
    outcome.stderr
}

#[test]
fn keys_are_played_together_for_a_second_or_as_long_as_asked() {
    let folder = Folder::new();
    for (flags, seconds) in
        [(&[][..], 1.03), (&["--hold", "0.3"], 0.33), (&["--seconds", "2"], 2.0)]
    {
        assert_eq!(play(&folder, &[&["C4", "eb4", "67"], flags].concat()), "");
        let audio = folder.wav("out.wav");
        assert_eq!(audio.between(0.0, 0.25).keys(), [60, 63, 67]);
        assert_near(audio.seconds(), seconds, 0.02);
    }
}

#[test]
fn a_preset_plays_as_it_does_from_a_midi_file() {
    let folder = Folder::with(song(&[60]));
    let settings = ["--preset", "Laser", "--set", "gain=-3", "--bits", "16"];
    let from_file = folder.render(&settings).between(0.0, 0.2);
    play(&folder, &[&["C4", "--seconds", "1"], &settings[..]].concat());
    assert!(!from_file.is_silent() && folder.wav("out.wav").between(0.0, 0.2) == from_file);
}

#[test]
fn a_setting_with_no_effect_and_a_chord_with_too_many_keys_get_warnings() {
    let folder = Folder::new();
    assert!(play(&folder, &["C4", "--set", "arp_ticks=9"]).contains("arp_ticks has no effect"));
    assert!(play(&folder, &["C4", "E4", "G4", "B4"]).contains("--set chips=2"));
}

#[test]
fn a_bad_request_for_a_note_is_refused() {
    for (arguments, cause) in [
        (&["H4", "-o", "out.wav"][..], "such as C4"),
        (&["128", "-o", "out.wav"], "from 0 to 127"),
        (&["60,64", "-o", "out.wav"], "one key"),
        (&["C4", "-o", "out.mid"], "must end in .wav"),
        (&["C4", "-o", "out.wav", "--hold", "0"], "above 0"),
        (&["C4", "-o", "out.wav", "--preset", "Lazer"], "did you mean \"Laser\"?"),
    ] {
        assert_command_refused(&Folder::new(), &[&["note"], arguments].concat(), cause);
    }
}

#[test]
fn mono_is_the_mean_of_both_sides_in_the_mix_and_in_its_stems() {
    let (folder, flags) = (Folder::with(song(&[60])), ["--set", "part1_pan=-60", "--bits", "32"]);
    let Audio { left, right, .. } = folder.render(&flags);
    let mean: Vec<_> = left.iter().zip(&right).map(|(left, right)| (left + right) / 2.0).collect();
    folder.render_to("mono.wav", &[&["--mono", "--stems"], &flags[..]].concat());
    for name in ["mono.wav", "mono-1.wav"] {
        let mut reader = hound::WavReader::open(folder.path(name)).unwrap();
        assert_eq!(reader.spec().channels, 1);
        assert!(left != right && reader.samples::<f32>().map(Result::unwrap).eq(mean.clone()));
    }
    assert!(folder.render_to("out.vgm", &["--mono"]).contains("--mono has no effect on a VGM"));
}

#[test]
fn a_unison_whose_first_part_is_under_tuned_noise_loses_no_note() {
    let outcome = beebtone(&["note", "C4", "--preset", "Buzz and Body", "-o", "out.wav"]);
    assert_eq!((outcome.succeeded, &*outcome.stderr), (true, ""));
}
