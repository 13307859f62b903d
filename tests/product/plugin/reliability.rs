//! Properties that hold for any playing, and over a long time.

use fastrand::Rng;

use super::random_play::{let_go, load_band, load_texts, perform};
use super::*;

/// The time that a sound may last after its key is released: an envelope step of 127 ticks that is
/// under way, then the slowest release, then a filter's ringing.
const MAX_RELEASE_SECONDS: f64 = 1.27 + 1.27 + 0.5;

/// The longest echo is eight repeats of two beats, at the slowest tempo that is played here.
const MAX_ECHO_SECONDS: f64 = 8.0 * 2.0 * 60.0 / 40.0;

/// Plays at random for a second. Now and then it first changes the transport or loads a state.
/// A host that has a band also has that changed often.
fn random_second(
    host: &mut Host,
    params: &[crate::support::host::Param],
    random: &mut Rng,
) -> Audio {
    match random.u8(..12) {
        0 => load_texts(host, random),
        2..6 if has_band(host) => load_band(host, random),
        1 => {
            host.transport =
                random.bool().then(|| (random.f64() * 200.0 + 40.0, random.f64() * 64.0))
        }
        _ => {}
    }
    perform(host, params, random, 1.0);
    let audio = host.run(1.0);
    assert!(audio.samples().all(f32::is_finite));
    audio
}

fn has_band(host: &mut Host) -> bool {
    host.save()["fields"]["channel16"] != ""
}

/// Half of the seeds start with the settings for a whole song, which random automation seldom
/// reaches by chance. A third of them have a band, and a fifth start with an echo.
fn host_for(seed: u64) -> Host {
    let priority = ["Outer", "Outer and Arpeggio"][seed as usize / 2 % 2];
    let for_songs = [("priority", priority), ("general_midi", "On"), ("tone_drums", "On")];
    let mut host = Host::with(if seed.is_multiple_of(2) { &[] } else { &for_songs });
    host.set("echo_time", if has_echo(seed) { "1/16" } else { "Off" }).run(0.01);
    if seed % 3 == 1 {
        load_band(host.set_text("channel16", "name = 'Spare'"), &mut Rng::with_seed(!seed));
    }
    host
}

fn has_echo(seed: u64) -> bool {
    seed % 5 == 1
}

#[test]
fn after_any_playing_letting_go_brings_exact_silence() {
    let mut heard = 0;
    for seed in 0..600 {
        let (mut host, mut random) = (host_for(seed), Rng::with_seed(seed));
        let mut params = host.activate(8000.0).params();
        // Only the seeds that may have a long echo are given the time for one.
        params.retain(|param| has_echo(seed) || param.name != "Echo Time");
        load_texts(&mut host, &mut random);
        heard +=
            (0..4).filter(|_| !random_second(&mut host, &params, &mut random).is_silent()).count();
        let_go(&mut host);
        let tail = MAX_RELEASE_SECONDS + if has_echo(seed) { MAX_ECHO_SECONDS } else { 0.0 };
        assert!(host.run(tail + 0.5).after(tail).is_silent(), "seed {seed}");
    }
    assert!(heard > 1920, "{heard}");
}

#[test]
fn the_output_is_the_same_for_any_block_size() {
    for seed in 0..36 {
        let play = |block_frames| {
            let (mut host, mut random) = (host_for(seed), Rng::with_seed(seed));
            let params = host.activate(22_050.0).params();
            host.block_frames = block_frames;
            load_texts(&mut host, &mut random);
            [(); 2].map(|()| random_second(&mut host, &params, &mut random))
        };
        let usual = play(256);
        for block_frames in [1, 37, 16_384] {
            assert!(play(block_frames) == usual, "seed {seed}, blocks of {block_frames}");
        }
    }
}

#[test]
fn sixteen_instances_do_not_affect_each_other() {
    let start = |seed: u64| {
        let mut host = Host::with(&[]);
        let params = host.activate([44_100.0, 16_000.0][seed as usize % 2]).params();
        (host, params, Rng::with_seed(seed))
    };
    let mut together: Vec<_> = (0..16).map(start).collect();
    let seconds = [(); 3].map(|()| {
        together
            .iter_mut()
            .map(|(host, params, random)| random_second(host, params, random))
            .collect::<Vec<_>>()
    });
    drop(together);
    for seed in 0..16 {
        let (mut host, params, mut random) = start(seed);
        for second in &seconds {
            assert!(
                random_second(&mut host, &params, &mut random) == second[seed as usize],
                "seed {seed}"
            );
        }
    }
}

#[test]
fn an_hour_of_random_playing_loads_and_rate_changes_leaves_it_as_new() {
    let (mut host, mut random) = (Host::with(&[]), Rng::with_seed(1982));
    let (params, defaults) = (host.params(), host.save());
    for minute in 0..60 {
        host.activate([8000.0, 44_100.0, 11_025.0, 22_050.0, 1000.0, 48_000.0][minute % 6])
            .load(&defaults);
        for _ in 0..60 {
            host.block_frames = random.usize(16..2000);
            random_second(&mut host, &params, &mut random);
        }
    }
    host.load(&defaults).sysex(&[0x7e, 0x7f, 0x09, 0x01]).run(1.0);
    assert!(
        host.press(&[60, 67])
            .run(0.5)
            .largest_difference(&Host::with(&[]).press(&[60, 67]).run(0.5))
            < 1e-6
    );
}

#[test]
fn after_an_hour_a_held_note_has_not_drifted_in_pitch_offset_or_timing() {
    // The trill spends half a second on each of two keys, at a sample rate where a tick is not a
    // whole number of samples.
    let trill = [
        ("env1_t", "25"),
        ("env1_pi1", "0"),
        ("env1_pn1", "2"),
        ("env1_pi2", "48"),
        ("env1_pn2", "1"),
        ("env1_pn3", "1"),
    ];
    let mut host = Host::with(&trill);
    host.activate(22_050.0).press(&[81]).block_frames = 4096;
    for _ in 0..60 {
        host.run(60.0);
    }
    let audio = host.run(1.0);
    assert_near(audio.between(0.01, 0.49).key(), 81.0, 0.001);
    assert_near(audio.between(0.1, 0.4).mean(), 0.0, 1e-4);
    assert_near(audio.between(0.495, 0.5).key(), 81.0, 0.05);
    assert_near(audio.between(0.5007, 0.504).key(), 93.0, 0.05);
    assert!(host.lift(&[81]).run(2.0).after(1.5).is_silent());
}

/// macOS gives a thread 512 KiB of stack, some of which the host has already used.
#[test]
fn the_plugin_runs_on_a_thread_with_256_kib_of_stack() {
    let play = || {
        let (mut host, mut random) = (host_for(1), Rng::with_seed(1));
        let params = host.activate(22_050.0).params();
        load_texts(&mut host, &mut random);
        random_second(host.reset(), &params, &mut random)
    };
    let small = std::thread::Builder::new().stack_size(256 << 10).spawn(play).unwrap();
    assert!(small.join().unwrap() == play());
}
