//! Envelopes, tables, sequences and graphs that follow the host's tempo.

use super::*;

/// Each of these plays its key and then a much higher note, for half a second each, again and again.
fn see_saws() -> [(&'static str, Host); 4] {
    let mut by_envelope = Host::with(&[("env1_t", "25"), ("env1_pn1", "2")]);
    by_envelope.set("env1_pi2", "48").set("env1_pn2", "1").set("env1_pn3", "1");
    let [mut by_table, mut by_sequence, mut by_graph] = [(); 3].map(|()| Host::with(&[]));
    by_table.set_text("part1_user_table", &format!("FE {}{}", "E0 ".repeat(25), "70 ".repeat(25)));
    by_table.set("part1_source", "Table").set("part1_transpose", "5");
    by_sequence.set_text("part1_notes", "| 0 12").set("sequence_step", "25");
    by_graph.set_text("graph1", "loop stairs (0,500ms) (255,500ms) (0,0)");
    by_graph.set("frequency_graph", "Graph 1").set("frequency_low", "1").set("frequency_high", "2");
    [("envelope", by_envelope), ("table", by_table), ("sequence", by_sequence), ("graph", by_graph)]
}

/// Checks that the pitch is low until this time and high after it, to within a few milliseconds.
fn assert_rises_at(audio: &Audio, seconds: f64, name: &str) {
    let before = audio.between(seconds - 0.02, seconds - 0.003).key();
    let after = audio.between(seconds + 0.004, seconds + 0.02).key();
    assert!((before - 81.0).abs() < 0.1 && after > 90.9, "{name}: {before}, {after}");
}

#[test]
fn all_four_stay_on_the_hosts_beat_for_thirty_beats() {
    for (written, tempo, beat) in [("Off", 137.0, 0.5), ("120", 137.0, 60.0 / 137.0)] {
        for (name, mut host) in see_saws() {
            host.activate(8000.0).transport = Some((tempo, 0.0));
            let audio = host.set("envelope_tempo", written).press(&[81]).run(32.0 * beat);
            assert_rises_at(&audio, 31.0 * beat, name);
        }
    }
}

#[test]
fn a_change_of_tempo_goes_on_from_where_the_note_had_got_to() {
    for (name, mut host) in see_saws() {
        host.transport = Some((120.0, 0.0));
        host.set("envelope_tempo", "120").press(&[81]).run(2.21);
        // 0.58 of the beat is left, which takes as many seconds at 60 BPM.
        host.transport = Some((60.0, 4.42));
        let audio = host.run(0.7);
        assert_near(audio.between(0.0, 0.55).key(), 81.0, 0.01);
        assert_rises_at(&audio, 0.58, name);
    }
}

#[test]
fn drums_keep_their_length() {
    let crash = |written| {
        let mut host = Host::with(&[("envelope_tempo", written), ("tone_drums", "On")]);
        host.midi([0x99, 49, 127]).midi([0x99, 36, 127]).run(1.0)
    };
    assert!(crash("40") == crash("Off"));
}
