//! Bad input gets one clear line and a failing exit, and harms nothing.

use super::*;

#[track_caller]
pub fn assert_refused(folder: &Folder, arguments: &[&str], cause: &str) {
    assert_command_refused(folder, &[&["render"], arguments].concat(), cause);
}

#[track_caller]
pub fn assert_command_refused(folder: &Folder, arguments: &[&str], cause: &str) {
    folder.write("out.wav", "precious");
    let files = || std::fs::read_dir(folder.path("")).unwrap().count();
    let (before, outcome) = (files(), folder.run(arguments));
    assert!(!outcome.succeeded && outcome.stdout.is_empty(), "{arguments:?}");
    assert!(
        outcome.stderr.lines().count() == 1 && outcome.stderr.contains(cause),
        "{}",
        outcome.stderr
    );
    assert_eq!((files(), folder.read("out.wav")), (before, b"precious".to_vec()));
}

#[test]
fn a_bad_flag_is_refused() {
    let refusals = [
        ("--set=env1_attack=3", "did you mean \"env1_a"),
        ("--set=tunning=Chip", "did you mean \"tuning\"?"),
        ("--set=chips=9", "it takes 1 to 8"),
        ("--set=chips=1.5", "it takes 1 to 8"),
        ("--set=gain=nan", "-60 to 24 dB"),
        ("--set=mode=Duo", "Poly, Mono, Unison"),
        ("--set=mode", "ID=VALUE"),
        ("--set=part1_user_table=00 FD", "FD ends a loop"),
        ("--set=graph1=(0,999s)", "378.9 s"),
        ("--set=listing=@absent.bas", "absent.bas"),
        ("--envelope=ENVELOPE 1,1,0,0,0,0,0,0,127,0,0,-9,126", "13"),
        ("--envelope=ENVELOPE 7,1,0,0,0,0,0,0,127,0,0,-9,126,126", "envelopes 1 to 4"),
        ("--preset=Plane Square", "did you mean \"Plain Square\"?"),
        ("--preset=input", "not a usable preset"),
        ("--rate=999", "1000..=768000"),
        ("--bits=8", "16, 24 or 32"),
        ("--seconds=-1", "above 0"),
        ("--seconds=1e9", "21600 seconds"),
        ("--seconds=20000", "4 GiB"),
    ];
    let folder = Folder::with(song(&[60]));
    for (flag, cause) in refusals {
        assert_refused(&folder, &["input", "-o", "out.wav", flag], cause);
    }
}

#[test]
fn a_bad_input_is_refused() {
    let (tune, long_rest) = (song(&[60, 62]), vec![vec![note(0x0fff_ffff, 0, 60, 1)]]);
    let refusals: [(&str, &[u8], &str); 9] = [
        ("page.mid", b"<html>Not found</html>", "not a MIDI file"),
        (
            "photo.png",
            b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\x06\0\0\0\x1f",
            "not a MIDI file",
        ),
        ("empty.mid", b"", "empty"),
        ("cut.mid", &tune[..tune.len() - 6], "cut short"),
        ("long.mid", &midi_file(Format::SingleTrack, METRICAL, long_rest), "limit is 21600"),
        ("fault.bas", b"20 X=1/0\n30 SOUND 1,-15,53,5", "line 20: division by zero"),
        ("quiet.bas", b"10 PRINT 2", "never reaches a SOUND"),
        ("cut.vgm", b"Vgm \0\0", "cut short"),
        ("cut.vgz", b"\x1f\x8b\x08\0", "gzip"),
    ];
    let folder = Folder::new();
    assert_refused(&folder, &["absent.mid", "-o", "out.wav"], "cannot read absent.mid");
    for (name, contents, cause) in refusals {
        folder.write(name, contents);
        assert_refused(&folder, &[name, "-o", "out.wav"], cause);
    }
}

#[test]
fn an_unwritable_output_is_refused() {
    let folder = Folder::with(song(&[60]));
    folder.write("song.wav", song(&[60]));
    std::fs::create_dir(folder.path("out-3.wav")).unwrap();
    assert_refused(&folder, &["input", "-o", "absent/out.wav"], "cannot write absent/out.wav");
    assert_refused(&folder, &["input", "-o", "out.mp3"], ".wav, .vgm or .vgz");
    assert_refused(&folder, &["input", "-o", "out.wav", "--stems"], "cannot write out-3.wav");
    assert_refused(&folder, &["song.wav", "-o", "song.wav"], "it is the input");
    assert_refused(&folder, &["input", "-o", "out.vgm", "--set", "chips=3"], "chips is 3");
}

#[test]
fn a_file_that_unzips_past_the_limit_is_refused() {
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::copy(&mut std::io::Read::take(std::io::repeat(0), 65 << 20), &mut zipped).unwrap();
    assert_refused(
        &Folder::with(zipped.finish().unwrap()),
        &["input", "-o", "out.wav"],
        "limit of 64 MiB",
    );
}
