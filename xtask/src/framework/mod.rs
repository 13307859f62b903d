//! Edited copies of the framework's crates, under `target/`, for Cargo to build in their place.

mod change;
mod edits;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::{Artifact, MetadataCommand};

use crate::workspace::Workspace;
use change::{Edit, Files};
use edits::EDITS;

pub const GUIDE: &str = "docs/development/framework-edits.md";
const NO_WARNINGS: &str = "#![allow(warnings)] ";

pub struct Framework {
    /// Each edited package's name, and the folder that holds its copy.
    copies: Vec<(&'static str, PathBuf)>,
}

impl Framework {
    /// Brings the copies up to date, with every edit but those named in `left_out`.
    pub fn prepare(workspace: &Workspace, left_out: &[String]) -> Result<Self> {
        let edits = edits_without(left_out)?;
        // Asking Cargo for its metadata also downloads the crates.
        let options = ["--filter-platform", "host-tuple"].map(String::from);
        let packages = MetadataCommand::new().other_options(options).exec()?.packages;
        let mut copies = Vec::new();
        for name in edited_packages() {
            let found: Vec<_> = packages.iter().filter(|package| package.name == name).collect();
            let [package] = found[..] else {
                bail!("the build has {} versions of {name}, not one; see {GUIDE}", found.len());
            };
            let original =
                package.manifest_path.parent().context("a manifest's path has no folder")?;
            let copy = workspace.target.join("edited").join(format!("{name}-{}", package.version));
            let its_edits = edits.iter().copied().filter(|edit| edit.package == name);
            copy_with_edits(original.as_std_path(), &copy, its_edits)?;
            copies.push((name, copy));
        }
        Ok(Self { copies })
    }

    /// Returns a Cargo command that builds the copies in place of the originals. `Cargo.lock` does
    /// not change.
    pub fn cargo(&self, workspace: &Workspace, subcommand: &str) -> Result<Command> {
        let mut cargo = workspace.cargo(subcommand);
        for (name, copy) in &self.copies {
            let path = copy.to_str().context("the target folder's name is not Unicode")?;
            let path = toml::Value::from(path);
            // `cargo install` ignores `paths`, so it is given a patch. A patch would make other
            // commands change the lock file, but `install` never writes that file.
            let setting = if subcommand == "install" {
                format!("patch.crates-io.{name}.path={path}")
            } else {
                format!("paths=[{path}]")
            };
            cargo.args(["--config", &setting]);
        }
        Ok(cargo)
    }

    /// Fails unless every copy was built, because Cargo gives no warning when it ignores one.
    pub fn ensure_built(&self, artifacts: &[Artifact]) -> Result<()> {
        for (_, copy) in &self.copies {
            let folder = copy.file_name().context("an edited crate's path has no folder name")?;
            let manifest = Path::new("edited").join(folder).join("Cargo.toml");
            let is_built = artifacts
                .iter()
                .any(|built| built.manifest_path.as_std_path().ends_with(&manifest));
            ensure!(is_built, "Cargo did not build with {}; see {GUIDE}", copy.display());
        }
        Ok(())
    }
}

pub fn edited_packages() -> BTreeSet<&'static str> {
    EDITS.iter().map(|edit| edit.package).collect()
}

fn edits_without(left_out: &[String]) -> Result<Vec<&'static Edit>> {
    let names: Vec<_> = EDITS.iter().map(|edit| edit.name).collect();
    for name in left_out {
        ensure!(names.contains(&&**name), "there is no edit {name}, only {}", names.join(", "));
    }
    Ok(EDITS.iter().filter(|edit| !left_out.iter().any(|name| name == edit.name)).collect())
}

/// Writes only the files that differ, since Cargo rebuilds a crate if a file's date changes.
fn copy_with_edits<'a>(
    original: &Path,
    copy: &Path,
    edits: impl IntoIterator<Item = &'a Edit>,
) -> Result<()> {
    let mut files = Files::new();
    read_folder(original, Path::new(""), &mut files)
        .with_context(|| format!("cannot read {}", original.display()))?;
    for edit in edits {
        edit.apply(&mut files).with_context(|| {
            let version = copy.file_name().unwrap_or_default().display();
            format!("the edit {} does not fit {version} (see {GUIDE})", edit.name)
        })?;
    }
    // Cargo hides a published crate's warnings, so the copy's warnings are hidden too.
    if let Some(root) = files.get_mut(Path::new("src/lib.rs")) {
        root.splice(..0, NO_WARNINGS.bytes());
    }
    for (path, bytes) in files {
        let place = copy.join(path);
        if !fs::read(&place).is_ok_and(|old| old == bytes) {
            fs::create_dir_all(place.parent().unwrap_or(copy))
                .and_then(|()| fs::write(&place, bytes))
                .with_context(|| format!("cannot write {}", place.display()))?;
        }
    }
    Ok(())
}

fn read_folder(root: &Path, folder: &Path, files: &mut Files) -> Result<()> {
    for entry in fs::read_dir(root.join(folder))? {
        let path = folder.join(entry?.file_name());
        if root.join(&path).is_dir() {
            read_folder(root, &path, files)?;
        } else {
            let bytes = fs::read(root.join(&path))?;
            files.insert(path, bytes);
        }
    }
    Ok(())
}
