//! Measurements that need the spectrum tools. `tests/product` plays the engine through a host.

use std::f64::consts::TAU;

use super::*;
use crate::dsp::measure::{FRAMES, Spectrum};

#[test]
fn every_key_has_no_alias_above_minus_120_db() {
    for sample_rate in [44_100.0, 48_000.0, 96_000.0] {
        let mut engine = Engine::new(Patch::default(), Default::default(), sample_rate);
        let alias = |key: u8| {
            let (mut left, mut right) = (vec![0.0; FRAMES + 200], vec![0.0; FRAMES + 200]);
            engine.reset();
            engine.handle(Event::NoteOn {
                channel: MidiChannel::FIRST,
                key,
                id: None,
                velocity: 1.0,
            });
            engine.render(&mut left, &mut right);
            Spectrum::new(&left, sample_rate)
                .worst_alias_db(440.0 * ((f64::from(key) - 69.0) / 12.0).exp2())
        };
        let worst = (0..=127).map(alias).fold(f64::MIN, f64::max);
        println!("{sample_rate} Hz: worst alias {worst:.1} dB");
        assert!(worst <= -120.0);
    }
}

/// Returns the phase of a frequency in some samples, in cycles, through a Hann window.
fn phase(samples: &[f32], cycles_per_sample: f64) -> f64 {
    let (mut real, mut imaginary) = (0.0, 0.0);
    for (index, sample) in samples.iter().enumerate() {
        let window = 1.0 - (TAU * index as f64 / samples.len() as f64).cos();
        let (sin, cos) = (TAU * cycles_per_sample * index as f64).sin_cos();
        real += f64::from(*sample) * window * cos;
        imaginary -= f64::from(*sample) * window * sin;
    }
    imaginary.atan2(real) / TAU
}

#[test]
fn every_wave_is_in_tune_on_every_key_with_no_alias_above_minus_100_db() {
    const LATER: usize = 2400;
    for sample_rate in [44_100.0, 48_000.0, 96_000.0] {
        let (mut worst_alias, mut worst_cents) = (f64::MIN, 0.0_f64);
        for waveform in &Waveform::ALL[1..] {
            let mut patch = Patch::default();
            let part = &mut patch.sound.parts[Part::One];
            let mut random = fastrand::Rng::with_seed(1);
            (part.waveform, part.drawn_wave.0) =
                (*waveform, std::array::from_fn(|_| random.u8(..16)));
            let mut engine = Engine::new(patch, Default::default(), sample_rate);
            for key in 0..=127 {
                let (mut left, mut right) = (vec![0.0; 2 * FRAMES], vec![0.0; 2 * FRAMES]);
                engine.reset();
                engine.handle(Event::NoteOn {
                    channel: MidiChannel::FIRST,
                    key,
                    id: None,
                    velocity: 1.0,
                });
                engine.render(&mut left, &mut right);
                let hz = 440.0 * ((f64::from(key) - 69.0) / 12.0).exp2();
                let alias = Spectrum::new(&left, sample_rate).worst_line_between_db(hz, 1.0);
                // The two windows are a whole number of cycles apart, so they leak in the same way.
                let rate = hz / sample_rate;
                let gap = ((LATER as f64 * rate).ceil() / rate).round();
                let (cycles, length) = (gap * rate, ((40.0 / rate) as usize).clamp(2000, FRAMES));
                let [early, late] =
                    [LATER, LATER + gap as usize].map(|at| phase(&left[at..][..length], rate));
                let slip = (late - early - cycles + 0.5).rem_euclid(1.0) - 0.5;
                worst_cents = worst_cents.max((1200.0 * (1.0 + slip / cycles).log2()).abs());
                worst_alias = worst_alias.max(alias);
            }
        }
        println!(
            "{sample_rate} Hz: worst alias {worst_alias:.1} dB, worst pitch {worst_cents:.3} cents"
        );
        assert!(worst_alias <= -100.0 && worst_cents <= 0.5);
    }
}

fn impulse_response(output: Output, sample_rate: f64) -> Vec<f32> {
    let mut stage = OutputStage::new(&Machine { output, ..Machine::default() }, sample_rate);
    let (mut left, mut right) =
        (vec![0.0; sample_rate as usize / 2], vec![0.0; sample_rate as usize / 2]);
    left[0] = 1.0;
    stage.process(&mut left, &mut right);
    assert!(stage.is_at_rest(), "{output:?} rings on at {sample_rate} Hz");
    left
}

fn gain_db(impulse: &[f32], hz: f64, sample_rate: f64) -> f64 {
    let part = |wave: fn(f64) -> f64| -> f64 {
        (0..)
            .zip(impulse)
            .map(|(n, sample)| f64::from(*sample) * wave(TAU * hz * f64::from(n) / sample_rate))
            .sum()
    };
    20.0 * part(f64::cos).hypot(part(f64::sin)).log10()
}

/// Returns the magnitude of 1 + s/q + s² in dB, where `x` is the frequency divided by the corner
/// frequency.
fn second_order_db(x: f64, q: f64) -> f64 {
    20.0 * (1.0 - x * x).hypot(x / q).log10()
}

fn stated_board_db(hz: f64) -> f64 {
    let high_pass = |corner: f64| 20.0 * (hz / hz.hypot(corner)).log10();
    high_pass(32.0) + high_pass(423.0) - second_order_db(hz / 7234.0, 0.696)
}

fn stated_speaker_db(hz: f64) -> f64 {
    let peak = |centre: f64, q: f64, db: f64| {
        let root = 10_f64.powf(db / 40.0);
        second_order_db(hz / centre, q / root) - second_order_db(hz / centre, q * root)
    };
    let spread = 10_f64.powf(-16.7 / 80.0);
    let shelf =
        second_order_db(hz / 5600.0 * spread, 1.3) - second_order_db(hz / 5600.0 / spread, 1.3);
    shelf + peak(460.0, 3.5, 16.5) + peak(2750.0, 0.5, 13.9)
        - second_order_db(550.0 / hz, 1.56)
        - second_order_db(hz / 11_700.0, 1.7)
}

#[test]
fn the_board_and_the_speaker_have_their_stated_responses() {
    let speaker_peak_db =
        (400..4000).map(|hz| stated_speaker_db(hz.into())).fold(f64::MIN, f64::max);
    for sample_rate in [44_100.0, 48_000.0, 96_000.0, 192_000.0] {
        let [board, speaker] =
            [Output::Board, Output::Speaker].map(|output| impulse_response(output, sample_rate));
        let (mut board_error, mut speaker_error) = (0.0_f64, 0.0_f64);
        for hz in (0..=50).map(|step| 50.0 * 300_f64.powf(f64::from(step) / 50.0)) {
            let stated = stated_board_db(hz);
            board_error = board_error.max((gain_db(&board, hz, sample_rate) - stated).abs());
            let stated = stated + stated_speaker_db(hz) - speaker_peak_db;
            speaker_error = speaker_error.max((gain_db(&speaker, hz, sample_rate) - stated).abs());
        }
        println!(
            "{sample_rate} Hz: board within {board_error:.2} dB, speaker within {speaker_error:.2} dB"
        );
        assert!(board_error < 0.5 && speaker_error < 1.0);
    }
}

#[test]
fn the_output_stages_are_stable_and_never_amplify_much_at_any_rate() {
    for sample_rate in (0..=40).map(|step| 1000.0 * 768_f64.powf(f64::from(step) / 40.0)) {
        for output in [Output::Board, Output::Speaker] {
            let max_gain: f32 =
                impulse_response(output, sample_rate).iter().map(|sample| sample.abs()).sum();
            assert!((0.1..2.5).contains(&max_gain), "{output:?} at {sample_rate} Hz: {max_gain}");
        }
    }
}
