use std::collections::BTreeSet;
use std::fs;

use egui_kittest::kittest::{NodeT, Queryable};
use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::{NoteEvent, PluginApi};

use super::rig::{Rig, SAMPLE_RATE};
use crate::export::{Capture, ChipFormat};
use crate::formats::vgm::{Tag, Vgm};
use crate::formats::{ChipLog, read_image, read_midi};
use crate::plugin::HostSysEx;
use crate::score::{Cue, Score};
use crate::settings::Setup;
use crate::settings::presets::Library;
use crate::synth::{Event, Port, Transport};

pub fn note_event(timing: u32, key: u8, velocity: f32) -> NoteEvent<HostSysEx> {
    let (voice_id, channel, key) = (VoiceID::Wildcard, Channel::Number(0), Key::Number(key));
    match velocity {
        0.0 => NoteEvent::NoteOff { timing, voice_id, channel, key, velocity },
        _ => NoteEvent::NoteOn { timing, voice_id, channel, key, velocity },
    }
}

pub fn save(rig: &mut Rig, name: &str) -> Option<Vec<u8>> {
    let path = rig.folder.path().join(name);
    rig.click("Save .vgm…");
    rig.choose_file(&path);
    fs::read(path).ok()
}

pub fn saved_log(rig: &mut Rig) -> ChipLog {
    let name = format!("{}.vgm", fs::read_dir(rig.folder.path()).unwrap().count());
    Vgm::read(&save(rig, &name).unwrap()).unwrap().to_log(None).unwrap().0
}

fn load(rig: &mut Rig, preset: &str) {
    let preset = Library { user_folder: None }.find(preset).unwrap().load().unwrap();
    rig.load(preset.setup);
}

fn hold(rig: &mut Rig, key: u8, blocks: usize) {
    rig.play(&[note_event(0, key, 100.0 / 127.0)]);
    (1..blocks).for_each(|_| _ = rig.block());
    rig.play(&[note_event(0, key, 0.0)]);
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
    let (log, tag) = (capture.finish().log, Tag::for_system("BBC Micro").named("Two", ""));
    // A take's file ends a tick after its last write.
    let log = log.cut_at(log.writes.last().unwrap().sample + 441);
    assert_eq!(saved, target.encode(&log, &tag).unwrap().bytes);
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
    assert!(rig.shows_text("4 chips, and a disc plays it on 1"));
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
    assert!(rig.shows_text("Arranged for a disc") && !rig.shows_text("with soft bass"));
    rig.click("Soft Bass");
    assert!(rig.shows_text("with soft bass") && !rig.shows_text("too low for the chip"));
    let score = read_midi(&save(&mut rig, "take.mid").unwrap()).unwrap();
    let mut notes = score.timed_notes(Setup::default().engine(8000.0));
    notes.sort_by_key(|note| note.channel);
    assert_eq!(notes.iter().map(|note| note.key).collect::<Vec<_>>(), [72, 36, 64]);
    assert!(save(&mut rig, "take.ssd").is_some());
}

#[test]
fn a_last_note_whose_key_outlasts_its_sound_is_as_long_as_the_first() {
    let mut rig = Rig::on_page("Record");
    load(&mut rig, "Major Stab");
    rig.click("Arm");
    for _ in 0..2 {
        hold(&mut rig, 60, 20);
    }
    rig.click("Stop recording");
    let log = saved_log(&mut rig);
    let is_sounding = |tick: &u32| !log.registers_at(tick * 441 + 220, 0).is_silent();
    assert_eq!([0..105, 105..210].map(|ticks| ticks.filter(is_sounding).count()), [48, 48]);
    assert!(log.samples < 441 * 160, "the silence before Stop is left out");
}

#[test]
fn soft_bass_and_the_timing_apply_to_a_take_that_has_been_recorded() {
    let mut rig = Rig::on_page("Record");
    rig.click("Arm");
    hold(&mut rig, 36, 4);
    rig.click("Stop recording");
    let why_dimmed = rig.harness.get_by_label("Soft Bass").accesskit_node().description();
    assert!(why_dimmed.is_none() && rig.shows_text("too low for the chip"));
    let plain_disc = save(&mut rig, "take.ssd").unwrap();

    rig.click("Soft Bass");
    assert!(!rig.shows_text("too low for the chip"));
    fs::remove_file(rig.folder.path().join("take.ssd")).unwrap();
    assert!(save(&mut rig, "take.ssd").unwrap() != plain_disc);
    assert!(rig.shows_text("In take.ssd") && !rig.shows_text("too low for the chip"));
    rig.click("50 Hz");
    assert!(rig.shows_text("has no soft bass") && rig.shows_text("too low for the chip"));
}

#[test]
fn notes_after_a_change_of_preset_are_saved_as_that_preset_plays_them() {
    let last_note = |presets: &[&str]| {
        let mut rig = Rig::on_page("Record");
        rig.click("Arm");
        for preset in presets {
            load(&mut rig, preset);
            hold(&mut rig, 60, 4);
            (0..35).for_each(|_| _ = rig.block());
        }
        rig.click("Stop recording");
        let (log, start) = (saved_log(&mut rig), 200 * (presets.len() as u32 - 1));
        let at = |tick| super::takes::heard(&log.registers_at(tick * 441 + 220, 0));
        (start..start + 60).map(at).collect::<Vec<_>>()
    };
    let stab = last_note(&["Major Stab"]);
    assert!(last_note(&["Tracker Lead", "Major Stab"]) == stab);
    assert!(last_note(&["Tracker Lead"]) != stab);
}

#[test]
fn keys_that_a_finger_or_the_pedal_held_before_arm_are_in_the_take() {
    let mut rig = Rig::on_page("Record");
    let pedal = |value| NoteEvent::MidiCC { timing: 0, channel: 0, cc: 64, value };
    rig.play(&[pedal(1.0), note_event(0, 69, 1.0), note_event(0, 81, 1.0), note_event(9, 81, 0.0)]);
    rig.wait();
    rig.click("Arm");
    rig.play(&[pedal(0.0)]);
    rig.click("Stop recording");
    assert!(rig.shows_text("any that were held start again"));
    let log = saved_log(&mut rig);
    let periods_at = |sample| {
        let heard = super::takes::heard(&log.registers_at(sample, 0));
        heard.into_iter().flatten().map(|(.., period)| period).collect::<BTreeSet<_>>()
    };
    assert_eq!((periods_at(0), periods_at(log.samples - 4410)), ([142, 284].into(), [284].into()));
}

#[test]
fn what_a_file_cannot_keep_is_named_before_it_is_saved() {
    let mut rig = Rig::on_page("Record");
    rig.click("Arm");
    rig.play(&[note_event(0, 69, 1.0)]);
    for id in ["variant", "soft_bass", "bypass"] {
        rig.automate(id, 1.0);
    }
    assert!(rig.processor.activate(PluginApi::Clap, 2.0 * SAMPLE_RATE));
    rig.wait();
    for text in ["variant changed", "Soft bass changed", "Bypass was on", "host restarted"] {
        assert!(rig.shows_text(text), "{text}");
    }
}

/// Plays a note on each of some beats at 120 BPM, where a beat is ten blocks. The host goes back to
/// the start after `cycle` beats.
fn record_beats(rig: &mut Rig, beats: u32, cycle: u32) {
    rig.click("Arm");
    for block in 0..10 * beats {
        let position = f64::from(block % (10 * cycle)) / 10.0;
        rig.transport = Transport { playing: true, beats_per_minute: 120.0, beats: Some(position) };
        match block % 10 {
            0 => rig.play(&[note_event(0, 60, 1.0)]),
            5 => rig.play(&[note_event(0, 60, 0.0)]),
            _ => rig.block(),
        };
    }
    rig.transport = Transport::default();
    rig.wait();
}

#[test]
fn a_take_loops_at_the_hosts_own_loop_or_after_whole_bars_or_where_the_user_says() {
    let mut rig = Rig::on_page("Record");
    rig.click("Loop");
    let looped_seconds = |rig: &mut Rig| {
        let log = saved_log(rig);
        assert_eq!(log.loop_start, Some(0));
        f64::from(log.samples) / 44_100.0
    };
    record_beats(&mut rig, 7, 99);
    assert_eq!(looped_seconds(&mut rig), 4.0);
    record_beats(&mut rig, 5, 3);
    assert_eq!(looped_seconds(&mut rig), 1.5);
    rig.fill_in("Beats", "2");
    assert_eq!(looped_seconds(&mut rig), 1.0);
}

#[test]
fn a_take_plays_the_band_and_follows_a_change_to_it() {
    let mut rig = Rig::on_page("Record");
    rig.shared.edit_texts(|setup| setup.set("channel1", "part1_transpose = 12").unwrap());
    rig.click("Arm");
    hold(&mut rig, 57, 4);
    rig.shared.edit_texts(|setup| setup.set("channel1", "part1_transpose = 24").unwrap());
    hold(&mut rig, 57, 4);
    rig.click("Stop recording");
    let log = saved_log(&mut rig);
    let period =
        |sample| log.registers_at(sample, 0).period(crate::mos::Channel::One.generator()).count();
    // These are the periods of 440 Hz and 880 Hz.
    assert_eq!([4410, 15_000].map(period), [284, 142]);
}

#[test]
fn a_takes_wav_has_what_was_heard_and_its_tail() {
    let mut rig = Rig::on_page("Record");
    rig.automate("part1_pan", 100.0);
    rig.automate("release", 300.0);
    record_two_notes(&mut rig);
    rig.click("Stop recording");
    let path = rig.folder.path().join("take.wav");
    rig.click("Save WAV…");
    rig.choose_file(&path);
    let samples: Vec<i32> =
        hound::WavReader::open(path).unwrap().samples().map(Result::unwrap).collect();
    let peak = |side: usize| {
        samples.iter().skip(side).step_by(2).max().map(|peak| f64::from(*peak) / f64::from(1 << 23))
    };
    assert!(peak(0) == Some(0.0) && (0.03..0.08).contains(&peak(1).unwrap()));
    assert!((samples.len() as f32 / 2.0 / SAMPLE_RATE - 0.4).abs() < 0.005);
}
