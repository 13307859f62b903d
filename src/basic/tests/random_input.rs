use fastrand::Rng;

use super::*;
use crate::text::decode_text;

const SOUP: &str = "SOUND ENVELOPE FOR TO STEP NEXT REPEAT UNTIL IF THEN ELSE GOTO GOSUB RETURN \
    ON DEF PROCa FNb ENDPROC LOCAL DIM READ DATA RESTORE LET TIME INKEY RND SQR NOT AND MOD REM \
    PRINT END for to if else rem time def EVAL MID$( STR$ LEN INSTR( TAB( VDU CALL ERROR CLEAR \
    RUN INPUT PAGE TOP OSCLI OPENIN [ ] \\ ! $ ~ # ; A B% n( n(1) A$ 0 1 10 20 -1 .5 1E38 \
    &FFFFFFFF & ( ) , , : : = = + - * / ^ < \" ? . é £ − “ \n \n10 \n20";

const STATEMENTS: [&str; 33] = [
    "FOR A=1 TO 3",
    "NEXT",
    "NEXT A",
    "REPEAT",
    "UNTIL A>2",
    "A=A+1",
    "A=FNb(A)",
    "=A*A",
    "PROCa",
    "ENDPROC",
    "DEF PROCa",
    "DEF FNb(A)",
    "LOCAL A",
    "GOTO RND(9)",
    "GOSUB RND(9)",
    "RETURN",
    "READ A",
    "DATA FNb(1),2",
    "RESTORE",
    "IF RND(2)=1",
    "ELSE",
    "ON RND(3) GOSUB 1,5",
    "DIM n(A%,2)",
    "ON ERROR GOTO RND(9)",
    "CLEAR",
    "RUN",
    "A$=A$+CHR$RND",
    "A=EVAL A$",
    "!RND=RND",
    "VDU RND,RND;RND",
    "PAGE=RND",
    "@%=RND:PRINT A,~A%;RND/7",
    "SOUND RND AND 511,RND,RND,RND(3)",
];

/// Asserts that the text runs and plays back without a panic, and that any error names one of its
/// lines.
fn assert_is_handled(text: &str) {
    let outcome = Outcome::of(Job { text, keys: "", volume: &Volume::default(), max_ticks: 20 });
    changes_in(&outcome, 20);
    let errors = find_envelopes(text).into_iter().filter_map(Result::err).chain(outcome.error);
    let lines = 1..=text.lines().count();
    for error in errors {
        assert!(lines.contains(&error.text_line().unwrap()), "{error}: {text}");
    }
}

#[test]
fn arbitrary_bytes_are_read_or_refused() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..2000 {
        let bytes: Vec<u8> = (0..rng.usize(..200)).map(|_| rng.u8(..)).collect();
        let tokenised = [&[0x0d, 0, 10, bytes.len() as u8 + 4], &bytes[..], &[0x0d, 0xff]].concat();
        assert_is_handled(&decode_text(&bytes));
        let (text, volume) = (decode(&tokenised).unwrap(), Volume::of_program(&tokenised).unwrap());
        assert_is_handled(&text);
        changes_in(&Outcome::of(Job { text: &text, keys: "", volume: &volume, max_ticks: 20 }), 20);
        assert!(decode(&bytes).err().is_none_or(|error| error.text_line().is_none()));
    }
}

#[test]
fn token_soup_runs_or_fails_at_a_line() {
    let mut rng = Rng::with_seed(2);
    let tokens: Vec<_> = SOUP.split(' ').collect();
    for _ in 0..5000 {
        let gap = if rng.bool() { " " } else { "" };
        let soup: Vec<_> = (0..rng.usize(..40)).map(|_| *rng.choice(&tokens).unwrap()).collect();
        assert_is_handled(&soup.join(gap));
    }
}

#[test]
fn well_formed_statements_in_any_order_run_or_fail_at_a_line() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..3000 {
        let mut statement = || rng.choice(STATEMENTS).unwrap();
        let lines = (1..=9).map(|number| format!("{number} {}:{}\n", statement(), statement()));
        assert_is_handled(&lines.collect::<String>());
    }
}
