//! What only the CLAP does, and needs either its editor or an edit to the framework.

use std::path::PathBuf;

use serde_json::Value;

use super::Options;
use super::dirty::click;
use super::window::with_editor;
use crate::plugin::{self, Input};

const PREVIOUS_PRESET: [i16; 2] = [210, 30];
const NEXT_PRESET: [i16; 2] = [535, 30];

pub fn the_host_is_told_of_each_preset_that_the_editor_loads(options: &Options) {
    let data = PathBuf::from(std::env::var_os("XDG_DATA_HOME").unwrap()).join("Beebtone");
    let write = |folder: &str, name: &str| {
        let path = data.join(folder).join(format!("{name}.toml"));
        std::fs::create_dir_all(data.join(folder)).unwrap();
        std::fs::write(&path, "format = 1\n").unwrap();
        path.to_str().unwrap().to_owned()
    };
    let mine = write("presets", "Mine");
    let module = plugin::load(&options.bundle);
    let mut track = with_editor(&*module);
    let mut load = |button| {
        let count = track.plugin.loaded_presets().len();
        click(&mut track, button);
        track.wait_until("the host is told", |track| track.plugin.loaded_presets().len() > count);
        let name = track.state()["fields"]["preset_name"].as_str().unwrap().to_owned();
        (name, track.plugin.loaded_presets().split_off(count))
    };
    // A factory preset is known by its name until a scan has written its copy.
    let (first, told) = load(NEXT_PRESET);
    assert_eq!(told, [&*first]);
    assert_eq!(load(PREVIOUS_PRESET).1, [mine]);
    let copy = write("factory-presets", &first);
    assert_eq!(load(NEXT_PRESET).1, [copy]);
    track.close_editor();
}

pub fn a_value_that_is_set_under_full_modulation_is_kept(options: &Options) {
    const IDS: [&str; 3] = ["gain", "chips", "mpe"];
    let module = plugin::load(&options.bundle);
    let saved_after = |inputs: &[Input]| {
        let mut plugin = module.add();
        plugin.activate(48_000.0).process(inputs);
        plugin.deactivate();
        serde_json::from_slice::<Value>(&plugin.save()).unwrap()
    };
    for id in IDS {
        let (automate, modulate) = (Input::Automate(id, 1.0), Input::Modulate(id, 100.0));
        let saved = |inputs| saved_after(inputs)["params"][id].clone();
        let (plain, modulated) = ([automate], [modulate, automate]);
        assert_ne!(saved(&plain), saved(&[]), "{id}");
        assert_eq!(saved(&modulated), saved(&plain), "{id}");
    }
}
