//! The Play page, and the Envelope page's times.

use egui::{Pos2, vec2};
use egui_kittest::kittest::Queryable;

use super::rig::Rig;
use crate::chip::Wave;
use crate::envelope::adsr::Adsr;
use crate::synth::{EchoTime, Mode, Part, Patch, Waveform};

fn wave(rig: &Rig, part: Part) -> (Waveform, Wave) {
    let settings = rig.patch().sound.parts[part];
    (settings.waveform, settings.drawn_wave)
}

#[test]
fn a_drag_stops_on_round_values_even_if_the_hand_is_a_point_out() {
    for slip in [-1.0, 0.0, 1.0] {
        let mut rig = Rig::on_page("Play");
        rig.automate("decay", 0.0);
        for (knob, up) in [("Attack", 40.0), ("Decay", 84.0), ("Release", 93.0)] {
            rig.drag(knob, [0.0, slip - up]);
        }
        rig.drag("Sustain", [0.0, 110.0]);
        let pluck =
            Adsr { attack_ms: 5.0, decay_ms: 200.0, sustain_percent: 50.0, release_ms: 300.0 };
        assert_eq!(rig.patch().sound.adsr, pluck, "{slip}");
    }
}

#[test]
fn the_plot_shows_what_the_engine_plays_with_everything_applied() {
    let mut rig = Rig::on_page("Play");
    assert!(rig.harness.query_by_label("Key C4").is_some());
    rig.click("Kick");
    rig.automate("vibrato", 100.0);
    assert!(rig.shows_text("Key C4: -0.5 to 0.5 st"));
    for name in ["Presets", "Laser", "Play"] {
        rig.click(name);
    }
    assert!(rig.shows_text("Key C4: 0 to 35.9 st") || rig.shows_text("Key C4: 0 to 36 st"));
    rig.click("Envelope");
    assert!(rig.shows_text("Also moved by a graph"));
    for name in ["Presets", "Noise Kit", "Play"] {
        rig.click(name);
    }
    assert!(rig.shows_text("has no pitch"));
}

#[test]
fn the_page_edits_a_channels_sound() {
    let mut rig = Rig::on_page("Band");
    for name in
        ["Channel 2 Sound", "Thin Pulse", "Edit channel 2", "Echo Time", "1/8D in Echo Time"]
    {
        rig.click(name);
    }
    let (_, own) = rig.setup().band.own_sounds().next().map(|(at, own)| (at, own.sound)).unwrap();
    assert!(own.echo.time == EchoTime::DottedEighth && rig.patch() == Patch::default());
}

#[test]
fn drawing_starts_from_the_wave_on_show_and_is_one_step_of_undo() {
    let mut rig = Rig::on_page("Play");
    rig.click("Part 1 Waveform");
    rig.click("Saw in Part 1 Waveform");
    let area = rig.rect_of("Wave picture").shrink(10.0);
    let start = Pos2::new(area.left() + 1.0, area.bottom());
    rig.drag_from(start, vec2(area.width() / 4.0 - 2.0, 0.0));
    let mut drawn = Wave::SAW;
    drawn.0[..8].fill(0);
    assert_eq!(wave(&rig, Part::One), (Waveform::Drawn, drawn));
    rig.click("Undo");
    assert_eq!(wave(&rig, Part::One), (Waveform::Saw, Wave::TRIANGLE));
}

#[test]
fn a_pasted_wave_is_fitted_to_the_chosen_part_and_a_bad_one_changes_nothing() {
    let mut rig = Rig::on_page("Play");
    rig.automate("mode", Mode::Unison as u8 as f32);
    rig.click("2");
    rig.paste("255 255 0 0");
    assert!(rig.shows_text("had 4 steps from 0 to 255, and is fitted"));
    rig.fill_in("Wave steps", "1 2 zap");
    assert!(rig.shows_text("\"zap\" should be a whole number"));
    assert_eq!(wave(&rig, Part::Two), (Waveform::Drawn, Wave::SQUARE));
    assert_eq!(wave(&rig, Part::One).0, Waveform::Pulse);
}

#[test]
fn save_wav_keeps_the_plotted_key_with_its_release() {
    let mut rig = Rig::on_page("Play");
    rig.automate("release", 500.0);
    let path = rig.folder.path().join("note.wav");
    rig.click("Save WAV…");
    rig.choose_file(&path);
    let frames = hound::WavReader::open(path).unwrap().duration();
    assert!((70_000..72_100).contains(&frames), "{frames}");
}

#[test]
fn an_envelopes_rate_shows_its_time_and_takes_a_typed_one() {
    let mut rig = Rig::on_page("Envelope");
    assert!(rig.shows_text("AR:Release takes 40 ms") && rig.shows_text("AS:Sustain takes holds"));
    rig.right_click("Env 1 Attack Rate (AA)");
    rig.enter("200 ms");
    assert!(rig.shows_text("AA:Attack takes 200 ms") && rig.shows_text("AR:Release takes 40 ms"));
    assert!(rig.shows_text("The nearest is 200 ms, with T 2, AA 14"));
    rig.right_click("Env 1 Attack Rate (AA)");
    rig.enter("7");
    assert_eq!(rig.patch().sound.envelopes[0].aa, 7);
    rig.click("Undo");
    rig.click("Undo");
    assert_eq!(rig.patch(), Patch::default());
}

#[test]
fn the_attacks_from_a_tenth_of_a_second_to_a_second_have_a_quarter_of_the_knob() {
    let mut rig = Rig::on_page("Envelope");
    rig.automate("env1_aa", 1.0);
    rig.drag("Env 1 Attack Rate (AA)", [0.0, -55.0]);
    assert!((5..=9).contains(&rig.patch().sound.envelopes[0].aa));
}
