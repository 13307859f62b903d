//! A program goes on without its machine code and its picture, and says where it needed them.

use super::*;

fn warnings(outcome: &Outcome) -> Vec<String> {
    outcome.omissions.warnings().map(Error::to_string).collect()
}

#[test]
fn machine_code_is_passed_over_and_its_first_line_is_named() {
    for (statement, named) in [
        ("code=&900:CALL code", "CALL code"),
        ("CALL &900,A%,B%", "CALL &900"),
        ("X=USR&900+1", "USR&900"),
        ("*RUN Game", "*RUN Game"),
        ("*/Game", "*/Game"),
        ("OSCLI \"Game\"", "*Game"),
    ] {
        let outcome = run(&reporting(&format!("10 ~(1)\n20 {statement}\n30 CALL 0:~(2)")));
        assert_eq!((pitches_in(&outcome), &outcome.error), (vec![1, 2], &None));
        assert_eq!(
            warnings(&outcome),
            [format!("line 20: {named} was skipped, because Beebtone cannot run machine code")]
        );
    }
}

#[test]
fn on_error_does_not_see_machine_code_that_is_passed_over() {
    assert_eq!(pitches("10 ON ERROR ~(9):END\n20 CALL &900:~(1)"), [1]);
}

#[test]
fn the_operating_systems_own_commands_and_entries_need_no_warning() {
    let outcome = run("*TV 255\n*OPT 1,0\n*FX 4,1\n*.\n*| a remark\nX=USR &FFDA:Y%=9:CALL &FFBF");
    assert_eq!((warnings(&outcome), outcome.error), (vec![], None));
}

#[test]
fn restarting_the_machine_ends_the_program_and_its_sound() {
    let outcome = run("SOUND 1,-15,53,100:X=INKEY(20):CALL !-4:SOUND 1,-15,9,9");
    assert_eq!((warnings(&outcome), outcome.recording.ticks), (vec![], Some(20)));
}

#[test]
fn point_warns_only_where_the_machine_would_see_a_picture() {
    let on_screen = run("10 MODE 5\n20 X=POINT(100,100)");
    assert_eq!(
        warnings(&on_screen),
        ["line 20: POINT sees no picture, because Beebtone draws nothing"]
    );
    assert_eq!(warnings(&run("MODE 5:X=POINT(2000,100)")), [""; 0]);
}
