//! Compares whole programs with what they played on the real ROMs. See `tests/fixtures/README.md`.

use serde_json::Value;

use super::*;

/// Returns each state of a channel with its tick. Pitch is ignored while the channel is silent.
fn states(changes: &[Change], channel: i32) -> Vec<(i32, Option<[i32; 2]>)> {
    let own = changes.iter().filter(|change| change[1] == channel);
    let mut states = vec![(0, None)];
    states.extend(own.map(|change| (change[0], (change[3] < 15).then(|| [change[2], change[3]]))));
    states.dedup_by_key(|(_, state)| *state);
    states
}

#[test]
fn every_recorded_program_gives_the_machines_states_within_4_ticks_or_a_tenth() {
    let cases = include_str!("../../../tests/fixtures/listing-cases.jsonl");
    let mut faults = Vec::new();
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let text = |field: &str| case[field].as_str().unwrap_or_default();
        let outcome = run_with(text("listing"), text("keys"), &Volume::default());
        let played = changes_in(&outcome, case["ticks"].as_i64().unwrap() as i32);
        let recorded: Vec<Change> = serde_json::from_value(case["changes"].clone()).unwrap();
        assert!((0..4).any(|channel| states(&recorded, channel).len() > 1), "{}", text("name"));
        for channel in 0..4 {
            let (ours, theirs) = (states(&played, channel), states(&recorded, channel));
            let agree = ours.len() == theirs.len()
                && ours.iter().zip(&theirs).all(|((our_tick, ours), (tick, theirs))| {
                    ours == theirs && (our_tick - tick).abs() <= 4.max(tick / 10)
                });
            if !agree {
                faults.push(format!("{}, channel {channel}:\n{ours:?}\n{theirs:?}", text("name")));
            }
        }
    }
    assert!(cases.lines().count() > 60 && faults.is_empty(), "{}", faults.join("\n"));
}
