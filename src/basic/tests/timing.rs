use super::*;
use crate::mos::traces::{Step, assert_every_trace_matches};

fn statement((keyword, numbers): &Step) -> String {
    let numbers = numbers.iter().map(i32::to_string).collect::<Vec<_>>().join(",");
    match keyword.as_str() {
        "WAIT" => format!("X=INKEY({numbers})\n"),
        keyword => format!("{keyword} {numbers}\n"),
    }
}

#[test]
fn every_recorded_trace_matches_as_a_listing() {
    assert_every_trace_matches(|steps, ticks| {
        changes(&steps.iter().map(statement).collect::<String>(), ticks)
    });
}

#[test]
fn a_loop_pass_costs_within_a_fifth_of_what_it_does_on_a_model_b() {
    let milliseconds_a_pass = [
        ("I", "", 0.52),
        ("I%", "", 0.18),
        ("I", "SOUND 17,0,I,0", 0.52 + 2.2),
        ("I", "SOUND 17,0,53+I*4,0", 0.52 + 4.7),
        ("I", "ENVELOPE 1,1,0,0,0,0,0,0,9,-1,0,-9,99,50", 0.52 + 4.2),
        ("I", "A=I*2+5", 0.52 + 2.9),
        ("I", "A=RND(200)", 0.52 + 3.9),
        ("I", "IF I<0 THEN STOP", 0.52 + 0.8),
        ("I", "RESTORE:READ A", 0.52 + 1.8),
        ("I", "PROCa", 0.52 + 0.5),
    ];
    for (variable, body, measured) in milliseconds_a_pass {
        let listing =
            format!("FOR {variable}=1 TO 1000\n{body}\nNEXT:END\nDEF PROCa:ENDPROC\nDATA 1");
        let ratio = f64::from(rehearse(&listing).ticks.unwrap()) / 100.0 / measured;
        assert!((0.8..1.2).contains(&ratio), "{body}: {ratio}");
    }
}

#[test]
fn every_kind_of_loop_costs_about_the_same() {
    for listing in [
        "REPEAT K=K+1:UNTIL K=1000",
        "10 K=K+1:IF K<1000 THEN 10",
        "10 PROCa:IF K<1000 THEN 10 ELSE END\n20 DEF PROCa:K=K+1:ENDPROC",
        "10 J=0\n20 K=K+1:J=J+1:IF J<2 THEN 20\n30 IF K<500 THEN 10",
        "FOR I=1 TO 1000:K=K+1:FOR J%=1 TO 2:NEXT,",
    ] {
        let ticks = rehearse(listing).ticks.unwrap();
        assert!((150..400).contains(&ticks), "{listing}: {ticks}");
    }
}

#[test]
fn straight_line_code_takes_no_time_even_before_a_loop() {
    let preamble = "PROCa:GOSUB 90:".repeat(40);
    for short_loop in
        ["", "FOR I=1 TO 2:NEXT", "REPEAT A%=A%+1:UNTIL A%=2", "A%=A%+1:IF A%<2 THEN 20"]
    {
        let listing = format!(
            "10 {preamble}GOTO 20\n20 {short_loop}\n30 SOUND 1,-15,0,1:END\n80 DEF PROCa:X=SIN(A%):ENDPROC\n90 RETURN"
        );
        assert_eq!(changes(&listing, 1), [[0, 1, 1008, 0]], "{short_loop}");
    }
}

#[test]
fn waiting_absorbs_the_cost_of_a_pass() {
    for pass in ["SOUND 1,-15,P,1:X=SIN(P)", "SOUND 17,-15,P,9:X=SIN(P):X=INKEY(5):X=SIN(P)"] {
        let unrolled: String = (1..=40).map(|pitch| format!("P={pitch}:{pass}\n")).collect();
        for looped in
            [format!("FOR P=1 TO 40:{pass}:NEXT"), format!("10 P=P+1:{pass}:IF P<40 THEN 10")]
        {
            assert_eq!(changes(&looped, 300), changes(&unrolled, 300), "{looped}");
        }
    }
}

#[test]
fn time_counts_ticks_from_the_value_it_is_given() {
    assert_eq!(rehearse("TIME=100:REPEAT UNTIL TIME>149").ticks, Some(50));
}

#[test]
fn a_rehearsal_lasts_until_the_last_note_has_played() {
    let expected = Rehearsal { ticks: Some(150), error: None, makes_sound: true };
    assert_eq!(rehearse("SOUND 1,-15,53,10:SOUND 1,-15,69,20:STOP"), expected);
    let nothing = Rehearsal { ticks: Some(0), error: None, makes_sound: false };
    assert_eq!(Program::default().rehearse(), nothing);
}

#[test]
fn a_rehearsal_gives_up_on_a_listing_that_never_ends() {
    let endless = Rehearsal { ticks: None, error: None, makes_sound: false };
    assert_eq!(rehearse("10 GOTO 10"), endless);
    assert_eq!(rehearse("PROCa(60)\nDEF PROCa(N):IF N PROCa(N-1):PROCa(N-1)\nENDPROC"), endless);
}
