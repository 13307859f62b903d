//! Compiling the plugin, and wrapping it as a CLAP and a VST3.

use std::env::consts::{ARCH, OS};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Artifact, Message};

use crate::finish;
use crate::framework::Framework;
use crate::replace::replace;
use crate::workspace::{PACKAGE, Workspace, output_of};

pub const CLAP: &str = "Beebtone.clap";
pub const VST3: &str = "Beebtone.vst3";
pub const STANDALONE: &str = "beebtone-standalone";
pub const STANDALONE_FEATURE: &str = "standalone";

/// A folder that holds only the library, which the bundler is given in place of a profile's folder.
/// The bundler ships any binary that has the package's name as a standalone plugin, and ours is the
/// command.
const STAGE: &str = "library-only";

const UNIVERSAL_TARGETS: [&str; 2] = ["x86_64-apple-darwin", "aarch64-apple-darwin"];

#[derive(Debug, clap::Args)]
pub struct Build {
    /// Make a debug build instead of a release build
    #[arg(long)]
    pub debug: bool,
    /// Build for both Intel and Apple silicon (macOS only)
    #[arg(long)]
    pub universal: bool,
    /// Build for another platform, such as x86_64-pc-windows-gnu
    #[arg(long, value_name = "TRIPLE", conflicts_with = "universal")]
    pub target: Option<String>,
    // These two arguments change nothing. They are accepted because other plugins are built with
    // `bundle NAME --release`.
    #[arg(hide = true, value_parser = [PACKAGE])]
    package: Option<String>,
    #[arg(long, hide = true, conflicts_with = "debug")]
    release: bool,
}

impl Build {
    /// Returns Cargo's options for the profile. A command that is given others compiles afresh.
    pub fn profile_options(&self) -> Vec<&'static str> {
        let mut options = vec!["--profile", if self.debug { "dev" } else { "release" }];
        options.extend(
            self.strips().then_some("--config=profile.release.package.beebtone.strip=true"),
        );
        options
    }

    /// Whether the symbols are removed. macOS can refuse a stripped library, as Cargo.toml explains.
    pub fn strips(&self) -> bool {
        !self.debug && self.platform().0 != "macos"
    }

    /// Returns the target triples to build for. `None` stands for the machine that this runs on.
    pub fn targets(&self) -> Vec<Option<&str>> {
        if self.universal {
            UNIVERSAL_TARGETS.map(Some).into()
        } else {
            vec![self.target.as_deref()]
        }
    }

    /// Returns the operating system and the architecture, as they appear in an archive's name.
    pub fn platform(&self) -> (&str, &str) {
        let Some(target) = &self.target else {
            return (OS, if self.universal { "universal" } else { ARCH });
        };
        let words: Vec<_> = target.split('-').collect();
        let system = words.get(2).copied().unwrap_or("unknown");
        (if system == "darwin" { "macos" } else { system }, words[0])
    }
}

pub struct Built {
    pub clap: PathBuf,
    pub vst3: PathBuf,
    /// The `beebtone` command, for each target.
    pub commands: Vec<PathBuf>,
}

pub fn make(workspace: &Workspace, framework: &Framework, build: &Build) -> Result<Built> {
    ensure!(!build.universal || cfg!(target_os = "macos"), "--universal works only on macOS");
    let mut commands = Vec::new();
    for target in build.targets() {
        let (library, command) = compile(workspace, framework, build, target)?;
        let stage = workspace.target.join(target.unwrap_or_default()).join(STAGE);
        replace(
            &library,
            &stage.join(library.file_name().context("the library's path has no file name")?),
        )?;
        commands.push(command);
    }
    let mut arguments = vec![format!("--profile={STAGE}")];
    arguments.extend(build.target.iter().map(|target| format!("--target={target}")));
    let bundled = workspace.target.join("bundled");
    // The old bundles are cleared, or another platform's library would stay in the VST3's folder.
    if bundled.exists() {
        fs::remove_dir_all(&bundled)
            .with_context(|| format!("cannot clear {}", bundled.display()))?;
    }
    nice_plug_xtask::bundle(&workspace.target, PACKAGE, &arguments, build.universal)?;
    let built = Built { clap: bundled.join(CLAP), vst3: bundled.join(VST3), commands };
    finish::run(&built, build.platform(), &workspace.version)?;
    Ok(built)
}

/// Builds the standalone for each target, and returns its paths. It has a build of its own, so that
/// the plugins are not linked to its sound and MIDI libraries.
pub fn standalones(
    workspace: &Workspace,
    framework: &Framework,
    build: &Build,
) -> Result<Vec<PathBuf>> {
    let items = ["--features", STANDALONE_FEATURE, "--bin", STANDALONE];
    let compile = |target| {
        let artifacts = artifacts_of(workspace, framework, build, target, &items).context(
            "cannot build the standalone, whose packages docs/development/building.md names",
        )?;
        let program = artifacts.into_iter().find(|artifact| artifact.target.name == STANDALONE);
        Ok(program.and_then(|it| it.executable).context("Cargo built no standalone")?.into())
    };
    build.targets().into_iter().map(compile).collect()
}

/// Builds the `items` of the package. Their paths come from Cargo, because its settings can move them.
fn artifacts_of(
    workspace: &Workspace,
    framework: &Framework,
    build: &Build,
    target: Option<&str>,
    items: &[&str],
) -> Result<Vec<Artifact>> {
    let messages = output_of(
        framework
            .cargo(workspace, "build")?
            .args(["--package", PACKAGE])
            .args(items)
            .args(build.profile_options())
            .args(target.iter().flat_map(|target| ["--target", target]))
            .arg("--message-format=json-render-diagnostics"),
    )?;
    let mut artifacts = Vec::new();
    for message in Message::parse_stream(messages.as_bytes()) {
        if let Message::CompilerArtifact(artifact) = message? {
            artifacts.push(artifact);
        }
    }
    framework.ensure_built(&artifacts)?;
    Ok(artifacts)
}

/// Builds the library and the command, and returns their paths.
fn compile(
    workspace: &Workspace,
    framework: &Framework,
    build: &Build,
    target: Option<&str>,
) -> Result<(PathBuf, PathBuf)> {
    let artifacts =
        artifacts_of(workspace, framework, build, target, &["--lib", "--bin", PACKAGE])?;
    let (mut library, mut command) = (None, None);
    for artifact in artifacts {
        if artifact.target.name == PACKAGE {
            let mut files = artifact.filenames.into_iter().map(PathBuf::from);
            library = library.or(files.find(|file| is_shared_library(file)));
            command = command.or(artifact.executable.map(PathBuf::from));
        }
    }
    Ok((library.context("Cargo built no library")?, command.context("Cargo built no command")?))
}

fn is_shared_library(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| ["so", "dylib", "dll"].iter().any(|known| extension == *known))
}
