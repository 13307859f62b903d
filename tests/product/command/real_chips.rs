//! Frames, loops, tags and discs. `tests/machine` boots the discs.

use midly::MetaMessage::{Copyright, Marker, TrackName};

use super::errors::assert_refused;
use super::vgm::{A440, BBC_CLOCK, Log, QUARTER_SECOND, SECOND_CHIP, tag_of, vgm, word};
use super::*;

pub const FIXED: &str = "--set=part1_source=Fixed";

pub fn track(events: Vec<Vec<TrackEvent>>) -> Folder {
    Folder::with(midi_file(Format::SingleTrack, METRICAL, vec![events.concat()]))
}

pub fn controller(number: u8, value: u8) -> Vec<TrackEvent<'static>> {
    let message = MidiMessage::Controller { controller: number.into(), value: value.into() };
    vec![TrackEvent { delta: 0.into(), kind: TrackEventKind::Midi { channel: 0.into(), message } }]
}

pub fn marker(name: &'static str) -> Vec<TrackEvent<'static>> {
    vec![meta(0, Marker(name.as_bytes()))]
}

/// A quarter of a second each: C, then E and G in a loop, and then a D that the loop leaves out.
fn looping_song() -> Folder {
    track(vec![
        melody(0, &[60]),
        marker("loopStart"),
        melody(0, &[64, 67]),
        marker("[Loop End]"),
        melody(0, &[62]),
    ])
}

#[test]
fn frames_are_whole_and_do_not_drift_and_no_short_note_is_lost() {
    let blips = (0..400).map(|count| {
        vec![note(76, 0, 60 + (count % 12) as u8, 127), note(1, 0, 60 + (count % 12) as u8, 0)]
    });
    let folder = track(blips.collect());
    for (rate, frame) in [("50", 882), ("60", 735), ("100", 441)] {
        assert_eq!(folder.render_to("out.vgm", &["--frames", rate, FIXED]), "");
        let bytes = folder.read("out.vgm");
        let log = Log::read(&bytes);
        assert_eq!(
            (word(&bytes, 0x24).to_string(), word(&bytes, 0x18) as u64 % frame),
            (rate.into(), 0)
        );
        assert!(log.writes.iter().all(|(sample, ..)| sample % frame == 0));
        let starts: Vec<_> = log.writes.iter().filter(|(.., byte)| byte & 0x9f == 0x90).collect();
        assert_eq!(starts.len(), 400);
        for (count, (sample, ..)) in (0..).zip(starts) {
            assert_near(
                *sample as f64,
                f64::from(77 * count + 76) * 220.5,
                frame as f64 / 2.0 + 1.0,
            );
        }
    }
}

#[test]
fn a_listing_is_the_same_on_frames_at_100_hz() {
    let folder = Folder::with(std::fs::read(project_file("examples/drums.bas")).unwrap());
    folder.render_to("exact.vgm", &[]);
    folder.render_to("framed.vgm", &["--frames", "100"]);
    let [exact, framed] = ["exact.vgm", "framed.vgm"].map(|name| Log::read(&folder.read(name)));
    assert!(
        (0..300).all(|tick| exact.channels_at(441 * tick, 0) == framed.channels_at(441 * tick, 0))
    );
}

#[test]
fn markers_or_cc_111_make_a_vgm_loop() {
    let by_controller = track(vec![melody(0, &[60]), controller(111, 0), melody(0, &[64, 67])]);
    for (folder, flags) in
        [(looping_song(), &[FIXED][..]), (by_controller, &[FIXED, "--frames=100"])]
    {
        folder.render_to("out.vgm", flags);
        let bytes = folder.read("out.vgm");
        assert_eq!([word(&bytes, 0x18), word(&bytes, 0x20)], [33_075, 22_050]);
        folder.write("input", bytes);
        assert_eq!(folder.render(&["--loops", "3"]).tune(0.25), [60, 64, 67, 64, 67, 64, 67]);
    }
}

#[test]
fn a_loop_starts_alike_each_time_with_its_held_note_and_its_volume() {
    let folder = track(vec![
        vec![note(0, 0, 60, 127), meta(50, Marker(b"loopStart")), note(50, 0, 60, 0)],
        controller(7, 64),
        melody(0, &[67]),
    ]);
    folder.render_to("loop.vgm", &[FIXED]);
    let from_midi = folder.render(&[FIXED, "--loops", "2"]);
    folder.write("input", folder.read("loop.vgm"));
    for audio in [from_midi, folder.render(&["--loops", "2"])] {
        assert_eq!(audio.tune(0.25), [60, 60, 67, 60, 67]);
        assert_eq!(
            [0.3, 0.55, 0.8].map(|from| audio.between(from, from + 0.15).attenuation()),
            [0, 6, 0]
        );
    }
}

#[test]
fn a_fade_follows_the_last_whole_loop_and_without_flags_the_whole_file_plays() {
    let folder = looping_song();
    assert_eq!(folder.render(&[FIXED]).tune(0.25), [60, 64, 67, 62]);
    let audio = folder.render(&[FIXED, "--loops", "2", "--fade", "1"]);
    assert_eq!((audio.seconds(), audio.left.last()), (2.25, Some(&0.0)));
    assert_near(audio.between(1.05, 1.2).level_db(), 0.0, 0.2);
    assert_near(audio.between(1.72, 1.78).level_db(), -6.0, 0.3);
    assert!(
        Folder::with(song(&[60])).render_to("out.wav", &["--fade", "2"]).contains("has no loop")
    );
}

#[test]
fn a_loop_that_ends_before_it_starts_is_ignored_with_a_warning() {
    let folder =
        track(vec![marker("loopEnd"), melody(0, &[60]), marker("loopStart"), melody(0, &[62])]);
    assert!(folder.render_to("out.vgm", &[]).contains("is ignored"));
    assert_eq!(word(&folder.read("out.vgm"), 0x1c), 0);
}

#[test]
fn the_title_and_author_come_from_the_file_or_the_flags() {
    let folder = track(vec![
        vec![meta(0, TrackName(b"F\xfcr Elise ")), meta(0, Copyright(b"Ludwig"))],
        melody(0, &[60]),
    ]);
    let names = |flags: &[&str]| {
        folder.render_to("out.vgm", flags);
        let tag = tag_of(&folder.read("out.vgm"));
        [0, 6].map(|place| tag[place].clone())
    };
    assert_eq!(names(&[]), ["Für Elise", "Ludwig"]);
    assert_eq!(names(&["--author", "Me"]), ["Für Elise", "Me"]);
    assert_eq!(names(&["--author", "古代", "--frames", "50"])[1], "古代 ");
    names(&["--author", "Me"]);
    let before = folder.read("out.vgm");
    folder.write("input", &before);
    assert_eq!(names(&["--title", "Again"]), ["Again", "Me"]);
    assert_eq!(Log::read(&folder.read("out.vgm")).writes, Log::read(&before).writes);
    folder.write("input", song(&[60]));
    assert_eq!(names(&[]), ["input", "Unknown"]);
}

#[test]
fn notes_that_move_up_are_counted() {
    let folder = Folder::with(song(&[33, 46, 47]));
    let moved_up = "2 notes that are too low for the chip are moved up by octaves";
    for (output, place) in [("out.vgm", "in the VGM"), ("out.ssd", "on the disc")] {
        assert_eq!(folder.render_to(output, &[]), format!("warning: {place}, {moved_up}\n"));
    }
    assert_eq!(folder.render_to("out.wav", &[]), "");
}

#[test]
fn one_line_says_how_an_export_will_sound_different() {
    let folder = track(vec![melody(0, &[40]), controller(11, 90), melody(0, &[60])]);
    let flags = ["--set=part1_pan=30", "--set=width_high=0.25", "--set=output=Board"];
    assert_eq!(
        folder.render_to("out.vgm", &flags),
        "warning: in the VGM, the sound is mono, pulse waves become square waves, fades move in \
         2 dB steps, the tone is brighter without the output filter, and 1 note that is too low \
         for the chip is moved up by octaves\n\
         warning: --set part1_pan, --set width_high and --set output have no effect on a VGM\n"
    );
}

#[test]
fn a_presets_gain_and_a_steady_volume_get_no_warning_nor_does_its_filter_on_a_disc() {
    let folder = track(vec![controller(7, 100), melody(0, &[60])]);
    folder.write("a.toml", "format = 1\ngain = \"3 dB\"\noutput = \"Board\"\n");
    assert_eq!(folder.render_to("out.ssd", &["--preset=a.toml"]), "");
    assert_eq!(folder.render_to("out.vgm", &["--preset=a.toml", "--set=output=Clean"]), "");
}

#[test]
fn flags_that_an_output_has_no_use_for_are_named_in_one_line() {
    let folder = Folder::with(song(&[60]));
    for (output, flags, warning) in [
        ("out.vgm", &["--bits=16"][..], "--bits has no effect on a VGM"),
        ("out.ssd", &["--set=output=Board"], "--set output has no effect on a disc"),
        ("out.wav", &["--title=A", "--author=B"], "--title and --author have no effect on a WAV"),
        (
            "out.vgz",
            &["--rate=8000", "--bits=16", "--set=gain=3"],
            "--rate, --bits and --set gain have no effect on a VGM",
        ),
    ] {
        assert_eq!(folder.render_to(output, flags), format!("warning: {warning}\n"));
    }
}

#[test]
fn a_vgm_that_is_put_on_frames_is_said_to_lose_its_stereo() {
    let folder = Folder::with(vgm(&[], &[&A440, &[0x4f, 0xf0], &QUARTER_SECOND]));
    assert_eq!(folder.render_to("out.vgm", &[]), "");
    let warning = folder.render_to("out.vgm", &["--frames=50"]);
    assert_eq!(warning, "warning: in the VGM, the sound is mono\n");
}

#[test]
fn a_disc_is_made_from_midi_a_listing_or_a_vgm_and_boots_by_itself() {
    let sega = vgm(&[(0x0c, 3_579_545)], &[&A440, &QUARTER_SECOND]);
    let idle_second_chip = vgm(&[(0x0c, BBC_CLOCK | SECOND_CHIP)], &[&A440, &QUARTER_SECOND]);
    for input in [song(&[60]), b"SOUND 1,-15,53,5".into(), sega, idle_second_chip] {
        let folder = Folder::with(input);
        assert_eq!(folder.render_to("out.ssd", &["--title", "Twelve letters or more"]), "");
        let disc = folder.read("out.ssd");
        assert_eq!(
            (&disc[..8], &disc[256..260], disc[262] >> 4),
            (&b"Twelve l"[..], &b"ette"[..], 3)
        );
        assert_eq!(folder.run(&["programs", "out.ssd"]).stdout, "$.PLAYER\n");
    }
}

#[test]
fn what_a_disc_cannot_hold_is_refused_with_what_it_could() {
    let two_chips = vgm(
        &[(0x0c, BBC_CLOCK | SECOND_CHIP)],
        &[&A440, &QUARTER_SECOND, &[0x30, 0x90], &QUARTER_SECOND],
    );
    assert_refused(
        &Folder::with(two_chips),
        &["input", "-o", "out.ssd"],
        "would fit: use --seconds 0.2",
    );

    let folder = Folder::with("REPEAT SOUND 16+RND(3),-RND(15),RND(255),1:UNTIL 0");
    let refusal = folder.run(&["render", "input", "-o", "out.ssd", "--seconds", "200"]).stderr;
    let seconds = refusal.trim().rsplit_once("use --seconds ").expect(&refusal).1;
    assert!(!folder.path("out.ssd").exists());
    assert_eq!(folder.render_to("out.ssd", &["--seconds", seconds]), "");
}

#[test]
fn a_flag_for_another_kind_of_output_is_refused() {
    let folder = looping_song();
    for (output, flags, cause) in [
        ("out.ssd", &["--set=chips=2"][..], "use --set chips=1"),
        ("out.ssd", &["--frames=50"], "always plays at --frames 100"),
        ("out.vgm", &["--frames=25"], "50, 60 or 100"),
        ("out.vgm", &["--loops=2"], "--loops needs a .wav"),
        ("out.wav", &["--frames=50"], "--frames needs a .vgm"),
        ("out.wav", &["--loops=0"], "--loops"),
        ("out.wav", &["--loops=999999"], "the limit is 21600"),
        ("out.wav", &["--fade=-1"], "from 0 to"),
        ("out.wav", &["--loops=2", "--seconds=1"], "give one"),
    ] {
        assert_refused(&folder, &[&["input", "-o", output], flags].concat(), cause);
    }
}

#[test]
fn a_wave_becomes_a_square_and_one_line_says_so() {
    let folder = Folder::with(song(&[60]));
    folder.render_to("square.vgm", &[]);
    let warning = folder.render_to("out.vgm", &["--set=part1_waveform=Saw"]);
    assert!(
        warning.starts_with("warning: in the VGM, all waves become square waves\n"),
        "{warning}"
    );
    assert_eq!(folder.read("out.vgm"), folder.read("square.vgm"));
}

#[test]
fn the_adsr_and_the_echo_reach_a_vgm_in_the_chips_steps() {
    let folder = Folder::with(song(&[60]));
    let flags = ["attack=100", "release=200", "echo_time=1/4", "echo_repeats=1", "real_chip=On"];
    let flags = flags.map(|setting| format!("--set={setting}"));
    assert_eq!(folder.render_to("out.vgm", &flags.each_ref().map(String::as_str)), "");
    let audio = Folder::with(folder.read("out.vgm")).render(&[]);
    let steps = |tick: u32| {
        let start = f64::from(tick) / 100.0;
        audio.between(start + 0.002, start + 0.0096).attenuation()
    };
    assert_eq!([2, 5, 15, 35, 48].map(steps), [6, 3, 0, 6, 15]);
    assert_eq!([52, 55, 65, 85].map(steps), [9, 6, 3, 9]);
}
