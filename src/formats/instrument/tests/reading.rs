use super::*;
use crate::formats::tests::damaged;

fn lead() -> [Stored<'static>; 2] {
    [list(VOLUME, &[15, 12, 0]), Stored { loop_index: 1, ..list(ARPEGGIO, &[-12, 4, 7]) }]
}

fn refusal(bytes: &[u8], name: &str) -> String {
    format!("{:#}", Instrument::from_bytes(bytes, Path::new(name)).unwrap_err())
}

#[test]
fn every_version_of_every_format_gives_the_same_sound() {
    let files = (2..=10).map(|version| dmp(&[version, 0], &lead(), false));
    let files = files
        .chain([dmp(&[11, 3, 0], &lead(), false)])
        .chain((31..127).map(|version| old_fui(version, 0, &lead(), false)))
        .chain((127..=250).map(|version| new_fui(version, 0, &lead())));
    for file in files {
        assert_eq!(texts(&file, false), ["00 03 0F FF", "-12 | 4 7", ""]);
        assert_eq!(left_out(&file, false), []);
    }
}

#[test]
fn a_dmp_stores_a_major_chord_as_12_16_19() {
    let file = b"\x0b\x03\0\0\x03\x0c\0\0\0\x10\0\0\0\x13\0\0\0\0\0\0\0";
    assert_eq!(texts(file, false)[1], "| 0 4 7");
}

#[test]
fn the_oldest_fui_files_store_notes_an_octave_up() {
    for version in 12..31 {
        assert_eq!(texts(&old_fui(version, 0, &lead(), false), false)[1], "-24 | -8 -5");
    }
}

#[test]
fn the_old_fixed_mode_returns_to_the_key_unless_it_loops() {
    let once = [list(ARPEGGIO, &[24, 36])];
    let looped = [Stored { loop_index: 0, ..once[0] }];
    for (macros, notes) in [(once, "@48 @60 0"), (looped, "| @48 @60")] {
        assert_eq!(texts(&dmp(&[11, 3, 0], &macros, true), false)[1], notes);
        for version in [20, 111] {
            assert_eq!(texts(&old_fui(version, 0, &macros, true), false)[1], notes);
        }
    }
    assert_eq!(texts(&old_fui(112, 0, &once, true), false)[1], "24 36");
}

#[test]
fn an_old_fui_has_releases_speeds_and_delays() {
    let arpeggio = Stored { release_index: 1, speed: 2, delay: 2, ..list(ARPEGGIO, &[1, 2, 3]) };
    let file = old_fui(126, 0, &[arpeggio, list(PANNING, &[1])], false);
    assert_eq!(texts(&file, false)[1], "1 1 1 2 2 / 3 3");
    assert_eq!(left_out(&file, false), [LeftOut::Panning]);
}

#[test]
fn a_new_fui_has_four_sizes_of_value_and_may_have_unknown_features() {
    for (flags, value, note) in
        [(0x00, &[100][..], "100"), (0x40, &[0xfe], "-2"), (0x80, &[0xfd, 0xff], "-3")]
    {
        let macros = [&[9, 0, ARPEGGIO, 1, 255, 255, 0, flags, 0, 1, 0], value].concat();
        let features = [feature(b"??", b"new"), feature(b"MA", &macros), b"ENsample".to_vec()];
        let file = [b"FINS\xff\0\0\0", &features.concat()[..]].concat();
        assert_eq!(texts(&file, false)[1], note);
    }
}

#[test]
fn the_name_comes_from_inside_the_file_if_it_can() {
    assert_eq!(open(&new_fui(200, 0, &[])).name, "New");
    assert_eq!(open(&old_fui(99, 0, &[], false)).name, "Old");
    assert_eq!(open(&dmp(&[11, 3, 0], &[], false)).name, "Lead");
}

#[test]
fn the_content_tells_an_instrument_whatever_its_name() {
    let dmp = dmp(&[11, 3, 0], &lead(), false);
    for file in [&dmp, &old_fui(99, 0, &lead(), false), &new_fui(200, 0, &lead())] {
        assert!(Instrument::is_in(file) && Instrument::from_bytes(file, Path::new("a")).is_ok());
    }
    assert!(!Instrument::is_in(&[&dmp[..], &[0]].concat()));
    assert_eq!(
        refusal(b"10 END", "a.fui"),
        "a.fui: not a Furnace .fui or DefleMask .dmp instrument"
    );
}

#[test]
fn what_cannot_be_played_is_refused_with_its_kind() {
    let with_sample = [new_fui(200, 34, &[]), feature(b"SM", &[0, 0, 2, 0])].concat();
    for (file, cause) in [
        (new_fui(200, 33, &lead()), "an FM instrument (OPM)"),
        (old_fui(99, 13, &lead(), false), "an FM instrument (OPLL)"),
        ([&[11, 2, 1][..], &[0; 48]].concat(), "an FM instrument (OPN)"),
        (vec![1; 49], "an FM instrument (OPN)"),
        (new_fui(200, 29, &[]), "a sample instrument (SNES)"),
        (with_sample, "a sample instrument (NES)"),
        (new_fui(200, 99, &[]), "type, 99, is unknown"),
        (dmp(&[11, 40, 0], &[], false), "system, 40, is unknown"),
        (vec![12, 3, 0], "starts with 12"),
        (vec![], "empty"),
    ] {
        let error = refusal(&file, "a.dmp");
        assert!(error.starts_with("a.dmp: ") && error.contains(cause), "{error}");
    }
    assert_eq!(left_out(&new_fui(200, 29, &lead()), false), [LeftOut::Sample]);
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    // A new `.fui` that ends between two features is a whole file, so its cuts start in the last.
    for (file, first_cut) in [
        (dmp(&[11, 3, 0], &lead(), false), 1),
        (old_fui(126, 0, &lead(), false), 16),
        (new_fui(200, 0, &lead()), 17),
    ] {
        for length in first_cut..file.len() {
            assert!(refusal(&file[..length], "a.dmp").contains("cut short"), "{length}");
        }
    }
}

#[test]
fn a_damaged_file_is_refused_or_gives_texts_that_read_back() {
    let adsr = Stored { flags: ADSR, ..list(VOLUME, &[0, 15, 90, 2, 40, 128, 1, 0, 30]) };
    let lfo = [0, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 64, 0, 100];
    let duty = Stored { loop_index: 0, release_index: 1, ..list(DUTY, &[1, 3, 0]) };
    let macros = [adsr, Stored { flags: LFO, ..list(ARPEGGIO, &lfo) }, duty];
    for file in [
        dmp(&[11, 3, 0], &[lead()[0], lead()[1], duty], true),
        old_fui(126, 0, &macros, false),
        new_fui(200, 0, &macros),
    ] {
        let read = |bytes: Vec<u8>| Instrument::from_bytes(&bytes, Path::new("a.dmp")).ok();
        let opened: Vec<_> = damaged(&file, 8).take(600).filter_map(read).collect();
        assert!(opened.len() > 50);
        for sound in opened.iter().flat_map(|opened| [opened.sound(false), opened.sound(true)]) {
            assert_eq!(sound.table.to_string().parse(), Ok(sound.table));
            assert_eq!(sound.notes.to_string().parse(), Ok(sound.notes));
            assert_eq!(sound.wave.to_string().parse(), Ok(sound.wave));
        }
    }
}
