//! The tone parts' waveforms, and the General MIDI bank that uses them.

use std::f64::consts::{PI, TAU};

use super::*;

const WAVEFORMS: [&str; 8] = ["Triangle", "Saw", "Sine", "Organ", "Reed", "Vowel", "Bell", "Drawn"];

fn with_wave(waveform: &str, settings: &[(&str, &str)]) -> Host {
    Host::with(&[&[("part1_waveform", waveform), ("part1_source", "Fixed")], settings].concat())
}

fn harmonic_db(audio: &Audio, number: u8) -> f64 {
    20.0 * (audio.amplitude_at(220.0 * f64::from(number)) / audio.amplitude_at(220.0)).log10()
}

#[test]
fn the_triangles_third_harmonic_is_19_db_down_and_the_saw_has_every_harmonic() {
    let [triangle, saw] = ["Triangle", "Saw"].map(|it| with_wave(it, &[]).press(&[57]).run(0.5));
    assert_near(harmonic_db(&triangle, 3), -19.0, 0.5);
    assert!(harmonic_db(&triangle, 2) < -80.0);
    for number in 2..8 {
        assert_near(harmonic_db(&saw, number), -20.0 * f64::from(number).log10(), 0.1);
    }
}

#[test]
fn a_drawn_wave_has_the_harmonics_of_its_steps() {
    let mut random = fastrand::Rng::with_seed(1);
    let steps: Vec<_> =
        (0..32).map(|step| random.u8(..10) + if step < 16 { 6 } else { 0 }).collect();
    let ideal = |number: u8| {
        let angles = (0..32).map(|step| TAU * f64::from(number) * f64::from(step) / 32.0);
        let sum = |part: fn(f64) -> f64| {
            angles.clone().zip(&steps).map(|(angle, level)| part(angle) * f64::from(*level)).sum()
        };
        let hold = (PI * f64::from(number) / 32.0).sin().abs() / f64::from(number);
        20.0 * (f64::hypot(sum(f64::sin), sum(f64::cos)) * hold).log10()
    };
    let mut host = with_wave("Drawn", &[]);
    host.run(0.01);
    let audio = host.set_text("part1_drawn_wave", &format!("{steps:?}")).press(&[57]).run(0.5);
    for number in (2..64).filter(|number| *number != 32) {
        assert_near(harmonic_db(&audio, number), ideal(number) - ideal(1), 0.2);
    }
}

#[test]
fn every_wave_is_as_loud_as_the_square_and_swings_about_its_mean_at_any_width() {
    for waveform in WAVEFORMS {
        let level = with_wave(waveform, &[]).press(&[45]).run(0.5).level_db();
        // The bell has too high a peak to be raised all the way.
        let lowest = if waveform == "Bell" { -1.1 } else { -0.5 };
        assert!((lowest..0.1).contains(&level), "{waveform} is at {level} dB");
        for width in ["0", "0.1", "0.5", "0.8", "1"] {
            let audio = with_wave(waveform, &[("width_high", width)]).press(&[45]).run(0.6);
            assert!(audio.after(0.1).mean().abs() < 1e-4, "{waveform} at {width}");
        }
    }
}

#[test]
fn the_width_is_the_share_that_the_first_half_takes_whatever_moves_it() {
    let movers: [fn(&mut Host) -> &mut Host; 4] = [
        |host| host.set("width_high", "0.25"),
        |host| host.set_text("part1_wave", "50 25"),
        |host| host.set("timbre", "50").controller(74, 127),
        |host| {
            host.set_text("graph1", "(255,50ms) (0,0)")
                .set("width_graph", "Graph 1")
                .set("width_low", "0.25")
        },
    ];
    for (index, mover) in movers.into_iter().enumerate() {
        let mut host = with_wave("Saw", &[]);
        host.run(0.01);
        let audio = mover(&mut host).press(&[45]).run(0.6).after(0.1);
        // The saw's first half is all above the middle of its range, and its second half all below.
        let sorted = |mut samples: Vec<f32>| {
            samples.sort_by(f32::total_cmp);
            samples
        };
        let samples = sorted(audio.left.clone());
        let middle = (samples[samples.len() / 100] + samples[samples.len() * 99 / 100]) / 2.0;
        let above = samples.iter().filter(|sample| **sample > middle).count();
        assert!((above as f64 / samples.len() as f64 - 0.25).abs() < 0.02, "{index}");
        let [flat, exact, sharp] = [109.94, 110.0, 110.06].map(|hz| audio.amplitude_at(hz));
        assert!(exact > flat.max(sharp), "{index}");
    }
}

/// A low triangle or sine has only small steps, so anything larger is a click.
#[test]
fn no_change_of_wave_width_or_pitch_clicks_under_a_held_note() {
    let largest_step = |audio: Audio| {
        audio.left.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max)
    };
    let own = largest_step(with_wave("Sine", &[]).press(&[33]).run(0.1));
    let mut host = with_wave("Drawn", &[("mode", "Mono"), ("legato", "On")]);
    host.run(0.01);
    let inverted = "7 6 5 4 3 2 1 0 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 15 14 13 12 11 10 9 8";
    host.set_text("part1_drawn_wave", inverted).press(&[33]);
    for step in 0..30_u8 {
        host.wait(0.0137)
            .set("part1_waveform", ["Sine", "Drawn", "Triangle"][usize::from(step % 3)]);
        host.wait(0.003)
            .set("width_high", ["0.3", "0.7"][usize::from(step % 2)])
            .press(&[24 + step % 13]);
    }
    assert!(largest_step(host.run(0.6)) < 1.5 * own);
}

#[test]
fn a_real_chip_plays_every_wave_as_the_square() {
    let play = |waveform| with_wave(waveform, &[("real_chip", "On")]).press(&[60]).run(0.1);
    assert!(WAVEFORMS.iter().all(|waveform| play(waveform) == play("Pulse")));
}

#[test]
fn each_part_has_its_own_wave_even_in_a_listing() {
    let mut host = Host::with(&[("mode", "Listing"), ("part2_waveform", "Triangle")]);
    host.run(0.01);
    let audio = host.set_text("listing", "SOUND 2,-15,53,-1").press(&[57]).run(0.5);
    assert_near(harmonic_db(&audio, 3), -19.0, 0.5);
}

#[test]
fn the_waves_banks_sea_is_noise_that_sets_off_no_drum() {
    let settings = [
        ("general_midi", "On"),
        ("gm_bank", "Waves"),
        ("tone_drums", "On"),
        ("channel1_program", "Seashore"),
    ];
    let play = |key| Host::with(&settings).press(&[key]).run(1.0);
    assert!(play(36) == play(72) && play(72).energy_fraction_below(500.0) < 0.7);
    let mut host = Host::with(&settings);
    assert!(host.midi([0xc9, 122, 0]).midi([0x99, 36, 127]).run(1.0).after(0.6).is_silent());
}
