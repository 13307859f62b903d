//! Which of a zip's files are usable. `tests/product` checks that they then open.

use std::path::Path;

use super::*;
use crate::formats::test_images::{gzipped, program, side, tape, zip_of};
use crate::formats::tests::damaged;

const NOTES: &[u8] =
    b"Boot the disc.\nIf you hear nothing, type this:\nSOUND 1,-15,53,20\nHave fun.";
const TRACKS: &[u8] = b"1 Title\n2 Sound test\n3 Ending";
const LISTING: &[u8] = b"10 REM A tune\n20 sound 1,-15,53,20";

fn usable(files: &[(&str, &[u8])], kinds: &[FileKind]) -> String {
    let archive = Archive::new(Path::new("a.zip"), zip_of(files)).unwrap();
    match archive.usable(kinds) {
        Ok(usable) => usable.iter().map(|entry| &*entry.name).collect::<Vec<_>>().join(" "),
        Err(error) => error.to_string(),
    }
}

#[test]
fn each_kind_of_music_is_found_by_its_content_among_notes() {
    let tokenised = program(&["SOUND 1,1,1,1"]);
    let files = [("$.Tune", tokenised.clone())];
    let midi = b"MThd\0\0\0\x06\0\0\0\x01\0\x60".to_vec();
    for music in
        [side(&files), gzipped(&tape(&files)), gzipped(b"Vgm "), midi, tokenised, LISTING.into()]
    {
        let files: [(&str, &[u8]); 8] = [
            ("notes.txt", NOTES),
            ("tracks.txt", TRACKS),
            ("Read me.txt", &LISTING[3..]),
            ("music.inf", b"$.Tune 1900 8023"),
            ("cover.png", &[0x89; 600]),
            ("empty.ssd", b""),
            ("__MACOSX/._music.bas", b"\0\x05\x16\x07"),
            ("pack\\music", &music),
        ];
        assert_eq!(usable(&files, FileKind::MUSIC), "pack/music");
    }
}

#[test]
fn a_printed_listing_or_a_snapshot_beside_a_disc_is_a_note_and_equal_copies_count_once() {
    let disc = side(&[("$.Tune", program(&["SOUND 1,1,1,1"]))]);
    let snapshot = b"UEF File!\0\x0c\0\x6c\x04\0\0\0\0";
    let files: [(&str, &[u8]); 4] =
        [("a.ssd", &disc), ("old/a.ssd", &disc), ("tune.txt", LISTING), ("state.uef", snapshot)];
    assert_eq!(usable(&files, FileKind::MUSIC), "a.ssd");
    assert_eq!(usable(&[("b.bas", LISTING), ("A.ssd", &disc)], FileKind::MUSIC), "A.ssd b.bas");
}

#[test]
fn only_the_kinds_that_are_wanted_count() {
    let files: [(&str, &[u8]); 6] = [
        ("notes", NOTES),
        ("sound", b"format = 1"),
        ("fall", b"00 01 FF"),
        ("swell", b"(0,45ms) (255,1s) (0,0)"),
        ("fifths", b"Fifths\n1\n3/2"),
        ("white.kbm", b"0\n0\n127\n60\n69\n440.0\n0"),
    ];
    use FileKind::{Graph, Keymap, Preset, Scale, Table};
    let found = [Preset, Table, Graph, Scale, Keymap].map(|kind| usable(&files, &[kind]));
    assert_eq!(found, ["sound", "fall", "swell", "fifths", "white.kbm"]);
    assert_eq!(
        usable(&files[..2], FileKind::BASIC),
        "a.zip: this zip holds no BASIC listing or disc or tape image; its files are notes, sound"
    );
}

#[test]
fn a_damaged_zip_is_refused_or_gives_only_bytes_that_were_put_in() {
    let disc = side(&[("$.Tune", program(&["SOUND 1,1,1,1"]))]);
    let files: [(&str, &[u8]); 3] = [("a/b.ssd", &disc), ("c.bas", LISTING), ("README", NOTES)];
    let (mut unpacked, mut refused) = (0, 0);
    for bytes in damaged(&zip_of(&files), 4) {
        let Ok(archive) = Archive::new(Path::new("a.zip"), bytes) else { continue };
        for entry in archive.usable(FileKind::MUSIC).unwrap_or_default() {
            assert!(std::ptr::eq(archive.named(&entry.name).unwrap(), entry));
            match archive.unpack(entry, 1 << 20) {
                Ok(file) => {
                    assert!(files.iter().any(|(_, bytes)| *bytes == file.bytes), "{}", entry.name);
                    unpacked += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(unpacked > 500 && refused > 500, "{unpacked} and {refused}");
}
