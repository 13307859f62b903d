mod band_limiting;
mod clocked_model;

use super::*;
use crate::dsp::Time;

/// Writes each byte at its time in samples, and returns the left channel.
fn play(variant: Variant, sample_rate: f64, writes: &[(f64, u8)], frames: usize) -> Vec<f32> {
    let mut rack = Rack::new([variant], Playback::Log, sample_rate);
    let mut writes = writes.iter().peekable();
    let (mut left, mut right) = (vec![0.0; frames], vec![0.0; frames]);
    let mut start = 0;
    while start < frames {
        let end = frames.min(start + rack.room());
        while let Some((time, byte)) = writes.next_if(|(time, _)| *time < end as f64) {
            rack.seek(Time::from_samples(time - start as f64));
            rack.write(0, *byte);
        }
        rack.read(&mut left[start..end], &mut right[start..end]);
        start = end;
    }
    left
}

fn tone(period: u16) -> Vec<(f64, u8)> {
    let [latch, data] = Period::new(period).bytes(Generator::Tone1);
    [latch, data, Attenuation::NONE.byte(Generator::Tone1)].map(|byte| (0.0, byte)).to_vec()
}

#[test]
fn attenuation_is_two_decibels_a_step() {
    for steps in 0..15 {
        let db = 20.0 * Attenuation::new(steps).gain().log10();
        assert!((db + 2.0 * f32::from(steps)).abs() < 1e-4, "{steps}: {db}");
    }
    assert_eq!(Attenuation::OFF.gain(), 0.0);
}

#[test]
fn white_noise_repeats_after_its_published_length() {
    for (variant, length) in [(Variant::BBC_MICRO, 32_767), (Variant::SEGA_NTSC, 57_337)] {
        let times = noise::ShiftRegister::new(variant, true).edges(200_000, Time::from_frames(1));
        let edges: Vec<_> = times.map(Time::frames).collect();
        let pattern = |from: usize| {
            edges[from..from + 40].iter().map(|shift| shift - edges[from]).collect::<Vec<_>>()
        };
        let again = (1..).find(|from| pattern(*from) == pattern(0)).unwrap();
        assert_eq!(edges[again] - edges[0], length);
    }
}

#[test]
fn a_tone_far_above_hearing_is_half_its_level_until_the_dc_blocker_removes_it() {
    let output = play(Variant::BBC_MICRO, 48_000.0, &tone(1), 10_000);
    for (frame, sample) in output.iter().enumerate().skip(100) {
        // The expected output is the step response of the 10 Hz DC blocker.
        let angle = std::f32::consts::TAU * 10.0 * (frame - 3) as f32 / 48_000.0;
        assert!((sample - 0.125 * (1.0 - angle) * (-angle).exp()).abs() < 3e-4, "frame {frame}");
    }
}
