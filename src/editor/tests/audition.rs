use egui::{Event, Key, PointerButton, Pos2};
use nice_plug::prelude::PluginApi;

use super::rig::Rig;
use crate::plugin::Processor;
use crate::synth::MidiChannel;
use crate::synth::Transport;

fn middle_c(rig: &Rig) -> Pos2 {
    rig.rect_of("Keyboard").lerp_inside([14.5 / 36.0, 0.9])
}

#[test]
fn a_key_sounds_and_shows_on_its_channel_until_it_is_let_go() {
    let mut rig = Rig::on_page("Envelope");
    rig.press_at(middle_c(&rig));
    assert!(rig.shows_text("Channel 1: C4") && rig.keeps_sounding());
    rig.mouse_button(middle_c(&rig), PointerButton::Primary, false);
    rig.wait();
    assert!(!rig.shows_text("Channel 1: C4") && !rig.keeps_sounding());
}

#[test]
fn a_pad_plays_noise() {
    let mut rig = Rig::on_page("Envelope");
    rig.press_at(rig.rect_of("Crash").center());
    assert!(rig.shows_text("Channel N: White"));
}

#[test]
fn closing_the_window_releases_keys_held_by_latch_or_computer_key() {
    let mut rig = Rig::on_page("Envelope");
    rig.click("Hold");
    rig.click_at(middle_c(&rig), PointerButton::Primary, 1);
    rig.harness.key_down(Key::G);
    rig.wait();
    assert!(rig.shows_text("Channel 1: C4") && rig.shows_text("Channel 2: G4"));
    rig.close_window();
    assert!(!rig.keeps_sounding());
}

#[test]
fn losing_the_focus_releases_keys_held_by_computer_keys() {
    let mut rig = Rig::on_page("Envelope");
    rig.harness.key_down(Key::A);
    rig.wait();
    assert!(rig.keeps_sounding());
    rig.harness.event(Event::WindowFocused(false));
    rig.wait();
    assert!(!rig.keeps_sounding());
}

#[test]
fn no_key_sticks_when_a_stopped_host_lets_the_queue_fill() {
    for lead in 0..2 {
        let (mut processor, _, mut link) = Processor::new();
        processor.activate(PluginApi::Clap, 48_000.0);
        for _ in 0..lead {
            link.release(MidiChannel::FIRST, 0);
        }
        for _ in 0..1000 {
            link.press(MidiChannel::FIRST, 60, 1.0);
            link.release(MidiChannel::FIRST, 60);
        }
        let [mut left, mut right] = [[1.0; 48_000]; 2];
        processor.process(
            &mut [&mut left, &mut right],
            &mut [],
            Transport::default(),
            std::iter::empty(),
        );
        assert_eq!(left.last(), Some(&0.0));
    }
}

#[test]
fn the_audio_thread_reports_nothing_to_a_closed_editor() {
    let (mut processor, _, mut link) = Processor::new();
    processor.activate(PluginApi::Clap, 48_000.0);
    link.press(MidiChannel::FIRST, 60, 1.0);
    let [mut left, mut right] = [[0.0; 512]; 2];
    for expected in [0, 512] {
        processor.process(
            &mut [&mut left, &mut right],
            &mut [],
            Transport::default(),
            std::iter::empty(),
        );
        assert_eq!((link.samples().count(), link.report().is_sounding), (expected, expected > 0));
        link.open();
    }
}

#[test]
fn a_latched_key_plays_again_in_a_new_mode() {
    let mut rig = Rig::on_page("Envelope");
    rig.click("Hold");
    rig.click_at(middle_c(&rig), PointerButton::Primary, 1);
    rig.click("Mode");
    rig.click("Unison in Mode");
    assert!(rig.shows_text("Channel 3: C4") && rig.keeps_sounding());
}

#[test]
fn hiding_the_window_releases_latched_keys() {
    let mut rig = Rig::on_page("Envelope");
    rig.click("Hold");
    rig.click_at(middle_c(&rig), PointerButton::Primary, 1);
    assert!(rig.keeps_sounding());
    for window in rig.harness.input_mut().viewports.values_mut() {
        window.focused = Some(false);
    }
    rig.wait();
    assert!(!rig.keeps_sounding());
}
