//! Times the plugin's whole `process`, through CLAP, at 48 kHz in blocks of 64 samples.
//!
//!     cargo bench --bench process [-- [--paced] CASE]
//!
//! Blocks follow each other at once, unless `--paced` spaces them as a sound card does. That takes a
//! minute and a half for each case.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../tests/product/support/mod.rs"]
mod support;

use std::time::{Duration, Instant};

use support::host::Host;

const BLOCK_FRAMES: usize = 64;
const BLOCK_SECONDS: f64 = BLOCK_FRAMES as f64 / 48_000.0;
/// Each case queues a beat's events at a time. A beat is 180 blocks.
const BEAT_SECONDS: f64 = 0.24;
const BEATS: u8 = 125;
const RUNS: usize = 3;

/// A listing that flushes every queue over and over, and keeps the tone that clocks the noise at
/// the top of its range.
const BUSY_LISTING: &str =
    "REPEAT:FOR I%=1 TO 3:SOUND 16+I%,I%,250+RND(5),1:NEXT:SOUND 16,-15,7,1:UNTIL FALSE";

const BUSY_GRAPH: &str =
    "loop (0,9ms) (255,9ms) (9,9ms) (99,9ms) (0,9ms) (199,9ms) (50,9ms) (200,9ms)";

struct Case {
    name: &'static str,
    set_up: fn() -> Host,
    beat: fn(&mut Host, u8),
}

const CASES: [Case; 11] = [
    Case { name: "idle", set_up: || Host::with(&[]), beat: |_, _| {} },
    Case { name: "three voices and drums", set_up: || Host::with(&[]), beat: band },
    Case { name: "three pulses", set_up: || Host::with(&[]), beat: chord },
    Case { name: "three saws", set_up: || Host::with(&[("part1_waveform", "Saw")]), beat: chord },
    Case { name: "24 voices with graphs", set_up: graphs, beat: big_chord },
    Case { name: "worst with keys", set_up: worst, beat: top_keys_and_noise },
    Case { name: "worst with saws", set_up: worst_with_saws, beat: top_24_keys },
    Case { name: "worst with echoes", set_up: worst_with_echoes, beat: short_top_keys },
    Case { name: "worst with a song", set_up: worst_with_a_song, beat: crowd },
    Case { name: "worst with 16 sounds", set_up: worst_with_a_band, beat: sixteen_channels },
    Case { name: "worst with listings", set_up: worst_with_listings, beat: top_keys_and_noise },
];

fn main() {
    let wanted = std::env::args().skip(1).find(|word| !word.starts_with("--")).unwrap_or_default();
    let is_paced = std::env::args().any(|word| word == "--paced");
    if wanted.is_empty() {
        instance();
    }
    println!("{:<24} {:>18} {:>24}", "% of a block's time", "as timed", "best of each block");
    println!("{:<24} {:>9} {:>8} {:>15} {:>8}", "", "mean", "99.9th", "mean", "99.9th");
    for case in CASES.iter().filter(|case| case.name.contains(&wanted)) {
        let runs = [(); RUNS].map(|()| percentages(case, is_paced));
        // Every run does the same work, so a block's best time is its time without interruption.
        let best = |block: usize| runs.iter().map(|run| run[block]).fold(f64::MAX, f64::min);
        let (mean, near_worst) = summary(runs.concat());
        let (best_mean, best_near_worst) = summary((0..runs[0].len()).map(best).collect());
        println!(
            "{:<24} {mean:>9.4} {near_worst:>8.3} {best_mean:>15.4} {best_near_worst:>8.3}",
            case.name
        );
    }
}

/// Returns the time that each block takes to process, as a percentage of the block's duration.
fn percentages(case: &Case, is_paced: bool) -> Vec<f64> {
    let mut host = (case.set_up)();
    (host.block_frames, host.timings, host.is_paced) = (BLOCK_FRAMES, Some(Vec::new()), is_paced);
    for beat in 0..BEATS {
        (case.beat)(&mut host, beat);
        assert_eq!(host.run(BEAT_SECONDS).is_silent(), case.name == "idle");
    }
    let overhead = clock_overhead();
    let percent =
        |time: &Duration| 100.0 * time.saturating_sub(overhead).as_secs_f64() / BLOCK_SECONDS;
    host.timings.iter().flatten().map(percent).collect()
}

/// Returns the mean and the 99.9th percentile.
fn summary(mut values: Vec<f64>) -> (f64, f64) {
    values.sort_by(f64::total_cmp);
    (values.iter().sum::<f64>() / values.len() as f64, values[values.len() * 999 / 1000])
}

/// Returns the shortest time that the clock reports when nothing is being timed.
fn clock_overhead() -> Duration {
    (0..10_000).map(|_| Instant::now().elapsed()).min().unwrap_or_default()
}

fn instance() {
    let mut first = Host::inactive();
    let started = Instant::now();
    first.activate(48_000.0);
    println!("first activation: {:.1} ms", started.elapsed().as_secs_f64() * 1000.0);

    let before = memory_kib();
    let mut hosts: Vec<Host> = (0..16).map(|_| worst_with_listings()).collect();
    for host in &mut hosts {
        host.press(&[60, 61, 62, 63, 64, 65, 66, 67]).run(0.1);
    }
    match before.zip(memory_kib()) {
        Some((before, after)) => {
            let [reserved, resident] =
                [0, 1].map(|kind| (after[kind] - before[kind]) * 1024.0 / 16e6);
            println!("each instance: {reserved:.2} MB reserved, {resident:.2} MB resident");
        }
        None => println!("memory is measured only on Linux"),
    }
}

fn memory_kib() -> Option<[f64; 2]> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let field = |name| status.split_once(name)?.1.split_whitespace().next()?.parse().ok();
    Some([field("VmData:")?, field("VmRSS:")?])
}

fn chord(host: &mut Host, beat: u8) {
    let chord = [48, 64, 79].map(|key| key + beat % 5);
    host.press(&chord).wait(0.22).lift(&chord);
}

fn band(host: &mut Host, beat: u8) {
    chord(host.midi([0x99, [36, 46, 38, 46][usize::from(beat % 4)], 127]), beat);
}

fn graphs() -> Host {
    let mut host = Host::with(&[("chips", "8"), ("frequency_low", "0.99"), ("level_low", "0.3")]);
    for (number, (id, graph)) in (1..).zip(graph_choices()) {
        host.set(&id, &graph).set_text(&format!("graph{number}"), BUSY_GRAPH);
    }
    host
}

/// Returns the settings that give each of the five dynamics a graph of its own.
fn graph_choices() -> impl Iterator<Item = (String, String)> {
    (1..).zip(["level", "left", "right", "frequency", "width"]).map(|(number, target)| {
        let kind = if number <= 3 { "Graph" } else { "Global" };
        (format!("{target}_graph"), format!("{kind} {number}"))
    })
}

fn big_chord(host: &mut Host, _: u8) {
    host.press(&std::array::from_fn::<_, 24, _>(|voice| 40 + 2 * voice as u8));
}

/// Returns a host with every costly feature on, and the noise transposed up to its fastest rate.
fn worst() -> Host {
    let mut host = graphs();
    let settings = [
        ("output", "Speaker"),
        ("noise_type", "White Tuned"),
        ("noise_transpose", "48"),
        ("part1_pan", "30"),
        ("glide", "100"),
    ];
    for (id, value) in settings {
        host.set(id, value);
    }
    host.controller(1, 127);
    host
}

fn worst_with_saws() -> Host {
    let mut host = worst();
    host.set("part1_waveform", "Saw");
    host
}

fn top_24_keys(host: &mut Host, beat: u8) {
    host.press(&std::array::from_fn::<_, 8, _>(|voice| 104 + voice as u8));
    top_keys_and_noise(host, beat);
}

/// Every stage of the ADSR is short, so each is written at the rate of a slew.
fn worst_with_echoes() -> Host {
    let mut host = worst();
    host.set("attack", "30").set("decay", "90").set("sustain", "50").set("release", "90");
    host.set("echo_time", "1/32").set("echo_repeats", "8").set("echo_spread", "50");
    host
}

/// Plays four keys and four noises for half a beat, and leaves the other channels to their echoes.
fn short_top_keys(host: &mut Host, _: u8) {
    for velocity in [127, 0] {
        for key in 124..128 {
            host.midi([0x99, key, velocity]).midi([0x90, key, velocity]);
        }
        automate(host, 90);
    }
}

fn worst_with_a_song() -> Host {
    let mut host = worst();
    host.set("noise_type", "Drum Kit").set("tone_drums", "On").set("general_midi", "On");
    host.set("priority", "Outer and Arpeggio").set("arp_ticks", "1");
    host
}

/// Plays forty more keys than there are voices, and eight drums that each borrow a tone channel.
fn crowd(host: &mut Host, beat: u8) {
    host.press(&std::array::from_fn::<_, 48, _>(|key| 64 + key as u8));
    for drum in [35, 36, 38, 40, 41, 43, 45, 47] {
        host.midi([0x99, drum, 127]);
    }
    top_keys_and_noise(host, beat);
}

/// Gives every MIDI channel a different sound, each with five graphs and a clock of its own.
fn worst_with_a_band() -> Host {
    let mut host = worst();
    host.set("priority", "Outer").run(0.01);
    let graphs = (1..).zip(graph_choices());
    let graphs: String = graphs
        .map(|(number, (id, graph))| format!("{id} = '{graph}'\ngraph{number} = '{BUSY_GRAPH}'\n"))
        .collect();
    for ordinal in 1..=16 {
        let kind = match ordinal {
            10 => "noise_split = 128\ntone_drums = true".into(),
            _ => format!("mode = '{}'", ["Poly", "Mono", "Unison", "Arpeggio"][ordinal % 4]),
        };
        let timing = format!("envelope_tempo = {}\narp_ticks = {ordinal}", 90 + ordinal);
        let lines = format!("{kind}\n{timing}\nglide = 100\nfrequency_low = 0.99\n{graphs}");
        host.set_text(&format!("channel{ordinal}"), &lines);
    }
    host
}

/// Plays three high keys on each channel, a few samples apart so that no two sounds keep step.
fn sixteen_channels(host: &mut Host, _: u8) {
    for channel in 0..16 {
        for key in if channel == 9 { [36, 38, 45] } else { [96, 103, 110].map(|key| key + channel) }
        {
            host.midi([0x80 + channel, key, 0]).midi([0x90 + channel, key, 127]);
        }
        host.midi([0xb0 + channel, 1, 127]).wait_frames(3);
    }
    automate(host, 179);
}

fn worst_with_listings() -> Host {
    let mut host = worst();
    host.set_text("listing", BUSY_LISTING)
        .set("mode", "Listing")
        .set("noise_channel", "Off")
        .set("part1_transpose", "48");
    host
}

/// Plays the highest keys and noise, under automation.
fn top_keys_and_noise(host: &mut Host, _: u8) {
    for voice in 0..8 {
        host.midi([0x99, 120 + voice, 127]).press(&[120 + voice, 112 + voice]);
    }
    automate(host, 180);
}

/// Moves a parameter and the pitch bend every eight samples, for this many blocks.
fn automate(host: &mut Host, blocks: usize) {
    for step in 0..blocks * 8 {
        let id = ["gain", "part1_detune", "env1_pi1", "part2_pan"][step % 4];
        host.set(id, &format!("-{}", step % 29))
            .midi([0xe0, 0, 64 + step as u8 % 8])
            .wait_frames(8);
    }
}
