use super::*;

fn with_keys(listing: &str, keys: &str) -> Recording {
    run_with(&reporting(listing), keys, &Volume::default())
}

#[test]
fn a_key_comes_each_second_and_return_can_be_written_in_any_way() {
    for keys in ["a\\r\\\\", "a\\n\\", "a\n\\", "a\r\n\\"] {
        let recording = with_keys("FOR I=1 TO 3:~(GET):~(TIME DIV 10):NEXT", keys);
        assert_eq!(pitches_in(&recording), [97, 10, 13, 20, 92, 30], "{keys}");
    }
}

#[test]
fn a_program_that_wants_more_keys_is_quoted() {
    let asks = "10 PRINT \"Old\":CLS:PRINT TAB(3,4)CHR$129\"Which\"'\"tune (1-\";3\")\";\n20 ";
    for (wait, quoted) in [
        ("A=GET:A$=GET$", "Which tune (1-3)"),
        ("INPUT A", "Which tune (1-3)?2"),
        ("REPEAT UNTIL INKEY(0)=32", "Which tune (1-3)"),
        ("REPEAT UNTIL INKEY$(9000)=\"Y\"", "Which tune (1-3)"),
        ("REPEAT UNTIL INKEY-99", "Which tune (1-3)"),
    ] {
        let error = with_keys(&format!("{asks}{wait}"), "2").error.expect(wait);
        let expected = format!("line 20: the program waits for a key, after printing \"{quoted}\"");
        assert_eq!(error.to_string(), expected);
    }
}

#[test]
fn a_tune_that_only_glances_at_the_keyboard_is_not_waiting() {
    let recording = run("REPEAT SOUND 1,-15,53,200:UNTIL INKEY(0)=32");
    assert_eq!((recording.ticks, recording.error), (None, None));
}
