//! The last steps of bundling for macOS and Windows, which mend what the framework's bundler gets
//! wrong there.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::bundle::Built;
use crate::workspace::{PACKAGE, output_of};

const BUNDLERS_VERSION: &str = "1.0.0";
const C_RUNTIME: &str = "VCRUNTIME140.dll";

pub fn run(built: &Built, platform: (&str, &str), version: &str) -> Result<()> {
    match platform {
        ("macos", _) => {
            for (bundle, format) in [(&built.clap, "clap"), (&built.vst3, "vst3")] {
                identify(bundle, format, version)?;
                sign(bundle, "codesign")?;
            }
        }
        ("windows", _) => {
            rename_arm_folder(&built.vst3)?;
            ensure_own_c_runtime(&built.clap)?;
        }
        _ => {}
    }
    Ok(())
}

/// Gives a macOS bundle its own identifier and Beebtone's version. The bundler gives both formats
/// one identifier, and macOS may then load one bundle in place of the other.
fn identify(bundle: &Path, format: &str, version: &str) -> Result<()> {
    let path = bundle.join("Contents/Info.plist");
    let mut list =
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let identifiers = (format!("com.nice-plug.{PACKAGE}"), format!("org.{PACKAGE}.{format}"));
    for (old, new) in [identifiers, (BUNDLERS_VERSION.into(), version.into())] {
        let [old, new] = [old, new].map(|text| format!("<string>{text}</string>"));
        ensure!(list.contains(&old), "the bundler no longer writes {old} in {}", path.display());
        list = list.replace(&old, &new);
    }
    fs::write(&path, list).with_context(|| format!("cannot write {}", path.display()))
}

/// Signs a macOS bundle ad hoc. The bundler's own signature ends when `Info.plist` changes, and the
/// bundler does not notice if signing fails.
fn sign(bundle: &Path, tool: &str) -> Result<()> {
    output_of(Command::new(tool).args(["--force", "--sign", "-"]).arg(bundle))
        .with_context(|| format!("cannot sign {}", bundle.display()))
        .map(drop)
}

/// Moves the library for Windows on ARM to the folder in which hosts look for it.
fn rename_arm_folder(vst3: &Path) -> Result<()> {
    let [old, new] = ["arm_64-win", "arm64-win"].map(|name| vst3.join("Contents").join(name));
    if old.exists() {
        fs::rename(&old, new).with_context(|| format!("cannot rename {}", old.display()))?;
    }
    Ok(())
}

/// Refuses a library that imports Microsoft's C runtime, which many users do not have.
fn ensure_own_c_runtime(library: &Path) -> Result<()> {
    let bytes = fs::read(library).with_context(|| format!("cannot read {}", library.display()))?;
    let name = C_RUNTIME.as_bytes();
    ensure!(
        !bytes.windows(name.len()).any(|window| window.eq_ignore_ascii_case(name)),
        "the plugin needs {C_RUNTIME}: add `-C target-feature=+crt-static` to RUSTFLAGS"
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use nice_plug_xtask::{BundleType, CompilationTarget, maybe_create_macos_bundle_metadata};

    use super::*;

    #[test]
    fn a_macos_bundle_has_its_own_identifier_and_beebtones_version() {
        let bundle = tempfile::tempdir().unwrap();
        fs::create_dir(bundle.path().join("Contents")).unwrap();
        let (target, kind) = (CompilationTarget::MacOSUniversal, BundleType::Plugin);
        maybe_create_macos_bundle_metadata(PACKAGE, "Beebtone", bundle.path(), target, kind)
            .unwrap();
        identify(bundle.path(), "vst3", "0.3.7").unwrap();
        let list = fs::read_to_string(bundle.path().join("Contents/Info.plist")).unwrap();
        assert!(list.contains("<string>org.beebtone.vst3</string>") && !list.contains("nice-plug"));
        assert_eq!(list.matches("<string>0.3.7</string>").count(), 2);
        assert!(list.contains(r#"<?xml version="1.0""#));
    }

    #[cfg(unix)]
    #[test]
    fn a_signing_tool_that_fails_is_an_error() {
        assert!(sign(Path::new("a.clap"), "true").is_ok());
        assert!(sign(Path::new("a.clap"), "false").is_err());
    }

    #[test]
    fn a_windows_bundle_has_the_arm_folder_that_hosts_know_and_needs_no_c_runtime() {
        let folder = tempfile::tempdir().unwrap();
        let [clap, vst3] = ["a.clap", "a.vst3"].map(|name| folder.path().join(name));
        let built = Built { clap, vst3, commands: Vec::new() };
        let finish = || run(&built, ("windows", "aarch64"), "0.1.0");
        fs::create_dir_all(built.vst3.join("Contents/arm_64-win")).unwrap();
        fs::write(&built.clap, "\0KERNEL32.dll\0").unwrap();
        finish().unwrap();
        assert!(built.vst3.join("Contents/arm64-win").is_dir());

        fs::write(&built.clap, "\0KERNEL32.dll\0vcruntime140.dll\0").unwrap();
        assert!(finish().unwrap_err().to_string().contains("crt-static"));
    }
}
