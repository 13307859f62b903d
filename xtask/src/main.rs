//! `cargo xtask`: the tasks that Cargo cannot do for a plugin. See `docs/development/building.md`.

mod archive;
mod bundle;
mod dist;
mod finish;
mod framework;
mod install;
mod notices;
mod replace;
mod screenshot;
mod validate;
mod workspace;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use bundle::Build;
use framework::Framework;
use workspace::Workspace;

/// Builds, installs, checks and packs Beebtone.
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Make Beebtone.clap and Beebtone.vst3 in target/bundled
    Bundle {
        #[command(flatten)]
        build: Build,
        /// Leave out an edit to the framework, to learn whether it is still needed
        #[arg(long, value_name = "EDIT", value_delimiter = ',')]
        without: Vec<String>,
    },
    /// Build, then install both plugins and the beebtone command for this user
    Install(Build),
    /// Run clap-validator on a fresh bundle
    Validate(Build),
    /// Pack the plugins, the command, the standalone, the manual and the licences in target/dist
    Dist(Build),
    /// Take the manual's pictures from the real editor, under Xvfb
    Screenshot {
        /// The pictures to take, such as "editor". With no name, all are taken
        names: Vec<String>,
    },
}

fn run(task: Task) -> Result<()> {
    let workspace = Workspace::enter()?;
    match task {
        Task::Bundle { build, without } => {
            let framework = Framework::prepare(&workspace, &without)?;
            bundle::make(&workspace, &framework, &build).map(drop)
        }
        Task::Install(build) => install::run(&workspace, &build),
        Task::Validate(build) => validate::run(&workspace, &build),
        Task::Dist(build) => dist::run(&workspace, &build),
        Task::Screenshot { names } => screenshot::run(&workspace, &names),
    }
}

fn main() -> ExitCode {
    match run(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<Task, clap::Error> {
        Task::try_parse_from(line.split(' '))
    }

    #[test]
    fn bundle_is_a_release_build_with_or_without_the_habitual_words() {
        for line in ["xtask bundle", "xtask bundle beebtone --release"] {
            assert!(
                matches!(parse(line), Ok(Task::Bundle { build: Build { debug: false, .. }, .. })),
                "{line}"
            );
        }
    }

    #[test]
    fn a_target_names_its_platform() {
        for (target, platform) in [
            ("x86_64-pc-windows-gnu", ("windows", "x86_64")),
            ("aarch64-apple-darwin", ("macos", "aarch64")),
            ("aarch64-unknown-linux-gnu", ("linux", "aarch64")),
        ] {
            let task = parse(&format!("xtask dist --target {target}"));
            assert!(matches!(task, Ok(Task::Dist(build)) if build.platform() == platform));
        }
    }

    #[test]
    fn a_release_is_stripped_unless_it_is_for_macos() {
        for (flags, strips) in [
            ("--target x86_64-pc-windows-msvc", true),
            ("--target x86_64-unknown-linux-gnu", true),
            ("--target x86_64-unknown-linux-gnu --debug", false),
            ("--target aarch64-apple-darwin", false),
        ] {
            let task = parse(&format!("xtask dist {flags}"));
            assert!(matches!(task, Ok(Task::Dist(build)) if build.strips() == strips), "{flags}");
        }
    }

    #[test]
    fn another_package_or_two_profiles_are_refused() {
        assert!(parse("xtask bundle xtask").is_err());
        assert!(parse("xtask bundle --release --debug").is_err());
    }
}
