use super::*;

const SN76489: u8 = 0;
const GAME_BOY: u8 = 2;
const PC_ENGINE: u8 = 5;
const AY: u8 = 6;
const VRC6: u8 = 12;
const NES: u8 = 34;

fn file(macros: &[Stored]) -> Vec<u8> {
    new_fui(250, SN76489, macros)
}

fn table(stored: Stored) -> String {
    texts(&file(&[stored]), false)[0].clone()
}

fn notes(stored: Stored) -> String {
    texts(&file(&[stored]), false)[1].clone()
}

fn lfo_settings(bottom: i32, top: i32, rate: i32, shape: i32) -> [i32; 13] {
    [bottom, top, 0, 0, 0, 0, 0, 0, 0, 0, 0, rate, shape]
}

#[test]
fn a_volume_keeps_its_last_level_unless_that_is_silence() {
    assert_eq!(table(list(VOLUME, &[])), "FE 00 FF");
    assert_eq!(table(list(VOLUME, &[15, 9])), "00 FE 06 FF");
    assert_eq!(table(list(VOLUME, &[99, -1])), "00 0F FF");
}

#[test]
fn a_release_holds_on_its_step_and_a_loop_includes_that_step() {
    for (loop_index, release_index, as_table, as_notes) in [
        (255, 1, "0E FE 0D FD 0C 0B FF", "1 2 / 3 4"),
        (0, 2, "FE 0E 0D 0C FD 0B FF", "| 1 2 3 / 4"),
        (2, 0, "FE 0E FD 0D 0C 0B FF", "1 / 2 | 3 4"),
        (4, 4, "0E 0D 0C FE 0B FF", "1 2 3 4"),
        (1, 9, "0E FE 0D 0C 0B FF", "1 | 2 3 4"),
    ] {
        let stored = |code| Stored { loop_index, release_index, ..list(code, &[1, 2, 3, 4]) };
        assert_eq!([table(stored(VOLUME)), notes(stored(ARPEGGIO))], [as_table, as_notes]);
    }
}

#[test]
fn a_loop_on_the_release_step_runs_after_key_up() {
    let stored = |code| Stored { loop_index: 1, release_index: 1, ..list(code, &[1, 2, 3]) };
    assert_eq!(notes(stored(ARPEGGIO)), "1 2 / | 3 2");
    assert_eq!(
        left_out(&file(&[stored(VOLUME)]), false),
        [LeftOut::EarlyRelease, LeftOut::LoopAfterRelease]
    );
}

#[test]
fn a_delay_sets_the_length_of_the_first_step_only_once() {
    let looped = Stored { loop_index: 0, ..list(ARPEGGIO, &[1, 2]) };
    assert_eq!(notes(Stored { delay: 2, ..looped }), "1 1 | 1 2");
    assert_eq!(notes(Stored { delay: 1, speed: 3, ..looped }), "1 1 2 2 2 | 1 1 1 2 2 2");
}

#[test]
fn steps_past_the_limit_are_reported_unless_they_only_hold_the_last_value() {
    let slow = |values| file(&[Stored { speed: 200, ..list(ARPEGGIO, values) }]);
    assert_eq!(left_out(&slow(&[1, 2]), false), []);
    assert_eq!(left_out(&slow(&[1, 2, 3]), false), [LeftOut::LateSteps]);
    assert_eq!(open(&slow(&[1, 2, 3])).sound(false).notes.steps().len(), 256);
}

#[test]
fn an_adsr_rises_holds_decays_and_releases() {
    let adsr = |values| Stored { flags: ADSR, ..list(VOLUME, values) };
    let upright = adsr(&[0, 15, 0x800, 1, 0x200, 11, 0, 0, 0x400]);
    assert_eq!(table(upright), "07 00 00 02 FE 04 FD 08 0C 0F FF");
    let inverted = adsr(&[12, 0, 0x800, 0, 0x200, 4, 0, 0, 0x400]);
    assert_eq!(notes(Stored { code: ARPEGGIO, ..inverted }), "4 0 2 4 / 8 12");
    // An old file's rates and sustain level are 255ths of the range.
    let old = new_fui(200, SN76489, &[adsr(&[0, 15, 136, 1, 34, 187, 0, 0, 68])]);
    assert_eq!(texts(&old, false)[0], table(upright));
}

#[test]
fn an_early_release_is_reported_only_if_furnace_would_let_it_be_heard() {
    let adsr = |code, values| Stored { flags: ADSR, ..list(code, values) };
    let [decays, stops_at_key_up, starts_at_sustain] = [(11, 0x400), (11, 0x1000), (15, 0x400)]
        .map(|(sustain, release)| [0, 15, 0x1000, 0, 0x200, sustain, 0, 0, release]);
    let with_release = |release_index| Stored { release_index, ..list(VOLUME, &[15, 12, 6, 0]) };
    for (macros, is_reported) in [
        (vec![adsr(VOLUME, &decays)], true),
        (vec![adsr(VOLUME, &stops_at_key_up)], false),
        (vec![adsr(VOLUME, &starts_at_sustain)], false),
        (vec![with_release(1)], true),
        (vec![with_release(0)], false),
        (vec![with_release(0), adsr(ARPEGGIO, &decays)], true),
        (vec![adsr(ARPEGGIO, &decays)], false),
    ] {
        let expected = Vec::from_iter(is_reported.then_some(LeftOut::EarlyRelease));
        assert_eq!(left_out(&file(&macros), false), expected, "{:?}", texts(&file(&macros), false));
    }
}

#[test]
fn an_lfo_becomes_a_loop() {
    let lfo = |values| Stored { flags: LFO, ..list(ARPEGGIO, values) };
    let [triangle, pulse, saw] = [(3, 0x100, 0), (7, 0x4000, 2), (3, 0x100, 1)]
        .map(|(top, rate, shape)| lfo_settings(0, top, rate, shape));
    assert_eq!(notes(lfo(&triangle)), "| 1 2 3 2 1 0");
    assert_eq!(notes(lfo(&pulse)), "| 0 7 7 0");
    // This saw slips by a 256th of a semitone in each cycle, so it takes 1,023 frames to repeat.
    assert!(notes(lfo(&saw)).starts_with("| 1 2 3 0 1 2 3 0"));
    assert_eq!(left_out(&file(&[lfo(&saw)]), false), [LeftOut::LfoRate]);
}

#[test]
fn a_fixed_note_has_the_pitch_of_the_period_that_furnace_writes() {
    // At 3.58 MHz these have periods of 1023, 1017, 254, 8 and 1.
    let fixed = [-5 ^ FIXED, FIXED | 9, FIXED | 33, FIXED | 89, FIXED | 120];
    let file = file(&[list(ARPEGGIO, &fixed)]);
    assert_eq!(texts(&file, false)[1], "@33 @33 @57 @117 @127");
    assert_eq!(texts(&file, true)[1], "@-15 @-15 @9 @69 @105");
}

#[test]
fn the_noise_mode_is_for_the_noise_part_alone() {
    let file = file(&[list(DUTY, &[3, 2, 15, 14]), list(ARPEGGIO, &[5])]);
    assert_eq!(texts(&file, true)[1..], ["5", "7 3 7 3"]);
    assert_eq!(left_out(&file, true), []);
    assert_eq!(texts(&file, false)[1..], ["5", ""]);
    assert_eq!(left_out(&file, false), [LeftOut::NoiseMode]);
}

#[test]
fn c_c_sharp_and_d_pick_the_preset_rates_and_other_notes_change_nothing() {
    let white = list(DUTY, &[1]);
    let fixed = [14, 13, 19, 24].map(|note| note | FIXED);
    let drum = file(&[white, list(ARPEGGIO, &fixed)]);
    assert_eq!(texts(&drum, true)[1..], ["", "4 5 5 6"]);
    assert_eq!(left_out(&drum, true), []);
    assert_eq!(texts(&file(&[white]), true)[2], "6");
    assert_eq!(left_out(&file(&[white]), true), [LeftOut::RateByKey]);

    let modes = Stored { loop_index: 0, ..list(DUTY, &[0, 1, 3]) };
    let rates = Stored { loop_index: 0, ..list(ARPEGGIO, &fixed[..2]) };
    assert_eq!(texts(&file(&[modes, rates]), true)[2], "| 0 5 7 1 4 7");
}

#[test]
fn another_chips_volume_is_scaled_by_its_own_law() {
    for (chip, volumes, steps) in [
        (NES, [15, 8, 1, 0], "00 03 0C 0F FF"),
        (AY, [15, 13, 7, 0], "00 03 0C 0F FF"),
        (PC_ENGINE, [31, 27, 15, 0], "00 03 0C 0F FF"),
    ] {
        assert_eq!(texts(&new_fui(250, chip, &[list(VOLUME, &volumes)]), false)[0], steps);
    }
    assert_eq!(
        texts(&dmp(&[10, 0], &[list(VOLUME, &[31, 27, 0])], false), false)[0],
        "00 03 0F FF"
    );
}

#[test]
fn another_chips_duty_is_a_pulse_width_if_it_means_one() {
    let with_duty = |chip| new_fui(250, chip, &[list(DUTY, &[0, 1, 2, 3])]);
    assert_eq!(texts(&with_duty(NES), false)[2], "12.5 25 50 75");
    assert_eq!(texts(&with_duty(NES), true)[2], "7 3 7 3");
    assert_eq!(texts(&with_duty(VRC6), false)[2], "6.5 12.5 19 25");
    assert_eq!(left_out(&with_duty(AY), false), [LeftOut::Duty]);
}

#[test]
fn the_game_boys_envelope_becomes_the_table() {
    let dmp = |envelope: [u8; 4]| [&dmp(&[11, 4, 0], &[], false)[..], &envelope].concat();
    assert_eq!(texts(&dmp([3, 0, 2, 64]), false)[0], "07 07 09 09 0C 0C 0F FF");
    assert_eq!(texts(&dmp([13, 1, 1, 64]), false)[0], "01 00 FE 00 FF");
    assert_eq!(texts(&dmp([15, 0, 0, 9]), false)[0], "00 00 00 0F FF");
    let by_macro = [new_fui(250, GAME_BOY, &[list(VOLUME, &[8])]), feature(b"GB", &[3, 64, 1, 0])];
    assert_eq!(texts(&by_macro.concat(), false)[0], "FE 03 FF");
}

#[test]
fn only_a_macro_that_would_be_heard_is_reported() {
    let unheard = [list(PITCH, &[0, 0]), list(3, &[1]), list(5, &[1])];
    assert_eq!(left_out(&file(&unheard), false), []);
    assert_eq!(left_out(&file(&[list(PITCH, &[0, 9])]), false), [LeftOut::Pitch]);
    let pc_engine = new_fui(250, PC_ENGINE, &unheard);
    assert_eq!(left_out(&pc_engine, false), [LeftOut::Waveform, LeftOut::OtherMacros]);
}
