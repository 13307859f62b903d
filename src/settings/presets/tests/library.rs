//! Saving and finding presets in the user's folder.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::{DEFAULT_NAME, FACTORY, FORMAT_1, factory_preset, reason};
use crate::settings::presets::{Library, MAX_FILE_BYTES, MAX_NAME_BYTES, Preset};

/// A library whose folder is two levels inside a temporary one, and does not exist yet.
fn new_library() -> (TempDir, PathBuf, Library) {
    let root = TempDir::new().unwrap();
    let folder = root.path().join("Beebtone").join("presets");
    (root, folder.clone(), Library { user_folder: Some(folder) })
}

fn names_in(folder: &Path) -> Vec<String> {
    let name = |file: std::io::Result<fs::DirEntry>| file.unwrap().file_name().into_string();
    folder.read_dir().unwrap().map(|file| name(file).unwrap()).collect()
}

fn load(library: &Library, name: &str) -> anyhow::Result<Preset> {
    library.find(name)?.load()
}

fn load_bytes(bytes: &[u8]) -> anyhow::Result<Preset> {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("Mine.toml"), bytes).unwrap();
    load(&Library { user_folder: Some(folder.path().into()) }, "Mine")
}

fn example() -> Preset {
    Preset::parse(FORMAT_1).unwrap()
}

#[test]
fn a_saved_preset_loads_again_by_its_name_in_any_letter_case() {
    let longest = "x".repeat(MAX_NAME_BYTES);
    for name in ["Mine", "Café 1.5", "Console", "Lead (soft) #2", &longest] {
        let (_root, folder, library) = new_library();
        library.save(name, &example()).unwrap();
        assert_eq!(names_in(&folder), [format!("{name}.toml")]);
        assert!(load(&library, name).unwrap() == example());
        assert!(load(&library, &name.to_uppercase()).unwrap() == example());
    }
}

#[test]
fn the_users_presets_are_listed_last_and_other_files_not_at_all() {
    let (_root, folder, library) = new_library();
    for name in ["Zither", "alto"] {
        library.save(name, &example()).unwrap();
    }
    for other in ["notes.txt", "._alto.toml", "alto.toml.bak"] {
        fs::write(folder.join(other), FORMAT_1).unwrap();
    }
    let entries = library.entries();
    let last: Vec<_> =
        entries[FACTORY.len()..].iter().map(|entry| (&*entry.category, &*entry.name)).collect();
    assert_eq!(last, [("User", "alto"), ("User", "Zither")]);
}

#[test]
fn saving_again_is_foreseen_and_replaces_the_file() {
    let (_root, folder, library) = new_library();
    assert!(!library.would_overwrite("Mine"));
    library.save("Mine", &example()).unwrap();
    assert!(library.would_overwrite(" Mine "));
    library.save(" Mine ", &Preset::default()).unwrap();
    assert!(load(&library, "Mine").unwrap() == Preset::default());
    assert_eq!(names_in(&folder), ["Mine.toml"]);
}

#[test]
fn a_users_preset_is_found_before_a_factory_one_of_the_same_name() {
    let (_root, _, library) = new_library();
    assert!(load(&library, DEFAULT_NAME).unwrap() == *factory_preset(DEFAULT_NAME));
    library.save(DEFAULT_NAME, &example()).unwrap();
    assert!(load(&library, DEFAULT_NAME).unwrap() == example());
    assert!(load(&library, &DEFAULT_NAME.to_lowercase()).unwrap() == example());
}

#[test]
fn a_misspelt_name_is_answered_with_the_nearest() {
    let (_root, _, library) = new_library();
    assert!(reason(library.find("Harpsicord")).ends_with("did you mean \"Harpsichord\"?"));
}

#[test]
fn a_name_that_is_no_plain_file_name_is_refused_and_nothing_is_written() {
    let (root, _, library) = new_library();
    let (absolute, too_long) = (root.path().join("Out"), "x".repeat(MAX_NAME_BYTES + 1));
    assert!(library.save(absolute.to_str().unwrap(), &example()).is_err());
    for (name, expected) in [
        ("", "needs a name"),
        ("  ", "needs a name"),
        ("..", "cannot start with a dot"),
        ("../Out", "cannot start with a dot"),
        (" .hidden", "cannot start with a dot"),
        ("a/../../Out", "cannot contain '/'"),
        ("a\\b", "cannot contain '\\\\'"),
        ("Bass: low", "cannot contain ':'"),
        ("Why?", "cannot contain '?'"),
        ("two\nlines", "cannot contain '\\n'"),
        ("a\0b", "cannot contain '\\0'"),
        ("nul", "on Windows"),
        ("Aux.2", "on Windows"),
        ("COM1", "on Windows"),
        (&too_long, "100 bytes"),
    ] {
        let reason = reason(library.save(name, &example()));
        assert!(reason.contains(expected), "{name:?}: {reason}");
        assert!(!library.would_overwrite(name));
    }
    assert_eq!(names_in(root.path()), [""; 0]);
}

#[test]
fn with_no_data_folder_saving_is_refused() {
    let refusal = reason(Library { user_folder: None }.save("Mine", &example()));
    assert!(refusal.contains("no data folder"), "{refusal}");
}

#[test]
fn a_read_only_preset_is_not_replaced() {
    let (_root, folder, library) = new_library();
    library.save("Mine", &example()).unwrap();
    let path = folder.join("Mine.toml");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(reason(library.save("Mine", &Preset::default())).ends_with("it is read-only"));
    assert!(load(&library, "Mine").unwrap() == example());
}

#[test]
fn an_unusable_file_is_refused_with_its_name_and_the_reason() {
    let (cut_off, too_large) = (&FORMAT_1.as_bytes()[..30], vec![b' '; MAX_FILE_BYTES + 1]);
    for (bytes, expected) in [
        (&b""[..], "no line \"format = 1\""),
        (&[0; 512], "no line \"format = 1\""),
        (cut_off, "line 2"),
        (b"format = 9", "needs a later Beebtone"),
        (&too_large, "larger than the limit of 4 MiB"),
    ] {
        let reason = reason(load_bytes(bytes));
        assert!(reason.contains("Mine.toml") && reason.contains(expected), "{reason}");
    }
}

#[test]
fn encodings_byte_order_marks_and_line_ends_make_no_difference() {
    let plain = FORMAT_1.replace('\r', "");
    for line_end in ["\n", "\r\n", "\r"] {
        let text = plain.replace('\n', line_end);
        let latin_1: Vec<u8> = text.chars().map(|c| u8::try_from(c).unwrap()).collect();
        let mut files = vec![latin_1];
        for text in [format!("\u{feff}{text}"), text] {
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            files.push(text.into_bytes());
        }
        for file in files {
            assert!(load_bytes(&file).unwrap() == example(), "{line_end:?}, {:02X?}", &file[..4]);
        }
    }
}
