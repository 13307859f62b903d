//! Discs and tapes.

use std::io::Write;

use super::*;
use crate::support::images::{double_sided, program, side, tape};

const BELL: &str = "ENVELOPE 2,1,0,0,0,0,0,0,127,-4,0,-1,126,0";

/// Returns a program that is longer than a track, so that it spans both sectors and sides.
fn tune(pitch: u8) -> Vec<u8> {
    let padding = format!("A$=\"{}\"", "x".repeat(200));
    program(&[&[padding.as_str(); 14][..], &[&format!("SOUND 1,-15,{pitch},5")]].concat())
}

fn key_of(folder: &Folder, input: &str, flags: &[&str]) -> f64 {
    let outcome = folder.run(&[&["render", input, "-o", "out.wav"], flags].concat());
    assert!(outcome.succeeded && outcome.stderr.is_empty(), "{}", outcome.stderr);
    let audio = folder.wav("out.wav");
    audio.between(audio.seconds() - 0.2, audio.seconds() - 0.05).key().round()
}

#[test]
fn every_layout_of_a_disc_is_read_whatever_it_is_named() {
    let sides =
        [side(&[("$.Tune", tune(53))]), side(&[("$.Tune", tune(69)), ("M.Other", tune(81))])];
    let mut in_turn = sides[0].clone();
    in_turn.resize(80 * 2560, 0);
    in_turn.extend(&sides[1]);
    for image in [double_sided(sides.clone(), 40), double_sided(sides, 80), in_turn] {
        for name in ["input", "disc.dsd", "DISC.SSD"] {
            let folder = Folder::new();
            folder.write(name, &image);
            let listed = folder.run(&["programs", name]).stdout;
            assert_eq!(listed, "$.Tune\tSOUND\n:2.$.Tune\tSOUND\n:2.M.Other\tSOUND\n");
            let keys = ["tune", ":2.$.TUNE", "m.other"]
                .map(|program| key_of(&folder, name, &["--program", program]));
            assert_eq!(keys, [60.0, 64.0, 67.0]);
        }
    }
}

#[test]
fn a_watford_disc_has_62_files_and_the_only_one_with_sound_needs_no_name() {
    let names: Vec<_> = (0..61).map(|number| format!("$.P{number}")).collect();
    let mut files: Vec<_> = names.iter().map(|name| (name.as_str(), program(&["A=1"]))).collect();
    files.push(("$.Last", tune(69)));
    let folder = Folder::with(side(&files));
    let listed = folder.run(&["programs", "input"]).stdout;
    assert_eq!((listed.lines().count(), listed.matches("SOUND").count()), (62, 1));
    assert_eq!(key_of(&folder, "input", &[]), 64.0);
}

#[test]
fn a_tape_is_read_gzipped_or_not_and_a_program_can_chain_the_next() {
    let plain = tape(&[("Loader", program(&["CHAIN\"\""])), ("My tune", tune(69))]);
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    zipped.write_all(&plain).unwrap();
    for image in [plain, zipped.finish().unwrap()] {
        let folder = Folder::with(image);
        assert_eq!(folder.run(&["programs", "input"]).stdout, "Loader\nMy tune\tSOUND\n");
        assert_eq!(key_of(&folder, "input", &[]), 64.0);
        assert_eq!(key_of(&folder, "input", &["--program", "LOADER"]), 64.0);
    }
}

#[test]
fn every_envelope_on_a_disc_is_listed_once() {
    let other = BELL.replace("-4", "-9");
    let folder =
        Folder::with(side(&[("$.A", program(&[BELL])), ("$.B", program(&[&other, BELL]))]));
    assert_eq!(folder.run(&["envelopes", "input"]).stdout, format!("{BELL}\n{other}\n"));
    assert_eq!(folder.run(&["envelopes", "input", "--program=a"]).stdout, format!("{BELL}\n"));
}

#[test]
fn a_program_from_a_disc_can_be_the_patchs_listing() {
    let folder = Folder::with(song(&[62]));
    folder.write("disc", side(&[("$.Tune", tune(69)), ("$.Other", tune(0))]));
    let audio = folder.render(&["--set=mode=Listing", "--set=listing=@disc", "--program=Tune"]);
    assert_eq!(audio.between(0.0, 0.2).keys(), [66]);
}

#[test]
fn a_damaged_image_or_a_wrong_name_is_refused_with_its_cause() {
    let disc = side(&[("$.One", tune(1)), ("$.Two", tune(2)), ("$.Code", vec![0x60])]);
    let mut bad_tape = tape(&[("Tune", tune(1))]);
    bad_tape[400] ^= 1;
    let refusals: [(&str, &[u8], &[&str], &str); 11] = [
        ("a.ssd", &disc, &[], "name one of $.One, $.Two with --program"),
        ("a.ssd", &disc, &["--program=Three"], "there is no file Three on this disc"),
        ("a.ssd", &disc, &["--program=Code"], "$.Code on this disc is not a BASIC program"),
        ("a.ssd", &disc[..5000], &["--program=Two"], "$.Two is damaged or cut short on this disc"),
        (
            "a.ssd",
            &disc[..1500],
            &[],
            "this disc holds no BASIC program: it is damaged or cut short",
        ),
        ("a.ssd", &disc[..300], &[], "this disc image cannot be read: it is cut short"),
        ("a.dsd", &[0xe5; 9000], &[], "this disc image cannot be read: it has no DFS catalogue"),
        ("a.ssd", &vec![0; 600_000], &[], "larger than the limit of 512 KiB"),
        ("a", &bad_tape, &[], "this tape holds no BASIC program: it is damaged or cut short"),
        ("a.uef", b"\x1f\x8b\x08", &[], "this tape image cannot be read"),
        ("a.bas", b"SOUND 1,-15,1,1", &["--program=One"], "--program is for a disc or tape"),
    ];
    for (name, contents, flags, cause) in refusals {
        let folder = Folder::new();
        folder.write(name, contents);
        errors::assert_refused(&folder, &[&[name, "-o", "out.wav"], flags].concat(), cause);
    }
}
