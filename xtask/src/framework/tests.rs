use std::fs::File;
use std::time::SystemTime;

use tempfile::TempDir;

use super::change::Change::{After, Before, Instead};
use super::*;

const MEND: Edit = Edit {
    name: "mend",
    package: "frame",
    changes: &[
        ("src/lib.rs", Before("one"), "nought"),
        ("src/lib.rs", Instead("two"), "2"),
        ("src/lib.rs", After("three"), "four"),
    ],
};

struct Folders {
    original: PathBuf,
    copy: PathBuf,
    _parent: TempDir,
}

impl Folders {
    fn holding(file: &str, text: &str) -> Self {
        let parent = TempDir::new().unwrap();
        let [original, copy] = ["original", "frame-1.2.3"].map(|name| parent.path().join(name));
        fs::create_dir_all(original.join("src")).unwrap();
        fs::write(original.join("Cargo.toml"), "manifest").unwrap();
        fs::write(original.join(file), text).unwrap();
        Self { original, copy, _parent: parent }
    }

    fn edit(&self, edits: &[Edit]) -> Result<String> {
        copy_with_edits(&self.original, &self.copy, edits)?;
        let root = fs::read_to_string(self.copy.join("src/lib.rs"))?;
        Ok(root.strip_prefix(NO_WARNINGS).unwrap().into())
    }
}

#[test]
fn the_copy_is_edited_and_the_original_is_not() {
    let folders = Folders::holding("src/lib.rs", "one two three");
    assert_eq!(folders.edit(&[MEND]).unwrap(), "nought\none 2 three\nfour");
    assert_eq!(fs::read_to_string(folders.copy.join("Cargo.toml")).unwrap(), "manifest");
    assert_eq!(fs::read_to_string(folders.original.join("src/lib.rs")).unwrap(), "one two three");
}

#[test]
fn a_copy_is_written_again_only_if_it_differs() {
    let folders = Folders::holding("src/lib.rs", "one two three");
    folders.edit(&[MEND]).unwrap();
    let file = folders.copy.join("src/lib.rs");
    File::options().write(true).open(&file).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    folders.edit(&[MEND]).unwrap();
    assert_eq!(file.metadata().unwrap().modified().unwrap(), SystemTime::UNIX_EPOCH);
    assert_eq!(folders.edit(&[]).unwrap(), "one two three");
}

#[test]
fn an_edit_that_does_not_fit_stops_the_build_and_says_why() {
    for (file, text, why) in [
        ("src/lib.rs", "one three", r#"in src/lib.rs: "two" is no longer there"#),
        (
            "src/lib.rs",
            "one two two three",
            r#"in src/lib.rs: "two" is there 2 times, and must mark one place"#,
        ),
        ("src/moved.rs", "one two three", "there is no src/lib.rs"),
    ] {
        let folders = Folders::holding(file, text);
        assert_eq!(
            format!("{:#}", folders.edit(&[MEND]).unwrap_err()),
            format!("the edit mend does not fit frame-1.2.3 (see {GUIDE}): {why}")
        );
        assert!(!folders.copy.exists());
    }
}

#[test]
fn a_build_that_passed_over_a_copy_is_refused() {
    let framework = Framework { copies: vec![("frame", "target/edited/frame-1.2.3".into())] };
    assert!(framework.ensure_built(&[]).unwrap_err().to_string().contains("frame-1.2.3"));
}

#[test]
fn only_an_edit_that_exists_can_be_left_out() {
    let kept = edits_without(&["run-loop".into()]).unwrap();
    assert_eq!(kept.len(), EDITS.len() - 1);
    assert!(kept.iter().all(|edit| edit.name != "run-loop"));
    assert!(edits_without(&["runloop".into()]).is_err());
}

#[test]
fn the_guide_lists_exactly_the_edits_that_are_made() {
    let guide = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(GUIDE);
    let guide = fs::read_to_string(guide).unwrap();
    let rows = guide.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    assert_eq!(rows.collect::<Vec<_>>(), EDITS.iter().map(|edit| edit.name).collect::<Vec<_>>());
}
