//! Packing a folder as a zip file.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use anyhow::{Context, Result};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

pub fn pack(folder: &Path, archive: &Path) -> Result<()> {
    let mut zip = ZipWriter::new(File::create(archive)?);
    add(&mut zip, folder, "")?;
    zip.finish()?;
    Ok(())
}

fn add(zip: &mut ZipWriter<File>, path: &Path, prefix: &str) -> Result<()> {
    let name = path.file_name().and_then(|name| name.to_str());
    let name = name.with_context(|| format!("{} is not named in UTF-8", path.display()))?;
    if path.is_dir() {
        let entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
        let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
        paths.sort();
        return paths.iter().try_for_each(|path| add(zip, path, &format!("{prefix}{name}/")));
    }
    let mut file = File::open(path)?;
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .unix_permissions(if is_executable(&file.metadata()?) { 0o755 } else { 0o644 });
    zip.start_file(format!("{prefix}{name}"), options)?;
    io::copy(&mut file, zip)?;
    Ok(())
}

#[cfg(unix)]
fn is_executable(metadata: &fs::Metadata) -> bool {
    std::os::unix::fs::MetadataExt::mode(metadata) & 0o100 != 0
}

#[cfg(not(unix))]
fn is_executable(_: &fs::Metadata) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_archive_unpacks_to_one_folder_with_a_command_that_can_run() {
        let scratch = tempfile::tempdir().unwrap();
        let at = |path: &str| scratch.path().join(path);
        fs::create_dir_all(at("release/docs")).unwrap();
        fs::write(at("release/docs/page.md"), "words").unwrap();
        fs::write(at("release/command"), "code").unwrap();
        #[cfg(unix)]
        fs::set_permissions(
            at("release/command"),
            std::os::unix::fs::PermissionsExt::from_mode(0o700),
        )
        .unwrap();

        pack(&at("release"), &at("release.zip")).unwrap();
        let mut zip = zip::ZipArchive::new(File::open(at("release.zip")).unwrap()).unwrap();
        zip.extract(at("out")).unwrap();

        let runs = |path| is_executable(&fs::metadata(at(path)).unwrap());
        assert_eq!(fs::read_to_string(at("out/release/docs/page.md")).unwrap(), "words");
        assert!(!runs("out/release/docs/page.md"));
        assert_eq!(runs("out/release/command"), cfg!(unix));
    }
}
