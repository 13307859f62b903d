//! The release archive: what goes in it, and what it is called.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::bundle::{self, Build, CLAP, STANDALONE, VST3};
use crate::framework::Framework;
use crate::replace::replace;
use crate::workspace::{PACKAGE, Workspace, output_of};
use crate::{archive, notices};

/// The licence, the manual, and the listings that the manual plays.
const FROM_CHECKOUT: [&str; 4] = ["LICENSE", "README.md", "docs", "examples"];

pub fn run(workspace: &Workspace, build: &Build) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let (system, architecture) = build.platform();
    let profile = if build.debug { "-debug" } else { "" };
    let name = format!("{PACKAGE}-{}-{system}-{architecture}{profile}", workspace.version);
    let contents = scratch.path().join(&name);

    for item in FROM_CHECKOUT {
        replace(&workspace.root.join(item), &contents.join(item))?;
    }
    fs::write(contents.join("THIRD-PARTY-NOTICES.txt"), notices::gather(workspace, build)?)?;
    let framework = Framework::prepare(workspace, &[])?;
    let built = bundle::make(workspace, &framework, build)?;
    replace(&built.clap, &contents.join(CLAP))?;
    replace(&built.vst3, &contents.join(VST3))?;
    let suffix = if system == "windows" { ".exe" } else { "" };
    join_architectures(&built.commands, &contents.join(format!("{PACKAGE}{suffix}")))?;
    let standalones = bundle::standalones(workspace, &framework, build)?;
    join_architectures(&standalones, &contents.join(format!("{STANDALONE}{suffix}")))?;

    let packed = contents.with_added_extension("zip");
    archive::pack(&contents, &packed)?;
    let place = workspace.target.join("dist").join(format!("{name}.zip"));
    replace(&packed, &place)?;
    println!("Made {}", place.display());
    Ok(())
}

fn join_architectures(binaries: &[PathBuf], place: &Path) -> Result<()> {
    if let [binary] = binaries {
        return replace(binary, place);
    }
    output_of(Command::new("lipo").args(["-create", "-output"]).arg(place).args(binaries)).map(drop)
}
