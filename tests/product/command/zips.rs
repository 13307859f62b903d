//! Files in zips.

use super::errors::assert_refused;
use super::images::{key_of, tune};
use super::vgm::{A440, QUARTER_SECOND, vgm};
use super::*;
use crate::support::images::{gzipped, side, tape, zip_of};

const NOTES: (&str, &[u8]) = ("notes.txt", b"Some music.\nIt is free.");

#[test]
fn a_zip_of_one_usable_file_gives_the_same_output_as_that_file() {
    let files = [
        ("tune.ssd", side(&[("$.Tune", tune(69))])),
        ("tune.uef", gzipped(&tape(&[("Tune", tune(69))]))),
        ("TUNE", tune(69)),
        ("tune.txt", b"10 SOUND 1,-15,69,5".to_vec()),
        ("tune.mid", song(&[64])),
        ("tune.vgz", gzipped(&vgm(&[], &[&A440, &QUARTER_SECOND]))),
    ];
    for (name, bytes) in files {
        let folder = Folder::with(zip_of(&[(&format!("../pack/{name}"), &bytes), NOTES]));
        folder.write(name, bytes);
        assert_eq!(folder.render_to("zipped.vgm", &[]), "");
        assert!(folder.run(&["render", name, "-o", "plain.vgm"]).succeeded);
        assert_eq!(folder.read("zipped.vgm"), folder.read("plain.vgm"), "{name}");
        assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 4);
    }
}

#[test]
fn program_picks_a_file_or_a_program_or_both() {
    let one = side(&[("$.Tune", tune(53)), ("$.Waltz", tune(69))]);
    let two = side(&[("$.Tune", tune(81))]);
    let files: [(&str, &[u8]); 4] = [
        ("discs/one.ssd", &one),
        ("discs/Two.ssd", &two),
        ("three.bas", b"SOUND 1,-15,89,5"),
        NOTES,
    ];
    let folder = Folder::with(zip_of(&files));
    assert_eq!(
        folder.run(&["programs", "input"]).stdout.replace("\tSOUND", "*"),
        "discs/one.ssd/$.Tune*\ndiscs/one.ssd/$.Waltz*\ndiscs/Two.ssd/$.Tune*\nthree.bas\n"
    );
    let keys = ["discs/one.ssd/$.Tune", "waltz", "two.ssd", "two", "three.bas"]
        .map(|name| key_of(&folder, "input", &["--program", name]));
    assert_eq!(keys, [60.0, 64.0, 67.0, 67.0, 69.0]);
    assert_eq!(key_of(&folder, "input/one.ssd", &["--program=Waltz"]), 64.0);
    for (flag, cause) in [
        ("--rate=8000", "name one of discs/one.ssd, discs/Two.ssd, three.bas with --program"),
        ("--program=one.ssd", "name one of $.Tune, $.Waltz with --program one.ssd/NAME"),
        ("--program=Tune", "name one of discs/one.ssd, discs/Two.ssd with --program FILE/Tune"),
        ("--program=Polka", "there is no Polka in this zip"),
    ] {
        assert_refused(&folder, &["input", "-o", "out.wav", flag], cause);
    }
    let only = Folder::with(zip_of(&files[..1]));
    assert_eq!(only.run(&["programs", "input"]).stdout, "$.Tune\tSOUND\n$.Waltz\tSOUND\n");
    assert_eq!(key_of(&only, "input", &["--program=Waltz"]), 64.0);
}

#[test]
fn each_flag_takes_its_own_kind_of_file_from_a_zip() {
    let octave_up = b"\x0b\x03\0\x01\x0f\0\0\0\xff\x01\x18\0\0\0\0\0\0\0";
    let folder = Folder::with(zip_of(&[
        ("song.mid", &song(&[61])),
        ("up.toml", b"format = 1\npart1_transpose = 5"),
        ("down.toml", b"format = 1\npart1_transpose = -5"),
        ("lead.dmp", octave_up),
        ("fifths.scl", b"Fifths\n1\n3/2"),
        ("fall.txt", b"00 01 FF"),
        NOTES,
    ]));
    let keys = ["--preset=input/up.toml", "--instrument=input", "--set=scale=@input"]
        .map(|flag| folder.render(&[flag]).between(0.05, 0.2).keys());
    assert_eq!(keys, [[66], [73], [67]]);
    assert_eq!(folder.run(&["table", "input"]).stdout, "00 01 FF\n");
    let cause = "name one of down.toml, up.toml as in input/down.toml";
    assert_refused(&folder, &["input", "-o", "out.wav", "--preset=input"], cause);
}

#[test]
fn a_zip_that_cannot_be_used_is_refused_with_its_cause() {
    let zip = zip_of(&[("a.bas", &b"SOUND 1,-15,53,5\n".repeat(9))]);
    let directory = zip.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    let with = |field: usize, bytes: &[u8]| {
        let mut zip = zip.clone();
        zip[directory + field..][..bytes.len()].copy_from_slice(bytes);
        zip
    };
    let names: Vec<_> = (0..4097).map(|number| format!("{number}/")).collect();
    let many: Vec<_> = names.iter().map(|name| (name.as_str(), &[][..])).collect();
    let refusals = [
        (zip[..zip.len() - 30].to_vec(), "this zip is damaged or cut short"),
        (zip_of(&[]), "this zip is empty"),
        (zip_of(&[NOTES, ("cover.png", &[1; 99])]), "its files are cover.png, notes.txt"),
        (zip_of(&[NOTES, ("inner.zip", &zip)]), "a zip inside a zip"),
        (with(8, &[1]), "input/a.bas: this file is locked with a password"),
        (with(10, &[12]), "a method other than Deflate"),
        (with(16, b"crc!"), "this file is damaged in its zip"),
        (with(20, &[0, 0, 1]), "this zip is damaged"),
        (with(24, &[17]), "this file is damaged in its zip"),
        (with(24, &[1, 0, 0, 4]), "over the limit of 64 MiB"),
        (zip_of(&many), "this zip has 4097 entries, and the limit is 4096"),
    ];
    for (zip, cause) in refusals {
        assert_refused(&Folder::with(zip), &["input", "-o", "out.wav"], cause);
    }
}
