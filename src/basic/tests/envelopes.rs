use super::*;

const NUMBERS: &str = "3,130,1,-2,3,4,5,6,127,-8,0,-10,126,60";

/// Describes each envelope that is found as its line and statement, or as its error.
fn found(text: &str) -> Vec<String> {
    let describe = |found: FoundEnvelope| {
        format!("{}: {}", found.text_line, found.envelope.statement(found.number as usize))
    };
    (find_envelopes(&text.replace('#', NUMBERS)).into_iter())
        .map(|result| result.map_or_else(|error| error.to_string(), describe))
        .collect()
}

fn on_lines<const COUNT: usize>(lines: [usize; COUNT]) -> [String; COUNT] {
    lines.map(|line| format!("{line}: ENVELOPE {NUMBERS}"))
}

#[test]
fn an_envelope_is_found_however_it_is_written() {
    for text in [
        "ENVELOPE #",
        "#",
        ">10ENV.#",
        "envelope#:rem bell",
        "# : REM bell",
        "ENVELOPE 3,128+2,1,− 2,3,4,5,\n  2*3,&7F,-8,FALSE,-10.5,126,60",
    ] {
        assert_eq!(found(text), on_lines([1]), "{text}");
    }
    assert_eq!(found("#\n\n#"), on_lines([1, 3]));
}

#[test]
fn envelopes_are_found_in_a_game_that_cannot_run() {
    let game = "10 DIM C% 99:P%=C%:[LDA &70:RTS:]:ENVELOPE #
20 IF A$=\"ENVELOPE 1\"THENENVELOPE#ELSEENVELOPE#
30 REM ENVELOPE #
40 DATA ENVELOPE #
50 *KEY 0 ENVELOPE #
60 PROCENVELOPE(1):envelope=3:SOUND 1,envelope,1,1
70 DEFPROCinit:data=1:X=data:ENVELOPE #";
    assert_eq!(found(game), on_lines([1, 2, 2, 7]));
}

#[test]
fn envelopes_that_are_not_constant_are_passed_over() {
    for first in ["N", "N%", "RND(4)", "?&70", "FNslot", "N(1)", "TIME", "EVAL\"1\""] {
        let text = format!("ENVELOPE {first},1,0,0,0,0,0,0,9,0,0,-9,99,99\nENVELOPE #");
        assert_eq!(found(&text), on_lines([2]), "{first}");
    }
}

#[test]
fn an_envelope_is_found_among_sentences_about_it() {
    assert_eq!(found("Try this ENVELOPE:\nENVELOPE #\nThe ENVELOPE rises."), on_lines([2]));
}

#[test]
fn a_short_envelope_gives_its_line_and_its_count() {
    let thirteen = "1,1,0,0,0,0,0,0,9,0,0,-9,99";
    let complaint = |line| format!("line {line}: ENVELOPE needs 14 numbers, but has 13");
    assert_eq!(found(&format!("REM\n{thirteen}")), [complaint(2)]);
    let [whole] = on_lines([2]);
    assert_eq!(found(&format!("70 ENVELOPE {thirteen},\n80 ENVELOPE #")), [complaint(70), whole]);
}
