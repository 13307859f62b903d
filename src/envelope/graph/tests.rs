use super::*;

/// A graph whose t is a tenth of a second.
fn graph(text: &str) -> Graph {
    format!("samples_per_t=2205 {text}").parse().unwrap()
}

/// Returns the graph's levels, out of 255, at each tenth of a second of a note that is released at
/// `key_up`.
fn levels<const N: usize>(graph: &Graph, key_up: f64, tenths: [f64; N]) -> [u8; N] {
    tenths.map(|now| {
        let age = NoteAge {
            held: now.min(key_up) / 10.0,
            since_key_up: (now > key_up).then(|| (now - key_up) / 10.0),
        };
        (Curve::new(graph).level(age) * 255.0).round() as u8
    })
}

#[test]
fn a_graph_interpolates_and_holds_its_last_level() {
    let graph = graph("(0,2) (200,4) (100,0)");
    assert_eq!(levels(&graph, 99.0, [0.0, 1.0, 2.0, 4.0, 6.0, 50.0]), [0, 100, 200, 150, 100, 100]);
}

#[test]
fn one_zero_jumps_and_two_end_the_graph() {
    let graph = graph("(0,2) (200,0) (40,2) (80,0) (255,0) (9,9)");
    assert_eq!(levels(&graph, 99.0, [1.99, 2.01, 3.0, 9.0]), [199, 40, 60, 80]);
}

#[test]
fn the_eighth_point_returns_to_the_first() {
    let graph = graph("(10,1) (0,1) (0,1) (0,1) (0,1) (0,1) (0,1) (110,2)");
    assert_eq!(levels(&graph, 99.0, [7.0, 8.0, 9.0, 20.0]), [110, 60, 10, 10]);
}

#[test]
fn stairs_do_not_interpolate_and_loops_start_again() {
    let graph = graph("stairs loop (10,2) (90,1) (0,0)");
    assert_eq!(levels(&graph, 4.0, [1.9, 2.1, 2.9, 3.1, 5.5]), [10, 90, 90, 10, 90]);
}

#[test]
fn a_sustain_point_holds_until_key_up_and_an_early_key_up_plays_through_it() {
    let graph = graph("sustain sustain_index=1 (0,2) (200,0) (100,2) (0,0)");
    assert_eq!(levels(&graph, 10.0, [1.0, 9.0, 11.0, 13.0]), [100, 200, 50, 0]);
    assert_eq!(levels(&graph, 0.5, [1.0, 3.0, 5.0]), [100, 50, 0]);
}

#[test]
fn with_both_flags_it_holds_until_key_up_and_then_loops() {
    let graph = graph("sustain loop sustain_index=1 (0,2) (200,2) (0,0)");
    assert_eq!(levels(&graph, 10.0, [9.0, 11.0, 13.0, 14.5]), [200, 100, 100, 150]);
}

#[test]
fn a_dynamic_maps_its_range_and_multiplies_past_it() {
    let factors = Factors { pitch: 4.0, modulation: 0.5 };
    let reversed = Dynamic { graph: Some(4), low: 2048, ..Dynamic::fixed(-1024) };
    assert_eq!(reversed.value(reversed.ends(), |_| 0.25, factors), 1.25);
    assert_eq!(Dynamic { graph: None, ..reversed }.value(reversed.ends(), |_| 0.25, factors), -1.0);
    let both = Dynamic { by_pitch_factor: true, by_mod_factor: true, ..reversed };
    assert_eq!(both.value(reversed.ends(), |_| 0.0, factors), 4.0);
}

#[test]
fn any_graph_survives_its_text_and_any_text_is_survived() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..2000 {
        let mut byte = || if random.bool() { 0 } else { random.u8(..) };
        let graph = Graph {
            points: std::array::from_fn(|_| Point { level: byte(), t: byte() }),
            samples_per_t: u16::from(byte()) * 128,
            sustain_index: byte() % 8,
            sustains: random.bool(),
            loops: random.bool(),
            stair_steps: random.bool(),
        };
        let mut text = graph.to_string().into_bytes();
        assert_eq!(str::from_utf8(&text).unwrap().parse(), Ok(graph));
        let age =
            NoteAge { held: random.f64() * 9.0, since_key_up: random.bool().then(|| random.f64()) };
        assert!((-1e-6..1.000_001).contains(&Curve::new(&graph).level(age)));
        let damaged = random.usize(..text.len());
        text[damaged] = random.u8(..);
        let _ = String::from_utf8_lossy(&text).parse::<Graph>();
    }
}

#[test]
fn times_in_any_form_are_fitted() {
    let graph: Graph = "(0, 500 ms), (255, 1.5s), (0, 0)".parse().unwrap();
    assert_eq!((graph.seconds_to(1), graph.seconds_to(2)), (0.5, 2.0));
    assert_eq!("Duration = 2s (0,1) (255,3) (0,0)".parse(), Ok(graph));
}

#[test]
fn the_fit_is_as_good_as_brute_force() {
    let mut random = fastrand::Rng::with_seed(11);
    for case in 0..40 {
        let scale = [30.0, 400.0, 2000.0, 30_000.0][case % 4];
        let lengths = [(); 3].map(|()| 1.0 + random.f64().powi(2) * scale);
        let duration: f64 = lengths.iter().sum();
        let errors = |unit: u32, ts: [u32; 3]| {
            let segments =
                ts.iter().zip(lengths).map(|(t, length)| (f64::from(t * unit) - length).abs());
            ((f64::from(ts.iter().sum::<u32>() * unit) - duration).abs(), segments.sum::<f64>())
        };
        let mut best = (f64::MAX, f64::MAX);
        for unit in 1..=32_767.min(duration as u32) {
            let [first, second, third] = lengths.map(|length| {
                let keeps_shape = |t: &u32| {
                    (f64::from(t * unit) - length).abs() <= fit::shape_tolerance(duration)
                };
                (1..=255)
                    .take_while(|t| f64::from(t * unit) < 2.0 * duration)
                    .filter(keeps_shape)
                    .collect::<Vec<_>>()
            });
            for (a, b) in first.iter().flat_map(|a| second.iter().map(move |b| (*a, *b))) {
                best = third
                    .iter()
                    .map(|c| errors(unit, [a, b, *c]))
                    .fold(best, |best, fit| if fit < best { fit } else { best });
            }
        }
        let fitted = Graph::default()
            .fitted(&lengths.map(|length| (0, length / SAMPLES_PER_SECOND)))
            .unwrap();
        let found = errors(
            fitted.samples_per_t.into(),
            [0, 1, 2].map(|index| fitted.points[index].t.into()),
        );
        assert!(
            (found.0 - best.0).abs() < 1e-6 && (found.1 - best.1).abs() < 1e-6,
            "{lengths:?}: {found:?}, {best:?}"
        );
    }
}

#[test]
fn an_impossible_graph_is_refused_with_the_limit() {
    let refusals = [
        ("(0,380s) (9,0)", "378.9 s"),
        ("(0,0.01ms) (9,0)", "0.045 ms"),
        ("(0,-1s)", "0 or more"),
        ("(0,0) (1,0) (2,1s)", "end the graph"),
        ("samples_per_t=32768 (0,1)", "0 to 32767"),
        ("samples_per_t=1 (0,256)", "0 to 255"),
        ("(0,1s)(0,1s)(0,1s)(0,1s)(0,1s)(0,1s)(0,1s)(0,1s)(0,1s)", "1 to 8 points"),
    ];
    for (text, limit) in refusals {
        assert!(text.parse::<Graph>().unwrap_err().to_string().contains(limit), "{text}");
    }
}
