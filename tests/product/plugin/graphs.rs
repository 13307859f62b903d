//! Jamdac graphs and dynamics: the six uses that their source lists, and how they keep time.

use super::*;

fn with_graph(graph: &str, settings: &[(&str, &str)]) -> Host {
    let mut host = Host::with(settings);
    host.set_text("graph1", graph).set_text("graph4", graph);
    host
}

fn around(audio: &Audio, seconds: f64) -> Audio {
    audio.between(seconds - 0.005, seconds + 0.005)
}

#[test]
fn a_snare_is_white_noise_whose_level_falls_to_zero() {
    let mut host = with_graph(
        "(255,200ms) (0,0)",
        &[("noise_type", "White High"), ("level_graph", "Graph 1")],
    );
    let audio = host.midi([0x99, 38, 127]).run(0.4);
    assert_near(around(&audio, 0.1).level_db(), -6.0, 0.6);
    assert_near(around(&audio, 0.15).level_db(), -12.0, 0.6);
    assert!(audio.after(0.203).is_silent());
}

#[test]
fn a_falling_sweep_takes_the_same_time_at_any_rate() {
    for rate in [22_050.0, 48_000.0, 96_000.0] {
        let mut host = with_graph(
            "(255,1s) (0,0)",
            &[("frequency_graph", "Graph 1"), ("frequency_low", "0.5"), ("frequency_high", "4")],
        );
        let audio = host.activate(rate).press(&[69]).run(1.3);
        assert_near(around(&audio, 0.5).hz(), 440.0 * 2.25, 3.0);
        assert_near(audio.after(1.05).hz(), 220.0, 0.05);
    }
}

#[test]
fn vibrato_is_a_looping_graph_on_frequency() {
    let settings =
        [("frequency_graph", "Graph 1"), ("frequency_low", "0.97"), ("frequency_high", "1.03")];
    let audio = with_graph("loop (0,100ms) (255,100ms) (0,0)", &settings).press(&[93]).run(1.0);
    for (seconds, ratio) in [(0.05, 1.0), (0.1, 1.03), (0.2, 0.97), (0.7, 1.03), (0.8, 0.97)] {
        assert_near(around(&audio, seconds).hz() / 1760.0, ratio, 0.003);
    }
}

#[test]
fn pulse_modulation_widens_and_narrows_the_wave_without_an_offset() {
    let settings = [("width_graph", "Graph 1"), ("width_low", "0.125"), ("width_high", "0.5")];
    let audio =
        with_graph("loop stairs (0,200ms) (255,200ms) (0,0)", &settings).press(&[57]).run(0.8);
    for (start, duty) in [(0.05, 0.125), (0.25, 0.5), (0.45, 0.125)] {
        let stretch = audio.between(start, start + 0.1);
        assert_near(stretch.duty(), duty, 0.01);
        assert_near(stretch.key(), 57.0, 0.01);
        assert_near(stretch.mean(), 0.0, 1e-3);
    }
}

#[test]
fn velocity_varies_the_timbre() {
    let mut host = Host::with(&[("width_by_velocity", "On"), ("velocity", "0")]);
    for velocity in [127, 64, 25] {
        assert_near(
            host.midi([0x90, 57, velocity]).hear().duty(),
            0.5 * f64::from(velocity) / 127.0,
            0.01,
        );
    }
}

#[test]
fn one_graph_with_a_reversed_range_pans_from_left_to_right() {
    let settings = [
        ("left_graph", "Graph 1"),
        ("right_graph", "Graph 1"),
        ("right_low", "1"),
        ("right_high", "0"),
    ];
    let audio = with_graph("(255,1s) (0,0)", &settings).press(&[81]).run(1.2);
    assert_near(around(&audio, 0.25).level_db(), -2.5, 0.2);
    assert_near(around(&audio, 0.25).swapped().level_db(), -12.0, 0.2);
    assert_eq!((audio.after(1.01).peak(), audio.after(1.01).swapped().attenuation()), (0.0, 0));
}

#[test]
fn the_pitch_factor_multiplies_past_the_range() {
    let mut host = Host::with(&[("level_by_pitch", "On")]);
    assert_near(host.press(&[72]).hear().level_db(), 6.0, 0.1);
}

#[test]
fn a_graph_is_read_more_than_a_thousand_times_a_second() {
    // Key 0 is so low that its wave stays flat for this long, so the samples show the level itself.
    let audio = with_graph("(255,50ms) (0,0)", &[("level_graph", "Graph 1")]).press(&[0]).run(0.04);
    for (frame, sample) in audio.left.iter().enumerate().skip(50) {
        assert_near((*sample).into(), 0.125 * (1.0 - frame as f64 / 2400.0), 0.125 / 50.0 * 0.75);
    }
}

#[test]
fn a_global_graph_starts_with_the_first_key_after_silence_and_releases_with_the_last() {
    let settings =
        [("level_graph", "Global 4"), ("env1_ar", "0"), ("drone", "On"), ("mode", "Mono")];
    let mut host = with_graph("sustain sustain_index=1 (255,100ms) (64,50ms) (0,0)", &settings);
    assert_eq!(host.press(&[81]).hear().attenuation(), 6);
    assert_eq!(host.press(&[84]).run(0.02).attenuation(), 6);
    assert_eq!(host.lift(&[81]).hear().attenuation(), 6);
    assert!(host.lift(&[84]).hear().is_silent());
    // The silent note is still droning, so this key takes the graph back to its sustain point and
    // does not restart it.
    assert_eq!(host.press(&[81]).run(0.02).attenuation(), 6);
    assert_eq!(host.controller(120, 0).press(&[81]).run(0.01).attenuation(), 0);
}

#[test]
fn neutral_dynamics_change_no_sample() {
    let plain = Host::with(&[]).press(&[60, 67]).run(0.3);
    let settings = [
        ("level_low", "3"),
        ("width_low", "0"),
        ("frequency_graph", "Graph 1"),
        ("frequency_low", "1"),
    ];
    assert!(
        with_graph("loop (0,9ms) (255,9ms) (0,0)", &settings).press(&[60, 67]).run(0.3) == plain
    );
}

#[test]
fn each_note_of_a_chord_has_the_dynamics_that_it_would_have_alone() {
    for factor in [None, Some("level_by_velocity"), Some("level_by_pitch")] {
        let play = |wanted: &[u8]| {
            let mut host = with_graph("loop (255,30ms) (0,30ms)", &[("level_graph", "Graph 1")]);
            if let Some(id) = factor {
                host.set(id, "On");
            }
            // The last key is later by a whole number of the graph's refreshes.
            for (key, velocity, wait) in [(60, 127, 0), (64, 70, 960), (67, 99, 0)] {
                if wanted.contains(&key) {
                    host.midi([0x90, key, velocity]);
                }
                host.wait_frames(wait);
            }
            host.run(0.2)
        };
        let (chord, notes) = (play(&[60, 64, 67]), [60, 64, 67].map(|key| play(&[key])));
        assert!(notes.iter().all(|note| !note.is_silent()));
        for (frame, sample) in chord.left.iter().enumerate() {
            let sum: f32 = notes.iter().map(|note| note.left[frame]).sum();
            assert!((sample - sum).abs() < 1e-5, "{factor:?}, frame {frame}");
        }
    }
}
