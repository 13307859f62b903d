//! Installing the plugins and the command for the current user.

use std::env::consts::OS;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::bundle::{self, Build, CLAP, VST3};
use crate::framework::Framework;
use crate::replace::replace;
use crate::workspace::{PACKAGE, Workspace, output_of};

pub fn run(workspace: &Workspace, build: &Build) -> Result<()> {
    ensure!(build.target.is_none(), "only a build for this machine can be installed on it");
    let base = if cfg!(windows) { dirs::data_local_dir() } else { dirs::home_dir() };
    let base = base.context("this user has no home folder to install in")?;
    let framework = Framework::prepare(workspace, &[])?;
    let built = bundle::make(workspace, &framework, build)?;
    let [clap_folder, vst3_folder] = plugin_folders(OS, &base);
    let (clap, vst3) = (clap_folder.join(CLAP), vst3_folder.join(VST3));
    replace(&built.clap, &clap)?;
    println!("Installed the CLAP plugin at {}", clap.display());
    replace(&built.vst3, &vst3)?;
    println!("Installed the VST3 plugin at {}", vst3.display());

    // `cargo install` knows where binaries go, prints the place, and can uninstall them. It reuses
    // the build above.
    output_of(
        framework
            .cargo(workspace, "install")?
            .args(["--path", ".", "--bin", PACKAGE, "--frozen", "--force"])
            .args(build.profile_options()),
    )
    .context("the plugins are installed, but not the command")?;
    println!("Installed the {PACKAGE} command among Cargo's binaries, at the path above");
    println!("Restart your host, or have it scan for plugins, to find Beebtone");
    Ok(())
}

/// Where the CLAP and VST3 specifications put a user's own plugins. `base` is the home folder, or
/// `%LOCALAPPDATA%` on Windows.
fn plugin_folders(os: &str, base: &Path) -> [PathBuf; 2] {
    ["CLAP", "VST3"].map(|format| match os {
        "macos" => base.join("Library/Audio/Plug-Ins").join(format),
        "windows" => base.join("Programs").join("Common").join(format),
        _ => base.join(format!(".{}", format.to_lowercase())),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_platform_has_its_standard_folders() {
        for (os, folders) in [
            ("linux", ["me/.clap", "me/.vst3"]),
            ("macos", ["me/Library/Audio/Plug-Ins/CLAP", "me/Library/Audio/Plug-Ins/VST3"]),
            ("windows", ["me/Programs/Common/CLAP", "me/Programs/Common/VST3"]),
        ] {
            assert_eq!(plugin_folders(os, Path::new("me")), folders.map(PathBuf::from));
        }
    }
}
