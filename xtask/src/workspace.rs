//! The checkout that the tasks work in, and running tools there.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use cargo_metadata::MetadataCommand;

pub const PACKAGE: &str = "beebtone";

pub struct Workspace {
    pub root: PathBuf,
    pub target: PathBuf,
    pub version: String,
}

impl Workspace {
    /// Makes the root the current folder, where the bundler looks for `bundler.toml`. The bundler's
    /// own search would take the outermost Cargo project that the checkout happens to lie in.
    pub fn enter() -> Result<Self> {
        let xtask = env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
        // This comes before the change of folder, since a relative CARGO_TARGET_DIR starts from the
        // user's current folder.
        let metadata = MetadataCommand::new()
            .manifest_path(Path::new(&xtask).join("Cargo.toml"))
            .no_deps()
            .exec()?;
        let package = metadata.packages.iter().find(|package| package.name == PACKAGE);
        let version = package.context("this is not Beebtone's workspace")?.version.to_string();
        env::set_current_dir(&metadata.workspace_root)?;
        Ok(Self {
            root: metadata.workspace_root.into(),
            target: metadata.target_directory.into(),
            version,
        })
    }

    pub fn cargo(&self, subcommand: &str) -> Command {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.arg(subcommand).env("CARGO_TARGET_DIR", &self.target);
        cargo
    }
}

/// Runs a tool and returns its standard output, or an error if it fails. The tool's own errors go
/// to the terminal.
pub fn output_of(command: &mut Command) -> Result<String> {
    let program = Path::new(command.get_program()).file_stem().unwrap_or_default();
    let name = program.to_string_lossy().into_owned();
    let output =
        command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot run {name}"))?;
    ensure!(output.status.success(), "{name} failed ({})", output.status);
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
