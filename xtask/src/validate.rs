//! Checking the CLAP with clap-validator, which the user must have installed.

use std::io::ErrorKind;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use crate::bundle::{self, Build};
use crate::framework::Framework;
use crate::workspace::Workspace;

const VALIDATOR: &str = "clap-validator";

pub fn run(workspace: &Workspace, build: &Build) -> Result<()> {
    ensure!(build.target.is_none(), "only a build for this machine can be validated on it");
    // Look for the validator first, since the build takes minutes.
    if let Err(error) = Command::new(VALIDATOR).arg("--version").output()
        && error.kind() == ErrorKind::NotFound
    {
        bail!("{VALIDATOR} is not on PATH, so nothing was validated");
    }
    let built = bundle::make(workspace, &Framework::prepare(workspace, &[])?, build)?;
    let status = Command::new(VALIDATOR).arg("validate").arg(&built.clap).status();
    let status = status.with_context(|| format!("cannot run {VALIDATOR}"))?;
    ensure!(status.success(), "{VALIDATOR} did not pass {}", built.clap.display());
    Ok(())
}
