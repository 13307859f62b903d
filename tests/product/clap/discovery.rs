//! The presets as a host's browser lists them.

use std::ffi::{CStr, CString};
use std::path::PathBuf;

use clack_extensions::preset_discovery::prelude::*;
use clack_host::prelude::*;

use crate::support::host::ENTRY;
use crate::support::project_file;

/// This variable is set in a test's own process, to the folder that stands in for the user's.
const HOME_VARIABLE: &str = "BEEBTONE_TEST_HOME";

#[derive(Default)]
struct Index {
    extensions: Vec<String>,
    /// The flags of each location, and its path unless it is the plugin itself.
    locations: Vec<(Flags, Option<String>)>,
}

#[derive(Debug, Default, PartialEq)]
struct Listed {
    name: String,
    key: Option<String>,
    plugin: String,
    flags: Option<Flags>,
    features: Vec<String>,
    description: String,
}

#[derive(Default)]
struct Browser {
    presets: Vec<Listed>,
    errors: Vec<String>,
}

fn text(text: &CStr) -> String {
    text.to_str().unwrap().into()
}

impl IndexerImpl for Index {
    fn declare_filetype(&mut self, file_type: FileType) -> Result<(), HostError> {
        self.extensions.extend(file_type.file_extension.map(text));
        Ok(())
    }

    fn declare_location(&mut self, info: LocationInfo) -> Result<(), HostError> {
        let path =
            if let Location::File { path } = info.location { Some(text(path)) } else { None };
        self.locations.push((info.flags, path));
        Ok(())
    }

    fn declare_soundpack(&mut self, _: Soundpack) -> Result<(), HostError> {
        Ok(())
    }
}

impl Browser {
    fn last(&mut self) -> &mut Listed {
        self.presets.last_mut().unwrap()
    }
}

impl MetadataReceiverImpl for Browser {
    fn on_error(&mut self, _: i32, message: Option<&CStr>) {
        self.errors.extend(message.map(text));
    }

    fn begin_preset(&mut self, name: Option<&CStr>, key: Option<&CStr>) -> Result<(), HostError> {
        let (name, key) = (text(name.unwrap()), key.map(text));
        self.presets.push(Listed { name, key, ..Listed::default() });
        Ok(())
    }

    fn add_plugin_id(&mut self, plugin: UniversalPluginId) {
        self.last().plugin = format!("{} {}", text(plugin.abi), text(plugin.id));
    }

    fn set_flags(&mut self, flags: Flags) {
        self.last().flags = Some(flags);
    }

    fn set_description(&mut self, description: &CStr) {
        self.last().description = text(description);
    }

    fn add_feature(&mut self, feature: &CStr) {
        self.last().features.push(text(feature));
    }

    fn set_soundpack_id(&mut self, _: &CStr) {}

    fn add_creator(&mut self, _: &CStr) {}

    fn set_timestamps(&mut self, _: Option<Timestamp>, _: Option<Timestamp>) {}

    fn add_extra_info(&mut self, _: &CStr, _: &CStr) {}
}

fn new_provider() -> Provider<Index> {
    let factory: PresetDiscoveryFactory = ENTRY.get_factory().unwrap();
    let id = factory.get_provider_descriptor(0).unwrap().id().unwrap();
    let host = HostInfo::new("Beebtone tests", "", "", "1").unwrap();
    Provider::instantiate(Index::default(), &ENTRY, id, &host).unwrap()
}

/// Discovery makes folders, so each test runs again in a process that has a home of its own.
/// Returns the provider in that process, and `None` in the first, once the other has passed.
fn provider() -> Option<Provider<Index>> {
    if std::env::var_os(HOME_VARIABLE).is_some() {
        return Some(new_provider());
    }
    let home = tempfile::tempdir().unwrap();
    let output = std::process::Command::new(std::env::current_exe().unwrap())
        .args(["--exact", std::thread::current().name().unwrap()])
        .envs([HOME_VARIABLE, "HOME", "XDG_DATA_HOME"].map(|name| (name, home.path())))
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains(" 1 passed"), "{report}");
    None
}

fn browse(provider: &mut Provider<Index>, location: Location) -> Browser {
    let mut browser = Browser::default();
    provider.get_metadata(location, &mut browser);
    browser
}

fn factory_folder(provider: &Provider<Index>) -> PathBuf {
    let (flags, folder) = &provider.indexer().locations[0];
    assert_eq!(*flags, Flags::IS_FACTORY_CONTENT);
    folder.as_ref().unwrap().into()
}

/// Checks that these are all the factory presets, each with its category and description.
fn assert_lists_the_factory(listed: &[Listed], has_keys: bool) {
    let folders = project_file("presets").read_dir().unwrap().map(|folder| folder.unwrap().path());
    let files = folders.flat_map(|folder| folder.read_dir().unwrap());
    let files: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    assert_eq!(listed.len(), files.len());
    for path in files {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let category = path.parent().unwrap().file_name().unwrap().to_str().unwrap();
        let file: toml::Table = std::fs::read_to_string(&path).unwrap().parse().unwrap();
        let expected = Listed {
            name: name.into(),
            key: has_keys.then(|| name.into()),
            plugin: "clap org.beebtone.beebtone".into(),
            flags: Some(Flags::IS_FACTORY_CONTENT),
            features: vec![category.into()],
            description: file["about"].as_str().unwrap().into(),
        };
        assert!(listed.contains(&expected), "{expected:?}");
    }
}

#[test]
fn every_factory_preset_is_listed_with_its_category_and_description() {
    let Some(mut provider) = provider() else { return };
    let files = factory_folder(&provider).read_dir().unwrap().map(|file| file.unwrap().path());
    let paths = files.map(|path| CString::new(path.to_str().unwrap()).unwrap());
    let listed =
        paths.flat_map(|path| browse(&mut provider, Location::File { path: &path }).presets);
    assert_lists_the_factory(&listed.collect::<Vec<_>>(), false);
}

// On Windows the folder is the real user's, so the tests that damage it run only on Unix.
#[cfg(unix)]
#[test]
fn an_old_copy_of_a_factory_preset_is_brought_up_to_date_and_the_others_are_left_alone() {
    let Some(provider) = provider() else { return };
    let [organ, flute, shimmer] = ["Organ.toml", "Flute.toml", "Shimmer.toml"]
        .map(|name| factory_folder(&provider).join(name));
    let read = || [&organ, &flute].map(|path| std::fs::read_to_string(path).unwrap());
    let (texts, long_ago) = (read(), std::time::UNIX_EPOCH);
    // Another preset's copy stands in for one that an older version wrote.
    std::fs::copy(&shimmer, &organ).unwrap();
    let (_, without_checksum) = texts[1].split_once('\n').unwrap();
    std::fs::write(&flute, without_checksum).unwrap();
    std::fs::File::open(&shimmer).unwrap().set_modified(long_ago).unwrap();
    new_provider();
    assert_eq!(read(), texts);
    assert_eq!(shimmer.metadata().unwrap().modified().unwrap(), long_ago);
}

#[cfg(unix)]
#[test]
fn a_scan_changes_no_file_that_the_user_has_written_or_linked() {
    let Some(provider) = provider() else { return };
    let folder = factory_folder(&provider);
    let [edited, replaced, kept, missing] =
        ["Organ.toml", "Flute.toml", "../Kept.toml", "../Missing.toml"].map(|it| folder.join(it));
    std::fs::write(&edited, std::fs::read_to_string(&edited).unwrap() + "chips = 2\n").unwrap();
    std::fs::write(&replaced, "format = 1\n").unwrap();
    std::fs::copy(folder.join("Shimmer.toml"), &kept).unwrap();
    for (link, file) in
        [("Piano.toml", &kept), ("../factory-presets.lock", &kept), ("Violin.toml", &missing)]
    {
        std::fs::remove_file(folder.join(link)).unwrap();
        std::os::unix::fs::symlink(file, folder.join(link)).unwrap();
    }
    let read = || [&edited, &replaced, &kept, &missing].map(|it| std::fs::read_to_string(it).ok());
    let before = read();
    assert_eq!(factory_folder(&new_provider()), folder);
    assert_eq!(read(), before);
    assert!(folder.join("Piano.toml").is_symlink());
}

#[cfg(unix)]
#[test]
fn no_copy_is_written_among_the_users_presets_through_a_link() {
    let Some(provider) = provider() else { return };
    let copies = factory_folder(&provider);
    let users = copies.with_file_name("presets");
    for (link, folder) in [(&copies, &users), (&users, &copies)] {
        std::fs::remove_dir_all(copies.parent().unwrap()).unwrap();
        std::fs::create_dir_all(folder).unwrap();
        std::os::unix::fs::symlink(folder, link).unwrap();
        std::fs::write(users.join("Flute.toml"), "format = 1\n").unwrap();
        assert_eq!(new_provider().indexer().locations[0], (Flags::IS_FACTORY_CONTENT, None));
        assert_eq!(std::fs::read_to_string(users.join("Flute.toml")).unwrap(), "format = 1\n");
        assert_eq!(users.read_dir().unwrap().count(), 1);
    }
}

#[cfg(unix)]
#[test]
fn a_scan_waits_for_another_that_is_writing_the_copies() {
    let Some(provider) = provider() else { return };
    let folder = factory_folder(&provider);
    let other_scan = std::fs::File::open(folder.with_extension("lock")).unwrap();
    other_scan.lock().unwrap();
    let organ = folder.join("Organ.toml");
    std::fs::remove_file(&organ).unwrap();
    let scan = std::thread::spawn(|| factory_folder(&new_provider()));
    std::thread::sleep(std::time::Duration::from_millis(200));
    assert!(!organ.exists());
    drop(other_scan);
    assert_eq!(scan.join().unwrap(), folder);
    assert!(organ.exists());
}

#[cfg(unix)]
#[test]
fn the_factory_presets_are_listed_from_the_plugin_if_their_copies_cannot_be_written() {
    let Some(provider) = provider() else { return };
    let folder = factory_folder(&provider);
    std::fs::remove_dir_all(&folder).unwrap();
    std::fs::write(&folder, "a file is in the way").unwrap();
    let mut provider = new_provider();
    assert_eq!(provider.indexer().locations[0], (Flags::IS_FACTORY_CONTENT, None));
    assert_lists_the_factory(&browse(&mut provider, Location::Plugin).presets, true);
}

#[test]
fn the_users_folder_is_declared_and_its_files_are_described() {
    let Some(mut provider) = provider() else { return };
    let Index { extensions, locations } = provider.indexer();
    assert_eq!(extensions, &["toml"]);
    let [_, (Flags::IS_USER_CONTENT, Some(folder))] = &locations[..] else {
        panic!("{locations:?}")
    };
    let folder = std::path::Path::new(folder);
    assert!(folder.is_dir() && folder.ends_with("Beebtone/presets"));

    // The files go elsewhere, because on Windows that folder is the real user's.
    let path = std::path::Path::new(&std::env::var_os(HOME_VARIABLE).unwrap()).join("Mine.toml");
    let location = CString::new(path.to_str().unwrap()).unwrap();
    std::fs::write(&path, "format = 1\nabout = \"My own.\"\n").unwrap();
    let expected = Listed {
        name: "Mine".into(),
        key: None,
        plugin: "clap org.beebtone.beebtone".into(),
        flags: Some(Flags::IS_USER_CONTENT),
        features: vec!["User".into()],
        description: "My own.".into(),
    };
    assert_eq!(browse(&mut provider, Location::File { path: &location }).presets, [expected]);

    std::fs::write(&path, "about = ").unwrap();
    let damaged = browse(&mut provider, Location::File { path: &location });
    assert_eq!((damaged.presets.len(), damaged.errors.len()), (0, 1));
}
