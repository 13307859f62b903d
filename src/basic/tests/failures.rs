use super::limits::*;
use super::*;

#[test]
fn a_failure_gives_its_line_and_its_reason() {
    for (statement, reason) in [
        ("X=1/A%", "division by zero"),
        ("X=1 MOD .5", "division by zero"),
        ("A%=1E10", "number too big"),
        ("X=1E30*1E30", "number too big"),
        ("X=SQR(-1)", "root or logarithm of a number out of range"),
        ("READ X", "out of DATA"),
        ("SOUND 1,-15,note,1", "no such variable: note"),
        ("X=Y:Y=1", "no such variable: Y"),
        ("N(1)=1", "the array N has had no DIM"),
        ("DIM N(3):X=N(4)", "subscript out of range for the array N"),
        ("DIM N(3,3):X=N(1)", "subscript out of range for the array N"),
        ("DIM N(3),N(3)", "the array N has had a DIM already"),
        ("PROCtune", "there is no DEF PROCtune"),
        ("PROCa(1):DEF PROCa", "wrong number of arguments for PROCa"),
        ("GOTO 25", "there is no line 25"),
        ("ON 3 GOTO 10,10", "ON has no line for this value"),
        ("NEXT", "NEXT without FOR"),
        ("UNTIL 0", "UNTIL without REPEAT"),
        ("RETURN", "RETURN without GOSUB"),
        ("ENDPROC", "ENDPROC without PROC"),
        ("SOUND 1,-15,53", "SOUND needs 4 numbers, but has 3"),
        ("SOUND 1,-15,53,1,", "there is a comma too many"),
        ("SOUND 1,,53,1", "expected a number, but found \",53,1\""),
        ("ENVELOPE 1,2,3,4,5,6,7,8,9,10,11,12,13", "ENVELOPE needs 14 numbers, but has 13"),
        ("X=8.5.2", "expected the end of the statement, but found \".2\""),
        ("X=(1", "a closing bracket is missing"),
        ("PRINT \"a:SOUND 1,1,1,1", "a closing quote is missing"),
        ("FOR I=1,5", "expected TO, but found \",5\""),
        ("A$=1", "type mismatch: this needs a string"),
        ("X=1+\"a\"", "type mismatch: this needs a number"),
        ("A$=STRING$(128,\"a\"):A$=A$+A$", "a string may be 255 characters at most"),
        ("DIM B% 30000", "there is no room for this DIM"),
        ("X=GET", "the program waits for a keystroke"),
        (
            "CHAIN \"Two\"",
            "the program needs the file Two: open the disc or tape that holds them both",
        ),
    ] {
        assert_eq!(
            failure(&format!("10 REM\n30 {statement}\n40 REM")),
            format!("line 30: {reason}")
        );
    }
}

#[test]
fn an_error_knows_its_line_of_the_text() {
    let error = run("\n100 REM\n\n110 X=1/0").error.unwrap();
    assert_eq!(error.text_line(), Some(4));
    assert_eq!(failure("REM\n\nX=1/0"), "line 3: division by zero");
}

#[test]
fn only_a_statement_that_is_reached_can_fail() {
    assert_eq!(pitches("IF 0 THEN INPUT A$:?1=2 ELSE ~(1)\nEND\nnonsense ((("), [1]);
}

#[test]
fn notes_before_a_failure_still_play() {
    let outcome = run("SOUND 1,-15,53,10:X=1/0");
    assert_eq!((outcome.recording.ticks, outcome.error.is_some()), (Some(50), true));
}

#[test]
fn on_error_catches_the_machines_errors_but_not_our_refusals() {
    let caught = run("10 ON ERROR END\n20 X=1/0");
    assert_eq!(
        (caught.error, caught.trapped.unwrap().to_string()),
        (None, "line 20: division by zero".into())
    );
    for statement in ["X=GET", "GOSUB 20"] {
        assert!(failure(&format!("10 ON ERROR END\n20 {statement}")).starts_with("line 20: "));
    }
}

#[test]
fn text_that_is_not_basic_fails_at_its_first_line() {
    for text in
        ["Remember the milk", "Once upon a time", "{\"a\": 1}", "<html>", "# Notes", "1,2,3"]
    {
        let expected = format!("line 1: \"{text}\" is not a BASIC statement");
        assert_eq!(failure(&format!("{text}\nmore")), expected);
    }
}

#[test]
fn runaway_programs_stop_at_a_limit() {
    for (listing, reason) in [
        ("1 GOSUB 1", "GOSUB is nested more than 256 deep"),
        ("PROCa:DEF PROCa:PROCa", "PROC or FN is nested more than 2048 deep"),
        ("1 FOR I=1 TO 2:GOTO 1", "FOR is nested more than 64 deep"),
        ("1 REPEAT GOTO 1", "REPEAT is nested more than 64 deep"),
        ("DIM A(2E9,2E9,2E9)", "there are more than 32768 array elements in all"),
        ("DIM A(32767),B(0)", "there are more than 32768 array elements in all"),
        (
            "X=FNa:DEF FNa=1+(2+(3+FNa))",
            "there are more than 4096 values in unfinished expressions",
        ),
        (
            "PROCa:DEF PROCa:REPEAT LOCAL A:UNTIL 0",
            "there are more than 8192 parameters and LOCAL variables",
        ),
        ("A$=\"EVAL A$+EVAL A$\":X=EVAL A$", "EVAL is nested more than 32 deep"),
        (&format!("X={}", "(".repeat(999)), "an expression is nested more than 64 deep"),
    ] {
        assert_eq!(failure(listing), format!("line 1: {reason}"));
    }
    let variables: String = (0..=MAX_VARIABLES).map(|index| format!("v{index}=1\n")).collect();
    assert!(failure(&variables).ends_with("there are more than 4096 variables"));
}

#[test]
fn a_listing_beyond_a_limit_is_refused_before_it_runs() {
    assert_eq!(failure(&" ".repeat(MAX_LISTING_BYTES + 1)), "a listing may be 1024 KB at most");
    assert_eq!(
        failure(&("DATA 1,\n".to_owned() + &"1,\n".repeat(MAX_LINE_BYTES))),
        "line 1: there are more than 8192 characters in one line"
    );
}
