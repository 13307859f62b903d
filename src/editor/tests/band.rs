//! The Band page, and editing a MIDI channel's sound on the other pages.

use std::collections::BTreeSet;
use std::fs;

use egui_kittest::kittest::{NodeT, Queryable};
use nice_plug::prelude::Params;

use super::rig::Rig;
use crate::settings::Setup;
use crate::settings::presets::{Library, Preset};
use crate::synth::{Member, MidiChannel, Mode, Patch, Port, Sound};

fn value_of(rig: &Rig, name: &str) -> String {
    rig.harness.get_by_label(name).accesskit_node().value().unwrap()
}

fn sound_shown(rig: &Rig, channel: u8) -> String {
    value_of(rig, &format!("Channel {channel} Sound"))
}

fn member(rig: &Rig, ordinal: u8) -> Member {
    rig.setup().band.members[MidiChannel::new(ordinal - 1)].clone()
}

fn own_sound(rig: &Rig, ordinal: u8) -> Sound {
    member(rig, ordinal).own.unwrap().sound
}

fn factory(name: &str) -> Setup {
    Library { user_folder: None }.find(name).unwrap().load().unwrap().setup
}

fn click_all(rig: &mut Rig, names: &[&str]) {
    names.iter().for_each(|name| rig.click(name));
}

/// Returns a rig that is editing Major Stab on channel 2.
fn with_a_stab() -> Rig {
    let mut rig = Rig::on_page("Band");
    click_all(&mut rig, &["Channel 2 Sound", "Major Stab"]);
    rig
}

fn active_channels(rig: &Rig) -> Vec<u8> {
    let is_active = |at: &u8| rig.numeric_value(&format!("Channel {at} activity")).unwrap() > 0.0;
    (1..=16).filter(is_active).collect()
}

/// Clicks something that plays a short sound, and returns the MIDI channels that were heard.
fn channels_struck_by(rig: &mut Rig, name: &str) -> Vec<u8> {
    let (position, mut heard) = (rig.rect_of(name).center(), BTreeSet::new());
    rig.harness.hover_at(position);
    for is_pressed in [true, false] {
        rig.mouse_button(position, egui::PointerButton::Primary, is_pressed);
        heard.extend(channels_heard(rig, 14));
    }
    heard.into_iter().collect()
}

fn channels_heard(rig: &mut Rig, frames: usize) -> BTreeSet<u8> {
    let mut heard = BTreeSet::new();
    for _ in 0..frames {
        rig.harness.step();
        rig.block();
        let activity = rig.processor.engine().unwrap().activity();
        let active = Port::FIRST.channels().filter(|at| activity[*at].level > 0);
        heard.extend(active.map(MidiChannel::ordinal));
    }
    heard
}

#[test]
fn two_clicks_give_a_channel_a_sound_and_undo_takes_it_back() {
    let mut rig = Rig::on_page("Band");
    assert_eq!([1, 10].map(|at| sound_shown(&rig, at)), ["Main sound", "Main drums"]);
    let names = ["Tracker Lead", "Major Stab", "Punch Bass", "Punch Kit"];
    for (ordinal, name) in (1..).zip(names) {
        click_all(&mut rig, &[&format!("Channel {ordinal} Sound"), name]);
        assert_eq!(own_sound(&rig, ordinal), factory(name).patch.sound);
    }
    assert_eq!([1, 2, 3, 4].map(|at| sound_shown(&rig, at)), names);
    assert!(member(&rig, 4).level_db == 1.0 && rig.shows_text("was made with chips=2"));
    assert_eq!((rig.patch(), rig.host.gestures()), (Patch::default(), (0, 0)));
    click_all(&mut rig, &["Undo"; 4]);
    assert!(rig.setup() == Setup::default() && value_of(&rig, "Sound to edit") == "Main sound");
}

#[test]
fn the_pages_and_the_keyboard_act_on_the_edited_sound_alone() {
    let mut rig = with_a_stab();
    assert_eq!(channels_struck_by(&mut rig, "Keyboard"), [2]);
    rig.click("Edit channel 2");
    assert_eq!(value_of(&rig, "Sound to edit"), "Channel 2");
    rig.click("Envelope");
    rig.drag("Env 1 Attack Level (ALA)", [0.0, 110.0]);
    click_all(&mut rig, &["Mode", "Mono in Mode"]);
    assert!(own_sound(&rig, 2).envelopes[0].ala < 70 && own_sound(&rig, 2).mode == Mode::Mono);
    assert!(rig.patch() == Patch::default() && rig.host.gestures() == (0, 0));
    assert!(rig.harness.query_by_label("Edited").is_some());

    click_all(&mut rig, &["Output", "Board in Output", "Mode", "Listing in Mode"]);
    assert!(
        rig.shows_text("a listing needs a whole chip") && own_sound(&rig, 2).mode == Mode::Mono
    );
    assert_eq!(rig.patch().machine.output, crate::synth::Output::Board);
    click_all(&mut rig, &["Undo"; 3]);
    assert_eq!(own_sound(&rig, 2), factory("Major Stab").patch.sound);
}

#[test]
fn the_main_sound_is_played_on_a_channel_that_still_has_it() {
    let mut rig = Rig::on_page("Band");
    click_all(&mut rig, &["Channel 1 Sound", "Organ", "Sound to edit"]);
    rig.click_at(
        rig.rect_of("Sound to edit").left_bottom() + egui::vec2(30.0, 20.0),
        egui::PointerButton::Primary,
        1,
    );
    assert_eq!(value_of(&rig, "Sound to edit"), "Main sound");
    rig.press_at(rig.rect_of("Keyboard").center());
    assert_eq!(active_channels(&rig), [2]);
}

#[test]
fn the_pads_play_the_edited_kit() {
    let mut rig = Rig::on_page("Band");
    click_all(&mut rig, &["Channel 4 Sound", "Boom Kit"]);
    assert_eq!(channels_struck_by(&mut rig, "Kick"), [4]);
}

#[test]
fn stepping_changes_only_the_channel_and_passes_over_what_cannot_go_there() {
    let mut rig = Rig::on_page("Band");
    click_all(&mut rig, &["Channel 2 Sound", "Harp Run", "Next preset"]);
    assert_eq!(sound_shown(&rig, 2), "One-Key Major");
    assert!(rig.patch() == Patch::default() && rig.shared.preset_name.lock().is_empty());
}

#[test]
fn save_keeps_the_channels_sound_alone_or_the_whole_band() {
    let mut rig = with_a_stab();
    rig.right_click("Channel 2 Level");
    rig.enter("-4.5");
    rig.click("Presets");
    rig.fill_in("Name to save as", "My stab");
    rig.click("Whole band");
    rig.fill_in("Name to save as", "My band");
    let [stab, band] = ["My stab.toml", "My band.toml"].map(|name| {
        Preset::parse(&fs::read_to_string(rig.folder.path().join(name)).unwrap()).unwrap().setup
    });
    let mut expected = factory("Major Stab");
    expected.patch.machine.gain_db = -4.5;
    assert!(stab == expected && band == rig.setup());
    assert_eq!(member(&rig, 2).own.unwrap().name, "My stab");
}

#[test]
fn a_preset_that_replaces_an_unsaved_band_says_so() {
    let mut rig = with_a_stab();
    let band = rig.setup();
    click_all(&mut rig, &["Presets", "Whole band", "Organ"]);
    assert!(rig.shows_text("replaced the whole band") && !rig.setup().band.has_sounds());
    rig.click("Undo");
    assert!(rig.setup() == band);
}

#[test]
fn a_bands_preview_plays_all_of_its_channels() {
    let bands =
        Library { user_folder: None }.entries().into_iter().filter(|it| it.category == "Bands");
    for name in bands.map(|file| file.name) {
        let mut rig = Rig::on_page("Presets");
        rig.click("Preview");
        rig.harness.get_by_label(&name).click();
        let (heard, band) = (channels_heard(&mut rig, 60), rig.setup().band);
        assert!(heard.into_iter().eq(band.own_sounds().map(|(at, _)| at.ordinal())), "{name}");
    }
}

#[test]
fn mute_and_solo_are_saved_and_undone() {
    let mut rig = with_a_stab();
    click_all(&mut rig, &["Solo channel 5", "Mute channel 2"]);
    assert!(member(&rig, 5).is_solo && member(&rig, 2).is_muted);
    rig.press_at(rig.rect_of("Keyboard").center());
    assert_eq!(rig.block(), 0.0);
    click_all(&mut rig, &["Undo"; 2]);
    assert!(!member(&rig, 5).is_solo && !member(&rig, 2).is_muted);
}

#[test]
fn a_tracker_instrument_goes_on_a_channel_and_main_sound_takes_it_off() {
    let mut rig = Rig::on_page("Band");
    let path = rig.folder.path().join("Fifth.dmp");
    fs::write(&path, b"\x0b\x03\0\x01\x0c\0\0\0\xff\x01\x13\0\0\0\xff\0\0\0").unwrap();
    click_all(&mut rig, &["Channel 6 Sound", "Open…"]);
    rig.choose_file(&path);
    assert_eq!(sound_shown(&rig, 6), "Fifth");
    assert_eq!(own_sound(&rig, 6).parts[crate::synth::Part::One].notes.to_string(), "7");
    click_all(&mut rig, &["Channel 6 Sound", "Main sound"]);
    assert!(rig.setup() == Setup::default());
}

#[test]
fn a_general_midi_sound_is_the_channels_own_unless_general_midi_is_on() {
    let mut rig = Rig::on_page("Band");
    click_all(&mut rig, &["Channel 1 Sound", "General MIDI sounds", "Oboe"]);
    assert_eq!(member(&rig, 1).own.unwrap().name, "Oboe");

    rig.click("General MIDI");
    assert_eq!(sound_shown(&rig, 3), "Grand Piano");
    for ordinal in (1..=16).filter(|ordinal| *ordinal != 10) {
        click_all(&mut rig, &[&format!("Channel {ordinal} Sound"), "General MIDI sounds", "Flute"]);
        assert_eq!(rig.patch().machine.programs[MidiChannel::new(ordinal - 1)], 73);
    }
    assert!(!rig.setup().band.has_sounds() && sound_shown(&rig, 16) == "Flute");
    rig.press_at(rig.rect_of("Keyboard").center());
    assert_eq!(active_channels(&rig), [16]);
    rig.click("Undo");
    assert_eq!(sound_shown(&rig, 16), "Grand Piano");

    rig.click("Edit channel 3");
    assert_eq!(own_sound(&rig, 3).envelopes[0], crate::synth::PROGRAMS[73].envelope);
}

#[test]
fn a_damaged_channel_in_a_project_is_reported_and_the_rest_opens() {
    let mut rig = with_a_stab();
    let (setup, mut fields) = (rig.setup(), rig.shared.serialize_fields());
    fields.insert("channel7".into(), "mode = ".into());
    rig.shared.deserialize_fields(&fields);
    rig.wait();
    assert!(rig.shows_text("saved channel7 was damaged") && rig.setup() == setup);
}
