use super::*;
use crate::chip::{NoiseControl, Period};

const TONE: Generator = Generator::Tone1;

/// Each change is a time in milliseconds, a period and an attenuation.
fn log_of(changes: &[(f64, u16, u8)], milliseconds: f64) -> ChipLog {
    let sample = |milliseconds: f64| (milliseconds * 44.1).round() as u32;
    let mut log = ChipLog { samples: sample(milliseconds), ..ChipLog::new(Variant::BBC_MICRO, 1) };
    for &(time, period, attenuation) in changes {
        let [low, high] = Period::new(period).bytes(TONE);
        log.writes.extend(bytes_at(
            sample(time),
            0,
            [low, high, Attenuation::new(attenuation).byte(TONE)],
        ));
    }
    log
}

/// The period that is heard in each frame at 50 Hz, or 0.
fn heard(changes: &[(f64, u16, u8)], milliseconds: f64) -> Vec<u16> {
    let log = log_of(changes, milliseconds).on_frames(50);
    assert!(log.writes.iter().all(|write| write.sample % 882 == 0));
    let frames = (0..log.samples).step_by(882).map(|sample| log.registers_at(sample, 0));
    frames.map(|chip| if chip.is_silent() { 0 } else { chip.period(TONE).count() }).collect()
}

#[test]
fn a_change_goes_to_the_nearest_frame() {
    assert_eq!(heard(&[(9.0, 100, 0), (31.0, 200, 0), (69.0, 200, 15)], 75.0), [100, 100, 200, 0]);
}

#[test]
fn a_note_between_two_frames_gets_one_even_at_the_very_end() {
    assert_eq!(heard(&[(12.0, 100, 0), (13.0, 100, 15)], 60.0), [0, 100, 0]);
    assert_eq!(heard(&[(12.0, 100, 0), (20.0, 200, 0)], 60.0), [0, 100, 200]);
    assert_eq!(heard(&[(32.0, 100, 0), (34.0, 100, 15)], 39.0), [0, 0, 100]);
}

#[test]
fn a_note_that_is_stolen_at_once_does_not_delay_the_thief() {
    assert_eq!(heard(&[(12.0, 100, 0), (14.0, 200, 0)], 40.0), [0, 200]);
}

#[test]
fn a_short_rest_is_kept_only_between_notes_that_would_run_together() {
    let after_a_rest = |period| heard(&[(0.0, 100, 0), (15.0, 100, 15), (20.0, period, 0)], 60.0);
    assert_eq!([after_a_rest(100), after_a_rest(200)], [[100, 0, 100], [100, 200, 200]]);
}

#[test]
fn a_strike_keeps_its_peak() {
    let log = log_of(&[(11.0, 100, 0), (21.0, 100, 6)], 60.0).on_frames(50);
    assert_eq!(
        [882, 1764].map(|sample| log.registers_at(sample, 0).attenuation(TONE).steps()),
        [0, 6]
    );
}

#[test]
fn a_loop_starts_with_the_same_registers_each_time_round() {
    let log = ChipLog { loop_start: Some(882), ..log_of(&[(0.0, 100, 2), (40.0, 200, 15)], 60.0) };
    let (complete, mut registers) =
        (log.with_start_and_end_writes(), log.registers_at(log.samples, 0));
    for write in complete.writes.iter().filter(|write| write.sample == 882) {
        registers.write(write.byte);
    }
    assert_eq!((registers.period(TONE).count(), registers.attenuation(TONE).steps()), (100, 2));
}

#[test]
fn a_short_note_stays_on_its_own_side_of_a_loops_ends() {
    let notes = [(33.0, 100, 0), (36.0, 100, 15), (92.0, 200, 0), (95.0, 200, 15)];
    let log = ChipLog { loop_start: Some(1764), ..log_of(&notes, 100.0) }.on_frames(50);
    let is_heard = [0, 1, 2, 3, 4].map(|frame| !log.registers_at(882 * frame, 0).is_silent());
    assert_eq!((is_heard, log.samples), ([false, true, false, false, true], 4410));
}

#[test]
fn a_segas_tones_and_bass_keep_their_pitch_on_a_bbc_micro() {
    let mut log =
        ChipLog { variant: Variant::SEGA_NTSC, ..log_of(&[(0.0, 254, 0), (10.0, 1000, 0)], 20.0) };
    let [low, high] = Period::new(100).bytes(Generator::Tone3);
    log.writes.extend(bytes_at(500, 0, [low, high, NoiseControl::new(3).byte()]));
    let (retuned, mistuning) = log.retuned(Variant::BBC_MICRO);
    let period = |sample, tone| retuned.registers_at(sample, 0).period(tone).count();
    assert_eq!(
        [period(0, TONE), period(441, TONE), period(500, Generator::Tone3)],
        [284, 559, 119]
    );
    assert_eq!(mistuning, Mistuning { notes_moved_up: 1, noise_cents: 0 });
}

#[test]
fn periodic_noise_that_cannot_keep_its_pitch_is_reported() {
    let mistuning = |control: u8, period: u16, tone_level: u8| {
        let mut log = ChipLog::new(Variant::SEGA_NTSC, 1);
        let [low, high] = Period::new(period).bytes(Generator::Tone3);
        log.writes.extend(bytes_at(0, 0, [low, high, 0xd0 | tone_level, 0xe0 | control, 0xf0]));
        let Mistuning { notes_moved_up, noise_cents } = log.retuned(Variant::BBC_MICRO).1;
        (notes_moved_up, noise_cents)
    };
    assert_eq!(mistuning(3, 100, 2), (0, 112), "driven by a tone that is heard");
    assert_eq!(mistuning(3, 100, 15), (0, 0), "driven by a silent tone");
    assert_eq!(mistuning(3, 1000, 15), (1, 0), "too low");
    assert_eq!(mistuning(1, 100, 15), (0, 304), "at a fixed rate");
    assert_eq!(mistuning(7, 100, 2), (0, 0), "white noise");
}
