//! The `notes` and `wave` sequences.

use super::*;

/// A step lasts five steps of a 50 Hz table.
const STEP_SECONDS: f64 = 0.1;

fn with_texts(texts: &[(&str, &str)]) -> Host {
    let mut host = Host::with(&[]);
    for (id, text) in texts {
        host.set_text(id, text);
    }
    host.set("sequence_step", "5");
    host
}

fn steps(audio: &Audio) -> impl Iterator<Item = Audio> {
    let count = (audio.seconds() / STEP_SECONDS).round() as u32;
    let starts = (0..count).map(|step| f64::from(step) * STEP_SECONDS);
    starts.map(|start| audio.between(start + 0.01, start + STEP_SECONDS))
}

#[test]
fn notes_run_on_top_of_every_source() {
    let sources = ["Envelope 1", "Fixed", "Table"].map(|source| ("part1_source", source));
    for (id, value) in sources.into_iter().chain([("general_midi", "On")]) {
        let mut host = with_texts(&[("part1_notes", "12 | 0 4 7")]);
        let audio = host.set(id, value).press(&[72]).run(0.7);
        assert_eq!(audio.tune(STEP_SECONDS), [84, 72, 76, 79, 72, 76, 79], "{value}");
    }
}

#[test]
fn an_envelope_shapes_the_level_and_the_pitch_of_a_chord() {
    let mut host = with_texts(&[("part1_notes", "| 0 4 7")]);
    let envelope = [("t", "10"), ("pi1", "4"), ("pn1", "9"), ("ad", "-8"), ("ald", "0")];
    for (id, value) in envelope {
        host.set(&format!("env1_{id}"), value);
    }
    let audio = host.press(&[72]).run(0.4);
    assert_eq!(audio.tune(STEP_SECONDS), [73, 78, 82, 76]);
    assert_eq!(steps(&audio).map(|step| step.attenuation()).collect::<Vec<_>>(), [0, 1, 2, 3]);
}

#[test]
fn notes_and_wave_each_have_their_own_loop_and_release() {
    let texts = [("part1_notes", "| 0 7 / 12 -12"), ("part1_wave", "12.5 | 25 50 75")];
    let mut host = with_texts(&texts);
    let audio = host.set("env1_ar", "-1").press(&[72]).wait(0.25).lift(&[72]).run(0.7);
    assert_eq!(audio.tune(STEP_SECONDS), [72, 79, 72, 79, 84, 60, 60]);
    for (step, width) in steps(&audio).zip([0.125, 0.25, 0.5, 0.75, 0.25, 0.5, 0.75]) {
        assert_near(step.duty(), width, 0.02);
    }
}

#[test]
fn a_width_that_jumps_on_every_frame_leaves_the_pitch_exact() {
    for key in [33, 45, 62, 90] {
        let mut host = with_texts(&[("part1_wave", "| 50 15 75 25")]);
        let audio = host.set("sequence_step", "1").press(&[key]).run(2.0);
        assert_near(audio.key(), key.into(), 0.01);
    }
}

#[test]
fn a_fixed_note_is_counted_from_c0_whatever_the_key_and_the_transposition() {
    for key in [50, 81] {
        let mut host = with_texts(&[("part1_notes", "@48 @57 0")]);
        let audio = host.set("part1_transpose", "3").press(&[key]).run(0.3);
        assert_eq!(audio.tune(STEP_SECONDS), [60, 69, key + 3]);
    }
}

#[test]
fn a_chord_below_a_real_chips_range_moves_up_whole() {
    let mut host = with_texts(&[("part1_notes", "0 4 7 -5")]);
    let audio = host.set("tuning", "Chip").press(&[43]).run(0.4);
    assert_eq!(audio.tune(STEP_SECONDS), [55, 59, 62, 50]);
}

#[test]
fn each_note_starts_its_own_sequence_and_a_slur_carries_it_on() {
    for (legato, tune) in [("Off", [72, 76, 60, 64]), ("On", [72, 76, 67, 60])] {
        let mut host = with_texts(&[("part1_notes", "| 0 4 7")]);
        host.set("mode", "Mono").set("legato", legato).press(&[72]).wait(0.2).press(&[60]);
        assert_eq!(host.run(0.4).tune(STEP_SECONDS), tune);
    }
}

#[test]
fn a_sequence_keeps_in_step_with_a_table_to_the_sample() {
    let play = |table, notes| {
        let mut host = with_texts(&[("part1_user_table", table), ("part1_notes", notes)]);
        host.activate(22_050.0).set("sequence_step", "1").set("table_rate", "60 Hz");
        host.set("part1_source", "Table").press(&[72]).run(3.0)
    };
    assert!(play("FE 00 63 75", "").largest_difference(&play("FE 00 03 05", "| 0 2 5")) < 1e-4);
}

#[test]
fn each_part_has_its_own() {
    let mut host = with_texts(&[("part2_notes", "7"), ("part3_notes", "16")]);
    assert_eq!(host.set("mode", "Unison").press(&[60]).hear().keys(), [60, 67, 76]);
}

#[test]
fn the_noise_parts_wave_picks_the_kind_of_noise_and_its_notes_tune_it() {
    let mut host = with_texts(&[("noise_wave", "0 1 3 3"), ("noise_notes", "5 5 0 7")]);
    let audio = host.set("noise_type", "White High").midi([0x99, 60, 127]).run(0.4);
    // The fixed periodic kinds are the clock over 512 and 1,024, and over the register's 15 bits.
    let fixed = [512.0, 1024.0].map(|divider| 4e6 / divider / 15.0);
    let tuned = [60.0, 67.0].map(hz_of_key);
    for (step, hz) in steps(&audio).zip([fixed, tuned].concat()) {
        assert_near(step.hz(), hz, 0.5);
    }
}

#[test]
fn a_wave_with_a_tuned_step_moves_a_tone_off_channel_1_for_the_whole_note() {
    let mut host = with_texts(&[("noise_wave", "4 7")]);
    host.set("noise_type", "White High").set("noise_volume", "1").press(&[72, 79]);
    assert_eq!(host.midi([0x99, 60, 127]).run(0.4).after(0.15).keys(), [72, 79]);
}

#[test]
fn a_listing_plays_as_it_is_written() {
    let mut host = with_texts(&[("part1_notes", "| 0 4 7"), ("part1_wave", "10")]);
    let audio = host.set("mode", "Listing").press(&[60]).run(0.3);
    assert!(audio == with_texts(&[]).set("mode", "Listing").press(&[60]).run(0.3));
}

#[test]
fn sequences_are_saved_with_the_project() {
    let texts = [("part3_notes", "12 7 | 0 4 7 / @48 -12"), ("noise_wave", "7 | 4 5")];
    let mut host = Host::with(&[]);
    let state = host.load(&with_texts(&texts).save()).save();
    for (id, text) in texts {
        assert_eq!(state["fields"][id], text);
    }
}

#[test]
fn a_held_note_takes_up_its_parts_first_sequence_at_once() {
    for source in ["Envelope 1", "Fixed", "Table"] {
        let mut host = with_texts(&[]);
        host.set("part1_source", source).press(&[72]).run(0.2);
        assert_eq!(
            host.set_text("part1_notes", "| 7 12").run(0.3).tune(STEP_SECONDS),
            [79, 84, 79]
        );
        host.set_text("part1_notes", "").lift(&[72]).run(1.0);
        host.press(&[72]).run(0.2);
        assert_near(host.set_text("part1_wave", "25").hear().duty(), 0.25, 0.02);
    }
}

#[test]
fn held_noise_takes_up_a_tuned_wave_and_moves_the_tone_that_is_in_its_way() {
    let mut host = Host::with(&[("noise_type", "White Low")]);
    host.press(&[84]).midi([0x99, 45, 127]).run(0.1);
    let audio = host.set_text("noise_wave", "3").hear();
    assert_eq!(audio.keys(), [84]);
    assert_near(host.lift(&[84]).hear().key(), 45.0, 0.01);
}

#[test]
fn a_held_note_takes_up_its_wave_when_real_chip_goes_off() {
    let mut host = with_texts(&[("part1_wave", "25")]);
    assert_near(host.set("real_chip", "On").press(&[72]).hear().duty(), 0.5, 0.02);
    assert_near(host.set("real_chip", "Off").hear().duty(), 0.25, 0.02);
}
