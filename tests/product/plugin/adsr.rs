//! The ADSR and the vibrato, over each kind of source.

use clack_extensions::tail::TailLength;

use super::*;

const KEY: u8 = 93;

/// Returns a host for each kind of source, which holds a steady level. Each has these settings.
pub fn over_every_source(settings: &[(&str, &str)]) -> [(&'static str, Host); 6] {
    let with = |own: &[(&str, &str)]| {
        let mut host = Host::with(&[own, settings].concat());
        host.run(0.01);
        host
    };
    let mut table = with(&[("part1_source", "Table")]);
    table.set_text("part1_user_table", "00 00 00 00 00 00 00 00 00 00 FE 00 FD");
    let mut listing = with(&[("mode", "Listing"), ("part1_transpose", "0")]);
    listing.set_text("listing", "SOUND 1,-15,53,-1");
    let mut channel = Host::with(&[]);
    let lines: String = settings.iter().map(|(id, value)| format!("{id} = '{value}'\n")).collect();
    channel.set_text("channel1", &format!("name = 'Own'\n{lines}"));
    [
        ("an envelope", with(&[])),
        ("Fixed", with(&[("part1_source", "Fixed")])),
        ("a table", table),
        ("General MIDI", with(&[("general_midi", "On"), ("channel1_program", "Square Lead")])),
        ("a listing", listing),
        ("a channel's sound", channel),
    ]
}

/// Returns the level around a moment, as a share of a level in dB.
pub fn share_at(audio: &Audio, seconds: f64, full_db: f64) -> f64 {
    10_f64.powf((audio.between(seconds - 0.004, seconds + 0.004).level_db() - full_db) / 20.0)
}

#[test]
fn each_stage_takes_its_time_over_every_source() {
    let settings = [("attack", "200"), ("decay", "400"), ("sustain", "50"), ("release", "1 s")];
    let plain = over_every_source(&[]).map(|(_, mut host)| host.press(&[KEY]).run(0.3).after(0.1));
    for ((name, mut host), plain) in over_every_source(&settings).into_iter().zip(plain) {
        let audio = host.press(&[KEY]).wait(1.0).lift(&[KEY]).run(2.1);
        for (seconds, share) in [
            (0.05, 0.25),
            (0.1, 0.5),
            (0.2, 1.0),
            (0.4, 0.625),
            (0.6, 0.5),
            (0.99, 0.5),
            (1.5, 0.125),
        ] {
            let heard = share_at(&audio, seconds, plain.level_db());
            assert!((heard - share).abs() < 0.02, "{name} is at {heard} after {seconds} s");
        }
        assert!(!audio.between(1.95, 1.96).is_silent() && audio.after(2.003).is_silent(), "{name}");
        assert!(matches!(host.tail(), TailLength::Finite(0)), "{name}");
    }
}

#[test]
fn the_decay_changes_no_sample_at_full_sustain() {
    let play = |(_, mut host): (_, Host)| host.press(&[KEY]).wait(0.2).lift(&[KEY]).run(0.4);
    assert!(over_every_source(&[]).map(play) == over_every_source(&[("decay", "70")]).map(play));
}

#[test]
fn a_release_falls_from_wherever_the_level_is() {
    let mut host = Host::with(&[("attack", "1 s"), ("release", "400")]);
    let audio = host.press(&[KEY]).wait(0.4).lift(&[KEY]).run(0.9);
    assert_near(share_at(&audio, 0.4, 0.0), 0.4, 0.02);
    assert_near(share_at(&audio, 0.6, 0.0), 0.1, 0.01);
}

#[test]
fn in_a_release_tables_sequences_and_graphs_play_on_as_if_the_key_were_held() {
    let mut host = Host::with(&[("release", "10 s"), ("level_graph", "Graph 1")]);
    host.set("part1_source", "Table").set("sequence_step", "5").run(0.01);
    host.set_text("part1_user_table", "00 00 FE 00 FD 0F")
        .set_text("part1_notes", "| 0 4 / 12")
        .set_text("graph1", "sustain sustain_index=0 (255,5ms) (0,0)");
    assert_eq!(host.press(&[72]).wait(0.01).lift(&[72]).run(0.4).tune(0.1), [72, 76, 72, 76]);
}

#[test]
fn a_kits_release_gates_its_drums_and_a_leads_adsr_leaves_them_alone() {
    let play = |settings: &[(&str, &str)], key| {
        let mut host =
            Host::with(&[&[("tone_drums", "On"), ("kick_decay", "400")], settings].concat());
        host.midi([0x99, key, 127]).wait(0.05).midi([0x89, key, 0]).run(0.3)
    };
    for key in [36, 49] {
        let gated = play(&[("release", "20"), ("noise_split", "128")], key);
        assert!(gated.between(0.04, 0.05).peak() > 0.03 && gated.after(0.073).is_silent());
        assert!(
            play(&[("attack", "500"), ("sustain", "0"), ("release", "20")], key) == play(&[], key)
        );
    }
}

#[test]
fn a_note_that_takes_over_a_round_wave_does_not_click() {
    let mut host = Host::with(&[
        ("mode", "Mono"),
        ("part1_waveform", "Sine"),
        ("attack", "25"),
        ("release", "200"),
    ]);
    for key in 40..52 {
        host.press(&[key]).wait(0.0531).lift(&[key]);
    }
    let audio = host.run(0.7);
    let steps = audio.left.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    assert!(steps.fold(0.0, f32::max) < audio.peak() as f32 / 4.0);
}

#[test]
fn on_a_real_chip_a_short_attack_loses_no_tick() {
    let play =
        |attack| Host::with(&[("real_chip", "On"), ("attack", attack)]).press(&[KEY]).run(0.05);
    assert!(play("2") == play("0"));
}

#[test]
fn every_note_of_a_line_has_its_attack_unless_it_is_slurred() {
    for (legato, share) in [("Off", 0.25), ("On", 1.0)] {
        let mut host = Host::with(&[("mode", "Mono"), ("legato", legato), ("attack", "200")]);
        let audio = host.press(&[KEY]).wait(0.3).press(&[KEY + 2]).run(0.4);
        assert_near(share_at(&audio, 0.35, audio.between(0.25, 0.3).level_db()), share, 0.02);
    }
}

/// Key 0's wave stays flat for 61 ms at a time, so between its edges any step comes from the level.
#[test]
fn sweeping_a_control_makes_no_click() {
    for (id, ends) in [
        ("attack", [0, 5000]),
        ("decay", [0, 10_000]),
        ("sustain", [0, 100]),
        ("release", [0, 10_000]),
    ] {
        let mut host =
            Host::with(&[("attack", "20"), ("decay", "30"), ("sustain", "50"), ("release", "30")]);
        host.press(&[0]);
        for step in 0..11 {
            if step == 8 {
                host.lift(&[0]);
            }
            host.wait(0.005).set(id, &ends[step % 2].to_string());
        }
        let audio = host.run(0.06);
        let steps = audio.left.windows(2).map(|pair| (pair[1] - pair[0]).abs());
        assert!(steps.fold(0.0, f32::max) < 0.125 / 10.0 && audio.peak() > 0.02, "{id}");
    }
}

#[test]
fn a_fade_has_no_zipper() {
    for release in ["100", "1000"] {
        let mut host = Host::with(&[("release", release), ("part1_waveform", "Sine")]);
        let audio = host.press(&[57]).wait(0.02).lift(&[57]).run(0.11).after(0.02);
        // The level is written 1,500 times a second, which would put a line on each side of that rate.
        let zipper = audio.amplitude_at(1500.0 - 220.0) / audio.amplitude_at(220.0);
        assert!(20.0 * zipper.log10() < -44.0, "{release}: {zipper}");
    }
}

/// Returns how far the pitch strays from its mean, in cents, over a cycle of the default vibrato.
fn vibrato_cents(audio: &Audio, from: f64) -> f64 {
    let keys = (0..46).map(|step| from + 0.004 * f64::from(step));
    let keys: Vec<_> = keys.map(|at| audio.between(at, at + 0.004).key()).collect();
    let [low, high] = [f64::min, f64::max].map(|pick| keys.iter().copied().reduce(pick).unwrap());
    50.0 * (high - low)
}

#[test]
fn the_vibrato_fades_in_over_every_source_and_the_wheel_adds_to_it() {
    for (name, mut host) in over_every_source(&[("vibrato", "60"), ("vibrato_delay", "2 s")]) {
        let audio = host.press(&[KEY]).wait(2.3).controller(1, 127).run(2.6);
        for (from, cents) in [(0.02, 2.0), (0.91, 15.0), (2.05, 30.0), (2.35, 80.0)] {
            let heard = vibrato_cents(&audio, from);
            assert!((heard - cents).abs() < 2.5, "{name} has {heard} cents after {from} s");
        }
    }
}
