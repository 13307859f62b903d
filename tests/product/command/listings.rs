//! Rendering listings.

use serde_json::Value;

use super::vgm::Log;
use super::*;

#[test]
fn a_listing_plays_in_bbc_micro_tuning_unless_told_otherwise_and_ends_with_its_sound() {
    let folder = Folder::with("10 SOUND 1,-15,53,20");
    let audio = folder.render(&[]);
    assert_near(audio.between(0.0, 0.9).hz(), 125_000.0 / 469.0, 0.01);
    assert_near(audio.seconds(), 1.0, 0.011);
    assert_near(folder.render(&["--set", "tuning=concert"]).between(0.0, 0.9).key(), 60.0, 0.005);
}

#[test]
fn an_endless_listing_stops_at_the_cap_with_a_warning() {
    let folder = Folder::with("10 SOUND 0,-15,4,1\n20 GOTO 10");
    assert!(folder.render_to("out.wav", &["--rate", "1000"]).contains("cut off after 60 seconds"));
    assert_eq!(folder.wav("out.wav").seconds(), 60.0);
    assert_eq!(folder.render_to("out.wav", &["--seconds", "1"]), "");
}

#[test]
fn every_example_renders_without_a_warning() {
    for example in std::fs::read_dir(project_file("examples")).unwrap() {
        let path = example.unwrap().path();
        let preset = if path.ends_with("band-tune.mid") { "Tracker Band" } else { "Plain Square" };
        let folder = Folder::with(std::fs::read(path).unwrap());
        assert_eq!(folder.render_to("out.wav", &["--seconds", "3", "--preset", preset]), "");
        assert!(folder.wav("out.wav").peak() > 0.05);
    }
}

/// The tests in `src/basic/tests` also check the timing. This one checks the built command.
#[test]
fn every_program_recorded_on_the_machine_gives_its_pitches() {
    let cases =
        std::fs::read_to_string(project_file("tests/fixtures/listing-cases.jsonl")).unwrap();
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let folder = Folder::with(case["listing"].as_str().unwrap());
        let ticks = case["ticks"].as_u64().unwrap();
        let (keys, seconds) =
            (case["keys"].as_str().unwrap_or(""), (ticks as f64 / 100.0).to_string());
        folder.render_to("out.vgm", &["--keys", keys, "--seconds", &seconds]);
        let log = Log::read(&folder.read("out.vgm"));
        let recorded: Vec<Vec<u16>> = serde_json::from_value(case["changes"].clone()).unwrap();
        for channel in 0..4 {
            let played = (0..ticks).map(|tick| log.channels_at(441 * tick, 0)[channel]);
            let own = recorded.iter().filter(|change| usize::from(change[1]) == channel);
            let [ours, theirs] = [
                played.collect(),
                own.map(|change| (change[2], change[3] as u8)).collect::<Vec<_>>(),
            ]
            .map(|mut states| {
                states.retain(|(_, attenuation)| *attenuation < 15);
                states.dedup();
                states
            });
            assert_eq!(ours, theirs, "{}, channel {channel}", case["name"]);
        }
    }
}

#[test]
fn envelopes_are_pulled_from_a_game_that_cannot_run() {
    let folder = Folder::with(
        "10MODE7:A$=GET$\n20IF?&70ENV.2,1,4,-4,4,10,20,10,127,0,0,-5,126,126:CALL&900\n30ENVELOPE3,T,0,0,0,0,0,0,0,0,0,0,0,0",
    );
    assert_eq!(
        folder.run(&["envelopes", "input"]).stdout,
        "ENVELOPE 2,1,4,-4,4,10,20,10,127,0,0,-5,126,126\n"
    );
}

/// This covers every stage from the listing to the file: queues, voices and registers.
#[test]
fn a_listing_written_as_vgm_has_the_real_machines_registers_on_every_tick() {
    let traces = std::fs::read_to_string(project_file("tests/fixtures/mos-traces.jsonl")).unwrap();
    for case in traces.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        // The recordings start with empty envelopes, and a patch does not.
        let mut listing: String =
            (1..=4).map(|number| format!("ENVELOPE {number}{}\n", ",0".repeat(13))).collect();
        for step in case["steps"].as_array().unwrap().iter().map(|step| step.as_array().unwrap()) {
            let arguments = step[1..].iter().map(Value::to_string).collect::<Vec<_>>().join(",");
            listing += &match step[0].as_str().unwrap() {
                "WAIT" => format!("X=INKEY({arguments})\n"),
                statement => format!("{statement} {arguments}\n"),
            };
        }
        let (folder, ticks) = (Folder::with(listing), case["ticks"].as_u64().unwrap());
        folder.render_to("out.vgm", &["--seconds", &(ticks as f64 / 100.0).to_string()]);
        let log = Log::read(&folder.read("out.vgm"));
        assert!(log.writes.iter().all(|(sample, ..)| sample % 441 == 0));

        let changes: Vec<Vec<u64>> = serde_json::from_value(case["changes"].clone()).unwrap();
        let mut recorded = [(0, 15), (1008, 15), (1009, 15), (1010, 15)];
        for tick in 0..ticks {
            for change in changes.iter().filter(|change| change[0] == tick) {
                recorded[change[1] as usize] = (change[2] as u16, change[3] as u8);
            }
            assert_eq!(log.channels_at(tick * 441, 0), recorded, "{}, tick {tick}", case["name"]);
        }
    }
}

#[test]
fn a_note_that_is_silent_for_one_step_is_not_taken_to_have_ended() {
    let folder = Folder::with("ENVELOPE 1,10,0,0,0,0,0,0,127,0,0,-1,126,127:SOUND 1,1,53,-1");
    assert!(folder.render(&["--rate", "1000"]).after(1.0).peak() > 0.1);
}

#[test]
fn a_setting_that_a_listing_cannot_use_gets_a_warning() {
    let folder = Folder::with("10 SOUND 1,-15,53,2");
    let warning =
        folder.render_to("out.wav", &["--set=Mode=Mono", "--set=chips=2", "--set=glide=9"]);
    assert!(
        warning.contains("--set mode and --set chips have no effect on a listing"),
        "{warning}"
    );
    assert!(warning.contains("--set glide has no effect. In Listing mode"), "{warning}");
    let used = ["--set=mode=Listing", "--set=chips=1", "--set=part1_pan=9", "--preset=Organ"];
    assert_eq!(folder.render_to("out.wav", &used), "");
}

#[test]
fn an_error_keeps_what_was_played_and_gives_its_line() {
    let folder = Folder::with("10 REPEAT READ P:SOUND 1,-15,P,5:UNTIL 0\n20 DATA 53,69");
    let warning = folder.render_to("out.wav", &[]);
    assert_eq!(warning, "warning: line 10: out of DATA; the sound up to there is kept\n");
    assert_eq!(folder.wav("out.wav").tune(0.25), [60, 64]);
}

#[test]
fn keys_answer_a_program_and_its_question_is_quoted_without_them() {
    let folder = Folder::with("10 INPUT \"Pitch\",P:SOUND 1,-15,P,5");
    errors::assert_refused(
        &folder,
        &["input", "-o", "out.wav"],
        "after printing \"Pitch?\"; --keys",
    );
    for flag in ["--keys=69\\r", "--set=keys=69\\r"] {
        assert_eq!(folder.render(&[flag]).after(3.0).tune(0.24), [64]);
    }
}

#[test]
fn an_envelope_that_is_never_defined_is_the_patchs_with_a_warning() {
    let folder = Folder::with("ENVELOPE 1,1,0,0,0,0,0,0,1,0,0,-9,9,9:SOUND 2,1,0,1:SOUND 1,3,53,5");
    let warning = folder.render_to("out.wav", &[]);
    assert!(warning.contains("envelope 3,") && warning.contains("would be silent"), "{warning}");
    assert_eq!(folder.wav("out.wav").tune(0.24), [60]);
}

#[test]
fn bytes_written_to_the_chip_come_out_in_a_vgm_as_they_are() {
    let folder = Folder::with(
        "FOR I=1 TO 5:READ B:?&FE43=255:?&FE4F=B:?&FE40=0:?&FE40=8:NEXT\nDATA &8D,&3E,&92,&E6,&F5",
    );
    folder.render_to("out.vgm", &["--seconds", "1"]);
    let channels = Log::read(&folder.read("out.vgm")).channels_at(22_050, 0);
    assert_eq!([channels[3], channels[0]], [(0x3ed, 2), (6, 5)]);
}

#[test]
fn a_long_render_runs_an_endless_program_for_as_long_as_it_needs() {
    let folder = Folder::with("REPEAT SOUND 1,-15,53-16*(TIME>130000),100:UNTIL 0");
    folder.render_to("out.vgm", &["--seconds", "1400"]);
    assert_eq!(Log::read(&folder.read("out.vgm")).channels_at(1390 * 44_100, 0)[1], (372, 0));
}

#[test]
fn a_tune_goes_on_past_machine_code_with_one_warning() {
    let folder = Folder::with("10 FOR I=1 TO 3\n20 CALL &900:SOUND 1,-15,53,4\n30 NEXT:*RUN Next");
    assert_eq!(
        folder.render_to("out.wav", &[]),
        "warning: line 20: CALL &900 was skipped, because Beebtone cannot run machine code\n"
    );
    assert_near(folder.wav("out.wav").seconds(), 0.6, 0.011);
}

#[test]
fn a_program_that_is_silent_without_its_machine_code_or_picture_says_so() {
    for (listing, cause) in [
        ("10 CALL &900", "its music may be machine code (line 10: CALL &900"),
        ("10 MODE 4\n20 REPEAT UNTIL POINT(9,9)\n30 SOUND 1,-15,53,4", "POINT sees no picture"),
    ] {
        let outcome = Folder::with(listing).run(&["render", "input", "-o", "out.wav"]);
        assert!(!outcome.succeeded && outcome.stderr.contains(cause), "{}", outcome.stderr);
    }
}
