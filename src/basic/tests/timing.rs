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

/// Each listing times many loops, with a change of pitch on channel 1 between them.
#[test]
fn every_kind_of_statement_costs_about_what_it_does_on_a_model_b() {
    let mut errors = Vec::new();
    for line in include_str!("../../../tests/fixtures/basic-costs.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let recorded: Vec<f64> = serde_json::from_value(case["ticks"].clone()).unwrap();
        let changes = changes(case["listing"].as_str().unwrap(), 7000);
        let marks: Vec<_> = changes.iter().filter(|change| change[1] == 1).collect();
        assert_eq!(marks.len(), recorded.len() + 1);
        let ticks = marks.windows(2).map(|pair| f64::from(pair[1][0] - pair[0][0]));
        // Either end of a loop can fall on either side of a tick.
        let error =
            |(ours, recorded): (f64, f64)| ((ours - recorded).abs() - 1.0).max(0.0) / recorded;
        errors.extend(ticks.zip(recorded).map(error));
    }
    errors.sort_by(f64::total_cmp);
    let [median, ninth_decile, worst] =
        [5, 9, 10].map(|tenths| errors[(errors.len() - 1) * tenths / 10]);
    println!(
        "{} loops: median {median:.3}, ninth decile {ninth_decile:.3}, worst {worst:.3}",
        errors.len()
    );
    assert!(errors.len() > 300 && median < 0.03 && ninth_decile < 0.1 && worst < 0.35);
}

#[test]
fn a_statements_first_run_takes_no_time_unless_it_uses_the_screen() {
    let preamble = "X=SIN(A%):".repeat(40);
    assert_eq!(changes(&format!("{preamble}SOUND 1,-15,0,1"), 1), [[0, 1, 1008, 0]]);
    assert_eq!(changes("MODE 1:SOUND 1,-15,0,1", 7), [[6, 1, 1008, 0]]);
}

#[test]
fn a_full_queue_absorbs_the_cost_of_a_pass() {
    let pass = "SOUND 1,-15,P,1:X=SIN(P)";
    let unrolled: String = (1..=40).map(|pitch| format!("P={pitch}:{pass}\n")).collect();
    for looped in [format!("FOR P=1 TO 40:{pass}:NEXT"), format!("10 P=P+1:{pass}:IF P<40 THEN 10")]
    {
        assert_eq!(changes(&looped, 300), changes(&unrolled, 300), "{looped}");
    }
}

#[test]
fn time_counts_ticks_from_the_value_it_is_given() {
    assert_eq!(run("TIME=100:REPEAT UNTIL TIME>149").recording.ticks, Some(50));
}

#[test]
fn a_recording_lasts_until_the_last_note_has_played() {
    let summary = |listing| {
        let outcome = run(listing);
        (outcome.recording.ticks, outcome.recording.makes_sound(), outcome.error)
    };
    assert_eq!(summary("SOUND 1,-15,53,10:SOUND 1,-15,69,20:STOP"), (Some(150), true, None));
    assert_eq!(summary(""), (Some(0), false, None));
}

#[test]
fn a_program_that_goes_round_in_silence_has_finished_playing() {
    for endless in ["20 GOTO 20", "20 PROCa(60)\nDEF PROCa(N):IF N PROCa(N-1):PROCa(N-1)\nENDPROC"]
    {
        let outcome = run(&format!("10 SOUND 1,-15,53,10\n{endless}"));
        assert_eq!((outcome.recording.ticks, outcome.error), (Some(50), None));
    }
    assert_eq!(pitches("~(1):X=INKEY(32000):~(2)"), [1, 2]);
}

fn for_ticks(text: &str, max_ticks: u32) -> Outcome {
    Outcome::of(Job { text, keys: "", volume: &Volume::default(), max_ticks })
}

#[test]
fn an_endless_cycle_goes_on_exactly_past_the_end_of_its_recording() {
    let listing =
        "SOUND 3,-9,1,1:REPEAT FOR P=1 TO 7:SOUND &101,-15,P*9,2:SOUND &102,-9,P,1:NEXT:UNTIL 0";
    let short = for_ticks(listing, 1003);
    assert_eq!(short.recording.ticks, None);
    assert_eq!(changes_in(&short, 5000), changes_in(&for_ticks(listing, 6000), 5000));
}

#[test]
fn an_endless_program_with_no_cycle_starts_again() {
    let changes = changes_in(&for_ticks("REPEAT SOUND 1,-15,RND(255),2:UNTIL 0", 1000), 3000);
    let tune = |from| {
        changes.iter().filter(move |change| change[0] >= from).map(|change| change[2]).take(50)
    };
    assert!(tune(0).eq(tune(1001)) && tune(0).eq(tune(2002)) && tune(0).count() == 50);
}
