//! What the MIDI specifications ask of a file: pairing, ports, escapes and wrappers.

use super::*;

/// Events, each after a wait in milliseconds.
type Track<'a> = &'a [(u32, &'a [u8])];

const A_ON: &[u8] = &[0x90, 69, 127];
const A_OFF: &[u8] = &[0x80, 69, 0];
const BEND_UP: &[u8] = &[0xe0, 127, 127];
const SECOND_PORT: &[u8] = &[0xff, 0x21, 1, 1];
/// An empty text event, which only lets time pass.
const REST: &[u8] = &[0xff, 0x01, 0];

fn file(tracks: &[Track]) -> Vec<u8> {
    let mut bytes = [b"MThd\0\0\0\x06\0\x01\0".as_slice(), &[tracks.len() as u8, 1, 244]].concat();
    for track in tracks {
        let mut events = Vec::new();
        for (wait, event) in *track {
            events.extend([0x80 | (wait >> 7) as u8, *wait as u8 & 127]);
            events.extend(*event);
        }
        events.extend([0, 0xff, 0x2f, 0]);
        bytes.extend([b"MTrk", &(events.len() as u32).to_be_bytes(), &events[..]].concat());
    }
    bytes
}

fn play(tracks: &[Track]) -> Audio {
    Folder::with(file(tracks)).render(&["--set", "part1_source=fixed"])
}

/// Returns a character for each tenth of a second, which shows whether it sounds.
fn pattern(tracks: &[Track]) -> String {
    let audio = play(tracks);
    let tenths = (0..(audio.seconds() * 10.0) as u32).map(|tenth| f64::from(tenth) / 10.0);
    let peaks = tenths.map(|start| audio.between(start + 0.03, start + 0.07).peak());
    peaks.map(|peak| if peak > 0.0 { '#' } else { '.' }).collect()
}

#[test]
fn note_offs_pair_with_note_ons_oldest_first() {
    for overlap in [0, 5, 150] {
        let track = [(0, A_ON), (200, A_ON), (overlap, A_OFF), (300 - overlap, A_OFF), (200, REST)];
        assert_eq!(pattern(&[&track]), "#####..", "{overlap} ms");
    }
    let long: Track = &[(0, A_ON), (500, A_OFF), (200, REST)];
    assert_eq!(pattern(&[long, &[(100, A_ON), (100, A_OFF)]]), "#####..");
    assert_eq!(pattern(&[long, &[(497, A_ON), (2, A_OFF)]]), "#####..");
}

#[test]
fn overlapping_notes_on_one_key_take_one_voice() {
    let audio = play(&[&[(0, A_ON), (100, A_ON), (300, A_OFF), (100, A_OFF)]]);
    assert_near(audio.between(0.15, 0.35).level_db(), 0.0, 0.1);
}

#[test]
fn a_missing_or_a_spare_note_off_does_not_upset_later_notes() {
    let rest = [(100, A_OFF), (200, A_ON), (100, A_OFF), (200, REST)];
    assert_eq!(pattern(&[&[&[(0, A_ON), (100, A_ON)], &rest[..]].concat()]), "##..#..");
    assert_eq!(pattern(&[&[&[(0, A_OFF), (100, A_ON)], &rest[..]].concat()]), ".#..#..");
    let cut_short = [(0, A_ON), (200, A_ON), (0, A_OFF), (200, A_ON), (0, A_OFF), (200, REST)];
    assert_eq!(pattern(&[&cut_short]), "######");
}

#[test]
fn each_port_has_its_own_channels() {
    let names: [&[u8]; 2] = [b"\xff\x09\x01A", b"\xff\x09\x01B"];
    for [first, second] in [[REST, SECOND_PORT], names] {
        let reset: &[u8] = &[0xf0, 5, 0x7e, 0x7f, 0x09, 0x01, 0xf7];
        let tune = [(0, first), (0, A_ON), (500, A_OFF)];
        let other = [(0, second), (50, reset), (0, BEND_UP), (0, A_ON), (250, A_OFF)];
        let audio = play(&[&tune, &other]);
        assert_eq!(audio.between(0.1, 0.3).keys(), [69, 71]);
        assert_near(audio.between(0.32, 0.5).hz(), 440.0, 0.05);
    }
}

#[test]
fn a_tracks_only_port_also_gets_the_messages_that_come_just_before_it_is_named() {
    let tune = [(0, A_ON), (300, A_OFF)];
    let other = [(0, BEND_UP), (0, SECOND_PORT), (0, A_ON), (300, A_OFF)];
    assert_eq!(play(&[&tune, &other]).between(0.1, 0.3).keys(), [69, 71]);
}

#[test]
fn channel_10_is_drums_on_every_port_and_too_many_ports_get_a_warning() {
    let hat: &[u8] = &[0x99, 42, 127];
    assert!(play(&[&[(0, SECOND_PORT), (0, hat)]]) == play(&[&[(0, hat)]]));
    let folder = Folder::with(file(&[&[(0, &[0xff, 0x21, 1, 16]), (0, A_ON), (100, A_OFF)]]));
    assert!(folder.render_to("out.wav", &[]).contains("only 16 MIDI ports"));
}

#[test]
fn messages_inside_escapes_are_played() {
    let transpose = [0x7f, 0x7f, 0x04, 0x04, 0x00, 0x45, 0xf7];
    let plain: Track = &[
        (0, &[&[0xf0, 7], &transpose[..]].concat()),
        (0, A_ON),
        (0, &[0x90, 60, 127]),
        (300, A_OFF),
        (100, REST),
    ];
    let escaped: Track = &[
        (0, &[&[0xf7, 8, 0xf0], &transpose[..]].concat()),
        (0, &[0xf7, 9, 0xf2, 1, 2, 0x90, 69, 0xf8, 127, 60, 127]),
        (300, &[0xf7, 2, 0x80, 69]),
        (0, &[0xf7, 1, 0]),
        (100, REST),
    ];
    assert_eq!(play(&[plain]).between(0.0, 0.3).keys(), [65, 74]);
    assert!(play(&[escaped]) == play(&[plain]));
    let packets: Track = &[(0, &[0xf0, 3, 0x7f, 0x7f, 0x04]), (0, &[0xf7, 4, 0x04, 0, 0x45, 0xf7])];
    assert!(play(&[&[packets, &plain[1..]].concat()]) == play(&[plain]));
}

#[test]
fn an_rmi_plays_whatever_the_order_of_its_chunks() {
    let song = song(&[60, 64]);
    let data = [b"data", &(song.len() as u32).to_le_bytes(), &song[..]].concat();
    let (padded, unpadded) = (b"LIST\x05\0\0\0INFOx\0".as_slice(), b"DISP\x01\0\0\0x".as_slice());
    let plain = Folder::with(&song).render(&[]);
    for chunks in [[padded, &data], [unpadded, &data], [&data, padded]] {
        let riff = [b"RIFF\0\0\0\0RMID".as_slice(), &chunks.concat()].concat();
        assert!(Folder::with(riff).render(&[]) == plain);
    }
}

#[test]
fn a_silent_render_says_so_and_why() {
    let late = Folder::with(file(&[&[(2000, A_ON), (100, A_OFF)]]));
    for output in ["out.wav", "out.vgm"] {
        let empty = Folder::with(file(&[&[(100, REST)]])).render_to(output, &[]);
        assert_eq!(empty, "warning: the output is silent: the file has no notes\n");
        assert!(late.render_to(output, &["--seconds", "1"]).contains("which is at 2.0 seconds"));
        assert!(late.render_to(output, &["--set", "part1_volume=0"]).contains("is silent"));
        assert_eq!(late.render_to(output, &[]), "");
    }
}

#[test]
fn drums_that_only_bank_127_makes_get_a_warning_unless_a_reset_names_the_standard() {
    const GS: &[u8] = b"\xf0\x0a\x41\x10\x42\x12\x40\x00\x7f\x00\x41\xf7";
    const XG: &[u8] = b"\xf0\x08\x43\x10\x4c\x00\x00\x7e\x00\xf7";
    let folder = |channel: u8, reset: Option<&[u8]>| {
        Folder::with(file(&[&[
            (0, reset.unwrap_or(REST)),
            (0, &[0xb0 + channel, 0, 127]),
            (0, &[0xc0 + channel, 43]),
            (0, &[0x90 + channel, 60, 127]),
            (250, &[0x80 + channel, 60, 0]),
        ]]))
    };
    let warning = folder(1, None).render_to("out.wav", &[]);
    assert!(warning.starts_with("warning: MIDI channel 2 plays drums"), "{warning}");
    for (channel, reset) in [(9, None), (1, Some(GS)), (1, Some(XG))] {
        assert_eq!(folder(channel, reset).render_to("out.wav", &[]), "");
    }
    for (reset, flags) in [(Some(GS), &[][..]), (None, &["--set=noise_channel=0"])] {
        assert_eq!(folder(1, reset).render(flags).between(0.0, 0.25).keys(), [60]);
    }
}
