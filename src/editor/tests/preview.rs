//! The phrase that plays when a preset is picked.

use std::fs;

use egui::{Key, PointerButton};
use nice_assert_no_alloc::assert_no_alloc;
use nice_plug::prelude::PluginApi;

use super::performing::{controller, note_off, note_on};
use super::rig::Rig;
use crate::plugin::{Phrase, Processor, Track};
use crate::synth::{MidiChannel, Transport};

/// Returns a rig with Preview on, whose last presets are "A pad" and then "B effect". Both have
/// these lines.
fn rig_with(lines: &str) -> Rig {
    let mut rig = Rig::on_page("Presets");
    for name in ["A pad.toml", "B effect.toml"] {
        fs::write(rig.folder.path().join(name), format!("format = 1\n{lines}")).unwrap();
    }
    rig.open_window();
    rig.click("Preview");
    rig
}

/// Whether there is any sound in the next seconds, while the editor draws nothing.
fn is_heard_within(rig: &mut Rig, seconds: usize) -> bool {
    (0..20 * seconds).filter(|_| rig.block() > 0.0).count() > 0
}

#[test]
fn a_preset_is_previewed_only_while_the_switch_is_on() {
    let mut rig = rig_with("");
    rig.click("A pad");
    assert!(["C4", "D#4", "G4"].iter().all(|key| rig.shows_text(&format!(": {key}"))));
    rig.click("Preview");
    assert_eq!(rig.block(), 0.0);
    rig.click("Next preset");
    assert!(!is_heard_within(&mut rig, 1));
}

#[test]
fn a_preview_is_heard_in_every_mode() {
    let mut rig = rig_with("");
    for name in ["Game Trio", "Beat Box", "Sixteenths", "Slide Bass", "Fat Unison", "Noise Kit"] {
        rig.click(name);
        assert!(is_heard_within(&mut rig, 1), "{name}");
    }
}

#[test]
fn another_preset_a_panic_or_closing_the_window_stops_the_phrase() {
    let mut rig = rig_with("");
    rig.click("A pad");
    rig.click("Next preset");
    assert!(rig.shows_text(": C4") && !rig.shows_text(": G4"));
    rig.click("Panic");
    assert!(!is_heard_within(&mut rig, 1));
    rig.click("A pad");
    assert!(rig.block() > 0.0);
    rig.close_window();
    assert!(!rig.keeps_sounding());
}

#[test]
fn a_phrase_ends_even_on_a_drone_with_the_pedal_down() {
    let mut rig = rig_with("drone = 'On'");
    rig.play(&[controller(0, 64, 127)]);
    rig.click("A pad");
    assert!(is_heard_within(&mut rig, 5));
    assert!(!is_heard_within(&mut rig, 1));
}

#[test]
fn a_phrase_never_sounds_over_the_players_keys() {
    let mut rig = rig_with("");
    rig.play(&[note_on(0, 69)]);
    rig.click("A pad");
    assert!(rig.shows_text(": A4") && !rig.shows_text(": G4"));
    rig.play(&[note_off(0, 69)]);

    rig.harness.key_down(Key::H);
    rig.click("A pad");
    assert!(rig.shows_text(": A4") && !rig.shows_text(": G4"));
    rig.harness.key_up(Key::H);
    rig.wait();

    rig.click("A pad");
    assert!(rig.shows_text(": G4"));
    rig.play(&[note_on(0, 60)]);
    rig.wait();
    assert!(!rig.shows_text(": G4"));
    is_heard_within(&mut rig, 5);
    assert!(rig.block() > 0.0, "the phrase's own middle C ended the player's");
}

#[test]
fn a_phrase_waits_for_the_host_to_take_the_sound() {
    let mut rig = rig_with("part1_transpose = 12");
    rig.host.hold_back_values(true);
    rig.click("B effect");
    assert_eq!(rig.block(), 0.0);
    rig.host.hold_back_values(false);
    rig.wait();
    assert!(rig.shows_text(": C5"));
}

#[test]
fn a_host_that_was_not_processing_does_not_play_the_phrase_later() {
    let mut rig = rig_with("");
    let position = rig.rect_of("A pad").center();
    rig.harness.hover_at(position);
    for pressed in [true, false] {
        rig.mouse_button(position, PointerButton::Primary, pressed);
    }
    rig.harness.run_steps(40);
    rig.wait();
    assert_eq!(*rig.shared.preset_name.lock(), "A pad");
    assert!(!is_heard_within(&mut rig, 1));
}

#[test]
fn a_phrase_does_not_begin_a_take() {
    let mut rig = rig_with("");
    for button in ["Record", "Arm", "Previous preset", "Stop recording"] {
        rig.click(button);
    }
    assert!(rig.shows_text("No note was played"));
}

#[test]
fn each_note_of_a_phrase_is_on_its_sample_at_any_block_size() {
    let track =
        Track { channel: MidiChannel::FIRST, notes: &[(1, 1, 60), (3, 1, 72)], transpose: 0 };
    let render = |block_size| {
        let (mut processor, _, mut link) = Processor::new();
        processor.activate(PluginApi::Clap, 48_000.0);
        link.play_phrase(Some(Phrase::from_iter([track])));
        let (mut left, mut right) = (vec![0.0; 30_000], vec![0.0; 30_000]);
        for (left, right) in left.chunks_mut(block_size).zip(right.chunks_mut(block_size)) {
            let (transport, events) = (Transport::default(), std::iter::empty());
            assert_no_alloc(|| processor.process(&mut [left, right], &mut [], transport, events));
        }
        left
    };
    let samples = render(4096);
    let start = samples.iter().position(|sample| *sample != 0.0).unwrap();
    assert!((6000..6002).contains(&start), "{start}");
    assert!(samples == render(61));
}
