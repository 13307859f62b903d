//! Rendering MIDI files.

use std::process::Stdio;

use midly::Fps;

use super::*;

const NO_RELEASE: [&str; 2] = ["--set", "part1_source=fixed"];

#[test]
fn a_song_is_stereo_48_khz_24_bit_and_ends_with_its_sound() {
    let folder = Folder::with(song(&[60, 64, 67]));
    assert_eq!(folder.render_to("out.wav", &[]), "");
    let spec = hound::WavReader::open(folder.path("out.wav")).unwrap().spec();
    assert_eq!((spec.sample_rate, spec.bits_per_sample), (48_000, 24));
    let audio = folder.wav("out.wav");
    assert_near(audio.seconds(), 0.79, 0.011);
    assert_eq!((audio.between(0.3, 0.5).keys(), audio.left.last()), (vec![64], Some(&0.0)));
}

#[test]
fn rate_bits_and_seconds_are_exact() {
    let folder = Folder::with(song(&[69]));
    for (bits, rate, seconds, frames) in
        [("16", "22050", "0.1", 2205), ("32", "96000", "2.5", 240_000)]
    {
        let audio = folder.render(&["--bits", bits, "--rate", rate, "--seconds", seconds]);
        assert_eq!(audio.left.len(), frames);
        assert_near(audio.between(0.0, 0.1).hz(), 440.0, 0.1);
    }
}

#[test]
fn type_1_tracks_play_together_and_type_2_in_turn() {
    let file = |format| {
        Folder::with(midi_file(format, METRICAL, vec![melody(0, &[60]), melody(1, &[67])]))
    };
    assert_eq!(file(Format::Parallel).render(&[]).between(0.0, 0.25).keys(), [60, 67]);
    assert_eq!(file(Format::Sequential).render(&NO_RELEASE).tune(0.25), [60, 67]);
}

#[test]
fn a_tempo_map_in_one_track_times_the_others() {
    let tempo = |delta, microseconds: u32| meta(delta, MetaMessage::Tempo(microseconds.into()));
    let tracks = vec![vec![tempo(0, 200_000), tempo(50, 600_000)], melody(0, &[60, 64])];
    let audio = Folder::with(midi_file(Format::Parallel, METRICAL, tracks)).render(&NO_RELEASE);
    assert_eq!(audio.tune(0.1), [60, 64, 64, 64]);
}

#[test]
fn smpte_time_ignores_the_tempo() {
    for (fps, seconds) in [(Fps::Fps25, 2.0), (Fps::Fps29, 50.0 * 1001.0 / 30_000.0)] {
        let track = [vec![meta(0, MetaMessage::Tempo(100_000.into()))], melody(0, &[60])].concat();
        let audio =
            Folder::with(midi_file(Format::SingleTrack, Timing::Timecode(fps, 1), vec![track]))
                .render(&NO_RELEASE);
        assert_near(
            audio.left.iter().rposition(|sample| sample.abs() > 0.06).unwrap() as f64 / 48e3,
            seconds,
            1e-4,
        );
    }
}

#[test]
fn running_status_survives_meta_and_sysex_events_and_unknown_chunks_are_skipped() {
    let track = b"\0\x90\x3c\x7f\x32\x3c\0\0\xff\x01\x01x\0\x40\x7f\x32\x40\0\0\xf0\x02\x01\xf7\0\x43\x7f\x32\x43\0";
    let file = [
        b"MThd\0\0\0\x06\0\0\0\x01\0\x64XFIH\0\0\0\x02hiMTrk\0\0\0",
        &[track.len() as u8][..],
        track,
    ]
    .concat();
    assert_eq!(Folder::with(&file).render(&NO_RELEASE).tune(0.25), [60, 64, 67]);
    let wrapped = [&b"RIFF\0\0\0\0RMIDdata\0\0\0\0"[..], &file].concat();
    assert_eq!(Folder::with(wrapped).render(&NO_RELEASE).tune(0.25), [60, 64, 67]);
}

#[test]
fn a_key_that_the_file_leaves_down_is_let_go_and_a_drone_is_capped_with_a_warning() {
    let folder = Folder::with(midi_file(
        Format::SingleTrack,
        METRICAL,
        vec![vec![note(0, 0, 60, 127), note(50, 0, 61, 0)]],
    ));
    assert!(folder.render(&[]).seconds() < 0.35);
    let warning =
        folder.render_to("out.wav", &["--set", "drone=ON", "--set", "env1_ar=0", "--rate", "2000"]);
    assert!(warning.contains("cut off after 60 seconds"), "{warning}");
    assert_near(folder.wav("out.wav").seconds(), 60.25, 0.001);
}

#[test]
fn an_envelope_statement_is_the_same_as_setting_its_fields() {
    let folder = Folder::with(song(&[60]));
    let fields = ["t=2", "repeat=off", "pi1=-3", "pn1=255", "aa=40", "ar=-9", "ala=110", "ald=0"]
        .map(|field| format!("--set=env1_{field}"));
    let by_fields = folder.render(&fields.each_ref().map(String::as_str));
    assert!(
        folder.render(&["--envelope", "10 env.1,130,\u{2212}3,0,0,-1,0,0,40,0,0,- 9,110,0"])
            == by_fields
    );
    assert!(folder.render(&[]) != by_fields);
}

#[test]
fn flags_apply_on_top_of_a_preset_from_a_name_or_a_file() {
    let folder = Folder::with(song(&[60]));
    folder.write("mine.toml", "format = 1\npart1_transpose = 7\npart1_volume = 3");
    assert_eq!(
        folder
            .render(&["--set", "part1_volume=15", "--preset", "mine.toml"])
            .between(0.0, 0.25)
            .keys(),
        [67]
    );
    assert!(folder.run(&["presets"]).stdout.lines().any(|name| name == "Plain Square"));
    assert!(folder.render(&["--preset", "plain square"]) == folder.render(&[]));
}

#[test]
fn tables_and_graphs_come_from_text_files_and_sysex() {
    let folder = Folder::with(song(&[60]));
    assert!(folder.run(&["table", "{ EEF_LOOP_START, 0x63 }", "-o", "table.syx"]).succeeded);
    assert_eq!(folder.run(&["table", "table.syx"]).stdout, "FE 63 FF\n");
    assert_eq!(
        folder.run(&["graph", "(128, 1s) (128, 0)"]).stdout,
        "samples_per_t=90 (128,245) (128,0)\n"
    );
    let table = ["--set", "part1_source=Table", "--set", "part1_user_table=@table.syx"];
    let graph = ["--set", "level_graph=Graph 2", "--set", "graph2=(128,1s) (128,0)"];
    let audio = folder.render(&[table, graph].concat()).between(0.0, 0.25);
    assert_eq!((audio.key().round(), audio.attenuation()), (62.0, 6));
}

#[test]
fn stems_hold_one_channel_each_and_sum_to_the_mix() {
    let folder = Folder::with(band());
    let mut mix = folder.render(&[
        "--stems",
        "--bits",
        "32",
        "--set",
        "mode=Multi",
        "--set",
        "output=Board",
        "--set",
        "part2_pan=40",
    ]);
    let stems =
        ["out-1.wav", "out-2.wav", "out-3.wav", "out-noise.wav"].map(|name| folder.wav(name));
    for (stem, key) in stems.iter().zip([60.0, 64.0, 67.0]) {
        assert_near(stem.between(0.05, 0.25).key(), key, 0.01);
    }
    assert!(stems[3].peak() > 0.05);
    for stem in &stems {
        assert_eq!(stem.left.len(), mix.left.len());
        for (mix, stem) in mix.left.iter_mut().chain(&mut mix.right).zip(stem.samples()) {
            *mix -= stem;
        }
    }
    assert!(mix.samples().all(|rest| rest.abs() < 1e-6));
}

#[test]
fn clipping_is_reported_with_a_gain_that_avoids_it() {
    let folder = Folder::with(song(&[60]));
    assert!(folder.render_to("out.wav", &["--set", "gain=20 dB"]).contains("--set gain=14 "));
    assert_eq!(folder.render_to("out.wav", &["--set", "gain=14"]), "");
}

#[test]
fn a_repeated_key_is_heard_when_its_note_on_comes_before_the_last_note_off() {
    let track =
        vec![note(0, 0, 60, 127), note(50, 0, 60, 127), note(0, 0, 60, 0), note(50, 0, 60, 0)];
    let folder = Folder::with(midi_file(Format::SingleTrack, METRICAL, vec![track]));
    assert_eq!(folder.render(&NO_RELEASE).tune(0.25), [60, 60]);
}

#[test]
fn a_flawed_file_that_has_lost_no_note_plays() {
    let whole = song(&[60, 64]);
    let flawed = [
        whole[..whole.len() - 1].to_vec(),
        [&whole[..11], &[2], &whole[12..]].concat(),
        [&[0; 128], &whole[..]].concat(),
        [&whole[..21], &[whole[21] + 2, 0, 0xfe], &whole[22..]].concat(),
    ];
    for file in flawed {
        assert_eq!(Folder::with(file).render(&NO_RELEASE).tune(0.25), [60, 64]);
    }
}

#[test]
fn channels_that_multi_mode_leaves_out_and_envelopes_that_no_key_plays_get_a_warning() {
    let folder = Folder::with(midi_file(Format::SingleTrack, METRICAL, vec![melody(5, &[60])]));
    assert!(folder.render_to("out.wav", &["--set", "mode=Multi"]).contains("channels 1 to 4"));
    let game = "ENVELOPE 5,1,0,0,0,0,0,0,1,0,0,-1,9,9:ENVELOPE 1,1,0,0,0,0,0,0,127,0,0,-9,110,110";
    assert!(folder.render_to("out.wav", &["--envelope", game]).contains("ENVELOPE 5"));
    assert_eq!(folder.wav("out.wav").between(0.0, 0.25).attenuation(), 2);
}

#[test]
fn standard_output_gets_the_very_bytes_of_the_file_and_its_reader_may_leave() {
    let folder = Folder::with(band());
    let stream = |flags: &[&str]| {
        let mut command = Command::new(command_path());
        command.current_dir(folder.path("")).args(["render", "input", "-o", "-"]).args(flags);
        command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    };
    for flags in [&[][..], &["--bits", "16", "--seconds", "0.3"]] {
        folder.render_to("out.wav", flags);
        assert!(stream(flags).wait_with_output().unwrap().stdout == folder.read("out.wav"));
    }
    let mut left_early = stream(&["--seconds", "600"]);
    drop(left_early.stdout.take());
    let outcome = left_early.wait_with_output().unwrap();
    assert!(outcome.status.success() && outcome.stderr.is_empty());
    errors::assert_refused(&folder, &["input", "-o", "-", "--stems"], "--stems needs files");
}

#[test]
fn changing_an_envelope_that_no_note_plays_gets_a_warning() {
    let folder = Folder::with(song(&[60]));
    let envelope = |number| format!("ENVELOPE {number},1,0,0,0,0,0,0,127,0,0,-9,110,110");
    let warning = |flags: &[&str]| folder.render_to("out.wav", flags);
    assert_eq!(
        warning(&["--preset=General MIDI", "--envelope", &envelope(1)]),
        "warning: --envelope changes envelope 1, which has no effect, because General MIDI's sounds play instead; \
         --set general_midi=Off plays it\n"
    );
    assert!(warning(&["--envelope", &envelope(2)]).contains("part1_source=Envelope 2"));
    assert_eq!(warning(&["--set=env2_ar=-1", "--set=env2_aa=9"]).lines().count(), 1);
    assert_eq!(warning(&["--envelope", &envelope(2), "--set=part1_source=Envelope 2"]), "");
    assert_eq!(warning(&["--envelope", &[envelope(1), envelope(2)].join(":")]), "");
}

#[test]
fn a_missing_preset_file_gets_no_far_fetched_suggestion() {
    let folder = Folder::with(song(&[60]));
    let arguments = ["input", "-o", "out.wav", "--preset=Mine.toml"];
    errors::assert_refused(&folder, &arguments, "there is no preset or file \"Mine.toml\"\n");
}
