//! The licences of the crates that are compiled into the plugins, the command and the standalone.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use cargo_metadata::{CargoOpt, MetadataCommand, Package};
use spdx::{Expression, ParseMode};

use crate::bundle::{Build, STANDALONE_FEATURE};
use crate::framework::{GUIDE, edited_packages};
use crate::workspace::{PACKAGE, Workspace, output_of};

const LICENCE_PREFIXES: [&str; 6] =
    ["licence", "license", "unlicense", "copying", "copyright", "notice"];

const PREFACE: &str = "\
Beebtone contains the Rust standard library (MIT OR Apache-2.0) and the crates below.
The source of each is published under its name and version in Rust's package registry. Each is
unmodified, unless the list says that it is edited.
Their licence texts follow the list. Where a crate is published without one, the standard text of
the licence that it declares is given, and the copyright is that of the crate's authors.
";

pub fn gather(workspace: &Workspace, build: &Build) -> Result<String> {
    let mut list = String::new();
    let mut users_of_text = BTreeMap::<String, Vec<String>>::new();
    for package in shipped_packages(workspace, build)? {
        let name = format!("{} {}", package.name, package.version);
        let declared = package.license.as_deref().unwrap_or("see its licence file");
        writeln!(list, "{name}: {declared}")?;
        if !package.authors.is_empty() {
            writeln!(list, "    by {}", package.authors.join(", "))?;
        }
        if edited_packages().contains(package.name.as_str()) {
            writeln!(list, "    edited for Beebtone, as {GUIDE} describes")?;
        }
        if let Some(repository) = &package.repository {
            writeln!(list, "    {repository}")?;
        }
        let folder = package.manifest_path.parent().context("a manifest's path has no folder")?;
        let texts = licence_texts(folder.as_std_path(), declared)
            .with_context(|| format!("cannot find the licence of {name}"))?;
        for (source, text) in texts {
            users_of_text.entry(text).or_default().push(format!("{name} ({source})"));
        }
    }
    let mut sections: Vec<_> = users_of_text.into_iter().collect();
    sections.sort_by(|(_, a), (_, b)| a.cmp(b));
    let rule = "=".repeat(80);
    let mut notices = format!("{PREFACE}\n{list}");
    for (text, users) in sections {
        write!(notices, "\n{rule}\n{}\n{rule}\n\n{text}\n", users.join("\n"))?;
    }
    Ok(notices)
}

/// Returns the crates that are linked into a release. `cargo tree` picks them, because `cargo
/// metadata` also counts those that only the tests use.
fn shipped_packages(workspace: &Workspace, build: &Build) -> Result<Vec<Package>> {
    let tree = output_of(
        workspace
            .cargo("tree")
            .args(["--package", PACKAGE, "--edges", "normal,no-proc-macro", "--prefix", "none"])
            .args(["--features", STANDALONE_FEATURE])
            .args(build.targets().iter().flatten().flat_map(|target| ["--target", target])),
    )?;
    let shipped: BTreeSet<Vec<_>> =
        tree.lines().map(|line| line.split(' ').take(2).collect()).collect();
    let mut packages = MetadataCommand::new().features(CargoOpt::AllFeatures).exec()?.packages;
    packages.retain(|package| {
        let version = format!("v{}", package.version);
        package.name != PACKAGE && shipped.contains(&vec![package.name.as_str(), &version])
    });
    Ok(packages)
}

/// Returns a crate's licence texts, each as a pair of its source and the text.
fn licence_texts(crate_folder: &Path, declared: &str) -> Result<Vec<(String, String)>> {
    let mut texts = Vec::new();
    find_files(crate_folder, "", &mut texts)?;
    // A licence file in a subfolder does not count as the crate's own: it covers only what lies
    // beside it, such as a font.
    if !texts.iter().any(|(path, _)| is_licence_name(path)) {
        for requirement in Expression::parse_mode(declared, ParseMode::LAX)?.requirements() {
            let id = requirement
                .req
                .license
                .id()
                .context("the crate's licence is not a standard one")?;
            texts.push((format!("standard text of {}", id.name), id.text().trim().into()));
        }
    }
    Ok(texts)
}

fn find_files(folder: &Path, prefix: &str, texts: &mut Vec<(String, String)>) -> Result<()> {
    let mut paths =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let relative = format!("{prefix}{name}");
        let is_beside_fonts = prefix.ends_with("fonts/") && name.ends_with(".txt");
        if path.is_dir() {
            if !matches!(&*name, "tests" | "examples" | "benches") {
                find_files(&path, &format!("{relative}/"), texts)?;
            }
        } else if is_licence_name(&name) || is_licence_name(&relative) || is_beside_fonts {
            let text = String::from_utf8_lossy(&fs::read(&path)?).replace("\r\n", "\n");
            texts.push((relative, text.trim_matches('\n').into()));
        }
    }
    Ok(())
}

fn is_licence_name(name: &str) -> bool {
    let name = name.to_lowercase();
    LICENCE_PREFIXES.iter().any(|prefix| name.starts_with(prefix)) && !name.ends_with(".rs")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sources(files: &[&str], declared: &str) -> Result<Vec<String>> {
        let folder = tempfile::tempdir()?;
        for file in files {
            let path = folder.path().join(file);
            fs::create_dir_all(path.parent().unwrap())?;
            fs::write(path, "words")?;
        }
        Ok(licence_texts(folder.path(), declared)?.into_iter().map(|(source, _)| source).collect())
    }

    #[test]
    fn a_crate_is_given_its_own_licence_files() {
        let files = ["LICENSE-MIT", "NOTICE", "README.md", "src/license.rs", "tests/LICENSE"];
        assert_eq!(sources(&files, "MIT").unwrap(), ["LICENSE-MIT", "NOTICE"]);
    }

    #[test]
    fn a_font_licence_does_not_stand_in_for_the_crate_s() {
        let found = sources(&["fonts/OFL.txt", "fonts/a.ttf"], "ISC").unwrap();
        assert_eq!(found, ["fonts/OFL.txt", "standard text of ISC"]);
    }

    #[test]
    fn a_crate_with_no_licence_to_be_found_stops_the_release() {
        assert!(sources(&["README.md"], "see its licence file").is_err());
    }
}
