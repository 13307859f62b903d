//! The mod wheel and the panic button.

use std::fs;

use egui::{Key, PointerButton, vec2};
use nice_plug::midi::{self, VoiceID};
use nice_plug::prelude::{NoteEvent, PluginApi, SysExMessage};

use super::rig::Rig;
use crate::formats::vgm::Vgm;
use crate::mos::Channel;
use crate::plugin::{EditorLink, HostSysEx, Processor, WheelPosition};
use crate::synth::{MidiChannel, Transport};

pub fn note_on(channel: u8, key: u8) -> NoteEvent<HostSysEx> {
    let (channel, key) = (midi::Channel::Number(channel), midi::Key::Number(key));
    NoteEvent::NoteOn { timing: 0, voice_id: VoiceID::Wildcard, channel, key, velocity: 1.0 }
}

pub fn note_off(channel: u8, key: u8) -> NoteEvent<HostSysEx> {
    let (channel, key) = (midi::Channel::Number(channel), midi::Key::Number(key));
    NoteEvent::NoteOff { timing: 0, voice_id: VoiceID::Wildcard, channel, key, velocity: 0.0 }
}

pub fn controller(channel: u8, cc: u8, value: u8) -> NoteEvent<HostSysEx> {
    NoteEvent::MidiCC { timing: 0, channel, cc, value: f32::from(value) / 127.0 }
}

/// Returns an MTS message that tunes middle C up to the E above it.
pub fn retune_middle_c() -> NoteEvent<HostSysEx> {
    let bytes = [0xf0, 0x7f, 0x7f, 8, 2, 0, 1, 60, 64, 0, 0, 0xf7];
    NoteEvent::MidiSysEx { timing: 0, message: HostSysEx::from_buffer(&bytes).unwrap() }
}

fn wheel(rig: &Rig) -> f64 {
    rig.numeric_value("Mod wheel").unwrap()
}

fn raise_wheel(rig: &mut Rig) {
    rig.drag("Mod wheel", vec2(0.0, -60.0));
    assert_eq!(wheel(rig), 127.0);
}

fn reopen(rig: &mut Rig) {
    rig.close_window();
    rig.block();
    rig.open_window();
    rig.wait();
}

#[test]
fn the_mod_wheel_gives_vibrato_in_a_take() {
    let mut rig = Rig::on_page("Record");
    rig.click("Arm");
    rig.play(&[note_on(0, 69)]);
    rig.wait();
    raise_wheel(&mut rig);
    rig.play(&[note_off(0, 69)]);
    rig.click("Stop recording");
    let path = rig.folder.path().join("take.vgm");
    rig.click("Save .vgm…");
    rig.choose_file(&path);

    let (log, _) = Vgm::read(&fs::read(path).unwrap()).unwrap().to_log(None).unwrap();
    let period_range_from = |start| {
        let samples = (start..start + 13_230).step_by(441);
        let periods = samples.map(|at| log.registers_at(at, 0).period(Channel::One.generator()));
        let periods: Vec<_> = periods.map(|period| period.count()).collect();
        periods.iter().max().unwrap() - periods.iter().min().unwrap()
    };
    // At A4, 50 cents either way is 16 counts of the period.
    assert_eq!(period_range_from(0), 0);
    assert!((14..=18).contains(&period_range_from(44_100)));
}

#[test]
fn the_mod_wheel_shows_the_hosts_and_a_double_click_clears_it() {
    let mut rig = Rig::on_page("Envelope");
    rig.play(&[controller(0, 1, 90), controller(5, 1, 20)]);
    rig.wait();
    assert_eq!(wheel(&rig), 90.0);
    rig.double_click("Mod wheel");
    assert_eq!(wheel(&rig), 0.0);
}

#[test]
fn closing_the_window_rests_the_editors_wheel_but_not_the_hosts() {
    let mut rig = Rig::on_page("Envelope");
    raise_wheel(&mut rig);
    reopen(&mut rig);
    assert_eq!(wheel(&rig), 0.0);
    raise_wheel(&mut rig);
    rig.play(&[controller(0, 1, 40)]);
    reopen(&mut rig);
    assert_eq!(wheel(&rig), 40.0);
}

#[test]
fn the_mod_wheel_is_on_the_keyboards_channel_and_leaves_the_last_one_at_rest() {
    let mut rig = Rig::on_page("Envelope");
    rig.click("Mode");
    rig.click("Multi in Mode");
    rig.play(&[controller(0, 1, 30)]);
    rig.click("Play part 2");
    raise_wheel(&mut rig);
    rig.click("Play part 1");
    assert_eq!(wheel(&rig), 30.0);
    rig.click("Play part 2");
    assert_eq!(wheel(&rig), 0.0);
}

#[test]
fn the_wheel_and_a_panic_get_past_a_full_queue() {
    let (mut processor, _, mut link) = Processor::new();
    processor.activate(PluginApi::Clap, 48_000.0);
    link.open();
    let mut block = |events: &[NoteEvent<HostSysEx>]| {
        let [mut left, mut right] = [[0.0; 24_000]; 2];
        let events = events.iter().cloned();
        processor.process(&mut [&mut left, &mut right], &mut [], Transport::default(), events);
    };
    let channel = MidiChannel::FIRST;
    let fill_queue = |link: &mut EditorLink| (0..1000).for_each(|_| link.release(channel, 0));
    for (position, expected) in [(Some(WheelPosition { channel, value: 99 }), 99), (None, 0)] {
        fill_queue(&mut link);
        link.move_wheel(position);
        block(&[note_on(0, 60)]);
        assert_eq!(link.report().midi_channels[channel].mod_wheel, expected);
    }
    assert!(link.report().is_sounding);
    fill_queue(&mut link);
    link.panic();
    block(&[]);
    assert!(!link.report().is_sounding);
}

#[test]
fn panic_ends_the_sound_of_every_mode_whoever_holds_the_keys() {
    for mode in ["Poly", "Arpeggio", "Listing"] {
        let mut rig = Rig::on_page("Presets");
        let preset =
            format!("format = 1\nmode = '{mode}'\ndrone = 'On'\nlisting = 'SOUND 1,-15,53,-1'");
        fs::write(rig.folder.path().join("A.toml"), preset).unwrap();
        rig.open_window();
        rig.click("Previous preset");
        rig.click("Hold");
        rig.click_at(
            rig.rect_of("Keyboard").center_bottom() - vec2(4.0, 4.0),
            PointerButton::Primary,
            1,
        );
        rig.harness.key_down(Key::G);
        rig.play(&[controller(2, 64, 127), note_on(2, 50), note_off(2, 50), note_on(3, 55)]);
        rig.wait();
        assert!(rig.keeps_sounding(), "{mode}");
        rig.click("Panic");
        assert_eq!(rig.block(), 0.0, "{mode}");
    }
}

#[test]
fn panic_lifts_pedals_and_wheels_but_keeps_volumes_and_tunings() {
    let mut rig = Rig::on_page("Envelope");
    let peak_of_a_note = |rig: &mut Rig| {
        rig.play(&[note_on(0, 60)]);
        rig.wait();
        assert!(rig.shows_text("Channel 1: E4"));
        let peak = rig.block();
        rig.play(&[note_off(0, 60)]);
        assert!(!rig.keeps_sounding());
        peak
    };
    rig.play(&[retune_middle_c(), controller(0, 7, 80), controller(0, 11, 80)]);
    let before = peak_of_a_note(&mut rig);
    let bend = NoteEvent::MidiPitchBend { timing: 0, channel: 0, value: 1.0 };
    rig.play(&[controller(0, 64, 127), controller(0, 1, 127), bend]);
    rig.click("Panic");
    assert_eq!(wheel(&rig), 0.0);
    assert_eq!(peak_of_a_note(&mut rig), before);
}

#[test]
fn panic_keeps_a_songs_programs() {
    let (mut processor, _, mut link) = Processor::new();
    processor.activate(PluginApi::Clap, 48_000.0);
    link.open();
    link.choose_program(MidiChannel::FIRST, 40);
    link.panic();
    let [mut left, mut right] = [[0.0; 64]; 2];
    let events = std::iter::empty();
    processor.process(&mut [&mut left, &mut right], &mut [], Transport::default(), events);
    assert_eq!(link.report().midi_channels[MidiChannel::FIRST].program, Some(40));
}

#[test]
fn the_keyboard_plays_the_part_on_show() {
    let mut rig = Rig::on_page("Table");
    let played_after = |rig: &mut Rig, button| {
        rig.click(button);
        let key = rig.rect_of("Keyboard").center_bottom() - egui::vec2(0.0, 5.0);
        rig.press_at(key);
        let engine = rig.processor.engine().unwrap();
        let notes =
            crate::mos::Channel::ALL.into_iter().filter_map(|channel| engine.status(channel));
        let parts: Vec<_> = notes.map(|note| note.part.name()).collect();
        rig.mouse_button(key, egui::PointerButton::Primary, false);
        rig.wait();
        parts
    };
    rig.automate("noise_type", 6.0);
    assert_eq!(played_after(&mut rig, "Noise"), ["Noise"]);
    assert_eq!(played_after(&mut rig, "Parts"), ["Part 1"]);
    rig.automate("mode", 4.0);
    for (button, part) in [
        ("Table", "Noise"),
        ("Part 2", "Part 2"),
        ("Play part 3", "Part 3"),
        ("Envelope", "Part 1"),
        ("Envelope 3", "Part 3"),
        ("Parts", "Part 3"),
        ("Drums", "Noise"),
    ] {
        assert_eq!(played_after(&mut rig, button), [part], "{button}");
    }
}

#[test]
fn the_mod_wheel_can_be_typed_and_refuses_what_is_out_of_range() {
    let mut rig = Rig::on_page("Parts");
    for text in ["100", "128"] {
        rig.right_click("Mod wheel");
        rig.enter(text);
        assert_eq!(rig.numeric_value("Mod wheel"), Some(100.0));
    }
    assert!(rig.shows_text("it takes 0 to 127"));
}
