//! Programs as the machine saves them, and the files beside them.

use super::*;
use crate::basic::program::Program;

fn saved(listing: &str) -> Vec<u8> {
    Program::typed(&reporting(listing)).unwrap().to_saved_bytes()
}

fn run_saved(bytes: &[u8]) -> Outcome {
    run_with(&decode(bytes).unwrap(), "", &Volume::of_program(bytes).unwrap())
}

fn volume(medium: Medium, files: &[(&str, Vec<u8>)]) -> Volume {
    let file = |(name, bytes): &(&str, Vec<u8>)| File {
        name: Name::parse(name, medium),
        load_address: 0x3000,
        bytes: bytes.clone(),
    };
    Volume { medium, files: files.iter().map(file).collect() }
}

/// Runs a volume's first program, after a round trip through the text that a project saves.
fn run_first(volume: &Volume) -> Outcome {
    let kept: Volume = volume.for_program(&volume.files[0]).to_string().parse().unwrap();
    run_with(&kept.files[0].listing().unwrap(), "", &kept)
}

#[test]
fn a_saved_program_bypasses_the_rules_for_typed_text() {
    let sound = |pitch: &str| [b"\xd41,-15,", pitch.as_bytes(), b",1:\xd41,0,0,1"].concat();
    let lines: [(u16, &[u8]); 6] = [
        (0, b"time=0:\xf4 so,"),
        (0, &sound("1")),
        (0, &sound("2")),
        (9, b"X=\xa6 20"),
        (5, &sound("time+3")),
        (6, b"\xf4\r\x01hidden"),
    ];
    let mut bytes = source::save(lines.into_iter());
    for end in [0xff, 0x80] {
        *bytes.last_mut().unwrap() = end;
        let outcome = run_saved(&bytes);
        assert_eq!((pitches_in(&outcome), outcome.error), (vec![1, 2, 3], None));
    }
}

#[test]
fn what_follows_the_end_marker_lies_at_top_even_after_an_edit() {
    let bytes = [saved("10 ~(?TOP):~(?(TOP+1))"), vec![53, 69]].concat();
    assert_eq!(pitches_in(&run_saved(&bytes)), [53, 69]);
    let edited = format!("5 rem longer now\n{}", decode(&bytes).unwrap());
    assert_eq!(pitches_in(&run_with(&edited, "", &Volume::of_program(&bytes).unwrap())), [53, 69]);
}

#[test]
fn chain_and_load_read_the_same_disc_and_keep_the_resident_integers() {
    let first =
        saved("10 A%=5:x=9:*LOAD notes\n20 *l. \":0.D.NOTES\" 4000\n30 *DIR M\n40 CHAIN \"two\"");
    let second = saved("10 x=x+1:~(A%):~(x):~(?&3000):~(?&4001):X=1/0");
    let disc = volume(
        Medium::Disc,
        &[
            (":2.$.One", first),
            (":2.$.Two", saved("10 ~(99)")),
            (":2.M.Two", second),
            (":2.$.Notes", vec![53]),
            (":0.D.Notes", vec![0, 69]),
        ],
    );
    let outcome = run_first(&disc);
    assert_eq!(pitches_in(&outcome), [5, 1, 53, 69]);
    let error = outcome.error.unwrap();
    assert_eq!(
        (error.to_string(), error.text_line()),
        ("line 10 of :2.M.Two: division by zero".into(), None)
    );
}

#[test]
fn on_a_tape_no_name_means_the_next_file() {
    let files = [
        ("A B", saved("10 ~(1):CHAIN \"\"")),
        ("v1.2", saved("10 ~(2):CHAIN \"\"")),
        ("C", saved("10 ~(3)")),
    ];
    assert_eq!(pitches_in(&run_first(&volume(Medium::Tape, &files))), [1, 2, 3]);
}

#[test]
fn a_file_of_data_can_be_read_and_writing_one_changes_nothing() {
    let program = saved(
        "10 F=OPENOUT \"Data\":PRINT#F,1:BPUT#F,2:CLOSE#F:~(OPENIN \"None\")\n20 F=OPENIN \
         \"Data\":INPUT#F,A%,B,C$:~(A%):~(B*10):~(ASC C$):~(BGET#F):~(-EOF#F):PTR#F=4:~(BGET#F):\
         ~(EXT#F)",
    );
    let data = vec![0x40, 0, 0, 0, 53, 0xff, 0, 0, 0, 0x20, 0x82, 0, 2, b'b', b'a', 7];
    let outcome = run_first(&volume(Medium::Disc, &[(":0.$.P", program), (":0.$.Data", data)]));
    assert_eq!((pitches_in(&outcome), outcome.error), (vec![0, 53, 25, 97, 7, 1, 53, 16], None));
}

#[test]
fn what_a_disc_cannot_give_is_refused_by_name() {
    for (statement, reason) in [
        ("CHAIN \"/etc/hosts\"", "there is no file /etc/hosts on the disc"),
        ("*LOAD Cargo.toml", "there is no file Cargo.toml on the disc"),
        ("CHAIN \"Game\"", "Game is not a complete BASIC program"),
        ("CHAIN \"P\"", "CHAIN has run more than 32 times with no sound"),
    ] {
        let files = [(":0.$.P", saved(&format!("10 {statement}"))), (":0.$.Game", vec![0x60])];
        let error = run_first(&volume(Medium::Disc, &files)).error.unwrap().to_string();
        assert!(error.ends_with(reason), "{error}");
    }
    let jukebox = volume(Medium::Disc, &[(":0.$.P", saved("10 ~(1):CHAIN \"P\""))]);
    assert_eq!((run_first(&jukebox).recording.ticks, run_first(&jukebox).error), (None, None));
}

#[test]
fn a_listing_with_no_disc_goes_on_without_what_it_loads() {
    let outcome = run(&reporting("*LOAD Cargo.toml 3000\n~(?&3000+1)"));
    assert_eq!(pitches_in(&outcome), [1]);
    assert!(outcome.missing_file.unwrap().to_string().contains("Cargo.toml"));
}

#[test]
fn a_program_that_loads_nothing_is_kept_alone() {
    let disc =
        volume(Medium::Disc, &[(":0.$.P", saved("10 *FX 15\n20 ~(1)")), (":0.$.Q", vec![1; 999])]);
    assert_eq!(disc.for_program(&disc.files[0]).files, disc.files[..1]);
}

#[test]
fn a_program_is_chosen_by_any_form_of_its_name_or_by_its_sound() {
    let quiet = Program::typed("10 PRINT \"SOUND\":REM SOUND").unwrap().to_saved_bytes();
    let files = [
        (":0.$.Tune", quiet.clone()),
        (":2.M.Tune", saved("")),
        (":0.A.Two", quiet.clone()),
        (":0.B.Two", quiet),
    ];
    let disc = volume(Medium::Disc, &files);
    let chosen = |name| {
        disc.choose(name).map_or_else(|error| error.to_string(), |file| file.name.to_string())
    };
    assert_eq!(
        [None, Some("m.tune"), Some(":2.M.TUNE"), Some(":2.Tune")].map(chosen),
        [":2.M.Tune"; 4]
    );
    assert_eq!(chosen(Some("tune")), "$.Tune");
    assert_eq!(chosen(Some("two")), "on this disc, two could be any of A.Two, B.Two");
    assert_eq!(chosen(Some("Three")), "there is no file Three on this disc");
}

#[test]
fn a_command_needs_no_colon_after_def_or_repeat_and_comes_before_a_file_of_its_name() {
    for loader in [
        "10 PROCl:~(?&3000):END\n20 DEF PROCl *LOAD Tape\n30 ENDPROC",
        "10 REPEAT*LOAD Tape\n20 UNTIL 1:*TAPE\n30 ~(?&3000)",
    ] {
        let disc = volume(Medium::Disc, &[(":0.$.One", saved(loader)), (":0.$.Tape", vec![53])]);
        let outcome = run_first(&disc);
        assert_eq!((pitches_in(&outcome), outcome.error), (vec![53], None), "{loader}");
    }
}
