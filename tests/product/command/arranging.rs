//! `--arrange`, with each kind of output. `src/arrange/tests.rs` tests the musical choices.

use std::collections::BTreeSet;

use midly::MetaMessage::{Lyric, Tempo, TimeSignature, TrackName};

use super::errors::assert_refused;
use super::real_chips::marker;
use super::vgm::{Log, word};
use super::*;
use crate::support::audio::hz_of_key;

const TUNE: [u8; 8] = [76, 74, 72, 74, 76, 77, 79, 72];
const BASS: [u8; 8] = [36, 38, 40, 41, 43, 45, 47, 48];
const ARRANGE: &str = "--arrange";

fn with_rests(channel: u8, keys: &[u8]) -> Vec<TrackEvent<'static>> {
    let notes = keys.iter().map(|key| [note(50, channel, *key, 50), note(50, channel, *key, 0)]);
    notes.flatten().collect()
}

/// Four seconds of a quiet tune with rests, under a high pad, with a bass and with drums in the rests.
fn song_tracks() -> Vec<Vec<TrackEvent<'static>>> {
    let held = |channel, key| vec![note(0, channel, key, 30), note(800, channel, key, 0)];
    let twice = |keys: &[u8]| keys.iter().flat_map(|key| [*key; 2]).collect::<Vec<_>>();
    vec![
        held(0, 88),
        held(0, 91),
        with_rests(4, &TUNE),
        melody(6, &twice(&BASS)),
        melody(9, &[36, 42, 38, 42].repeat(4)),
    ]
}

fn folder() -> Folder {
    Folder::with(midi_file(Format::Parallel, METRICAL, song_tracks()))
}

fn key_of(period: u16) -> u8 {
    (69.0 + 12.0 * (125_000.0 / f64::from(period) / 440.0).log2()).round() as u8
}

/// Returns the key and the attenuation on a tone channel in each tick, while it sounds.
fn heard(log: &Log, channel: usize) -> Vec<(u8, u8)> {
    let ticks = (0..400).map(|tick| log.channels_at(441 * tick, 0)[channel]);
    ticks.filter(|(_, level)| *level < 15).map(|(period, level)| (key_of(period), level)).collect()
}

#[test]
fn in_a_vgm_the_tune_has_a_channel_to_itself_at_full_level_and_the_bass_keeps_its_shape() {
    let folder = folder();
    let said = folder.render_to("out.vgm", &[ARRANGE, "--frames", "100"]);
    let lines: Vec<_> = said.lines().collect();
    assert!(lines.len() == 4 && lines[0].starts_with("tune: channel 5 "), "{said}");

    let log = Log::read(&folder.read("out.vgm"));
    let mut channels = [1, 2, 3].map(|channel| heard(&log, channel));
    let loudest = |heard: &Vec<(u8, u8)>| heard.iter().map(|(_, level)| *level).min().unwrap();
    channels.sort_by_key(loudest);
    assert!(loudest(&channels[0]) == 0 && loudest(&channels[1]) > 0);
    let lines = channels.map(|mut heard| {
        heard.dedup_by_key(|(key, _)| *key);
        heard.into_iter().map(|(key, _)| key).collect::<Vec<_>>()
    });
    assert_eq!(lines[0], TUNE);
    assert!(lines.contains(&BASS.map(|key| key + 12).into()), "{lines:?}");
}

#[test]
fn a_wav_has_the_bass_at_its_written_pitch_unless_soft_bass_is_turned_off() {
    let lowest = |flags: &[&str]| folder().render(flags).between(0.1, 0.24).amplitude_at(65.41);
    assert!(lowest(&[ARRANGE]) > 10.0 * lowest(&[ARRANGE, "--set=soft_bass=Off"]));
}

#[test]
fn a_midi_file_has_four_named_tracks_and_the_tempo_map_and_plays_as_the_wav_does() {
    let conductor = vec![
        meta(0, TrackName(b"Air")),
        meta(0, TimeSignature(3, 2, 24, 8)),
        meta(0, Tempo(400_000.into())),
        meta(400, Tempo(800_000.into())),
    ];
    let folder = Folder::with(midi_file(
        Format::Parallel,
        METRICAL,
        [vec![conductor], song_tracks()].concat(),
    ));
    let direct = folder.render(&[ARRANGE]);
    folder.render_to("out.mid", &[ARRANGE]);

    let bytes = folder.read("out.mid");
    let events = Smf::parse(&bytes).unwrap().tracks.concat();
    let metas = events.iter().filter_map(|event| match event.kind {
        TrackEventKind::Meta(TrackName(name)) => Some(String::from_utf8_lossy(name).into()),
        TrackEventKind::Meta(Tempo(tempo)) => Some(format!("{tempo} after {}", event.delta)),
        TrackEventKind::Meta(TimeSignature(beats, ..)) => Some(format!("{beats} beats")),
        _ => None,
    });
    assert_eq!(
        metas.collect::<Vec<String>>(),
        [
            "Air",
            "3 beats",
            "400000 after 0",
            "800000 after 3840",
            "Tune",
            "Bass",
            "Third Voice",
            "Drums"
        ]
    );
    let replayed = Folder::with(bytes).render(&["--preset", "Real Chip"]);
    assert_near(replayed.seconds(), direct.seconds(), 0.011);
    for (index, key) in (0..4).zip(TUNE) {
        let start = 0.4 * f64::from(index) + 0.21;
        let level =
            |audio: &Audio| audio.between(start, start + 0.15).amplitude_at(hz_of_key(key.into()));
        assert!(level(&direct) > 0.05);
        assert_near(level(&replayed), level(&direct), 0.002);
    }
}

#[test]
fn a_midi_file_has_no_mode_message_that_switches_a_players_other_channels_off() {
    let folder = folder();
    folder.render_to("out.mid", &[ARRANGE]);
    let bytes = folder.read("out.mid");
    let events = Smf::parse(&bytes).unwrap().tracks.concat();
    let modes = events.iter().filter_map(|event| match event.kind {
        TrackEventKind::Midi { message: MidiMessage::Controller { controller, value }, .. } => {
            (controller >= 124).then_some((controller.as_int(), value.as_int()))
        }
        _ => None,
    });
    // The value of Mono On is the number of channels that stay on, where 0 means all of them.
    assert_eq!(modes.collect::<Vec<_>>(), [(126, 0); 2]);
}

#[test]
fn an_unedited_midi_file_loses_no_note_under_any_drum() {
    for seed in 0..6 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut track = |channel, keys: std::ops::Range<u8>, max_ticks| {
            let note = |_| {
                let [rest, length] = [0, 1].map(|min| random.u32(min..max_ticks));
                let key = random.u8(keys.clone());
                [note(rest, channel, key, 100), note(length, channel, key, 0)]
            };
            (0..6000 / max_ticks).flat_map(note).collect::<Vec<_>>()
        };
        let tracks = vec![
            track(0, 72..84, 90),
            track(1, 36..48, 90),
            track(2, 58..62, 24),
            track(3, 50..76, 24),
            track(9, 33..68, 30),
        ];
        let folder = Folder::with(midi_file(Format::Parallel, METRICAL, tracks));
        folder.render_to("out.mid", &[ARRANGE]);
        let said =
            Folder::with(folder.read("out.mid")).render_to("out.ssd", &["--preset", "Real Chip"]);
        assert_eq!(said, "", "seed {seed}");
    }
}

#[test]
fn the_loop_is_kept_in_a_vgm_and_in_a_midi_file() {
    let marks = [vec![meta(200, MetaMessage::Text(b""))], marker("loopStart")].concat();
    let folder =
        Folder::with(midi_file(Format::Parallel, METRICAL, [vec![marks], song_tracks()].concat()));
    folder.render_to("out.mid", &[ARRANGE]);
    folder.render_to("out.vgm", &[ARRANGE]);
    let again = Folder::with(folder.read("out.mid"));
    again.render_to("out.vgm", &["--preset", "Real Chip"]);
    assert_eq!([folder, again].map(|each| word(&each.read("out.vgm"), 0x20)), [3 * 44_100; 2]);
}

#[test]
fn lyrics_track_names_and_flags_reach_the_arranger() {
    let parts =
        || vec![with_rests(1, &TUNE.repeat(2)), melody(2, &TUNE.map(|key| key - 5).repeat(4))];
    let tune_line = |tracks, flags: &[&str]| {
        let folder = Folder::with(midi_file(Format::Parallel, METRICAL, tracks));
        folder
            .render_to("out.mid", &[&[ARRANGE], flags].concat())
            .lines()
            .next()
            .unwrap()
            .to_owned()
    };
    assert!(tune_line(parts(), &[]).starts_with("tune: channel 3 "));
    assert!(tune_line(parts(), &["--tune", "2"]).starts_with("tune: channel 2 "));
    assert!(tune_line(parts(), &["--bass", "3"]).starts_with("tune: channel 2 "));
    for syllable in [Lyric(b"la "), MetaMessage::Text(b"/la")] {
        let words = (0..16).map(|index| meta(if index == 0 { 50 } else { 100 }, syllable));
        let line = tune_line([vec![words.collect()], parts()].concat(), &[]);
        assert!(line.starts_with("tune: channel 2 (Grand Piano), found from the lyrics"), "{line}");
    }
    let mut named = parts();
    named[1].insert(0, meta(0, TrackName(b"Flute 1")));
    assert!(tune_line(named, &[]).starts_with("tune: channel 3 (Flute 1)"));
}

#[test]
fn the_same_song_always_gives_the_same_disc() {
    let discs = (0..3).map(|_| {
        let folder = folder();
        folder.render_to("out.ssd", &[ARRANGE, "--preset", "General MIDI"]);
        folder.read("out.ssd")
    });
    assert_eq!(discs.collect::<BTreeSet<_>>().len(), 1);
}

#[test]
fn flags_that_do_not_fit_are_named() {
    let refuses = |folder: Folder, flags: &[&str], cause| {
        assert_refused(&folder, &[&["input", "-o", "out.wav"], flags].concat(), cause)
    };
    assert_refused(&folder(), &["input", "-o", "out.mid"], "a .mid output needs --arrange");
    refuses(folder(), &["--tune", "5"], "--tune needs --arrange");
    refuses(folder(), &[ARRANGE, "--bass", "17"], "a MIDI channel from 1 to 16");
    refuses(folder(), &[ARRANGE, "--tune", "10"], "channel 10, which has no pitched notes");
    refuses(Folder::with(song(&[])), &[ARRANGE], "there are no notes to arrange");
    refuses(Folder::with("SOUND 1,-15,53,9"), &[ARRANGE], "--arrange needs a MIDI file");
    let said = folder().render_to("out.wav", &[ARRANGE, "--set=chips=3", "--set=output=Board"]);
    assert!(said.contains("warning: --set chips has no effect on this arrangement\n"), "{said}");
}
