//! A `--set` that has no effect gets a warning, and the warning is never false.

use super::vgm::{A440, QUARTER_SECOND, vgm};
use super::*;

/// Makes a file that picks its own program.
fn piano_piece() -> Vec<u8> {
    let message = MidiMessage::ProgramChange { program: 0.into() };
    let kind = TrackEventKind::Midi { channel: 0.into(), message };
    let track = [vec![TrackEvent { delta: 0.into(), kind }], melody(0, &[72, 74])].concat();
    midi_file(Format::SingleTrack, METRICAL, vec![track])
}

#[test]
fn a_setting_with_no_effect_is_named_with_its_cause_and_changes_no_byte() {
    let midi = &piano_piece()[..];
    let (listing, vgm) = (&b"SOUND 1,-15,53,2"[..], &vgm(&[], &[&A440, &QUARTER_SECOND])[..]);
    for (input, output, flag, setting, cause) in [
        (midi, "a.wav", "--preset=General MIDI", "part1_source=Table", ". General MIDI's sounds"),
        (midi, "a.wav", "", "part2_notes=0 7", ". Keys play Part 2 only in Unison"),
        (midi, "a.wav", "", "graph2=(0,1s) (255,0)", ". This graph moves nothing"),
        (midi, "a.vgm", "", "listing=SOUND 1,1,1,1", ". The listing plays only in Listing"),
        (midi, "a.vgm", "", "part1_wave=25", " on a VGM"),
        (midi, "a.ssd", "", "output=Board", " on a disc"),
        (midi, "a.ssd", "", "variant=TI", " on a disc"),
        (midi, "a.wav", "--arrange", "channel1_program=Whistle", " on this arrangement"),
        (midi, "a.ssd", "--arrange", "env1_ar=-1", ". General MIDI's sounds"),
        (midi, "a.mid", "--arrange", "kick_decay=50", " on a MIDI file"),
        (listing, "a.wav", "", "velocity=0", " on a listing"),
        (listing, "a.wav", "", "listing=SOUND 1,1,1,1", " on a listing"),
        (listing, "a.vgm", "", "part2_pan=50", ". The listing is silent on channel 2"),
        (listing, "a.ssd", "", "kick_volume=3", " on a listing"),
        (vgm, "a.wav", "", "part1_notes=0 7", ", because a VGM drives the chip"),
        (vgm, "a.ssd", "", "gain=3", " on a disc"),
    ] {
        let folder = Folder::with(input);
        let flags = Vec::from_iter((!flag.is_empty()).then_some(flag));
        folder.render_to(output, &flags);
        let without = folder.read(output);
        let said = folder.render_to(output, &[&flags[..], &["--set", setting]].concat());
        let (id, _) = setting.split_once('=').unwrap();
        assert!(
            said.contains(&format!("warning: --set {id} has no effect{cause}")),
            "{id}: {said}"
        );
        assert!(folder.read(output) == without, "{id}");
    }
}

#[test]
fn a_setting_that_only_the_files_own_messages_bring_into_play_gets_no_warning() {
    let said = |output, is_on: bool| {
        let portamento = |number: u8, value: u8| {
            let message =
                MidiMessage::Controller { controller: number.into(), value: value.into() };
            TrackEvent {
                delta: 0.into(),
                kind: TrackEventKind::Midi { channel: 0.into(), message },
            }
        };
        let switch = vec![portamento(5, 64), portamento(65, 127 * u8::from(is_on))];
        let track = [switch, melody(0, &[60]), vec![note(20, 0, 72, 127), note(50, 0, 72, 0)]];
        let folder = Folder::with(midi_file(Format::SingleTrack, METRICAL, vec![track.concat()]));
        folder.render_to(output, &["--set=glide_mode=Overlapping"])
    };
    for output in ["a.wav", "a.vgm"] {
        assert_eq!(said(output, true), "");
        assert!(said(output, false).contains("--set glide_mode has no effect. No note slides"));
    }
}

#[test]
fn a_channels_program_has_an_effect_unless_the_file_picks_its_own() {
    let folder = Folder::with(song(&[72]));
    let flags = ["--preset=General MIDI", "--set=channel1_program=Whistle"];
    assert_eq!(folder.render_to("a.wav", &flags), "");
    folder.write("input", piano_piece());
    let said = folder.render_to("a.wav", &flags);
    assert!(said.contains("channel1_program has no effect on this MIDI file"), "{said}");
}

#[test]
fn a_setting_that_changes_how_a_song_is_arranged_gets_no_warning() {
    for output in ["a.mid", "a.wav"] {
        let said = Folder::with(band()).render_to(output, &["--arrange", "--set=noise_channel=3"]);
        assert!(!said.contains("no effect"), "{said}");
    }
}
