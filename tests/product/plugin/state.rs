//! Saving and loading projects.

use serde_json::{Value, json};

use super::*;
use crate::support::project_file;

fn fixture(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(project_file(&format!("tests/fixtures/{name}"))).unwrap())
        .unwrap()
}

/// Plays each part of the fixture's patch, then its listing.
/// The plugin logs each damaged state straight to standard error, which the test harness cannot
/// capture. So this runs the calling test again in a child process, checks that it passed, and
/// returns its log. In the child it returns `None`, and the test goes on.
fn log_of_this_test_in_a_child() -> Option<String> {
    const IS_CHILD: &str = "BEEBTONE_TEST_IS_CHILD";
    if std::env::var_os(IS_CHILD).is_some() {
        return None;
    }
    let mut command = std::process::Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", std::thread::current().name().unwrap()]);
    let output = command.env(IS_CHILD, "1").env_remove("NICE_LOG").output().unwrap();
    let [report, log] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(output.status.success() && report.contains(" 1 passed"), "{report}{log}");
    Some(log)
}

fn phrase(host: &mut Host) -> Audio {
    host.press(&[60])
        .wait(0.5)
        .midi([0x90, 67, 90])
        .wait(0.4)
        .lift(&[60, 67])
        .wait(0.3)
        .midi([0x99, 40, 127]);
    host.wait(0.2)
        .midi([0x89, 40, 0])
        .set("mode", "Listing")
        .press(&[62])
        .wait(0.5)
        .lift(&[62])
        .run(2.4)
}

/// The strength of a few frequencies on both sides, twenty times a second.
fn fingerprint(audio: &Audio) -> Vec<f64> {
    let stretches =
        (0..48).map(|step| audio.between(f64::from(step) * 0.05, f64::from(step + 1) * 0.05));
    let sides = stretches.flat_map(|stretch| [stretch.swapped(), stretch]);
    sides
        .flat_map(|side| {
            [130.0, 260.0, 390.0, 780.0].map(|hz| (side.amplitude_at(hz) * 1e4).round())
        })
        .collect()
}

#[test]
fn a_format_1_state_loads_whole_and_still_sounds_the_same() {
    let (state, mut host) = (fixture("state-format-1.json"), Host::with(&[]));
    let saved = host.load(&state).save();
    for section in ["params", "fields"] {
        for (id, value) in
            state[section].as_object().unwrap().iter().filter(|(id, _)| *id != "format")
        {
            assert_eq!(saved[section][id], *value, "{id}");
        }
    }
    // The fixture's sound was measured with these random numbers, which differ from the sequence
    // that the ROM's RND gives.
    let listing = state["fields"]["listing"].as_str().unwrap();
    host.set_text("listing", &listing.replace("RND(12)", "VAL MID$(\"1106011202040310\",2*I-1,2)"));
    let released: Vec<f64> = serde_json::from_value(fixture("state-format-1-sound.json")).unwrap();
    let heard = fingerprint(&phrase(&mut host));
    assert_eq!(heard.len(), released.len());
    for (heard, released) in heard.into_iter().zip(released) {
        assert_near(heard, released, 2.0);
    }
}

#[test]
fn save_and_load_give_the_same_sound_whatever_came_before() {
    for seed in 0..8 {
        let mut random = fastrand::Rng::with_seed(seed);
        let [mut first, mut second] = [(); 2].map(|()| {
            let mut host = Host::with(&[]);
            random_play::load_texts(&mut host, &mut random);
            let params = host.params();
            for _ in 0..60 {
                random_play::automate(&mut host, &params, &mut random);
            }
            host.run(0.01);
            host
        });
        let state = first.save();
        assert_eq!(second.load(&state).save(), state);
        assert!(phrase(first.reset()) == phrase(second.reset()), "seed {seed}");
    }
}

#[test]
fn a_state_loaded_before_activation_is_heard() {
    let mut early = Host::inactive();
    early.load(&fixture("state-format-1.json")).activate(48_000.0);
    assert!(phrase(&mut early) == phrase(Host::with(&[]).load(&fixture("state-format-1.json"))));
}

#[test]
fn the_state_carries_its_format_version() {
    assert_eq!(Host::with(&[]).save()["fields"]["format"], "1");
}

#[test]
fn missing_entries_take_their_defaults_and_not_their_last_values() {
    let mut host = Host::with(&[]);
    let defaults = host.save();
    host.load(&fixture("state-format-1.json")).load(&json!({"params": {}, "fields": {}}));
    assert_eq!(host.save(), defaults);
}

#[test]
fn what_can_be_kept_of_a_wild_or_later_state_is_kept() {
    if let Some(log) = log_of_this_test_in_a_child() {
        return assert!(log.contains("The saved graph1 was damaged"), "{log}");
    }
    let mut host = Host::with(&[]);
    host.load(&json!({
        "version": "9.0.0",
        "params": {
            "mode": {"i32": 99}, "chips": {"i32": 999}, "env1_pi1": {"i32": -999}, "gain": {"f32": 1e30},
            "tuning": {"string": "chip"}, "output": {"string": "Valve"}, "drone": {"i32": 1},
            "bend_range": {"f32": 12.0}, "from_the_future": {"bool": true}
        },
        "fields": {"format": "7", "graph1": "(((", "part1_user_table": "03 FF", "listing": "SOUND", "editor_size": "x"}
    }));
    let ids = ["mode", "chips", "env1_pi1", "gain", "tuning", "output", "drone", "bend_range"];
    assert_eq!(
        ids.map(|id| host.shown(id)),
        ["Poly", "8", "-128 per step", "24.0 dB", "Chip", "Clean", "On", "12 st"]
    );
    let fields = &host.save()["fields"];
    assert_eq!(
        (&fields["part1_user_table"], &fields["listing"]),
        (&json!("03 FF"), &json!("SOUND"))
    );
    assert_eq!(fields["graph1"], fields["graph2"]);
    assert!(host.press(&[60]).hear().peak() > 0.1);
}

#[test]
fn a_truncated_or_damaged_state_never_crashes_and_a_refused_one_changes_nothing() {
    if log_of_this_test_in_a_child().is_some() {
        return;
    }
    let (mut host, mut random) = (Host::with(&[]), fastrand::Rng::with_seed(3));
    let json = fixture("state-format-1.json").to_string();
    let whole = [&(json.len() as u64).to_le_bytes(), json.as_bytes()].concat();
    let mut loaded = 0;
    for case in 0..300 {
        let mut bytes = whole.clone();
        match case % 3 {
            0 => bytes.truncate(random.usize(..whole.len())),
            1 => bytes[random.usize(..whole.len())] = random.u8(b'0'..=b'9'),
            _ => random.fill(&mut bytes[8 * (case % 2)..]),
        }
        let before = host.save();
        let was_loaded = host.load_bytes(&bytes);
        assert!(was_loaded || host.save() == before);
        assert!(host.press(&[60]).run(0.01).samples().all(f32::is_finite));
        loaded += usize::from(was_loaded);
    }
    assert!(loaded > 20);
}
