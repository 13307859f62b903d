//! Discs and tapes.

use super::*;
use crate::support::images::{double_sided, gzipped, program, side, tape, zip_of};

const BELL: &str = "ENVELOPE 2,1,0,0,0,0,0,0,127,-4,0,-1,126,0";

/// Returns a program that is longer than a track, so that it spans both sectors and sides.
pub fn tune(pitch: u8) -> Vec<u8> {
    let padding = format!("A$=\"{}\"", "x".repeat(200));
    program(&[&[padding.as_str(); 14][..], &[&format!("SOUND 1,-15,{pitch},5")]].concat())
}

pub fn key_of(folder: &Folder, input: &str, flags: &[&str]) -> f64 {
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
    for image in [gzipped(&plain), plain] {
        let folder = Folder::with(image);
        assert_eq!(folder.run(&["programs", "input"]).stdout, "Loader\nMy tune\tSOUND\n");
        assert_eq!(key_of(&folder, "input", &[]), 64.0);
        assert_eq!(key_of(&folder, "input", &["--program", "LOADER"]), 64.0);
    }
}

#[test]
fn a_tape_winds_on_to_the_next_whole_file_of_a_name() {
    let (loader, whole) = (program(&["CHAIN\"game\""]), tape(&[("GAME", tune(69))]));
    let one_block = &whole[12..12 + 14 + 25 + 258];
    let tapes = [
        tape(&[("GAME", loader.clone()), ("GAME", tune(69))]),
        [&tape(&[("GAME", loader.clone())]), one_block, &whole[12..]].concat(),
        [&whole, &tape(&[("Menu", loader)])[12..], one_block].concat(),
    ];
    for (image, first) in tapes.into_iter().zip(["GAME", "GAME", "Menu"]) {
        assert_eq!(key_of(&Folder::with(image), "input", &["--program", first]), 64.0);
    }
}

#[test]
fn every_program_on_a_tape_has_a_name_of_its_own_and_equal_copies_count_once() {
    let files = [("TUNE", 53), ("TUNE", 53), ("Tune", 69), ("TUNE", 81), ("TUNE#2", 89)];
    let folder = Folder::with(tape(&files.map(|(name, pitch)| (name, tune(pitch)))));
    let listed = folder.run(&["programs", "input"]).stdout.replace("\tSOUND\n", " ");
    assert_eq!(listed, "TUNE Tune TUNE#3 TUNE#2 ");
    let keys = ["TUNE", "Tune", "tune#3", "TUNE#2"]
        .map(|program| key_of(&folder, "input", &["--program", program]));
    assert_eq!(keys, [60.0, 64.0, 67.0, 69.0]);
    let arguments = ["input", "-o", "out.wav", "--program=tune"];
    errors::assert_refused(&folder, &arguments, "could be any of TUNE, Tune\n");
    let copies = Folder::with(tape(&[("TUNE", tune(69)), ("TUNE", tune(69))]));
    assert_eq!(key_of(&copies, "input", &[]), 64.0);
}

#[test]
fn an_image_that_is_not_read_is_named_with_what_to_convert_it_to() {
    const TO_DFS: &str = "a DFS disc image (.ssd";
    let adfs = |root: usize, name: &[u8]| [&vec![0; root + 1], name, &[0; 4096]].concat();
    let state = b"UEF File!\0\x0c\0\x6c\x04\x01\0\0\0B";
    let atom = b"UEF File!\0\x0a\0\0\x01\x06\0\0\0****A\r";
    let images: [(&str, &[u8], &str, &str); 13] = [
        ("a", &adfs(0x200, b"Hugo"), "an ADFS disc", TO_DFS),
        ("a.ssd", &adfs(0x400, b"Nick"), "an ADFS disc", TO_DFS),
        ("a.gz", &gzipped(&adfs(0x800, b"Nick")), "an ADFS disc", TO_DFS),
        ("a", &adfs(0xc8800, b"Nick"), "an ADFS disc", TO_DFS),
        ("a.ADL", &[1; 999], "an ADFS disc", TO_DFS),
        ("a", b"Compressed Square Wave\x1a\x02\0", "a CSW tape", "a UEF tape"),
        ("a", b"HXCPICFE\0", "an HFE disc", TO_DFS),
        ("a", b"HXCHFEV3\0", "an HFE disc", TO_DFS),
        ("a", b"BEMSNAP3", "snapshot", TO_DFS),
        ("a.uef", &gzipped(state), "snapshot", TO_DFS),
        ("a", &gzipped(br#"{"format":"jsbeeb-snapshot"}"#), "snapshot", TO_DFS),
        ("a.uef", atom, "Acorn Atom", "BBC Micro"),
        ("a.zip", &zip_of(&[("notes", b"Hello"), ("a.hfe", b"HXCPICFE")]), "an HFE disc", TO_DFS),
    ];
    let folder = Folder::new();
    for (name, contents, kind, advice) in images {
        folder.write(name, contents);
        errors::assert_refused(&folder, &[name, "-o", "out.wav"], kind);
        for command in ["programs", "envelopes"] {
            let error = folder.run(&[command, name]).stderr;
            assert!(error.contains(kind) && error.contains(advice), "{error}");
        }
    }
    folder.write("a.adf", format!("10 SOUND 1,-15,69,5:REM{:490}Hugo", ""));
    assert_eq!(key_of(&folder, "a.adf", &[]), 64.0);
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
