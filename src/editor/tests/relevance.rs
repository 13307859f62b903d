//! Controls that have no effect, and the controls that tell a musician what a sound will do.

use egui::Shape;
use egui::epaint::TextShape;
use egui_kittest::kittest::{NodeT, Queryable};

use super::record::note_event;
use super::rig::Rig;
use crate::editor::layout::MIN_SIZE;
use crate::editor::theme;
use crate::settings::params::SPECS;
use crate::settings::presets::Library;
use crate::synth::{Part, PitchWrap, Source, Target};

const PI1: &str = "Env 1 Pitch Change 1 (PI1)";
const VIBRATO: &str = "ENVELOPE 1,3,1,-1,1,2,4,2,127,0,0,-20,126,126";
const TWO_OCTAVE_DROP: &str = "ENVELOPE 1,129,-8,0,0,12,0,0,127,0,0,-20,126,126";

impl Rig {
    fn load_factory_preset(&mut self, name: &str) {
        let setup = Library { user_folder: None }.find(name).unwrap().load().unwrap().setup;
        for (spec, param) in SPECS.iter().zip(self.shared.params.iter()) {
            self.host.automate(param.as_ptr(), param.normalize(spec.get(&setup.patch)));
        }
        self.shared.load_texts(setup, false);
        self.block();
        self.harness.run_steps(2);
    }

    fn strike(&mut self, key: u8) {
        self.play(&[note_event(0, key, 1.0)]);
        self.harness.step();
        self.play(&[note_event(0, key, 0.0)]);
        self.wait();
    }

    /// Returns the reason that a control gives for being dimmed.
    fn reason_of(&self, name: &str) -> Option<String> {
        self.harness.get_by_label(name).accesskit_node().description()
    }

    fn painted_texts(&self) -> impl Iterator<Item = &TextShape> {
        self.harness.output().shapes.iter().filter_map(|clipped| match &clipped.shape {
            Shape::Text(text) => Some(text),
            _ => None,
        })
    }

    fn paints(&self, text: &str) -> bool {
        self.painted_texts().any(|painted| painted.galley.text() == text)
    }

    fn paints_dimly(&self, text: &str) -> bool {
        let painted = self.painted_texts().find(|painted| painted.galley.text() == text).unwrap();
        painted.galley.rows[0].visuals.mesh.vertices.iter().all(|vertex| vertex.color.a() < 128)
    }
}

#[test]
fn a_knob_a_selector_and_a_switch_are_dimmed_until_they_have_an_effect() {
    let mut rig = Rig::on_page("Parts");
    let controls = [
        ("Parts", "Arpeggio Gate", "Gate"),
        ("Parts", "Arpeggio Order", "Order"),
        ("Play", "Legato", "Legato"),
    ];
    for (page, name, label) in controls {
        rig.click(page);
        assert!(rig.reason_of(name).unwrap().contains("Arpeggio mode"), "{name}");
        assert!(rig.paints_dimly(label), "{name}");
    }
    rig.click("Mode");
    rig.click("Arpeggio in Mode");
    for (page, name, label) in controls {
        rig.click(page);
        assert_eq!((rig.reason_of(name), rig.paints_dimly(label)), (None, false), "{name}");
    }
}

#[test]
fn a_dimmed_control_says_why_in_its_tooltip_and_can_still_be_moved() {
    let mut rig = Rig::on_page("Envelope");
    rig.harness.hover_at(rig.rect_of(PI1).center());
    rig.wait();
    rig.wait();
    assert!(rig.shows_text("No effect. PN1 is 0"));
    rig.click("Parts");
    rig.drag("Arpeggio Octaves", [0.0, -200.0]);
    assert_eq!(rig.patch().sound.arp_octaves, 4);
}

#[test]
fn turning_a_knob_that_needs_another_number_sets_that_too_in_one_step_of_undo() {
    let mut rig = Rig::on_page("Envelope");
    let plain = rig.patch();
    rig.drag(PI1, [0.0, -30.0]);
    assert!(rig.patch().sound.envelopes[0].moves_pitch() && rig.shows_text("PN1 is now 4"));
    rig.click("Undo");
    for knob in ["Env 1 Sustain Rate (AS)", "Env 1 Decay Level (ALD)"] {
        assert_eq!(rig.patch(), plain);
        rig.drag(knob, [0.0, 30.0]);
        assert!(rig.patch().sound.envelopes[0].ad < 0, "{knob}");
        assert_eq!(rig.reason_of("Env 1 Sustain Rate (AS)"), None);
        rig.click("Undo");
    }
}

#[test]
fn the_envelope_page_says_why_an_envelope_has_no_effect() {
    let mut rig = Rig::on_page("Envelope");
    assert!(rig.shows_text("Plays on Part 1") && !rig.paints_dimly("PITCH"));
    for (preset, tab, reason) in [
        ("Beat Box", "Envelope 1", "The listing defines its own ENVELOPE 1"),
        ("Beat Box", "Envelope 4", "The listing never plays envelope 4"),
        ("Noise Kit", "Envelope 1", "Every key goes to the drum kit"),
        ("Noise Kit", "Envelope 4", "The drum kit has its own envelopes"),
    ] {
        rig.load_factory_preset(preset);
        rig.click(tab);
        assert!(rig.shows_text(reason) && rig.paints_dimly("PITCH"), "{preset}, {tab}");
        assert!(!rig.shows_text("Plays on") && !rig.shows_text("Use on Part 1"), "{preset}, {tab}");
    }
}

#[test]
fn an_unused_envelope_can_be_put_on_part_one() {
    let mut rig = Rig::on_page("Envelope");
    rig.click("Envelope 3");
    rig.click("Use on Part 1");
    assert_eq!(rig.patch().sound.parts[Part::One].source, Source::Envelope3);
    assert!(rig.shows_text("Plays on Part 1"));
}

#[test]
fn the_warning_names_the_keys_that_wrap_and_one_click_mends_them() {
    let mut rig = Rig::on_page("Envelope");
    rig.paste(VIBRATO);
    assert!(!rig.shows_text("wraps"));
    rig.click("Pitch Wrap");
    rig.click("On in Pitch Wrap");
    assert!(rig.shows_text("The pitch wraps on B0, B1 and B2."));

    rig.click("Undo");
    rig.paste(TWO_OCTAVE_DROP);
    assert!(rig.shows_text("The pitch wraps on A0 to A#4."));
    rig.automate("part1_transpose", 12.0);
    assert!(rig.shows_text("The pitch wraps on A0 to A#3."));
    rig.click("Never wrap");
    assert!(rig.patch().sound.pitch_wrap == PitchWrap::Off && !rig.shows_text("wraps"));
}

#[test]
fn the_pitch_plot_shows_what_the_last_key_does() {
    let mut rig = Rig::on_page("Envelope");
    rig.paste(TWO_OCTAVE_DROP);
    assert!(rig.shows_text("Key C4: -12 to 50 st"));
    rig.click("Parts");
    rig.strike(84);
    rig.click("Envelope");
    assert!(rig.shows_text("Key C6: -24 to 0 st"));

    // Without the wrap, a BBC Micro's tuning stops at its lowest pitch.
    rig.click("Never wrap");
    rig.automate("tuning", 2.0);
    rig.strike(60);
    assert!(rig.shows_text("Key C4: -13.2 to 0 st"));
}

#[test]
fn the_pulse_width_is_a_knob_in_percent() {
    let width = |rig: &Rig| rig.patch().sound.dynamics[Target::PulseWidth].high;
    let mut rig = Rig::on_page("Envelope");
    rig.right_click("Pulse Width");
    rig.enter("12.5%");
    assert_eq!(width(&rig), 128);
    rig.click("Play");
    assert!(rig.paints("Pulse width") && rig.paints("12.5%"));
    rig.right_click("Pulse Width");
    rig.enter("150");
    assert!(rig.shows_text("it takes 0 to 100%") && width(&rig) == 128);
    rig.double_click("Pulse Width");
    assert_eq!(width(&rig), 512);
}

#[test]
fn the_graph_pages_knobs_are_low_and_high_only_with_a_graph() {
    let mut rig = Rig::on_page("Graph");
    assert!(rig.paints("Width") && rig.paints("50%"));
    let highs = |rig: &Rig| rig.painted_texts().filter(|text| text.galley.text() == "High").count();
    let highs_with_no_graph = highs(&rig);
    assert!(rig.reason_of("Pulse Width Low").is_some() && rig.shows_text("moves nothing"));
    rig.click("Pulse Width Graph");
    rig.click("Graph 1 in Pulse Width Graph");
    assert!(highs(&rig) == highs_with_no_graph + 1 && !rig.paints("Width"));
    assert!(rig.reason_of("Pulse Width Low").is_none() && !rig.shows_text("moves nothing"));
}

#[test]
fn no_hint_is_cut_short_in_the_smallest_window() {
    let mut rig = Rig::on_page("Envelope");
    rig.harness.set_size(MIN_SIZE);
    rig.wait();
    // Between them, these have each mode and the longest warnings.
    let presets = [
        "Beat Box",
        "Buzz and Body",
        "Fat Unison",
        "Game Trio",
        "General MIDI",
        "Laser",
        "Noise Kit",
        "Siren",
        "Sixteenths",
        "Slide Bass",
    ];
    let mut cut = std::collections::BTreeSet::new();
    for button in ["Envelope 2", "Envelope 4", "Envelope 1", "Parts", "Graph", "Listing", "Band"] {
        rig.click(button);
        for preset in presets {
            rig.load_factory_preset(preset);
            // The message strip has two rows, and leaves a long description to its tooltip.
            let is_hint = |text: &&TextShape| {
                let job = &text.galley.job;
                job.wrap.max_rows == 1 && job.sections[0].format.font_id == theme::LABEL
            };
            let hints: Vec<_> = rig.painted_texts().filter(is_hint).collect();
            assert!(!hints.is_empty());
            let elided = hints.into_iter().filter(|text| text.galley.elided);
            cut.extend(elided.map(|text| text.galley.text().to_owned()));
        }
    }
    assert!(cut.is_empty(), "{cut:#?}");
}
