//! Loading a preset from the host's browser.

use std::ffi::CString;
use std::path::Path;

use clack_extensions::preset_discovery::PluginPresetLoad;
use clack_extensions::preset_discovery::preset_data::Location;

use super::*;
use crate::support::{assert_near, project_file};

/// An MTS message that tunes key 69 a semitone sharp.
const SHARP_A: [u8; 12] = [0xf0, 0x7f, 0x7f, 8, 2, 0, 1, 69, 70, 0, 0, 0xf7];

fn load(host: &mut Host, location: Location, key: Option<&str>) -> bool {
    let (presets, key) =
        (extension::<PluginPresetLoad>(host), key.map(|key| CString::new(key).unwrap()));
    presets.load_from_location(&host.instance.plugin_handle(), location, key.as_deref()).is_ok()
}

fn load_factory(host: &mut Host, name: &str) -> bool {
    load(host, Location::Plugin, Some(name))
}

fn load_file(host: &mut Host, path: &Path) -> bool {
    load(host, Location::File { path: &CString::new(path.to_str().unwrap()).unwrap() }, None)
}

#[test]
fn a_factory_preset_replaces_the_whole_sound_and_the_host_is_told() {
    let (mut used, mut fresh) = (Host::with(&[("chips", "3"), ("gain", "-9")]), Host::with(&[]));
    used.set_text("listing", "SOUND 1,-15,100,2").run(0.01);
    notices(&used);
    assert!(load_factory(&mut used, "Eight Noises") && load_factory(&mut fresh, "Eight Noises"));
    assert_eq!(notices(&used), [Notice::NoteNames, Notice::VoiceInfo, Notice::PresetLoaded]);
    assert_eq!(used.shown("noise_type"), "By Key");
    assert_eq!(used.save()["fields"]["preset_name"], "Eight Noises");
    assert_eq!(used.save(), fresh.save());
}

#[test]
fn the_copy_of_a_factory_preset_loads_as_the_preset_even_if_it_is_missing() {
    let (mut by_file, mut by_key) = (Host::with(&[]), Host::with(&[]));
    assert!(load_file(&mut by_file, Path::new("/elsewhere/factory-presets/Eight Noises.toml")));
    assert!(load_factory(&mut by_key, "Eight Noises"));
    assert_eq!(by_file.save(), by_key.save());
}

#[test]
fn a_users_file_is_loaded_with_its_texts_and_is_heard() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Mine é.toml");
    let text = "format = 1\npart1_transpose = 7\nlisting = \"SOUND 1,-15,100,2\"\n";
    std::fs::write(&path, text).unwrap();
    let mut host = Host::with(&[]);
    assert!(load_file(&mut host, &path));
    let fields = &host.save()["fields"];
    assert_eq!(fields["preset_name"], "Mine é");
    assert_eq!(fields["listing"].as_str().unwrap().trim(), "SOUND 1,-15,100,2");
    assert_eq!(host.press(&[60]).hear().keys(), [67]);
}

#[test]
fn a_preset_that_cannot_be_loaded_changes_nothing_and_the_host_hears_why() {
    let folder = tempfile::tempdir().unwrap();
    let [damaged, missing] = ["Damaged.toml", "Missing.toml"].map(|name| folder.path().join(name));
    std::fs::write(&damaged, "format = 1\nchips = 2\nmode = \"Loud\"\n").unwrap();
    let mut host = Host::with(&[("chips", "3")]);
    host.run(0.01);
    let (before, _) = (host.save(), notices(&host));
    assert!(!load_factory(&mut host, "Bagpipes"));
    assert!(!load_file(&mut host, &damaged) && !load_file(&mut host, &missing));
    let notices = notices(&host);
    assert_eq!(notices.len(), 3);
    for (notice, cause) in notices.iter().zip(["Bagpipes", "Loud", "Missing.toml"]) {
        assert!(matches!(notice, Notice::PresetError(text) if text.contains(cause)), "{notice:?}");
    }
    assert_eq!(host.save(), before);
}

#[test]
fn a_preset_keeps_the_editors_own_fields() {
    let fields = [
        ("editor_size", "1000x700"),
        ("editor_zoom", "150"),
        ("preview_presets", "On"),
        ("lock_tuning", "On"),
    ];
    let mut host = Host::inactive();
    let mut state = host.save();
    for (id, value) in fields {
        state["fields"][id] = value.into();
    }
    let before = host.load(&state).save();
    assert!(load_factory(&mut host, "Buzz Bass"));
    let after = host.save();
    for (id, value) in fields {
        assert_eq!(after["fields"][id], value);
    }
    let ids = |state: &serde_json::Value| {
        Vec::from_iter(state["fields"].as_object().unwrap().keys().cloned())
    };
    assert_eq!(ids(&after), ids(&before));
}

#[test]
fn the_tuning_lock_keeps_the_tuning_through_a_preset() {
    for (lock, bend_range, key) in [("On", "7 st", 70.0), ("Off", "2 st", 69.0)] {
        let mut host = Host::with(&[]);
        let mut state = host.save();
        state["fields"]["lock_tuning"] = lock.into();
        host.load(&state).send(Input::Modulation(clap_id("bend_range"), 3.0));
        host.set("bend_range", "7").sysex(&SHARP_A).run(0.01);
        assert!(load_factory(&mut host, "Plain Square"));
        assert_eq!(host.shown("bend_range"), bend_range);
        assert_near(host.press(&[69]).hear().key(), key, 0.05);
    }
}

#[test]
fn every_factory_preset_loads_by_its_name_while_a_note_plays() {
    let mut host = Host::with(&[]);
    for folder in project_file("presets").read_dir().unwrap() {
        for file in folder.unwrap().path().read_dir().unwrap() {
            let path = file.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            assert!(load_factory(&mut host, name), "{name}");
            assert_eq!(host.save()["fields"]["preset_name"], name);
            assert!(host.press(&[60]).run(0.01).samples().all(f32::is_finite), "{name}");
        }
    }
}

#[test]
fn a_preset_leaves_the_bypass_alone() {
    let mut host = Host::with(&[("bypass", "On")]);
    host.run(0.01);
    assert!(load_factory(&mut host, "Buzz Bass"));
    assert_eq!(host.shown("bypass"), "On");
    assert!(host.press(&[60]).hear().is_silent());
}
