use super::rig::Rig;
use crate::mos::Envelope;
use crate::settings::params::SPECS;
use crate::synth::Patch;

const STATEMENT: &str = "ENVELOPE 1,130,2,-3,4,5,6,7,10,-4,-1,-5,120,80";
const ENVELOPE: Envelope =
    Envelope::from_arguments([130, 2, -3, 4, 5, 6, 7, 10, -4, -1, -5, 120, 80]);

fn with_envelope() -> Rig {
    let mut rig = Rig::on_page("Envelope");
    rig.paste(STATEMENT);
    rig
}

#[test]
fn a_paste_sets_all_13_values_of_the_envelope_on_show_and_can_be_undone() {
    let mut rig = Rig::on_page("Envelope");
    rig.click("Envelope 3");
    rig.paste(&format!("20 {STATEMENT}\r\n"));
    let mut expected = Patch::default();
    expected.sound.envelopes[2] = ENVELOPE;
    // T's top bit is a parameter of its own.
    assert_eq!((rig.patch(), rig.host.gestures()), (expected, (0, 14)));
    rig.click("Undo");
    assert_eq!(rig.patch(), Patch::default());
}

#[test]
fn a_bad_paste_says_why_and_changes_nothing() {
    let mut rig = Rig::on_page("Envelope");
    for (text, reason) in
        [("ENVELOPE 1,2,3", "needs 14 numbers, but has 3"), ("hello", "Found no ENVELOPE")]
    {
        rig.paste(text);
        assert!(rig.shows_text(reason), "{text}");
    }
    assert_eq!((rig.patch(), rig.host.gestures()), (Patch::default(), (0, 0)));
}

#[test]
fn a_typed_statement_is_taken_and_a_bad_one_is_kept_for_mending() {
    let mut rig = Rig::on_page("Envelope");
    rig.fill_in("ENVELOPE statement", STATEMENT);
    rig.fill_in("ENVELOPE statement", "ENVELOPE 1,9");
    assert_eq!(rig.patch().sound.envelopes[0], ENVELOPE);
    assert_eq!(rig.text_in("ENVELOPE statement"), "ENVELOPE 1,9");
}

#[test]
fn a_listing_offers_its_envelopes() {
    let mut rig = Rig::on_page("Envelope");
    let listing =
        format!("10 ENVELOPE 7,9,0,0,0,0,0,0,1,0,0,-1,99,99\n20 {STATEMENT}\n30 SOUND 1,1,53,9");
    rig.paste(&listing);
    assert_eq!(rig.patch(), Patch::default());
    rig.click("Take envelope 2 of the listing");
    assert_eq!(rig.patch().sound.envelopes[0], ENVELOPE);
    rig.paste(&listing);
    rig.click("Take all");
    assert_eq!((rig.patch().sound.envelopes[0].t, rig.patch().sound.envelopes[1]), (9, ENVELOPE));
}

#[test]
fn each_handle_changes_its_own_fields_and_no_others() {
    let mut rig = with_envelope();
    let before = rig.patch();
    for (handle, by, expected) in [
        ("Attack handle", [40.0, 0.0], &[("env1_aa", -1.0)][..]),
        ("Attack handle", [0.0, 30.0], &[("env1_aa", -1.0), ("env1_ala", -1.0)]),
        ("Decay handle", [40.0, 0.0], &[("env1_ad", 1.0)]),
        ("Decay handle", [0.0, 30.0], &[("env1_ad", -1.0), ("env1_ald", -1.0)]),
        ("Sustain handle", [0.0, 30.0], &[("env1_as", -1.0)]),
        ("Release handle", [-40.0, 0.0], &[("env1_ar", -1.0)]),
        ("Section 1 handle", [0.0, -30.0], &[("env1_pi1", 1.0)]),
        ("Section 3 handle", [-20.0, 0.0], &[("env1_pi3", 1.0), ("env1_pn3", -1.0)]),
    ] {
        rig.drag(handle, by);
        let after = rig.patch();
        let changes = SPECS.iter().map(|spec| (&*spec.id, spec.get(&after) - spec.get(&before)));
        let directions: Vec<_> =
            changes.filter(|(_, by)| *by != 0.0).map(|(id, by)| (id, by.signum())).collect();
        assert_eq!(directions, expected, "{handle} by {by:?}");
        rig.click("Undo");
    }
}

#[test]
fn the_sustain_handle_fades_the_default_note() {
    let mut rig = Rig::on_page("Envelope");
    rig.drag("Sustain handle", [0.0, 60.0]);
    let envelope = rig.patch().sound.envelopes[0];
    assert!(envelope.ad < 0 && envelope.r#as < 0, "{envelope:?}");
}

#[test]
fn each_quirk_has_its_hint() {
    let mut rig = Rig::on_page("Envelope");
    assert!(!rig.shows_text("▲"));
    for (arguments, hint) in [
        ("1,0,0,0,0,0,0,127,0,0,0,126,126", "never ends"),
        ("1,0,0,0,0,0,0,127,0,0,-9,127,100", "never leaves the attack"),
        ("1,0,0,0,0,0,0,127,0,0,-9,126,100", "never leaves the decay"),
        ("1,-9,0,0,9,0,0,127,0,0,-9,126,126", "pitch wraps"),
        ("1,0,0,0,0,0,0,127,-1,0,-9,126,200", "clamped to 127"),
    ] {
        rig.paste(&format!("ENVELOPE 1,{arguments}"));
        assert!(rig.shows_text(hint), "{hint}");
    }
}

#[test]
fn randomise_can_be_undone() {
    let mut rig = with_envelope();
    rig.click("Randomise");
    assert_ne!(rig.patch().sound.envelopes[0], ENVELOPE);
    rig.click("Undo");
    assert_eq!(rig.patch().sound.envelopes[0], ENVELOPE);
}

#[test]
fn any_bytes_can_be_drawn_and_dragged_and_undo_brings_them_back() {
    let (mut rig, mut rng) = (Rig::on_page("Envelope"), fastrand::Rng::with_seed(1));
    let handles = ["Attack", "Decay", "Sustain", "Release", "Section 2"];
    for handle in handles.into_iter().cycle().take(40) {
        let arguments =
            [(); 13].map(|()| [0, 1, 127, -128, -1, rng.i32(-128..128)][rng.usize(..6)]);
        rig.paste(&Envelope::from_arguments(arguments).statement(1).to_string());
        let pasted = rig.patch();
        rig.drag(&format!("{handle} handle"), [rng.f32(), rng.f32()].map(|by| 600.0 * by - 300.0));
        if rig.patch() != pasted {
            rig.click("Undo");
        }
        assert_eq!((rig.patch(), rig.host.gestures().0), (pasted, 0), "{handle}");
    }
}
