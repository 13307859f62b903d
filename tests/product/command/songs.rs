//! Whole songs: more notes than voices, chosen channels, and tunings from files.

use super::vgm::Log;
use super::*;

/// Plays each key on its own MIDI channel, from its given tick until tick 100.
fn chord(starts: &[(u32, u8)]) -> Folder {
    let track = |(channel, &(start, key))| {
        vec![note(start, channel, key, 127), note(100 - start, channel, key, 0)]
    };
    Folder::with(midi_file(Format::Parallel, METRICAL, (0..).zip(starts).map(track).collect()))
}

#[test]
fn one_line_counts_the_lost_notes_and_its_advice_works() {
    let folder = chord(&[(0, 48), (0, 55), (0, 60), (0, 64), (50, 72)]);
    assert_eq!(
        folder.render_to("out.wav", &[]),
        "warning: 1 of 5 notes was cut short, and 1 never sounded, because there were too few voices; --set chips=2 \
         plays them all, and --preset \"General MIDI\" is made for whole songs\n"
    );
    for flag in [
        "--set=chips=2",
        "--preset=General MIDI",
        "--channels=1-3",
        "--set=priority=Outer and Arpeggio",
    ] {
        assert_eq!(folder.render_to("out.wav", &[flag]), "", "{flag}");
    }
    assert!(
        folder
            .render_to("out.vgm", &["--set=mode=Mono"])
            .contains("\"General MIDI\" --set chips=2 keeps the highest and the lowest key")
    );
}

#[test]
fn legato_and_a_note_that_fades_by_itself_are_no_loss() {
    let legato =
        vec![note(0, 0, 60, 127), note(48, 0, 62, 127), note(2, 0, 60, 0), note(50, 0, 62, 0)];
    let folder = Folder::with(midi_file(Format::SingleTrack, METRICAL, vec![legato]));
    for flags in
        [&["--set=mode=Mono"][..], &["--set=env1_ad=-60", "--set=env1_ald=0", "--set=env1_as=-9"]]
    {
        assert_eq!(folder.render_to("out.wav", flags), "");
    }
}

#[test]
fn each_line_stays_on_its_channel() {
    let tracks = vec![
        melody(0, &[72, 84, 71, 76]),
        melody(1, &[48, 60, 50, 55]),
        melody(2, &[64, 62, 67, 65]),
    ];
    let folder = Folder::with(midi_file(Format::Parallel, METRICAL, tracks));
    folder.render_to("out.vgm", &["--set=priority=Outer"]);
    let log = Log::read(&folder.read("out.vgm"));
    let key =
        |period: u16| (69.0 + 12.0 * (125_000.0 / 440.0 / f64::from(period)).log2()).round() as u8;
    let mut lines = [1, 2, 3].map(|channel| {
        [0, 1, 2, 3].map(|beat| key(log.channels_at(5000 + 11_025 * beat, 0)[channel].0))
    });
    lines.sort();
    assert_eq!(lines, [[48, 60, 50, 55], [64, 62, 67, 65], [72, 84, 71, 76]]);
}

#[test]
fn channels_picks_the_parts_and_keeps_the_length() {
    let folder = Folder::with(band());
    assert_eq!(folder.render(&["--channels", "1, 3"]).between(0.0, 0.25).keys(), [60, 67]);
    assert!(
        folder.render_to("out.wav", &["--channels", "16"]).contains("those channels have no notes")
    );
    assert_near(folder.wav("out.wav").seconds(), 0.5, 0.011);
    for list in ["0", "17", "", "3-1", "drums", "-1"] {
        let outcome = folder.run(&["render", "input", "-o", "bad.wav", "--channels", list]);
        assert!(!outcome.succeeded && outcome.stderr.contains("from 1 to 16"), "{list}");
    }
}

#[test]
fn a_scale_file_tunes_a_song_and_a_bad_one_names_its_line() {
    let folder = Folder::with(song(&[61]));
    folder.write("a.scl", b"! a.scl\r\nQuinte pythagoricienne \xe9\r\n2\r\n3/2 fifth\r\n2\r\n");
    assert_near(folder.render(&["--set", "scale=@a.scl"]).between(0.0, 0.25).key(), 67.02, 0.002);
    folder.write("bad.scl", "Bad\n2\n3/2\noctave\n");
    let arguments = ["input", "-o", "bad.wav", "--set", "scale=@bad.scl"];
    errors::assert_refused(&folder, &arguments, "line 4: expected pitch 2 of 2");
    folder.write("bad.scl", "\r\n");
    errors::assert_refused(&folder, &arguments, "bad.scl: the file is empty");
}

#[test]
fn a_key_that_never_has_its_turn_or_is_always_under_a_drum_never_sounded() {
    let crowd = chord(&[(80, 48), (80, 60), (80, 62), (80, 64), (80, 65), (80, 84)]);
    let warning = crowd.render_to("out.wav", &["--set=priority=Outer and Arpeggio"]);
    assert!(warning.contains("2 of 6 notes never sounded"), "{warning}");
    let track = [(0, 48, 127), (0, 64, 127), (0, 84, 127), (20, 48, 0), (0, 64, 0), (0, 84, 0)];
    let tracks = vec![
        track.map(|(delta, key, velocity)| note(delta, 0, key, velocity)).into(),
        melody(9, &[45]),
    ];
    let folder = Folder::with(midi_file(Format::Parallel, METRICAL, tracks));
    assert!(
        folder
            .render_to("out.wav", &["--set=tone_drums=On"])
            .contains("1 of 3 notes never sounded")
    );
    assert_eq!(folder.render_to("out.wav", &["--set=tone_drums=On", "--set=chips=2"]), "");
}

#[test]
fn keys_that_an_arpeggio_never_reaches_are_counted() {
    let folder = chord(&[60, 62, 64, 66, 68, 70, 72, 74].map(|key| (76, key)));
    let warning = folder.render_to("out.wav", &["--set=mode=Arpeggio", "--set=arp_ticks=5"]);
    assert!(
        warning.contains("5 of 8 notes never sounded") && warning.contains("arp_ticks"),
        "{warning}"
    );
    assert_eq!(folder.render_to("out.wav", &["--set=mode=Arpeggio", "--set=arp_ticks=1"]), "");
}

#[test]
fn multi_mode_needs_a_chip_for_each_key_of_its_busiest_part() {
    let tracks = [(0, 50), (0, 70), (1, 55), (1, 75), (2, 60), (2, 80)]
        .map(|(channel, key)| melody(channel, &[key]));
    let folder = Folder::with(midi_file(Format::Parallel, METRICAL, tracks.into()));
    let warning = folder.render_to("out.wav", &["--set=mode=Multi"]);
    assert!(warning.ends_with("; --set chips=2 plays them all\n"), "{warning}");
    assert_eq!(folder.render_to("out.wav", &["--set=mode=Multi", "--set=chips=2"]), "");
}

#[test]
fn multi_mode_does_not_warn_of_a_channel_that_it_plays_as_drums() {
    let on_channel_6 = |message| TrackEvent {
        delta: 0.into(),
        kind: TrackEventKind::Midi { channel: 5.into(), message },
    };
    let drum_bank = vec![
        on_channel_6(MidiMessage::Controller { controller: 0.into(), value: 120.into() }),
        on_channel_6(MidiMessage::ProgramChange { program: 0.into() }),
    ];
    for (setup, split) in [(drum_bank, "--set=noise_split=0"), (Vec::new(), "--set=noise_split=40")]
    {
        let folder = real_chips::track(vec![setup, melody(5, &[38])]);
        assert_eq!(folder.render_to("out.wav", &["--set=mode=Multi", split]), "");
    }
}

#[test]
fn a_key_that_a_mono_channel_replaces_is_no_loss() {
    let overlapping =
        vec![note(0, 0, 60, 127), note(50, 0, 64, 127), note(50, 0, 60, 0), note(0, 0, 64, 0)];
    let folder = real_chips::track(vec![real_chips::controller(126, 1), overlapping]);
    assert_eq!(folder.render_to("out.wav", &[]), "");
    assert_eq!(folder.wav("out.wav").between(0.3, 0.5).keys(), [64]);
}
