use std::fs;

use egui::{OutputCommand, PointerButton};
use egui_kittest::kittest::Queryable;

use super::rig::Rig;
use crate::editor::layout::MIN_SIZE;
use crate::effect::{Effect, Kind};
use crate::settings::Setup;

/// Makes the effect that a click would make, from a seed that the test knows.
fn rig_with(kind: Kind, seed: u32) -> Rig {
    let mut rig = Rig::on_page("Listing");
    rig.load(Effect::new(kind, seed).setup());
    rig.wait();
    rig
}

/// Clicks a button, and returns the peak of what it plays.
fn click_and_listen(rig: &mut Rig, name: &str) -> f32 {
    let centre = rig.rect_of(name).center();
    rig.harness.hover_at(centre);
    for pressed in [true, false] {
        rig.mouse_button(centre, PointerButton::Primary, pressed);
    }
    let frames = (0..14).map(|_| {
        rig.harness.step();
        rig.block()
    });
    frames.fold(0.0, f32::max)
}

fn save_wav(rig: &mut Rig, name: &str) {
    rig.click("Save WAV…");
    rig.choose_file(&rig.folder.path().join(name));
}

#[test]
fn each_kind_plays_the_effect_whose_seed_names_the_sound_and_then_falls_silent() {
    let mut rig = Rig::on_page("Listing");
    for kind in Kind::ALL {
        assert!(click_and_listen(&mut rig, kind.name()) > 0.1, "{kind:?}");
        let name = rig.shared.preset_name.lock().clone();
        let seed = name.strip_prefix(kind.name()).unwrap().trim().parse().unwrap();
        assert!(rig.setup() == Effect::new(kind, seed).setup(), "{name}");
        (0..6).for_each(|_| rig.wait());
        assert!(!rig.keeps_sounding(), "{name}");
    }
}

#[test]
fn mutate_plays_a_neighbour_keeps_the_other_settings_and_is_undone_in_one_step() {
    let mut rig = Rig::on_page("Listing");
    rig.click("Laser");
    rig.automate("gain", 3.0);
    let (before, name) = (rig.setup(), rig.shared.preset_name.lock().clone());
    assert!(click_and_listen(&mut rig, "Mutate") > 0.1);
    assert_ne!(Effect::of_setup(&rig.setup()), Effect::of_setup(&before));
    assert_eq!(rig.patch().machine, before.patch.machine);
    assert_eq!(*rig.shared.preset_name.lock(), format!("{name} mutated"));
    rig.click("Undo");
    assert!(rig.setup() == before && *rig.shared.preset_name.lock() == name);
}

#[test]
fn undo_brings_back_the_listing_that_an_effect_replaced() {
    let mut rig = Rig::on_page("Listing");
    rig.paste("10 REM My tune");
    let before = rig.setup();
    rig.click("Mutate");
    assert!(rig.setup() == before);
    rig.click("Coin");
    rig.click("Undo");
    assert!(rig.setup() == before);
}

#[test]
fn copy_basic_gives_the_envelopes_as_they_have_been_shaped() {
    let mut rig = rig_with(Kind::Laser, 0);
    rig.automate("env1_ar", -7.0);
    rig.harness.get_by_label("Copy BASIC").click();
    rig.harness.step();
    let (envelope, listing) = (rig.patch().sound.envelopes[0], rig.setup().listing);
    let sound = listing.text().strip_prefix("10 ").unwrap();
    let wanted = OutputCommand::CopyText(format!("10 {}\n20 {sound}", envelope.statement(1)));
    assert_eq!(envelope.ar, -7);
    assert!(rig.harness.output().platform_output.commands.contains(&wanted));
}

#[test]
fn the_envelope_page_shows_an_effects_envelope_as_the_listings() {
    let mut rig = rig_with(Kind::Jump, 0);
    rig.click("Envelope");
    assert!(rig.shows_text("Plays on the listing"));
}

#[test]
fn save_wav_writes_the_effect_from_its_first_sample_to_its_silence() {
    let mut rig = rig_with(Kind::Explosion, 0);
    save_wav(&mut rig, "boom");
    assert!(rig.shows_text("Saved") && rig.shows_text("boom.wav"));
    let mut reader = hound::WavReader::open(rig.folder.path().join("boom.wav")).unwrap();
    let samples: Vec<i16> = reader.samples().map(Result::unwrap).collect();
    assert!(samples.len() > 48_000 && samples[0] != 0 && samples[samples.len() - 1] != 0);
}

#[test]
fn save_wav_warns_of_clipping_and_refuses_silence_and_other_files() {
    let mut rig = rig_with(Kind::Coin, 0);
    rig.automate("gain", 24.0);
    save_wav(&mut rig, "loud.wav");
    assert!(rig.shows_text("Saved loud.wav, but the sound is clipped"));
    let path = rig.folder.path().join("loud.wav");
    fs::write(&path, "precious").unwrap();
    save_wav(&mut rig, "loud");
    assert!(rig.shows_text("type that name in full") && fs::read(path).unwrap() == b"precious");
    save_wav(&mut rig, "loud.mp3");
    assert!(rig.shows_text("must end in .wav"));

    let mut setup = Setup::default();
    setup.set("part1_volume", "0").unwrap();
    rig.load(setup);
    save_wav(&mut rig, "silent.wav");
    assert!(rig.shows_text("nothing to hear") && !rig.folder.path().join("silent.wav").exists());
}

#[test]
fn the_buttons_fit_beside_the_code_in_the_smallest_window() {
    let mut rig = Rig::on_page("Listing");
    rig.harness.set_size(MIN_SIZE);
    rig.wait();
    let (code, save) = (rig.rect_of("BASIC listing"), rig.rect_of("Save WAV…"));
    assert!(save.right() < code.left() && save.bottom() < code.bottom() && code.width() > 440.0);
}
