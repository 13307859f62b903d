use std::fs;

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::NoteEvent;

use super::rig::Rig;
use crate::export::{Capture, ChipFormat};
use crate::formats::vgm::{Tag, Vgm};
use crate::formats::{read_image, read_midi};
use crate::plugin::HostSysEx;
use crate::score::{Cue, Score};
use crate::settings::Setup;
use crate::synth::{Event, Port, Transport};

pub fn note_event(timing: u32, key: u8, velocity: f32) -> NoteEvent<HostSysEx> {
    let (voice_id, channel, key) = (VoiceID::Wildcard, Channel::Number(0), Key::Number(key));
    match velocity {
        0.0 => NoteEvent::NoteOff { timing, voice_id, channel, key, velocity },
        _ => NoteEvent::NoteOn { timing, voice_id, channel, key, velocity },
    }
}

fn save(rig: &mut Rig, name: &str) -> Option<Vec<u8>> {
    let path = rig.folder.path().join(name);
    rig.click("Save .vgm…");
    rig.choose_file(&path);
    fs::read(path).ok()
}

/// Turns the MIDI channel's volume down, and then records two consecutive notes of 50 ms each.
fn record_two_notes(rig: &mut Rig) {
    rig.play(&[NoteEvent::MidiCC { timing: 0, channel: 0, cc: 7, value: 64.0 / 127.0 }]);
    rig.click("Arm");
    rig.play(&[note_event(480, 60, 1.0)]);
    rig.play(&[note_event(480, 60, 0.0), note_event(480, 67, 1.0)]);
    rig.play(&[note_event(480, 67, 0.0)]);
    rig.wait();
}

#[test]
fn a_take_is_what_the_command_makes_of_the_same_events() {
    let mut rig = Rig::on_page("Record");
    record_two_notes(&mut rig);
    rig.click("Stop recording");
    rig.fill_in("Title", "Two");
    let saved = save(&mut rig, "take.vgm").unwrap();

    let midi = [
        (0.0, [0xb0, 7, 64]),
        (0.0, [0x90, 60, 127]),
        (0.05, [0x80, 60, 0]),
        (0.05, [0x90, 67, 127]),
        (0.1, [0x80, 67, 0]),
    ];
    let cues = midi.map(|(seconds, bytes)| {
        (seconds, Cue::Event(Event::from_midi(Port::FIRST, bytes).unwrap()))
    });
    let (score, setup) = (Score { cues: cues.into(), ..Score::default() }, Setup::default());
    let target = ChipFormat::Vgm.on_frames(None);
    let mut capture = Capture::new(&score, &setup.patch, target, |patch, rate| {
        Setup { patch, ..Setup::default() }.engine(rate)
    });
    while !capture.run(441) {}
    let tag = Tag::for_system("BBC Micro").named("Two", "");
    assert_eq!(saved, target.encode(&capture.finish().log, &tag).unwrap().bytes);
}

#[test]
fn a_fade_is_said_to_move_in_steps_and_a_steady_volume_is_not() {
    let mut rig = Rig::on_page("Record");
    record_two_notes(&mut rig);
    rig.click("Stop recording");
    assert!(rig.shows_text("A take of") && !rig.shows_text("2 dB steps"));
    rig.click("Arm");
    rig.play(&[note_event(0, 60, 1.0)]);
    rig.play(&[NoteEvent::MidiCC { timing: 0, channel: 0, cc: 7, value: 0.3 }]);
    rig.play(&[note_event(480, 60, 0.0)]);
    rig.wait();
    rig.click("Stop recording");
    assert!(rig.shows_text("fades move in 2 dB steps"));
}

#[test]
fn a_take_follows_automation_and_ends_when_the_host_stops_even_with_the_window_closed() {
    let mut rig = Rig::on_page("Record");
    rig.click("Arm");
    rig.close_window();
    rig.transport.playing = true;
    rig.play(&[note_event(0, 69, 1.0)]);
    rig.automate("part1_transpose", 12.0);
    rig.transport = Transport::default();
    rig.open_window();
    rig.wait();
    assert!(rig.shows_text("A take of"));
    let (log, _) = Vgm::read(&save(&mut rig, "take.vgz").unwrap()).unwrap().to_log(None).unwrap();
    let tone = crate::mos::Channel::One.generator();
    assert_eq!(
        [0, 4410].map(|sample| log.registers_at(sample, 0).period(tone).count()),
        [284, 142]
    );
}

#[test]
fn a_disc_plays_a_sound_of_many_chips_on_one_and_says_so() {
    let mut rig = Rig::on_page("Record");
    rig.automate("chips", 4.0);
    record_two_notes(&mut rig);
    rig.click("Stop recording");
    assert!(save(&mut rig, "take.wav").is_none() && rig.shows_text("must end in"));
    let disc = save(&mut rig, "take.ssd").unwrap();
    assert_eq!(read_image(&disc, "ssd").unwrap().unwrap().files.len(), 3);
    assert!(rig.shows_text("4 chips, and a disc plays it on 1"));
}

#[test]
fn a_take_with_no_notes_leaves_the_last_one() {
    let mut rig = Rig::on_page("Record");
    record_two_notes(&mut rig);
    for button in ["Stop recording", "Arm", "Stop recording"] {
        rig.click(button);
    }
    assert!(rig.shows_text("No note was played") && save(&mut rig, "take.vgm").is_some());
}

#[test]
fn an_arranged_take_says_what_was_chosen_and_can_be_saved_as_midi() {
    let mut rig = Rig::on_page("Record");
    rig.click("Arm");
    rig.play(&[36, 55, 64, 72].map(|key| note_event(0, key, 0.5)));
    rig.wait();
    rig.play(&[36, 55, 64, 72].map(|key| note_event(0, key, 0.0)));
    rig.click("Stop recording");
    assert!(rig.shows_text("too low for the chip"));
    assert!(save(&mut rig, "take.mid").is_none() && rig.shows_text("if Arrange is on"));

    rig.click("Arrange");
    assert!(rig.shows_text("with soft bass") && !rig.shows_text("too low for the chip"));
    let score = read_midi(&save(&mut rig, "take.mid").unwrap()).unwrap();
    let mut notes = score.timed_notes(Setup::default().engine(8000.0));
    notes.sort_by_key(|note| note.channel);
    assert_eq!(notes.iter().map(|note| note.key).collect::<Vec<_>>(), [72, 36, 64]);
    assert!(save(&mut rig, "take.ssd").is_some());
}
