//! Tracker instruments and sequences, played into a VGM.

use super::errors::assert_refused;
use super::vgm::{A440, Log, QUARTER_SECOND, vgm};
use super::*;

const FRAME_SAMPLES: u64 = 735;
const ONCE: u8 = 255;

/// An SN76489 `.dmp`. Each macro is given as its values and its loop.
fn dmp(macros: [(&[i32], u8); 3], has_fixed_notes: bool) -> Vec<u8> {
    let [volume, notes, duty] = macros.map(|(values, loop_index)| {
        let mut bytes = vec![values.len() as u8];
        bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
        bytes.extend((!values.is_empty()).then_some(loop_index));
        bytes
    });
    [vec![11, 3, 0], volume, notes, vec![has_fixed_notes.into()], duty, vec![0]].concat()
}

fn chord() -> Vec<u8> {
    dmp([(&[15, 13, 10], ONCE), (&[24, 12, 16, 19], 1), (&[], ONCE)], false)
}

fn snare() -> Vec<u8> {
    dmp([(&[15, 12, 9, 0], ONCE), (&[33, 45, 14], 2), (&[3, 2, 1], ONCE)], true)
}

/// Makes a folder whose input plays A4 on a MIDI channel, after a program change.
fn folder_playing(channel: u8) -> Folder {
    let message = MidiMessage::ProgramChange { program: 3.into() };
    let kind = TrackEventKind::Midi { channel: channel.into(), message };
    let track = [vec![TrackEvent { delta: 0.into(), kind }], melody(channel, &[69])].concat();
    let folder = Folder::with(midi_file(Format::SingleTrack, METRICAL, vec![track]));
    folder.write("chord.dmp", chord());
    folder.write("snare.dmp", snare());
    folder
}

/// Returns the warnings, and the chip's channels in the middle of each of the first six frames.
fn frames(folder: &Folder, flags: &[&str]) -> (String, [[(u16, u8); 4]; 6]) {
    let warnings = folder.render_to("out.vgm", &[flags, &["--set=table_rate=60"]].concat());
    let log = Log::read(&folder.read("out.vgm"));
    let middle = |frame| frame as u64 * FRAME_SAMPLES + FRAME_SAMPLES / 2;
    (warnings, std::array::from_fn(|frame| log.channels_at(middle(frame), 0)))
}

fn sounding(frames: [[(u16, u8); 4]; 6]) -> Vec<(u16, u8)> {
    frames.into_iter().flatten().filter(|(_, attenuation)| *attenuation < 15).collect()
}

const CHORD_ON_A4: [(u16, u8); 6] = [(142, 0), (284, 2), (225, 5), (190, 5), (284, 5), (225, 5)];

#[test]
fn each_frame_has_the_instruments_level_and_note_whatever_the_preset_and_program() {
    for preset in ["Plain Square", "General MIDI", "Noise Kit"] {
        let flags = ["--preset", preset, "--instrument=chord.dmp", "--set=chips=1"];
        let (_, frames) = frames(&folder_playing(0), &flags);
        assert_eq!(sounding(frames), CHORD_ON_A4, "{preset}");
    }
}

#[test]
fn a_sequence_can_start_with_a_fixed_note_or_come_from_a_file() {
    let folder = folder_playing(0);
    folder.write("48.txt", "@48 | 0 12\r\n");
    for flag in ["--set=part1_notes=@48 | 0 12", "--set=part1_notes=@48.txt"] {
        let periods = [478, 284, 142, 284, 142, 284].map(|period| (period, 0));
        assert_eq!(sounding(frames(&folder, &[flag]).1), periods, "{flag}");
    }
    folder.write("empty.txt", "");
    let outcome = folder.run(&["render", "input", "-o", "out.wav", "--set=part1_wave=@empty.txt"]);
    assert_eq!(outcome.stderr, "error: empty.txt: the file is empty\n");
}

#[test]
fn a_noise_instrument_has_furnaces_periods_and_kinds() {
    let flags = ["--instrument=noise=snare.dmp", "--set=variant=Sega NTSC"];
    let (warnings, frames) = frames(&folder_playing(9), &flags);
    assert_eq!((&*warnings, sounding(frames)), ("", vec![(7, 0), (3, 3), (4, 6)]));
    assert_eq!([frames[0][1].0, frames[1][1].0], [254, 127]);
}

#[test]
fn a_part_can_be_named_in_several_ways_and_a_path_can_hold_an_equals_sign() {
    let folder = folder_playing(1);
    folder.write("a=b", chord());
    for flag in ["part2=chord.dmp", "2=chord.dmp", "Part 2=a=b"] {
        let flags = ["--instrument", flag, "--instrument", "NOISE=chord.dmp", "--set=mode=Multi"];
        let (warnings, frames) = frames(&folder, &flags);
        assert_eq!((&*warnings, sounding(frames)), ("", CHORD_ON_A4.into()), "{flag}");
    }
    folder.write("noise=b", chord());
    for flag in ["a=b", "noise=b"] {
        assert_eq!(sounding(frames(&folder, &["--instrument", flag]).1), CHORD_ON_A4);
    }
}

#[test]
fn set_is_applied_after_the_instrument() {
    let flags = ["--set=part1_notes=0", "--instrument=chord.dmp"];
    assert_eq!(sounding(frames(&folder_playing(0), &flags).1)[..2], [(284, 0), (284, 2)]);
}

#[test]
fn one_warning_says_what_was_left_out_and_what_is_not_heard() {
    let warnings = folder_playing(0).render_to("out.vgm", &["--instrument=3=snare.dmp"]);
    assert_eq!(
        warnings,
        "warning: snare.dmp: left out the noise mode; to hear it as noise, open it in the Noise \
         part (--instrument noise=FILE); Part 3 is heard only when mode is Multi or Unison\n"
    );
}

#[test]
fn an_instrument_changes_nothing_in_a_listing_or_a_vgm() {
    for input in [b"SOUND 1,-15,53,2:SOUND 0,-9,4,2".to_vec(), vgm(&[], &[&A440, &QUARTER_SECOND])]
    {
        let folder = Folder::with(input);
        folder.write("chord.dmp", chord());
        folder.render_to("plain.vgm", &[]);
        let warnings = folder.render_to("out.vgm", &["--instrument=chord.dmp"]);
        assert!(warnings.starts_with("warning: --instrument has no effect"), "{warnings}");
        assert_eq!(folder.read("out.vgm"), folder.read("plain.vgm"));
    }
}

#[test]
fn a_bad_instrument_or_one_in_the_wrong_place_is_refused() {
    let folder = folder_playing(0);
    folder.write("bass.fui", b"FINS\xc8\0\x01\0");
    folder.write("cut.dmp", &chord()[..9]);
    folder.write("huge.fui", vec![0; (16 << 20) + 1]);
    for (arguments, cause) in [
        ("input --instrument bass.fui", "bass.fui: this is an FM instrument (OPN)"),
        ("input --instrument cut.dmp", "cut.dmp: the instrument is cut short"),
        ("input --instrument huge.fui", "huge.fui is larger than the limit of 16 MiB"),
        ("input --instrument input", "input: not a Furnace .fui or DefleMask .dmp"),
        ("input --instrument noise=lost.dmp", "cannot read lost.dmp"),
        ("input --instrument noise=", "needs a file"),
        ("input --instrument part4=chord.dmp", "there is no part \"part4\""),
        ("input --instrument chord.dmp --instrument snare.dmp", "Part 1 two files"),
        ("input --preset chord.dmp", "give it with --instrument"),
        ("chord.dmp", "this file with --instrument"),
        ("bass.fui", "this file with --instrument"),
        ("cut.dmp", "this file with --instrument"),
    ] {
        let arguments: Vec<_> = arguments.split(' ').chain(["-o", "out.wav"]).collect();
        assert_refused(&folder, &arguments, cause);
    }
}
