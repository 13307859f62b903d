use super::*;

fn with_keystrokes(listing: &str, keystrokes: &str) -> Outcome {
    run_with(&reporting(listing), keystrokes, &Volume::default())
}

#[test]
fn a_keystroke_comes_each_second_and_return_can_be_written_in_any_way() {
    for keystrokes in ["a\\r\\\\", "a\\n\\", "a\n\\", "a\r\n\\"] {
        let outcome = with_keystrokes("FOR I=1 TO 3:~(GET):~(TIME DIV 10):NEXT", keystrokes);
        assert_eq!(pitches_in(&outcome), [97, 10, 13, 20, 92, 30], "{keystrokes}");
    }
}

#[test]
fn a_program_that_wants_more_keystrokes_is_quoted() {
    let asks = "10 PRINT \"Old\":CLS:PRINT TAB(3,4)CHR$129\"Which\"'\"tune (1-\";3\")\";\n20 ";
    for (wait, quoted) in [
        ("A=GET:A$=GET$", "Which tune (1-3)"),
        ("INPUT A", "Which tune (1-3)?2"),
        ("REPEAT UNTIL INKEY(0)=32", "Which tune (1-3)"),
        ("REPEAT UNTIL INKEY$(9000)=\"Y\"", "Which tune (1-3)"),
        ("REPEAT UNTIL INKEY-99", "Which tune (1-3)"),
    ] {
        let error = with_keystrokes(&format!("{asks}{wait}"), "2").error.expect(wait);
        let expected =
            format!("line 20: the program waits for a keystroke, after printing \"{quoted}\"");
        assert_eq!(error.to_string(), expected);
    }
}

#[test]
fn a_tune_that_only_polls_the_keyboard_is_not_waiting() {
    let outcome = run("REPEAT SOUND 1,-15,53,200:UNTIL INKEY(0)=32");
    assert_eq!((outcome.recording.ticks, outcome.error), (None, None));
}
