//! The Drums page, used with the mouse in the smallest window.

use egui_kittest::kittest::{NodeT, Queryable};

use super::rig::Rig;
use crate::editor::layout::MIN_SIZE;
use crate::editor::pages::Page;
use crate::synth::{DrumGroup, Mode, NoiseType};

fn drums_page() -> Rig {
    let mut rig = Rig::on_page("Drums");
    rig.harness.set_size(MIN_SIZE);
    rig.wait();
    rig
}

/// Returns the length that the level plot gives for its drum.
fn plotted_ms(rig: &Rig) -> f32 {
    let label = rig.harness.get_by_label_contains(" lasts ").accesskit_node().label().unwrap();
    label.split(' ').rev().nth(1).unwrap().parse().unwrap()
}

/// Presses a pad, and returns the peak of each 50 ms block of the next second.
fn strike(rig: &mut Rig, pad: &str) -> Vec<f32> {
    let at = rig.rect_of(pad).center();
    rig.harness.hover_at(at);
    for pressed in [true, false] {
        rig.mouse_button(at, egui::PointerButton::Primary, pressed);
    }
    rig.harness.step();
    let peaks = (0..20).map(|_| rig.block()).collect();
    rig.wait();
    peaks
}

#[test]
fn a_pad_plays_its_drum_for_as_long_as_the_plot_says() {
    let mut rig = drums_page();
    // The pads must play the drums that they name, even when the noise part is transposed.
    rig.automate("noise_transpose", 4.0);
    let mut lengths = Vec::new();
    for pad in ["Play Closed hat", "Play Open hat", "Play Kick", "Play Tom 1", "Play Ride"] {
        let heard_ms =
            50.0 * strike(&mut rig, pad).iter().filter(|peak| **peak > 1e-3).count() as f32;
        assert!((0.0..=60.0).contains(&(heard_ms - plotted_ms(&rig))), "{pad}: {heard_ms} ms");
        lengths.push(heard_ms);
    }
    assert!(lengths[1] > 2.0 * lengths[0]);
}

#[test]
fn a_kick_is_made_long_and_tuned_to_a_note() {
    let mut rig = drums_page();
    assert!(rig.shows_text("Tune has no effect"));
    rig.click("Give them tones");
    let usual_ms = plotted_ms(&rig);
    rig.drag("Kick Decay", [0.0, -150.0]);
    assert_eq!(rig.patch().sound.drums[DrumGroup::Kick].decay_percent, 400.0);
    assert!((3.5..4.5).contains(&(plotted_ms(&rig) / usual_ms)));

    rig.click("Tune to a note");
    rig.click("G1 in Tune to a note");
    assert!(rig.harness.query_by_label("Ends on G1").is_some());
    let at = rig.rect_of("Play Kick").center();
    rig.harness.hover_at(at);
    rig.mouse_button(at, egui::PointerButton::Primary, true);
    for _ in 0..7 {
        rig.harness.step();
        rig.block();
    }
    assert!(rig.shows_text(": G1"));
}

#[test]
fn the_notes_on_offer_are_those_that_the_tuning_can_reach() {
    let mut rig = drums_page();
    rig.click("Tone Drums");
    rig.click("Play Tom 1");
    for (tuning, reaches_e2) in [(0.0, true), (1.0, false)] {
        rig.automate("tuning", tuning);
        rig.click("Tune to a note");
        assert_eq!(rig.shows_text("E2 in Tune to a note"), reaches_e2);
        rig.click("D3 in Tune to a note");
        assert!(rig.shows_text("Ends on D3"));
    }
}

#[test]
fn turning_a_knob_plots_its_drum() {
    let mut rig = drums_page();
    rig.drag("Cymbal Volume", [0.0, 300.0]);
    assert!(rig.shows_text("Crash is off") && rig.shows_text("This drum is all noise"));
}

#[test]
fn one_click_mends_each_reason_that_the_page_is_idle() {
    let mut rig = drums_page();
    rig.automate("noise_type", NoiseType::WhiteLow as u8 as f32);
    rig.automate("mode", Mode::Unison as u8 as f32);
    for remedy in ["Use the drum kit", "Give them tones", "Use Poly mode"] {
        assert!(!rig.patch().sound.has_tone_drums());
        rig.click(remedy);
    }
    assert!(rig.patch().sound.has_tone_drums() && rig.shows_text("Ends on"));
}

#[test]
fn the_page_buttons_leave_room_for_messages_in_the_smallest_window() {
    let rig = drums_page();
    let last = rig.rect_of(Page::ALL[Page::ALL.len() - 1].name_and_help().0);
    assert!(MIN_SIZE.x - last.right() > 340.0);
}
