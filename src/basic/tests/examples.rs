use std::collections::BTreeSet;
use std::fs;

use super::*;

const DIRECTORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");

#[test]
fn every_example_plays_and_ends_in_silence() {
    let paths: Vec<_> = (fs::read_dir(DIRECTORY).unwrap().map(|entry| entry.unwrap().path()))
        .filter(|path| path.extension().is_some_and(|extension| extension == "bas"))
        .collect();
    assert!(paths.len() >= 6);
    for path in paths {
        let listing = decode(&fs::read(&path).unwrap()).unwrap();
        let Outcome { recording, error, .. } = run(&listing);
        assert_eq!(error, None, "{path:?}");
        let changes = changes(&listing, recording.ticks.unwrap() as i32 + 300);
        assert!(changes.iter().any(|change| change[3] < 4), "{path:?} is never loud");
        for channel in 0..4 {
            let last = changes.iter().rfind(|change| change[1] == channel);
            assert!(last.is_none_or(|change| change[3] == 15), "{path:?} drones");
        }
    }
}

#[test]
fn the_three_parts_of_the_tune_keep_in_step() {
    let changes = changes(include_str!("../../../examples/three-part-tune.bas"), 2000);
    let onsets = |channel| -> BTreeSet<i32> {
        let part: Vec<_> = changes.iter().filter(|change| change[1] == channel).collect();
        let new_pitches = part.windows(2).filter(|pair| pair[0][2] != pair[1][2]);
        new_pitches.map(|pair| pair[1][0]).collect()
    };
    let [melody, middle, bass] = [1, 2, 3].map(onsets);
    assert_eq!(bass, (1..8).map(|bar| 120 * bar + 4).collect());
    assert!(middle.is_superset(&bass));
    assert!(melody.intersection(&bass).count() >= 6);
}
